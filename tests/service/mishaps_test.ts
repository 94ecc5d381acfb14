// What is left in the store, and what shoppers get, when a write or a repair goes wrong halfway.
import { assertEquals, assertGreater, assertObjectMatch } from "@std/assert";
import { breathe } from "../../src/concurrency/turns.ts";
import { Joiner } from "../../src/core/joiner.ts";
import { streamOf } from "../../src/io/chunks.ts";
import { sibling, type TestApp, testApp } from "../support/app.ts";
import { utf8 } from "../support/core.ts";
import { nameAt } from "../support/names.ts";
import { pause, until } from "../support/until.ts";

const damaged = (shard: Uint8Array) => shard.with(30, shard[30] ^ 4);
const hasNoData = (app: TestApp) => async () => (await app.store.allKeys("data/")).length === 0;

Deno.test("a switch that lands, though the store reports a failure, keeps its data", async () => {
  await using app = await testApp();
  const { swap } = app.store;
  app.store.swap = (...args) => swap(...args).then(() => Promise.reject(new Error("no answer")));
  assertEquals((await app.admin("PUT", "/default", "Tea\n")).status, 502);
  await app.app.close();
  await using restarted = await sibling(app);
  assertEquals(await restarted.onSale(["Tea"]), ["Tea"]);
});

Deno.test("an upload that loses its race is removed at once", async () => {
  await using app = await testApp();
  await using other = await sibling(app);
  await other.publish("", "default");
  const kept = await app.store.allKeys("data/");
  app.store.before = async (operation, key) => {
    if (operation !== "put" || !key.startsWith("data/")) return;
    app.clock.jump(10);
    await other.admin("DELETE", "/default");
  };
  assertEquals((await app.admin("PUT", "/default", "Tea\n")).status, 409);
  await app.app.close();
  assertEquals(await app.store.allKeys("data/"), kept);
});

Deno.test("a large upload that breaks off is removed at once", async () => {
  await using app = await testApp();
  async function* file() {
    while (app.store.count(/put data/) === 0) {
      yield utf8(`${crypto.getRandomValues(new Uint8Array(3000)).toBase64()}\n`);
    }
    throw new Error("reset");
  }
  assertEquals((await app.admin("PUT", "/default", streamOf(file()))).body.code, "body-cut-short");
  await until(hasNoData(app));
});

Deno.test("a rebuild that a publish overtakes does not bring the old list back", async () => {
  await using app = await testApp();
  await using other = await sibling(app);
  await other.publish("Milk\n");
  const shards = (await app.store.allKeys("data/")).filter((key) => key.includes("/index/"));
  for (const key of shards) await app.store.put([[key, damaged(await app.store.get(key))]]);
  let publishing;
  app.store.before = (operation, key) =>
    operation === "put" && key.startsWith("data/") && (publishing ??= other.publish("Tea\n"));
  assertEquals(await app.onSale(["Milk", "Tea"]), ["Tea"]);
});

Deno.test("an index that is damaged again as soon as it is rebuilt is an error, not a loop", async () => {
  await using app = await testApp();
  await app.publish("Milk\n");
  const { get } = app.store;
  app.store.get = async (key) =>
    key.includes("/index/") && app.store.count(/swap/) < 5 ? damaged(await get(key)) : get(key);
  assertObjectMatch((await app.search("q=a")).body, { status: 502, code: "list-damaged" });
  assertEquals(app.logs.filter(({ event }) => event === "index-rebuilding").length, 1);
});

Deno.test("a list that was just found missing is seen as soon as another instance has it", async () => {
  await using app = await testApp();
  await using other = await sibling(app);
  assertEquals((await app.search("q=a&list=north")).status, 404);
  await other.publish("Tea\n", "north");
  assertEquals(await app.onSale(["Tea"], "north"), ["Tea"]);
});

Deno.test("other work gets turns during a large match", async () => {
  await using app = await testApp();
  await app.publish("Tea\n");
  const names = Array.from({ length: 1000 }, (_, i) => nameAt(i));
  await app.onSale(names);
  const [{ join }, turnsJoinedIn] = [Joiner.prototype, new Set()];
  let [turn, isDone] = [0, false];
  Joiner.prototype.join = function (...args) {
    return turnsJoinedIn.add(turn), join.apply(this, args);
  };
  const match = app.onSale(names).finally(() => [Joiner.prototype.join, isDone] = [join, true]);
  for (; !isDone; turn++) await breathe();
  await match;
  assertGreater(turnsJoinedIn.size, 1);
});

Deno.test("a rebuild gives the same badges, whatever the shape of the file", async () => {
  const items = [{ barcode: "4006381333931" }, { name: "Tea" }, { name: "Jam" }];
  for (
    const [file, options = ""] of [
      ["4006381333931\n036000291452\n"],
      ["4006381333931\n036000291452\n5000112637922\nTea\n"],
      ['"Tea"\n"Oil"\n'],
      ['["4006381333931","Tea"]'],
      ['[["name","sale price"],["Tea",1],["Jam",null]]'],
      ["Tea;2\nJam;\n", "header=false&nameColumn=1&salePriceColumn=2"],
      ["code,x\n4006381333931,1\nTea,1\n", "nameColumn=code&barcodeColumn=code"],
      ["name,sale,discount\nTea,1.50,\nJam,,20%\nOil,,\n"],
      ["<Items><Item><Name>Tea</Name><SalePrice>1</SalePrice></Item></Items>"],
    ]
  ) {
    await using app = await testApp();
    await app.admin("PUT", `/default?${options}`, file);
    const before = (await app.match({ items })).body;
    await app.store.delete((await app.store.allKeys("data/")).filter((key) => /index/.test(key)));
    await using restarted = await sibling(app);
    assertGreater(before.matches.filter(({ onSale }) => onSale).length, 0, file);
    assertEquals((await restarted.match({ items })).body, before, file);
  }
});

Deno.test("a search that joins a slow read of the manifest is not given what that saw long ago", async () => {
  await using app = await testApp();
  await using other = await sibling(app);
  await other.publish("Milk\n");
  const [{ get }, gate] = [app.store, Promise.withResolvers<void>()];
  let hasLooked = false;
  app.store.get = (key) => get(key).finally(() => (hasLooked = true, gate.promise));
  const early = app.onSale(["Milk"]);
  await until(() => hasLooked);
  await other.publish("Tea\n");
  app.clock.jump(1500);
  const late = app.onSale(["Milk", "Tea"]);
  await pause(50);
  gate.resolve();
  assertEquals((await Promise.all([early, late]))[1], ["Tea"]);
});
