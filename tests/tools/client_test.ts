import {
  assert,
  assertEquals,
  assertObjectMatch,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import { Hono } from "hono";
import { Client, latestWins, ShelftagError } from "../../src/client/mod.ts";
import { badged, TOKEN } from "../support/api.ts";
import { testApp } from "../support/app.ts";
import { freePort, startServer } from "../support/process.ts";

Deno.test("the client publishes, searches, matches and follows a feed", async () => {
  await using service = await startServer();
  const client = new Client({ url: service.url, token: TOKEN });
  const progress: number[] = [];
  await client.publish("north", "naziv;x\nCheese, brie;1\n", {
    nameColumn: "naziv",
    onProgress: (sent) => progress.push(sent),
  });
  assertEquals(progress, [23]);
  const query = { q: "brie", list: "north" };
  assertEquals(badged(await client.search(query)), ["Cheese, brie"]);
  assertEquals(
    (await client.match({ list: "north", items: [{ name: "cheese brie" }] })).matches[0].onSale,
    true,
  );

  const seen = [];
  for await (const event of client.live(query)) {
    seen.push(event.type);
    if (event.type === "result") await client.remove("north");
    if (event.type === "failure") break;
  }
  assertEquals([seen, (await client.lists()).map(({ name }) => name)], [[
    "loading",
    "result",
    "failure",
  ], ["default"]]);
});

Deno.test("the client rejects with the problem, or with the signal's reason", async () => {
  await using service = await startServer();
  const client = new Client({ url: service.url });
  assertObjectMatch((await assertRejects(() => client.lists(), ShelftagError)).problem, {
    status: 401,
  });
  const nowhere = new Client({ url: `http://127.0.0.1:${freePort()}` });
  assertObjectMatch((await assertRejects(() => nowhere.catalog(), ShelftagError)).problem, {
    code: "unreachable",
    retryable: true,
  });

  const leaving = new AbortController();
  await assertRejects(
    async () => {
      for await (const _ of client.live({ q: "tea" }, { signal: leaving.signal })) {
        leaving.abort(
          new Error("left"),
        );
      }
    },
    Error,
    "left",
  );
});

Deno.test("latest wins, even when the old job ignores its signal and answers last", async () => {
  const latest = latestWins();
  const [slow, failing] = [Promise.withResolvers<string>(), Promise.withResolvers<string>()];
  let firstSignal;
  const old = [
    latest((signal) => (firstSignal = signal, slow.promise)),
    latest(() => failing.promise),
  ];
  assertEquals(await latest(() => Promise.resolve("new")), "new");
  slow.resolve("old");
  failing.reject(new Error("old"));
  assertEquals(await Promise.all(old), [undefined, undefined]);
  assert(firstSignal.aborted);
});

Deno.test("the service works mounted inside another Hono app, and leaves its routes alone", async () => {
  await using inner = await testApp();
  const host = new Hono().route("/groceries", inner.app).get(
    "/groceries/hours",
    (c) => c.text("9 to 5"),
  );
  const client = new Client({
    url: "http://shop/groceries",
    token: TOKEN,
    fetch: async (url, init) => await host.request(url, init),
  });
  await client.publish("default", "Tea\n");
  assertEquals(badged(await client.search({ q: "a" })), ["Tea"]);
  const text = async (path: string) => (await host.request(`/groceries${path}`)).text();
  for (const path of ["", "/admin"]) {
    assertStringIncludes(await text(path), 'href="/groceries/assets/');
  }
  assertStringIncludes(await text("/openapi.json"), '"servers":[{"url":"/groceries"}]');
  assertEquals(await text("/hours"), "9 to 5");
});
