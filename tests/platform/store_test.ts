// One contract, every adapter.
import { assertEquals } from "@std/assert";
import { systemClock } from "../../src/concurrency/clock.ts";
import { breathe } from "../../src/concurrency/turns.ts";
import { DenoKvStore, type Store, WorkersKvStore } from "../../src/mod.ts";
import { Batcher } from "../../src/store/batcher.ts";
import { Storage } from "../../src/store/storage.ts";
import { testCall } from "../support/call.ts";
import { startWorkerd } from "../support/workerd.ts";

const bytes = (length: number, seed = 1) => Uint8Array.from({ length }, (_, i) => i * seed % 251);

const STORES: Record<string, () => Promise<{ store: Store } & AsyncDisposable>> = {
  async "Deno KV"() {
    const kv = await Deno.openKv(":memory:");
    return { store: new DenoKvStore(kv), [Symbol.asyncDispose]: () => Promise.resolve(kv.close()) };
  },
  async "Workers KV"() {
    const workerd = await startWorkerd();
    return { ...workerd, store: new WorkersKvStore(await workerd.kv()) };
  },
};

for (const [name, open] of Object.entries(STORES)) {
  Deno.test(`${name} keeps the store's contract`, async (t) => {
    await using opened = await open();
    const { store } = opened;

    await t.step(
      "values of the largest size come back, in batches beyond one transaction",
      async () => {
        const entries = Array.from(
          { length: 30 },
          (_, i) => [`big/${i}`, bytes(i ? 65_536 : store.traits.valueBytes, i + 1)] as const,
        );
        await store.put(entries, 1000);
        for (const [key, value] of entries) {
          assertEquals(await store.get(key), value);
        }
        assertEquals(await store.get("big/none"), null);
      },
    );

    await t.step("keys are listed by prefix, in order, a page at a time, and deleted", async () => {
      await store.put(["a/2", "a/10", "a/1/x", "ab/1"].map((key) => [key, bytes(1)]));
      assertEquals(await store.keys("a/", 2), ["a/1/x", "a/10"]);
      assertEquals(await store.keys("a/", 2, "a/10"), ["a/2"]);
      await store.delete(["a/10", "a/none"]);
      assertEquals(await store.keys("a/", 9), ["a/1/x", "a/2"]);
    });

    await t.step(
      "a swap from what is there succeeds; a consistent store refuses any other",
      async () => {
        assertEquals([
          await store.swap("m", null, bytes(2)),
          await store.swap("m", bytes(2), bytes(3)),
        ], [true, true]);
        assertEquals(await store.get("m"), bytes(3));
        assertEquals(await store.swap("m", bytes(2), bytes(4)), store.traits.lagMs > 0);
      },
    );

    await t.step("a value larger than the limit is spread and gathered", async () => {
      const storage = new Storage(store, systemClock);
      const value = bytes(2 * store.traits.valueBytes + 5);
      new DataView(value.buffer).setUint32(0, value.length, true);
      await store.put(storage.spread("wide", value));
      assertEquals(await storage.gather("wide", testCall()), value);
      await store.delete(["wide+2"]);
      assertEquals(await storage.gather("wide", testCall()), null);
    });
  });
}

Deno.test("a batch that follows another goes on gathering", async () => {
  const batches = [];
  const batcher = new Batcher(9, (inputs) => Promise.resolve(batches.push(inputs)), 500);
  await batcher.add("a");
  const second = batcher.add("b");
  await breathe();
  await Promise.all([second, batcher.add("c")]);
  assertEquals(batches, [["a"], ["b", "c"]]);
});
