// Whole processes on loopback, with KV in a file.
import { gzipSync } from "node:zlib";
import { assertEquals } from "@std/assert";
import { badged, TOKEN } from "../support/api.ts";
import { namesFile, shortNameAt } from "../support/names.ts";
import { memoryOf, output, ROOT, startServer, tempDir } from "../support/process.ts";
import { pause } from "../support/until.ts";
import { jsonCatalogAt, pageOf, startUpstream } from "../support/upstream.ts";
import { startWorkerd } from "../support/workerd.ts";
import { hasWrk, loadOf } from "./load.ts";
import { bytesOf, figure, median, percentile, row, timed } from "./measure.ts";

export const PAGE = Array.from({ length: 20 }, (_, i) => shortNameAt(i * 4999));

export async function requests() {
  if (!hasWrk()) return row("Cached search", "needs wrk on PATH", "", "", "");
  using folder = tempDir();
  await using ours = await startServer({
    SHELFTAG_KV_PATH: `${folder.path}/kv`,
    SHELFTAG_CACHE_SECONDS: "3600",
  });
  const path = "/v1/search?q=cheese";
  await ours.call(path);
  const response = await ours.send(path);
  const body = await response.bytes();
  Deno.writeFileSync(`${folder.path}/body`, body);
  const { date: _date, "content-length": _length, ...headers } = Object.fromEntries(
    response.headers,
  );
  const startBare = (headers: object) =>
    startServer({}, {
      args: [
        "run",
        "-A",
        "tests/bench/bare_hono.ts",
        `${folder.path}/body`,
        JSON.stringify(headers),
      ],
    });
  await using whole = await startBare(headers);
  await using bodyOnly = await startBare({ "content-type": "application/json" });
  const servers = [ours, whole, bodyOnly];
  const rates = servers.map((): number[] => []);
  for (let round = 0; round < 8; round++) {
    for (const [i, server] of servers.entries()) {
      assertEquals(await (await server.send(path)).bytes(), body);
      rates[i].push((await loadOf(server.url + path, { seconds: 2 })).rate);
    }
  }
  const [rate, ...others] = rates.map((all) => median(all.slice(1)));
  ["bare Hono, same body and headers", "bare Hono, the body alone"].forEach((baseline, i) => {
    const work = i ? "The same" : "Cached search of 20 items";
    row(
      work,
      figure(rate, "a second"),
      baseline,
      figure(others[i], "a second"),
      `${figure(rate / others[i])} of it`,
    );
  });
}

export async function first() {
  using folder = tempDir();
  await using upstream = startUpstream(() => pageOf(...PAGE));
  const start = (count: number) =>
    startServer({
      ...jsonCatalogAt(upstream),
      SHELFTAG_KV_PATH: `${folder.path}/${count}`,
      SHELFTAG_KV_CACHE_MB: "0",
    });
  const counts = [5_000_000, 100_000];
  for (const count of counts) {
    await using service = await start(count);
    await service.publish(await bytesOf(namesFile(count, shortNameAt)));
    await service.stop("SIGTERM");
  }
  const times: number[][] = [[], []];
  for (let round = 0; round < 9; round++) {
    for (const [i, count] of counts.entries()) {
      await using service = await start(count);
      times[i].push(
        await timed(async () => assertEquals(badged((await service.search("q=a")).body), PAGE)),
      );
    }
  }
  const [a, b] = times.map(median);
  row(
    "First search of a process, 5,000,000 names",
    figure(a, "ms"),
    "100,000 names",
    figure(b, "ms"),
    `${figure(a / b)} of it`,
  );
}

export async function publish() {
  const results = [];
  for (const count of [10_000_000, 1_000_000]) {
    const file = await bytesOf(namesFile(count, shortNameAt));
    const runs = [];
    for (let round = 0; round < 3; round++) {
      using folder = tempDir();
      await using service = await startServer({ SHELFTAG_KV_PATH: `${folder.path}/kv` });
      const ms = await timed(async () => assertEquals((await service.publish(file)).offers, count));
      runs.push({ seconds: ms / 1000, peak: memoryOf(service.child.pid, "VmHWM") });
    }
    results.push({
      size: figure(file.length / 1e6, "MB"),
      seconds: median(runs.map((run) => run.seconds)),
      peak: median(runs.map((run) => run.peak)),
    });
  }
  const [a, b] = results;
  row(
    `Whole PUT of 10,000,000 names (${a.size})`,
    figure(a.seconds, "s"),
    `1,000,000 (${b.size})`,
    figure(b.seconds, "s"),
    `${figure(a.seconds / b.seconds)} of it`,
  );
  row(
    "Peak memory of the process in that",
    figure(a.peak, "MB"),
    "1,000,000",
    figure(b.peak, "MB"),
    `${figure(a.peak / b.peak)} of it`,
  );
}

export async function latency() {
  using folder = tempDir();
  await using service = await startServer({ SHELFTAG_KV_PATH: `${folder.path}/kv` });
  const file = `${folder.path}/names`;
  await Deno.writeFile(file, await bytesOf(namesFile(3_000_000, shortNameAt)));
  // From a process of its own: sending so much would stall the searches in this one.
  const upload = ["-sf", "-T", file, "-H", `authorization: Bearer ${TOKEN}`];
  const publishThrice = async () => {
    for (const _ of [1, 2, 3]) await output(ROOT, "curl", [...upload, `${service.url}/v1/lists/b`]);
  };
  const searchWhile = async (work: Promise<unknown>) => {
    const times: number[] = [];
    let isRunning = true;
    for (work.finally(() => isRunning = false); isRunning; await pause(5)) {
      times.push(
        await timed(async () => assertEquals((await service.search("q=cheese")).status, 200)),
      );
    }
    return [0.5, 0.99, 1].map((share) => figure(percentile(times, share))).join(" / ") + " ms";
  };
  await searchWhile(pause(1000));
  const idle = await searchWhile(pause(3000));
  const busy = await searchWhile(publishThrice());
  row("Search during a PUT of 3,000,000 (p50 / p99 / max)", busy, "idle", idle, "");
}

export async function cold() {
  using folder = tempDir();
  await using upstream = startUpstream(() => pageOf(...PAGE));
  const settings = { ...jsonCatalogAt(upstream), SHELFTAG_KV_CACHE_MB: "0" };
  const starts = {
    Deno: () => startServer({ ...settings, SHELFTAG_KV_PATH: `${folder.path}/kv` }),
    workerd: () => startWorkerd(settings, { kvPersist: `${folder.path}/workers` }),
  };
  for (const [runtime, start] of Object.entries(starts)) {
    const times: number[][] = [[], []];
    for (let round = 0; round < 8; round++) {
      const begun = performance.now();
      await using service = await start();
      if (round === 0) await service.publish(await bytesOf(namesFile(100_000, shortNameAt)));
      else {
        times[0].push(performance.now() - begun);
        times[1].push(
          await timed(async () => assertEquals(badged((await service.search("q=a")).body), PAGE)),
        );
      }
    }
    const [listening, searching] = times.map((all) => figure(median(all), "ms"));
    row(
      `${runtime}: first search after start`,
      searching,
      "process start to listening",
      listening,
      "",
    );
  }
  for (
    const path of ["src/core/pkg/join.wasm", "src/core/pkg/reader.wasm", "dist/worker/worker.js"]
  ) {
    const bytes = Deno.readFileSync(ROOT + path);
    row(
      `Size of ${path.split("/").at(-1)}`,
      figure(bytes.length / 1000, "kB"),
      "gzipped",
      figure(gzipSync(bytes).length / 1000, "kB"),
      "",
    );
  }
}
