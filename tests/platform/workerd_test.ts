// Work shared between requests in real workerd, where the obvious designs hang.
import { assert, assertEquals, assertObjectMatch, assertStringIncludes } from "@std/assert";
import { streamOf } from "../../src/io/chunks.ts";
import { keys } from "../../src/sale_list/storage/layout.ts";
import { badged } from "../support/api.ts";
import { namesFile, shortNameAt } from "../support/names.ts";
import { pause, until } from "../support/until.ts";
import { jsonCatalogAt, NEVER, pageOf, startUpstream } from "../support/upstream.ts";
import { startWorkerd } from "../support/workerd.ts";

/**
 * Local workerd does not notice a client that leaves before the first byte, so a request is really
 * cancelled only when a Worker in front aborts it. This one does so after `leaveAfter` ms.
 */
const CALLER = `export default { async fetch(request, env) {
  const leaveAfter = Number(new URL(request.url).searchParams.get("leaveAfter"));
  const signal = AbortSignal.timeout(leaveAfter);
  return env.SHELFTAG.fetch(request.url, { signal }).catch(() => new Response("left"));
} }`;

async function startWithCaller(upstream: { url: string }, vars = {}) {
  const settings = { ...jsonCatalogAt(upstream), SHELFTAG_TIMEOUT_MS: 120_000, ...vars };
  const workerd = await startWorkerd(settings, { caller: CALLER });
  const leaveAfter = async (ms: number, query: string) =>
    (await workerd.miniflare.dispatchFetch(`http://caller/v1/search?${query}&leaveAfter=${ms}`))
      .text();
  return { ...workerd, leaveAfter };
}

Deno.test("workerd: a shared call survives the cancelling of the request that began it", async () => {
  const gate = Promise.withResolvers<void>();
  await using upstream = startUpstream(() => gate.promise.then(() => pageOf("Milk")));
  await using service = await startWithCaller(upstream);
  await service.publish("Milk\n");
  const first = service.leaveAfter(1500, "q=a");
  await until(() => upstream.calls.length);
  const second = service.search("q=a");
  assertEquals(await first, "left");
  const third = service.search("q=a");
  await pause(200);
  gate.resolve();
  assertEquals([badged((await second).body), badged((await third).body), upstream.calls.length], [
    ["Milk"],
    ["Milk"],
    1,
  ]);
});

Deno.test("workerd: the last to leave aborts the call, though another request began it", async () => {
  await using upstream = startUpstream(() => NEVER);
  await using service = await startWithCaller(upstream);
  await service.publish("Milk\n");
  const first = service.leaveAfter(1500, "q=a");
  await until(() => upstream.calls.length);
  const second = service.leaveAfter(2500, "q=a");
  await first;
  assertEquals(upstream.calls[0].wasAborted, false);
  await second;
  await until(() => upstream.calls[0].wasAborted);
  upstream.answer = () => pageOf("Milk");
  assertEquals([(await service.search("q=a")).status, upstream.calls.length], [200, 2]);
});

Deno.test("workerd: a list load carries on after the request that began it has answered", async () => {
  const file = Promise.withResolvers<Response>();
  await using origin = startUpstream(() => file.promise);
  await using upstream = startUpstream(({ url }) =>
    url.search.includes("bad") ? new Response("<html>") : pageOf("Milk")
  );
  await using service = await startWithCaller(upstream, { SHELFTAG_LIST_URL: origin.url });
  assertObjectMatch((await service.search("q=bad")).body, { source: "catalog" });
  await until(() => origin.calls.length);
  const waiting = service.search("q=a");
  await pause(200);
  file.resolve(new Response("Milk\n"));
  assertEquals([badged((await waiting).body), origin.calls.length], [["Milk"], 1]);

  const kv = await service.kv();
  await until(async () => (await kv.list({ prefix: "page/" })).keys.length, "the cache write");
});

Deno.test("workerd: a bad setting is named in the answer", async () => {
  await using service = await startWorkerd({ SHELFTAG_LIST_URL: "/etc/passwd" });
  assertStringIncludes((await service.call("/healthz")).body.detail, "SHELFTAG_LIST_URL");
});

Deno.test("workerd: a file is stored at gzip's fastest level, or without nodejs_compat at its usual", async () => {
  const file = Array.from({ length: 50_000 }, (_, i) => `Milk ${i}\n`).join("");
  for (const [flags, levelMark] of [[undefined, 4], [["enable_request_signal"], 0]]) {
    await using service = await startWorkerd({}, { flags });
    const { version } = await service.publish(file);
    assertEquals((await service.admin("GET", "/default/file")).body, file);
    const part = await (await service.kv()).get(
      keys.filePart("default", version, 0),
      "arrayBuffer",
    );
    assertEquals(new Uint8Array(part)[8], levelMark);
  }
});

Deno.test("workerd: files of many lengths come back byte for byte", async () => {
  await using service = await startWorkerd();
  const text = await new Response(streamOf(namesFile(40_000, shortNameAt))).text();
  for (const length of [0, 300_000, 2 ** 19, 700_000, 900_000, 1_400_000]) {
    const file = text.slice(0, length);
    await service.publish(file);
    assert((await service.admin("GET", "/default/file")).body === file, `${length} bytes`);
  }
});
