import { assert, assertEquals, assertObjectMatch, assertStringIncludes } from "@std/assert";
import { fileSource } from "../../src/cli/file_source.ts";
import { WORKERS } from "../../src/mod.ts";
import { badged } from "../support/api.ts";
import { sibling, type TestApp, testApp } from "../support/app.ts";
import { tempDir } from "../support/process.ts";
import { pause, until } from "../support/until.ts";
import { startRawUpstream, startUpstream } from "../support/upstream.ts";

const status = async (app: TestApp) => (await app.admin("GET", "/default")).body;
const reload = (app: TestApp) => app.admin("POST", "/default/reload");
const onSale = (app: TestApp) => app.onSale(["Milk", "Tea"]);

Deno.test("searches during the first load wait for it, it is read once, and /readyz tells the truth", async () => {
  const file = Promise.withResolvers<Response>();
  await using origin = startUpstream(() => file.promise);
  await using app = await testApp({ settings: { listUrl: origin.url } });
  app.app.start();
  const leaver = new AbortController();
  const [left, probe] = [app.search("q=a", { signal: leaver.signal }), app.call("/readyz")];
  const searches = [app.search("q=a"), app.search("q=b")];
  await until(() => origin.calls.length);
  leaver.abort();
  await left;
  await app.clock.tick(1000);
  assertEquals([(await probe).status, (await status(app)).source.state], [503, "pending"]);
  file.resolve(new Response("Milk\n"));
  for (const { body } of await Promise.all(searches)) assertEquals(badged(body), ["Milk"]);
  assertEquals([(await app.call("/readyz")).status, origin.calls.length], [200, 1]);
  for (const [method, path] of [["PUT", ""], ["DELETE", ""], ["POST", "/rollback"]]) {
    assertEquals((await app.admin(method, `/default${path}`)).body.code, "has-source");
  }
});

Deno.test("checks are conditional, a reload resets the timer, and an unchanged file makes no version", async () => {
  let [text, etag] = ["Milk\n", '"1"'];
  await using origin = startUpstream(({ headers }) => {
    const isSame = headers.get("if-none-match") === etag;
    return new Response(isSame ? null : text, { status: isSame ? 304 : 200, headers: { etag } });
  });
  await using app = await testApp({ settings: { listUrl: origin.url } });
  app.app.start();
  await until(async () => (await status(app)).source.state === "ok");
  const [{ version }, writes] = [await status(app), app.store.count(/^(put|swap)/)];
  await app.clock.tick(200_000);
  etag = '"2"';
  assertEquals([(await reload(app)).body.version, app.store.count(/^(put|swap)/)], [
    version,
    writes,
  ]);
  await app.clock.tick(299_000);
  await pause(50);
  assertEquals(origin.calls.length, 2);

  [text, etag] = ["Tea\n", '"3"'];
  await app.clock.tick(1000);
  await until(async () => (await onSale(app))[0] === "Tea");
  await using restarted = await sibling(app, { settings: { listUrl: origin.url } });
  assertEquals(await onSale(restarted), ["Tea"]);
  assertEquals(origin.calls.map(({ headers }) => headers.get("if-none-match")), [
    null,
    '"1"',
    '"2"',
    '"3"',
  ]);
});

Deno.test("a failed refresh keeps the last good list and shows in its status, without the address", async () => {
  await using origin = startUpstream(() => new Response("", { status: 500 }));
  await using app = await testApp({ settings: { listUrl: `${origin.url}/?key=hush` } });
  assertObjectMatch((await app.search("q=a")).body, {
    status: 502,
    source: "sale-list",
    retryable: true,
  });
  origin.answer = () => new Response("Milk\n");
  assertEquals(await onSale(app), ["Milk"]);
  for (
    const [reply, why] of [[new Response("<html>Sign in"), "HTML"], [
      new Response(null, { status: 204 }),
      "204",
    ]] as const
  ) {
    origin.answer = () => reply;
    assertEquals((await reload(app)).status, 502);
    const { source } = await status(app);
    assertEquals([source.state, await onSale(app)], ["failing", ["Milk"]]);
    assertStringIncludes(source.error, why);
  }
  assert(!JSON.stringify([app.logs, await status(app)]).includes("hush"));
});

Deno.test("a new isolate serves the stored list without asking the source, until a check is due", async () => {
  await using origin = startUpstream(() => new Response("Milk\n"));
  await using app = await testApp({ settings: { listUrl: origin.url } });
  await onSale(app);
  origin.answer = () => new Response("Tea\n");
  await using isolate = await sibling(app, {
    platform: WORKERS,
    settings: { listUrl: origin.url },
  });
  assertEquals([await onSale(isolate), await isolate.idle(), origin.calls.length], [
    ["Milk"],
    undefined,
    1,
  ]);
  app.clock.jump(300_000);
  assertEquals([await onSale(isolate), await isolate.idle(), await onSale(isolate)], [
    ["Milk"],
    undefined,
    ["Tea"],
  ]);
});

Deno.test("half a file from a source is never published", async () => {
  const replies = [
    "content-length: 5\r\n\r\nMilk\n",
    "content-length: 99\r\n\r\nTea\n",
    "transfer-encoding: chunked\r\n\r\n4\r\nTea\n\r\n",
  ];
  using origin = startRawUpstream((write) =>
    write(`HTTP/1.1 200 OK\r\nconnection: close\r\n${replies.shift()}`)
  );
  await using app = await testApp({ settings: { listUrl: origin.url } });
  assertEquals(await onSale(app), ["Milk"]);
  while (replies.length > 0) assertStringIncludes((await reload(app)).body.detail, "cut short");
  assertEquals(await onSale(app), ["Milk"]);
});

Deno.test("reloads run in order, so a slow old one never overwrites a newer one", async () => {
  const slow = Promise.withResolvers<Response>();
  await using origin = startUpstream(() => slow.promise);
  await using app = await testApp({ settings: { listUrl: origin.url } });
  const first = reload(app);
  await until(() => origin.calls.length);
  origin.answer = () => new Response("Tea\n");
  const later = [reload(app), reload(app)];
  await pause(100);
  assertEquals(origin.calls.length, 1);
  slow.resolve(new Response("Milk\n"));
  await Promise.all([first, ...later]);
  assertEquals([await onSale(app), origin.calls.length], [["Tea"], 2]);
});

Deno.test("a file source is read with its options, and a change is found even at the same size", async () => {
  using folder = tempDir();
  const path = `${folder.path}/list.csv`;
  await using app = await testApp({
    source: fileSource(path),
    settings: { listOptions: { nameColumn: "naziv" } },
  });
  assertStringIncludes((await reload(app)).body.detail, "no such file");
  for (const name of ["Milk", "Tea "]) {
    Deno.writeTextFileSync(path, `naziv;x\n${name};1\n`);
    await reload(app);
    assertEquals(await onSale(app), [name.trim()]);
  }
});

Deno.test("a sourced list damaged beyond rebuilding is read from its source again", async () => {
  await using origin = startUpstream(() => new Response("Milk\n", { headers: { etag: '"1"' } }));
  await using app = await testApp({
    settings: { listUrl: origin.url.replace("//", "//shop:50%off%21@") },
  });
  await reload(app);
  await app.store.delete(await app.store.allKeys("data/"));
  assertEquals([await onSale(app), origin.calls[1].headers.get("if-none-match")], [["Milk"], null]);
  assertEquals(origin.calls[1].headers.get("authorization"), `Basic ${btoa("shop:50%off!")}`);
});
