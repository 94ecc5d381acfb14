import { posix } from "node:path";
import { assertEquals } from "@std/assert";
import { ROOT } from "../support/process.ts";

/** A folder may import its own files and those of a later layer. Types may come from anywhere. */
const LAYERS = [
  ["main.ts", "worker.ts", "mod.ts", "cli", "web"],
  ["app.ts", "client"],
  ["http", "log.ts"],
  ["search", "settings.ts", "platform.ts"],
  ["sale_list", "catalog"],
  ["store", "core"],
  ["io"],
  ["concurrency", "version.ts"],
];

function sourcesUnder(folder: string): string[] {
  return [...Deno.readDirSync(`${ROOT}src/${folder}`)].flatMap(({ name, isDirectory }) => {
    return isDirectory
      ? sourcesUnder(`${folder}${name}/`)
      : name.endsWith(".ts")
      ? [folder + name]
      : [];
  });
}

const sources = sourcesUnder("").map((path) => ({
  path,
  text: Deno.readTextFileSync(`${ROOT}src/${path}`),
}));

Deno.test("imports point one way", () => {
  const top = (path: string) => path.split("/")[0];
  const layer = (path: string) => LAYERS.findIndex((names) => names.includes(top(path)));
  const backwards = sources.flatMap(({ path, text }) =>
    [...text.matchAll(/^(?:import|export) (?!type )[^;]*?from "(\.[^"]+)"/gm)]
      .map(([, target]) => posix.join(posix.dirname(path), target))
      .filter((target) => top(target) !== top(path) && layer(target) <= layer(path))
      .map((target) => `${path} -> ${target}`)
  );
  assertEquals(backwards, ["main.ts -> cli/serve.ts"]);
});

Deno.test("Deno's own API is used only by the entry, the command and the store adapter", () => {
  const users = sources.filter(({ text }) => /^(?! *(\/\/|\/?\*)).*\bDeno\.[a-zA-Z]/m.test(text))
    .map(({ path }) => path);
  assertEquals(users.filter((path) => !path.startsWith("cli/")).sort(), [
    "main.ts",
    "store/deno_kv.ts",
  ]);
});
