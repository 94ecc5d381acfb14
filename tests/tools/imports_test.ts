import { posix } from "node:path";
import { assertEquals } from "@std/assert";
import { ROOT } from "../support/process.ts";

/** A folder may import its own files and those of a later layer. Types may come from anywhere. */
const LAYERS = [
  ["main.ts", "worker.ts", "mod.ts", "cli", "web"],
  ["app.ts", "client"],
  ["http", "log.ts", "setting_warnings.ts"],
  ["audit"],
  ["search", "settings.ts", "platform.ts"],
  ["sale_list", "catalog"],
  ["store", "core"],
  ["io"],
  ["concurrency", "version.ts"],
];

function filesUnder(folder: string, ending: string): string[] {
  return [...Deno.readDirSync(ROOT + folder)].flatMap(({ name, isDirectory }) => {
    if (isDirectory) return filesUnder(`${folder}${name}/`, ending);
    return name.endsWith(ending) ? [folder + name] : [];
  });
}

const sources = filesUnder("src/", ".ts").map((path) => ({
  path: path.slice("src/".length),
  text: Deno.readTextFileSync(ROOT + path),
}));

/** The same within src/sale_list. */
const SALE_LIST_LAYERS = [
  ["sale_lists.ts"],
  ["list_admin.ts"],
  ["serving"],
  ["source"],
  ["publishing"],
  ["storage"],
  ["report.ts"],
  ["list_error.ts", "options.ts"],
];

function backwardsUnder(folder: string, layers: string[][]) {
  const top = (path: string) => path.slice(folder.length).split("/")[0];
  const layer = (path: string) => layers.findIndex((names) => names.includes(top(path)));
  return sources.filter(({ path }) => path.startsWith(folder)).flatMap(({ path, text }) =>
    [...text.matchAll(/^(?:import|export) (?!type )[^;]*?from "(\.[^"]+)"/gm)]
      .map(([, target]) => posix.join(posix.dirname(path), target))
      .filter((target) => target.startsWith(folder) && top(target) !== top(path))
      .filter((target) => layer(target) <= layer(path))
      .map((target) => `${path} -> ${target}`)
  );
}

Deno.test("imports point one way", () => {
  assertEquals(backwardsUnder("", LAYERS), ["main.ts -> cli/serve.ts"]);
  assertEquals(backwardsUnder("sale_list/", SALE_LIST_LAYERS), []);
});

Deno.test("Deno's own API is used only by the entry, the command and the store adapter", () => {
  const users = sources.filter(({ text }) => /^(?! *(\/\/|\/?\*)).*\bDeno\.[a-zA-Z]/m.test(text))
    .map(({ path }) => path);
  assertEquals(users.filter((path) => !path.startsWith("cli/")).sort(), [
    "main.ts",
    "store/deno_kv.ts",
  ]);
});

/** In each crate, a module may use only later ones. */
const CRATES = {
  "core-rs/src": "wasm build join page rules index row keys simd squeeze turns",
  "core-rs/reader/src": "bytes formats rows columns offers cells report options error text",
};

Deno.test("the Rust modules import one way", () => {
  const backwards = Object.entries(CRATES).flatMap(([root, order]) => {
    const place = (module: string) => order.split(" ").indexOf(module);
    return filesUnder(`${root}/`, ".rs").flatMap((path) => {
      const own = /^\w+/.exec(path.slice(root.length + 1))![0];
      const code = Deno.readTextFileSync(ROOT + path).replace(/\/\/.*/g, "");
      return [...code.matchAll(/\bcrate::(\w+)/g)]
        .filter(([, used]) => place(used) < place(own)).map(([used]) => `${path} -> ${used}`);
    });
  });
  assertEquals(backwards, []);
});
