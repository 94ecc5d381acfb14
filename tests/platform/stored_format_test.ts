// What a release has stored, every later one must open. Never change a fixture here: add another.
import { assertEquals, assertObjectMatch } from "@std/assert";
import bindings from "../../src/core/pkg/join.js";
import { keys } from "../../src/sale_list/storage/layout.ts";
import keys1 from "../fixtures/keys_format_1.json" with { type: "json" };
import keys2 from "../fixtures/keys_format_2.json" with { type: "json" };
import dump from "../fixtures/store_format_1.json" with { type: "json" };
import chain1 from "../fixtures/store_format_1_chain.json" with { type: "json" };
import chain2 from "../fixtures/store_format_2.json" with { type: "json" };
import withSchedule from "../fixtures/store_manifest_2.json" with { type: "json" };
import { type Api, badged } from "../support/api.ts";
import { type TestApp, testApp } from "../support/app.ts";
import { joinModule, utf8 } from "../support/core.ts";
import { inShort } from "../support/reading.ts";
import { startWorkerd } from "../support/workerd.ts";
import { DenoKvStore } from "../../src/mod.ts";

/** An app on the dump, put into Deno KV under its raw keys, with the manifest edited by `change`. */
async function restored(change = (_manifest) => {}, { entries } = dump) {
  const kv = await Deno.openKv(":memory:");
  for (const { key, base64 } of entries) {
    let value = Uint8Array.fromBase64(base64);
    if (key[1] === "list") {
      const manifest = JSON.parse(new TextDecoder().decode(value));
      change(manifest);
      value = utf8(JSON.stringify(manifest));
    }
    await kv.set(key, value);
  }
  const app = await testApp({ store: new DenoKvStore(kv), settings: { timeZone: "Asia/Tokyo" } });
  return { ...app, [Symbol.asyncDispose]: () => app[Symbol.asyncDispose]().then(() => kv.close()) };
}

async function assertOpensWhole(app: TestApp) {
  const items = [{ barcode: "04006381333931" }, { name: "CREME FRAICHE 30 %" }, { name: "Rice" }];
  assertObjectMatch((await app.match({ items })).body, {
    list: { version: dump.versions[1] },
    matches: [
      {
        sale: {
          price: 2.19,
          regularPrice: 2.49,
          endsAt: "2026-03-14T23:00:00.000Z",
          matchedBy: "barcode",
        },
      },
      { sale: { price: 1.5, endsAt: null, matchedBy: "name" } },
      { onSale: false },
    ],
  });
  assertEquals((await app.admin("GET", "/default/file")).body, dump.files[1]);
  assertEquals((await app.admin("POST", "/default/rollback")).body.version, dump.versions[0]);
  const { body } = await app.search("q=a");
  assertEquals([badged(body), body.cache], [["Rice", "Tea"], "hit"]);
  assertEquals((await app.admin("GET", "/default/file")).body, dump.files[0]);
}

Deno.test("a store written in format 1 opens whole", async () => {
  await using app = await restored();
  await assertOpensWhole(app);
  assertEquals(app.store.count(/put data/), 0);
});

Deno.test("in format 1 too, a row's name gives no badge to an item with another barcode", async () => {
  await using app = await restored();
  const items = [{ name: "Whole Milk" }, { name: "Whole Milk", barcode: "5000112637922" }];
  const { matches } = (await app.match({ items, explain: true })).body;
  assertEquals(matches.map(({ explanation }) => explanation.reason), [
    "on-sale",
    "barcode-differs",
  ]);
});

async function badgesInNorth(service: Api) {
  const items = [{ barcode: "4006381333931" }, { name: "Rice", size: "500g" }, { name: "Rice" }, {
    sku: "m1",
  }];
  const { matches } =
    (await service.match({ store: "North", at: "2026-03-10T12:00:00Z", items, explain: true }))
      .body;
  return matches.map(({ sale, explanation }) => inShort({ ...sale, ...explanation }));
}

Deno.test("a list from format 1 keeps the columns it was published with, also when it is rebuilt", async () => {
  await using app = await restored(undefined, chain1);
  assertEquals(await badgesInNorth(app), ["1.79", "2.5", "2.5", "not-listed"]);
  const { readAs } = (await app.admin("GET", "/default")).body;
  await using rebuilt = await restored(({ current }) => current.salt++, chain1);
  // Its row that is not on sale now counts, so the name alone no longer tells.
  assertEquals(await badgesInNorth(rebuilt), ["1.79", "ambiguous", "ambiguous", "not-listed"]);
  assertEquals((await rebuilt.admin("GET", "/default")).body.readAs, readAs);
  await rebuilt.publish(chain1.files[1]);
  assertEquals((await rebuilt.call("/v1/stores")).body.stores, ["North", "South"]);
});

Deno.test("a store written in format 2 opens whole", async () => {
  await using app = await restored(undefined, chain2);
  assertEquals(await badgesInNorth(app), [
    "2.19 1x1.99 card",
    "2x2.5",
    "ambiguous",
    "2.19 1x1.99 card",
  ]);
  assertObjectMatch((await app.search("q=a&store=north")).body.items[0].sale, {
    regularPrice: 2.49,
    priorPrice: 2.29,
    endsAt: "2026-03-14T23:00:00.000Z",
  });
  assertEquals((await app.call("/v1/stores")).body.stores, ["North", "South"]);
  assertEquals((await app.admin("GET", "/default/file")).body, chain2.files[1]);
  assertEquals((await app.admin("POST", "/default/rollback")).body.version, chain2.versions[0]);
  assertEquals([await app.onSale(["Milk", "Tea"]), app.store.count(/put data/)], [["Tea"], 0]);
});

Deno.test("a file that was stored as zstd comes back", async () => {
  await using app = await testApp();
  const file = "Tea\n".repeat(50);
  const key = keys.filePart("default", (await app.publish(file)).version, 0);
  await app.store.put([[key, Uint8Array.fromBase64("KLUv/QRIXQAAIFRlYQoBAMEpRwR/laKr")]]);
  assertEquals((await app.admin("GET", "/default/file")).body, file);
});

Deno.test("a manifest in format 2 keeps its schedule", async () => {
  await using app = await restored(undefined, withSchedule);
  const before = await app.onSale(["Rice", "Tea"]);
  app.clock.jump(6 * 86_400_000);
  assertEquals([before, await app.onSale(["Rice", "Tea"])], [["Rice"], ["Tea"]]);
});

Deno.test("workerd: a list from format 1 answers, and is rolled back to after a publish", async () => {
  await using service = await startWorkerd();
  const kv = await service.kv();
  for (const { key, base64 } of chain1.entries) {
    await kv.put(key.slice(1).join("/"), Uint8Array.fromBase64(base64));
  }
  const before = await badgesInNorth(service);
  await service.publish("Tea\n");
  await service.admin("POST", "/default/rollback");
  assertEquals(
    [before, await badgesInNorth(service)],
    Array(2).fill(["1.79", "2.5", "2.5", "not-listed"]),
  );
});

Deno.test("an index in an older format is rebuilt from its file, with the options it was read with", async () => {
  await using app = await restored(({ current, previous }) =>
    current.indexFormat = previous.indexFormat = 0
  );
  await assertOpensWhole(app);
  assertEquals(app.logs.filter(({ event }) => event === "index-rebuilding").length, 2);
});

Deno.test("what a newer release wrote is an error, and is left as it is", async () => {
  for (
    const change of [
      (manifest) => manifest.current.indexFormat = 99,
      (manifest) => manifest.format = 99,
    ]
  ) {
    await using app = await restored(change);
    assertObjectMatch((await app.search("q=a")).body, { status: 502, code: "list-too-new" });
    assertEquals(app.store.count(/^(put data|swap|delete)/), 0);
  }
});

Deno.test("keys have their pinned values; to change them, raise the index format", () => {
  const core = bindings();
  core.initSync({ module: joinModule });
  const keysBy = (folding: number, names: object) =>
    Object.fromEntries(
      Object.keys(names).map((name) => [name, core.scalarKey(name, folding).toString(16)]),
    );
  assertEquals(
    [core.indexFormat(), keysBy(2, keys1), keysBy(0, keys2.usual), keysBy(1, keys2.accentsCount)],
    [2, keys1, keys2.usual, keys2.accentsCount],
  );
});
