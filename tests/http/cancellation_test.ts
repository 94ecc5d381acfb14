// Clients that leave, on real sockets.
import { assertEquals, assertObjectMatch } from "@std/assert";
import { badged } from "../support/api.ts";
import { PERMISSIONS, ROOT, startServer, tempDir } from "../support/process.ts";
import { testOnBoth } from "../support/runtimes.ts";
import { pause, until } from "../support/until.ts";
import { jsonCatalogAt, NEVER, pageOf, startUpstream } from "../support/upstream.ts";

const PATIENT = { SHELFTAG_TIMEOUT_MS: "120000" };

testOnBoth("the deadline aborts the upstream call at the socket", async (start) => {
  await using upstream = startUpstream(() => NEVER);
  await using service = await start({ ...jsonCatalogAt(upstream), SHELFTAG_TIMEOUT_MS: "1000" });
  await service.publish("Milk\n");
  assertObjectMatch((await service.search("q=a")).body, {
    status: 504,
    source: "catalog",
    retryable: true,
  });
  await until(() => upstream.calls[0].wasAborted);
});

testOnBoth("many equal searches make one upstream call", async (start) => {
  const gate = Promise.withResolvers<void>();
  await using upstream = startUpstream(() => gate.promise.then(() => pageOf("Milk")));
  await using service = await start({ ...jsonCatalogAt(upstream), ...PATIENT });
  await service.publish("Milk\n");
  const searches = Array.from({ length: 40 }, () => service.search("q=a"));
  await until(() => upstream.calls.length);
  gate.resolve();
  for (const { body } of await Promise.all(searches)) assertEquals(badged(body), ["Milk"]);
  assertEquals(upstream.calls.length, 1);
});

testOnBoth("polling stops once a feed's client has gone, and its place is freed", async (start) => {
  await using upstream = startUpstream(() => pageOf("Milk"));
  await using service = await start({
    ...jsonCatalogAt(upstream),
    SHELFTAG_LIVE_SECONDS: "0.1",
    SHELFTAG_MAX_FEEDS: "1",
  });
  await service.publish("Milk\n");
  const feed = await service.live("q=a");
  await until(() => upstream.calls.length > 2);
  assertEquals((await service.call("/v1/search/live?q=b")).body.code, "overloaded");
  await feed.close();
  await until(async () => {
    const calls = upstream.calls.length;
    await pause(1000);
    return upstream.calls.length === calls;
  });
  await (await service.live("q=b")).close();
});

for (const unstable of [["kv"], ["kv", "no-legacy-abort"]]) {
  Deno.test(`Deno with ${unstable}: only the last client to leave aborts the call; feeds and downloads go on`, async () => {
    using folder = tempDir();
    const { imports } = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`));
    delete imports["@std/assert"];
    Deno.writeTextFileSync(`${folder.path}/deno.json`, JSON.stringify({ imports, unstable }));
    Deno.copyFileSync(`${ROOT}deno.lock`, `${folder.path}/deno.lock`);
    const args = ["run", "--config", `${folder.path}/deno.json`, ...PERMISSIONS, "src/main.ts"];
    await using upstream = startUpstream(() => NEVER);
    await using service = await startServer({
      ...jsonCatalogAt(upstream),
      ...PATIENT,
      SHELFTAG_CACHE_SECONDS: "0",
    }, { args });
    await service.publish("Milk\n");

    const clients = [new AbortController(), new AbortController()];
    const searches = clients.map(({ signal }) =>
      service.search("q=a", { signal }).catch(() => "left")
    );
    await until(() => upstream.calls.length);
    await pause(300);
    clients[0].abort();
    await pause(300);
    assertEquals(upstream.calls.map(({ wasAborted }) => wasAborted), [false]);
    clients[1].abort();
    await until(() => upstream.calls[0].wasAborted);
    assertEquals(await Promise.all(searches), ["left", "left"]);

    // The second search is answered from the stale page, and its refresh outlives the response.
    upstream.answer = () => pageOf("Tea");
    await service.search("q=b");
    upstream.answer = () => pause(200).then(() => pageOf("Milk"));
    await until(async () => badged((await service.search("q=b")).body).length);

    await using feed = await service.live("q=b");
    await feed.next();
    await service.publish("Tea\n");
    assertEquals(badged(await feed.next()), []);
    assertEquals((await service.admin("GET", "/default/file")).body, "Tea\n");
  });
}
