import { assertEquals, assertObjectMatch } from "@std/assert";
import { streamOf } from "../../src/io/chunks.ts";
import { testApp } from "../support/app.ts";
import { joinModule } from "../support/core.ts";
import { moduleLimitedTo } from "../support/limited_module.ts";
import { namesFile } from "../support/names.ts";
import { memoryOf, ROOT, spawn, startServer, tempDir } from "../support/process.ts";
import { until } from "../support/until.ts";

Deno.test("a failed allocation costs one publish, and the next one works", async () => {
  const reader = moduleLimitedTo("reader", 100);
  await using app = await testApp({
    wasm: { join: () => Promise.resolve(joinModule), reader: () => Promise.resolve(reader) },
  });
  await app.publish("Milk\n");
  const { body } = await app.admin("PUT", "/default", streamOf(namesFile(900_000, String)));
  assertObjectMatch(body, { status: 500, detail: "Something went wrong on our side. Try again." });
  assertEquals(app.logs.at(-1)!.error instanceof WebAssembly.RuntimeError, true);
  assertEquals(await app.onSale(["Milk", "Tea"]), ["Milk"]);
  await app.publish("Tea\n");
  assertEquals(await app.onSale(["Milk", "Tea"]), ["Tea"]);
});

Deno.test(
  "memory grown by a big publish is given back",
  { ignore: Deno.build.os !== "linux" },
  async () => {
    using folder = tempDir();
    await using service = await startServer({ SHELFTAG_KV_PATH: `${folder.path}/kv` });
    await service.publish("Milk\n");
    const before = memoryOf(service.child.pid);
    const row = (i: number) => i ? `n${i},${4e12 + i},1.50` : "name,ean,price";
    const { indexBytes } = await service.publish(streamOf(namesFile(2_500_000, row)));
    // The reader held twice the index. What stays is malloc's, from compressing and storing.
    await until(
      () => memoryOf(service.child.pid) < before + 0.75 * indexBytes / 1e6,
      "memory falling back",
    );
  },
);

Deno.test("the SIMD path also agrees with the reference under V8's optimising compiler", async () => {
  const args = ["test", "-A", "--no-check", "--v8-flags=--no-liftoff", "tests/core/keys_test.ts"];
  const { code, stdout } = await spawn(Deno.execPath(), { args, cwd: ROOT }).exited;
  assertEquals(code, 0, stdout);
});
