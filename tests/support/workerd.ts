// The built Worker in real workerd, with the flags and the binding of wrangler.jsonc.
import { assertEquals } from "@std/assert";
import { Miniflare } from "npm:miniflare@4.20260426.0";
import { apiOver, TOKEN } from "./api.ts";
import { ROOT, spawn } from "./process.ts";

const config = JSON.parse(
  Deno.readTextFileSync(`${ROOT}wrangler.jsonc`).replace(/^\s*\/\/.*$/gm, ""),
);
const modulesRoot = `${ROOT}dist/worker`;

let built: Promise<void> | undefined;

async function build() {
  const { code, stderr } = await spawn(Deno.execPath(), {
    args: ["task", "build:worker"],
    cwd: ROOT,
  }).exited;
  assertEquals(code, 0, stderr);
}

interface Options {
  /** The source of a Worker to put in front, which `miniflare.dispatchFetch` then reaches. */
  caller?: string;
  /** Code to run in the isolate before the bundle. */
  prelude?: string;
  /** In place of those of wrangler.jsonc. */
  flags?: string[];
  kvPersist?: string;
  inspectorPort?: number;
}

export async function startWorkerd(
  vars: Record<string, unknown> = {},
  { caller, prelude = "", flags = config.compatibility_flags, ...options }: Options = {},
) {
  await (built ??= build());
  const output = { text: "" };
  const compatibility = {
    compatibilityDate: config.compatibility_date,
    compatibilityFlags: flags,
  };
  const shelftag = {
    name: config.name,
    ...compatibility,
    modulesRoot,
    modules: [
      {
        type: "ESModule",
        path: ROOT + config.main,
        contents: prelude + Deno.readTextFileSync(ROOT + config.main),
      },
      { type: "CompiledWasm", path: `${modulesRoot}/pkg/join.wasm` },
      { type: "CompiledWasm", path: `${modulesRoot}/pkg/reader.wasm` },
    ],
    kvNamespaces: [config.kv_namespaces[0].binding],
    bindings: { SHELFTAG_ADMIN_TOKEN: TOKEN, ...vars },
    // A socket straight to the Worker, so that it sees clients leave.
    unsafeDirectSockets: [{ host: "127.0.0.1" }],
  };
  const front = {
    ...compatibility,
    modules: true,
    script: caller,
    serviceBindings: { SHELFTAG: config.name },
  };
  const miniflare = new Miniflare({
    workers: caller ? [{ name: "caller", ...front }, shelftag] : [shelftag],
    cf: false,
    host: "127.0.0.1",
    ...options,
    handleRuntimeStdio(...streams: NodeJS.ReadableStream[]) {
      for (const stream of streams) stream.on("data", (chunk) => output.text += chunk);
    },
  });
  const url = (await miniflare.unsafeGetDirectURL(config.name)).origin;
  return {
    ...apiOver((path, init) => fetch(url + path, init)),
    ...{ url, miniflare, output },
    kv: () => miniflare.getKVNamespace("SHELFTAG_KV", config.name),
    [Symbol.asyncDispose]: () => miniflare.dispose(),
  };
}
