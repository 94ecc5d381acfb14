// Searches in which every query is new, beside the plainest route that would give the same badges.
import { assertEquals } from "@std/assert";
import { Miniflare } from "npm:miniflare@4.20260426.0";
import { loadFoods, toItem } from "../../src/catalog/demo/foods.ts";
import { apiOver, badged } from "../support/api.ts";
import { namesFile, shortNameAt } from "../support/names.ts";
import { ROOT, spawn, startServer, tempDir } from "../support/process.ts";
import { startWorkerd } from "../support/workerd.ts";
import { hasWrk, loadOf } from "./load.ts";
import { bytesOf, cpuMsOf, figure, median, row, workerdPids } from "./measure.ts";

const LISTED = 100_000;
/** V8 goes on optimising a search for its first ten seconds under load. */
const WARMING_ROUNDS = 5;

/** A catalogue that answers anything with 20 items, half of them on the list. */
async function startShop() {
  await using stack = new AsyncDisposableStack();
  const folder = stack.use(tempDir());
  const items = (await loadFoods()).slice(0, 20).map((food, i) => {
    return { ...toItem(food), name: shortNameAt(i * LISTED / 10) };
  });
  const list = await bytesOf(namesFile(LISTED, shortNameAt));
  Deno.writeTextFileSync(`${folder.path}/page`, JSON.stringify({ items, total: 57 }));
  Deno.writeFileSync(`${folder.path}/list`, list);
  const headers = '{"content-type":"application/json"}';
  const args = ["run", "-A", "tests/bench/bare_hono.ts", `${folder.path}/page`, headers];
  const { url } = stack.use(await startServer({}, { args }));
  const settings = {
    SHELFTAG_CATALOG: "json",
    SHELFTAG_CATALOG_URL: `${url}/v1/search?q={q}&page={page}&size={pageSize}`,
    SHELFTAG_KV_PATH: `${folder.path}/kv`,
  };
  const expected = items.slice(0, 10).map(({ name }) => name);
  return Object.assign(stack.move(), { url, list, settings, expected, folder: folder.path });
}

/** Medians of turns: requests a second, the median wait, and the server's CPU for each request. */
async function compare(servers, expected: string[], connections: number, warming = 1) {
  const runs = servers.map(() => []);
  for (let round = -warming; round < 5; round++) {
    for (const [i, { url, pid, search }] of servers.entries()) {
      assertEquals(badged((await search("q=a")).body), expected);
      const before = cpuMsOf(pid);
      const load = await loadOf(url, { seconds: 2, connections, isEveryQueryNew: true });
      if (round >= 0) runs[i].push({ ...load, cpuMs: (cpuMsOf(pid) - before) / load.requests });
    }
  }
  const middle = (all, key: string) => median(all.map((run) => run[key]));
  return runs.map((all) => ({
    rate: middle(all, "rate"),
    ms: middle(all, "ms"),
    cpuMs: middle(all, "cpuMs"),
  }));
}

function cpuRow(work: string, ours: number, plain: number) {
  row(
    work,
    figure(ours, "ms"),
    "the plain route",
    figure(plain, "ms"),
    `${figure(ours / plain)} of it`,
  );
}

export async function uncached() {
  if (!hasWrk()) return row("Uncached search", "needs wrk on PATH", "", "", "");
  await using shop = await startShop();
  await using service = await startServer(shop.settings);
  await using unbounded = await startServer({
    ...shop.settings,
    SHELFTAG_KV_PATH: `${shop.folder}/unbounded`,
    SHELFTAG_KV_CACHE_MB: "10000",
  });
  for (const each of [service, unbounded]) await each.publish(shop.list);
  const args = ["run", "-A", "tests/bench/plain_route.ts", shop.url, `${shop.folder}/list`];
  await using baseline = await startServer({}, { args });
  const servers = [service, baseline, unbounded].map((each) => ({ ...each, pid: each.child.pid }));
  const [ours, plain, writing] = await compare(servers, shop.expected, 32, WARMING_ROUNDS);
  const rateRow = (work: string, { rate }) => {
    const [mine, theirs] = [rate, plain.rate].map((each) => figure(each, "a second"));
    row(work, mine, "the plain route", theirs, `${figure(rate / plain.rate)} of it`);
  };
  rateRow("Searches, every query new", ours);
  rateRow("The same, with no limit on the cache in KV", writing);
  cpuRow("CPU for each", ours.cpuMs, plain.cpuMs);
  const [alone, plainAlone] = await compare(servers.slice(0, 2), shop.expected, 1);
  cpuRow("The wait for one, alone", alone.ms, plainAlone.ms);
}

export async function uncachedOnWorkers() {
  if (!hasWrk()) return row("Uncached search on Workers", "needs wrk on PATH", "", "", "");
  await using shop = await startShop();
  await using service = await startWorkerd(shop.settings);
  await using uncaching = await startWorkerd({ ...shop.settings, SHELFTAG_KV_CACHE_MB: "0" });
  for (const each of [service, uncaching]) await each.publish(shop.list);
  const args = ["bundle", "--quiet", "--platform=browser", "tests/bench/plain_route.ts"];
  const baseline = new Miniflare({
    modules: true,
    script: (await spawn(Deno.execPath(), { args, cwd: ROOT }).exited).stdout,
    compatibilityDate: "2026-04-01",
    bindings: { CATALOG: shop.url, NAMES: new TextDecoder().decode(shop.list) },
    unsafeDirectSockets: [{ host: "127.0.0.1" }],
    cf: false,
  });
  await using _ = { [Symbol.asyncDispose]: () => baseline.dispose() };
  const url = (await baseline.unsafeGetDirectURL()).origin;
  const pids = workerdPids();
  const servers = [service, uncaching, { url, ...apiOver((path) => fetch(url + path)) }]
    .map((server, i) => ({ ...server, pid: pids[i] }));
  const [ours, withoutKv, plain] = await compare(servers, shop.expected, 8);
  cpuRow("workerd: CPU for a new query, with its local KV's own", ours.cpuMs, plain.cpuMs);
  cpuRow("The same with the KV cache off", withoutKv.cpuMs, plain.cpuMs);
}
