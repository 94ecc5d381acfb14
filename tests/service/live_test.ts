import { assertEquals, assertObjectMatch } from "@std/assert";
import { CatalogError } from "../../src/mod.ts";
import { badged, listen } from "../support/api.ts";
import { FakeCatalog, sibling, type TestApp, testApp } from "../support/app.ts";
import { pause, until } from "../support/until.ts";

async function liveApp(settings = {}) {
  const app = await testApp({ settings: { kvCacheMb: 0, ...settings } });
  await app.publish("Milk\n");
  return app;
}

/** Moves the clock a second at a time, letting real KV reads finish in between. */
async function seconds(app: TestApp, count: number) {
  for (let i = 0; i < count; i++) await app.clock.tick(1000).then(() => pause(10));
}

const namesIn = (result) => result.items.map(({ name }) => name);

Deno.test("a feed sends loading, the cached result, the fresh one, and then only changes", async () => {
  await using app = await liveApp();
  await app.search("q=a");
  await app.clock.tick(61_000);
  app.catalog.names = ["Milk", "Jam"];
  const release = app.catalog.hold();
  await using feed = await app.live("q=a");
  assertObjectMatch(await feed.next(), { cache: "stale", total: 3 });
  release();
  assertEquals(namesIn(await feed.next()), ["Milk", "Jam"]);

  await app.publish("Milk\nSomething else\n");
  await seconds(app, 25);
  assertEquals([feed.types(), app.catalog.calls.length, feed.heartbeats], [
    ["loading", "result", "result"],
    4,
    2,
  ]);
});

Deno.test("a new list and a sale's start and end reach a feed while the catalogue hangs", async () => {
  await using app = await liveApp({ liveSeconds: 1, timeoutMs: 60_000 });
  await using feed = await app.live("q=a");
  await feed.next();
  app.catalog.hold();
  await app.publish("name,start,end\nTea,2026-03-10T12:00:02Z,2026-03-10T12:00:04Z\n");
  assertEquals(badged(await feed.next()), []);
  await seconds(app, 2);
  assertEquals(badged(await feed.next()), ["Tea"]);
  await seconds(app, 2);
  assertEquals(badged(await feed.next()), []);
});

Deno.test("listeners share one poller, which stops five seconds after the last has left", async () => {
  await using app = await liveApp({ liveSeconds: 2 });
  const feeds = [await app.live("q=a"), await app.live("q=a")];
  await feeds[0].next();
  feeds.push(await app.live("q=a"));
  assertEquals([badged(await feeds[2].next()), app.catalog.calls.length], [["Milk"], 1]);
  await seconds(app, 4);
  assertEquals(app.catalog.calls.length, 3);
  for (const feed of feeds) await feed.close();
  await seconds(app, 4);
  assertEquals(app.catalog.calls.length, 5);
  await seconds(app, 1);
  await until(() => app.clock.pendingTimers === 0);
  await seconds(app, 5);
  assertEquals(app.catalog.calls.length, 5);
});

Deno.test("a manual refresh reaches listeners, resets the timer and adds no poller", async () => {
  await using app = await liveApp();
  await using feed = await app.live("q=a");
  await feed.next();
  await seconds(app, 6);
  app.catalog.names = ["Jam"];
  await app.search("q=a&refresh=true");
  assertEquals(namesIn(await feed.next()), ["Jam"]);
  await seconds(app, 6);
  await using _second = await app.live("q=a&refresh=true");
  await until(() => app.catalog.calls.length === 3);
  await seconds(app, 9);
  assertEquals(app.catalog.calls.length, 3);
  await seconds(app, 1);
  assertEquals(app.catalog.calls.length, 4);
});

Deno.test("a failure is an event that says whether the last result stands, and the feed recovers", async () => {
  await using app = await liveApp({ liveSeconds: 2, cacheSeconds: 1, staleSeconds: 4 });
  await using feed = await app.live("q=a");
  await feed.next();
  app.catalog.failWith(new CatalogError("bad-reply", "down"));
  await seconds(app, 2);
  assertObjectMatch(await feed.next("failure"), { source: "catalog", stale: true });
  await seconds(app, 3);
  assertObjectMatch(await feed.next("failure"), { source: "catalog", stale: false });

  app.catalog.failWith();
  await using newcomer = await app.live("q=a");
  assertEquals([badged(await newcomer.next()), badged(await feed.next())], [["Milk"], ["Milk"]]);

  await app.admin("DELETE", "/default");
  assertObjectMatch(await feed.next("failure"), { source: "sale-list", stale: false });
  await app.publish("Tea\n");
  assertEquals(badged(await feed.next()), ["Tea"]);
});

Deno.test("a slow reader gets only the newest result", async () => {
  await using app = await liveApp();
  const unread = await app.send("/v1/search/live?q=a");
  await using prompt = await app.live("q=a");
  await prompt.next();
  for (const name of ["Tea", "Milk", "Tea", "Rice"]) {
    await app.publish(name);
    await prompt.next();
  }
  await using slow = listen(unread);
  assertEquals([badged(await slow.next()), slow.types()], [["Rice"], ["loading", "result"]]);
});

Deno.test("a list published on another instance reaches searches and feeds within two seconds", async () => {
  await using app = await liveApp();
  await using other = await sibling(app);
  await using feed = await app.live("q=a");
  await feed.next();
  await other.publish("Tea\n");
  await seconds(app, 2);
  assertEquals([badged(await feed.next()), badged((await app.search("q=a")).body)], [["Tea"], [
    "Tea",
  ]]);
});

Deno.test("a rationed catalogue is polled no more often than its cache expires", async () => {
  await using app = await testApp({ catalog: Object.assign(new FakeCatalog(), { metered: true }) });
  await app.publish("Milk\n");
  await using feed = await app.live("q=a");
  await feed.next();
  await seconds(app, 30);
  assertEquals(app.catalog.calls.length, 1);
  await app.app.close();
  await until(() => feed.hasEnded);
});

Deno.test("a join that a publish overtakes is never sent", async () => {
  await using app = await liveApp();
  const shard = Promise.withResolvers<void>();
  app.store.before = (operation, key) =>
    operation === "get" && key.startsWith("data/") && shard.promise;
  await using feed = await app.live("q=a");
  await until(() => app.store.count(/get data/));
  await app.publish("Tea\n");
  const next = Promise.withResolvers<void>();
  app.store.before = () => next.promise;
  shard.resolve();
  await until(() => app.store.count(/get data/) === 2);
  next.resolve();
  assertEquals(badged(await feed.next()), ["Tea"]);
});
