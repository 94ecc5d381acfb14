import { assert, assertEquals, assertObjectMatch } from "@std/assert";
import { CatalogError } from "../../src/mod.ts";
import { badged } from "../support/api.ts";
import { sibling, testApp } from "../support/app.ts";
import { settle } from "../support/fake_clock.ts";
import { until } from "../support/until.ts";
import { NEVER } from "../support/upstream.ts";

/** An instance with a list in its store that it has not read yet. */
async function coldApp(settings = {}) {
  const publisher = await testApp();
  await publisher.publish("Milk\n");
  const cold = await sibling(publisher, { settings });
  const dispose = cold[Symbol.asyncDispose];
  return { ...cold, [Symbol.asyncDispose]: () => dispose().then(publisher[Symbol.asyncDispose]) };
}

Deno.test("both halves start at once, and items wait for both", async () => {
  await using app = await coldApp();
  const [releaseCatalog, list] = [app.catalog.hold(), Promise.withResolvers<void>()];
  app.store.before = (_, key) => key.startsWith("list/") && list.promise;
  let isAnswered = false;
  const search = app.search("q=a").finally(() => isAnswered = true);
  await until(() => app.catalog.calls.length && app.store.count(/get list/));
  releaseCatalog();
  await app.clock.tick(100);
  assert(!isAnswered);
  list.resolve();
  assertEquals(badged((await search).body), ["Milk"]);
});

Deno.test("a failed list aborts the catalogue call, is named, and is not remembered", async () => {
  await using app = await coldApp();
  const release = app.catalog.hold();
  app.store.before = async (_, key) => {
    if (!key.startsWith("list/")) return;
    await until(() => app.catalog.calls.length);
    throw new Error("disk on fire at /secret/path");
  };
  const { body } = await app.search("q=a");
  assertObjectMatch(body, { status: 502, source: "sale-list", retryable: true });
  assert(!JSON.stringify(body).includes("secret") && app.catalog.calls[0].signal.aborted);
  assertObjectMatch(app.logs.at(-1)!, {
    event: "request-failed",
    requestId: body.requestId,
    source: "sale-list",
  });
  app.store.before = () => {};
  release();
  assertEquals((await app.search("q=a")).status, 200);
});

Deno.test("a failed catalogue answers at once though the list is stalled, and is not remembered", async () => {
  await using app = await coldApp();
  const list = Promise.withResolvers<void>();
  app.store.before = (_, key) => key.startsWith("list/") && list.promise;
  app.catalog.failWith(new CatalogError("rejected", "no"));
  assertObjectMatch((await app.search("q=a")).body, {
    status: 502,
    source: "catalog",
    retryable: false,
  });
  app.catalog.failWith();
  list.resolve();
  assertEquals((await app.search("q=a")).status, 200);
  assertEquals(app.store.count(/get list/), 1, "the list load carried on");
});

Deno.test("a stalled store meets the deadline, as the sale list's failure", async () => {
  await using app = await coldApp({ kvCacheMb: 0 });
  app.store.before = () => NEVER;
  const search = app.search("q=a");
  await until(() => app.catalog.calls.length);
  await app.clock.tick(5000);
  assertObjectMatch((await search).body, { status: 504, source: "sale-list" });
  await app.clock.tick(5000);
  assertEquals(app.clock.pendingTimers, 0);
});

Deno.test("equal searches share one call and one list load; one leaving disturbs no other", async () => {
  await using app = await coldApp();
  const release = app.catalog.hold();
  const first = new AbortController();
  const left = app.search("q=a", { signal: first.signal });
  const others = Array.from({ length: 50 }, (_, i) => app.search(`q=a&refresh=${i % 2 === 0}`));
  await until(() => app.catalog.calls.length);
  first.abort();
  await left;
  release();
  for (const { body } of await Promise.all(others)) assertEquals(badged(body), ["Milk"]);
  assertEquals(
    [app.catalog.calls.length, app.store.count(/get list/), app.store.count(/get data/)],
    [1, 1, 1],
  );
  await app.app.close();
  assertEquals(app.clock.pendingTimers, 0);
});

Deno.test("transient failures are retried, after Retry-After, and only inside the deadline", async () => {
  await using app = await coldApp();
  app.catalog.failWith(new CatalogError("transient", "busy", { retryAfterMs: 2000 }));
  const search = app.search("q=a");
  await until(() => app.catalog.calls.length && app.store.count(/get list/));
  app.catalog.failWith();
  await app.clock.tick(1999);
  assertEquals(app.catalog.calls.length, 1);
  await app.clock.tick(100);
  assertEquals([(await search).status, app.catalog.calls.length], [200, 2]);

  app.catalog.failWith(new CatalogError("transient", "busy", { retryAfterMs: 30_000 }));
  const { status, headers } = await app.search("q=b");
  assertEquals([status, headers.get("retry-after"), app.catalog.calls.length], [502, "30", 3]);
});

Deno.test("past the bound on upstream calls and their short queue, callers get 503", async () => {
  await using app = await coldApp({ maxCatalogCalls: 2, kvCacheMb: 0 });
  const release = app.catalog.hold();
  const searches = Array.from({ length: 10 }, (_, i) => app.search(`q=${i}`));
  assertObjectMatch((await Promise.race(searches)).body, {
    status: 503,
    code: "overloaded",
    retryable: true,
  });
  assertEquals(app.catalog.calls.length, 2);
  release();
  assertEquals((await Promise.all(searches)).filter(({ status }) => status === 200).length, 8);
});

Deno.test("onSale scans 500 results a few pages at a time, in order, and pages the sale items", async () => {
  await using app = await testApp({ settings: { kvCacheMb: 0 } });
  app.catalog.names = Array.from({ length: 900 }, (_, i) => `Item ${i}`);
  app.catalog.scanPageSize = 50;
  const listed = app.catalog.names.filter((_, i) => i % 40 === 0);
  await app.publish(listed.join("\n"));
  let [running, most] = [0, 0];
  app.catalog.before = async ({ page }) => {
    most = Math.max(most, ++running);
    for (let turns = 12 - page; turns > 0; turns--) await settle();
    running--;
  };
  const { body } = await app.search("q=a&onSale=true&pageSize=10&page=2");
  assertObjectMatch(body, { total: 13, hasMore: false, truncated: true });
  assertEquals([badged(body), most, app.catalog.calls.length], [listed.slice(10, 13), 4, 10]);

  app.catalog.names = app.catalog.names.slice(0, 500);
  assertEquals((await app.search("q=b&onSale=true")).body.truncated, undefined);
});

Deno.test("one failed page of a scan cancels the others", async () => {
  await using app = await testApp({ settings: { kvCacheMb: 0 } });
  app.catalog.names = Array.from({ length: 500 }, (_, i) => `Item ${i}`);
  await app.publish("Item 1\n");
  app.catalog.before = ({ page }) =>
    page === 5 ? Promise.reject(new CatalogError("bad-reply", "HTML")) : page > 1 && NEVER;
  assertObjectMatch((await app.search("q=a&onSale=true")).body, { status: 502, source: "catalog" });
  await settle();
  assertEquals(app.catalog.calls.slice(1, 4).map(({ signal }) => signal.aborted), [
    true,
    true,
    true,
  ]);
});

Deno.test("one list failing does not disturb another", async () => {
  await using app = await coldApp();
  await app.publish("Tea\n", "south");
  app.store.before = (_, key) => key === "list/default" && Promise.reject(new Error("broken"));
  const release = app.catalog.hold();
  const [broken, fine] = [app.search("q=a"), app.search("q=a&list=south")];
  assertEquals((await broken).status, 502);
  release();
  assertEquals(badged((await fine).body), ["Tea"]);
});

Deno.test("a scan with no total ignores failures past the last page, and no others", async () => {
  await using app = await testApp();
  app.catalog.names = Array.from({ length: 130 }, (_, i) => `Item ${i}`);
  await app.publish("Item 129\n");
  const search = app.catalog.search.bind(app.catalog);
  app.catalog.search = async (query, call) => ({ ...await search(query, call), total: null });
  app.catalog.before = ({ q, page }) =>
    page > +q && Promise.reject(new CatalogError("rejected", "404"));
  assertEquals(badged((await app.search("q=2&onSale=true")).body), ["Item 129"]);
  assertEquals((await app.search("q=1&onSale=true")).status, 502);
});
