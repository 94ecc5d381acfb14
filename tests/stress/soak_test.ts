import { assertEquals } from "@std/assert";
import { ROOT, spawn } from "../support/process.ts";

Deno.test("a short soak finds no wrong badge and leaves nothing running", {
  ignore: Deno.build.os !== "linux",
}, async () => {
  const { code, stderr } = await spawn(Deno.execPath(), { args: ["task", "soak", "4"], cwd: ROOT })
    .exited;
  assertEquals(code, 0, stderr);
});
