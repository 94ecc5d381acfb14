import { assert } from "@std/assert";
import { spawn } from "../support/process.ts";

/** Requests a second, by wrk. A client written in JavaScript would be the bottleneck. */
export async function requestsPerSecond(url: string, seconds: number) {
  const { stdout } = await spawn("wrk", { args: ["-t1", "-c32", `-d${seconds}s`, url] }).exited;
  assert(!/Non-2xx|Socket errors/.test(stdout), stdout);
  return Number(/Requests\/sec:\s+([\d.]+)/.exec(stdout)![1]);
}

export function hasWrk() {
  try {
    return new Deno.Command("wrk", { args: ["-v"] }).outputSync().stdout.length > 0;
  } catch {
    return false;
  }
}
