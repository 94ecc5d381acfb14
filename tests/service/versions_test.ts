import { assert, assertEquals, assertObjectMatch, assertRejects } from "@std/assert";
import { streamOf } from "../../src/io/chunks.ts";
import { PUBLISH_LEASE_MS, RETIREMENT_MS } from "../../src/sale_list/storage/collector.ts";
import { Joiner } from "../../src/core/joiner.ts";
import { keys } from "../../src/sale_list/storage/layout.ts";
import { ADMIN, badged } from "../support/api.ts";
import { sibling, type TestApp, testApp } from "../support/app.ts";
import { utf8 } from "../support/core.ts";
import { nameAt, namesFile } from "../support/names.ts";
import { until } from "../support/until.ts";

async function storedVersions(app: TestApp) {
  return [...new Set((await app.store.allKeys("data/")).map((key) => key.split("/")[2]))].sort();
}

async function sweepAfter(app: TestApp, ms: number) {
  app.clock.jump(ms);
  await app.app.maintain();
}

/** An upload that sends `text`, and ends when the test says so. */
function slowUpload(app: TestApp, text: string) {
  const [started, end] = [Promise.withResolvers<void>(), Promise.withResolvers<void>()];
  const body = async function* () {
    yield utf8(text);
    started.resolve();
    await end.promise;
  };
  return {
    response: app.admin("PUT", "/default", streamOf(body())),
    started: started.promise,
    end,
  };
}

Deno.test("older and removed versions are collected, after a grace for their readers", async () => {
  await using app = await testApp();
  const versions = [];
  for (const name of ["A", "B", "C", "D"]) versions.push((await app.publish(name)).version);
  await sweepAfter(app, RETIREMENT_MS - 1);
  assertEquals(await storedVersions(app), versions.toSorted());
  await sweepAfter(app, 1);
  assertEquals(await storedVersions(app), versions.slice(2).sort());
  await app.admin("DELETE", "/default");
  await sweepAfter(app, RETIREMENT_MS);
  assertEquals([await storedVersions(app), await app.store.allKeys("loose/")], [[], []]);
});

Deno.test("a version is not collected from under a download or a publish in progress", async () => {
  await using app = await testApp();
  await using other = await sibling(app);
  const file = await new Blob(await Array.fromAsync(namesFile(100_000))).bytes();
  const { version } = await app.publish(file);
  const reader = (await app.send("/v1/lists/default/file", { headers: ADMIN })).body!.getReader();
  let received = (await reader.read()).value!.length;
  await app.publish("A");
  await app.publish("B");

  const gate = Promise.withResolvers<void>();
  app.store.before = (operation) => operation === "swap" && gate.promise;
  const publishing = app.publish("C", "other");
  await until(() => app.store.count(/swap list\/other/));
  await sweepAfter(other, 4 * RETIREMENT_MS);
  gate.resolve();
  await publishing;
  assertEquals(await app.onSale(["C"], "other"), ["C"]);
  for (let read; !(read = await reader.read()).done;) received += read.value.length;
  assertEquals(received, file.length);
  await until(async () => (await app.store.allKeys("pin/")).length === 0);
  await sweepAfter(other, 1);
  assert(!(await storedVersions(app)).includes(version));
});

Deno.test("a download that stalls past its pin ends as replaced, not as damaged", async () => {
  await using app = await testApp();
  await app.publish(streamOf(namesFile(100_000)));
  const body = (await app.send("/v1/lists/default/file", { headers: ADMIN })).body!.values();
  await body.next();
  for (const name of ["A", "B"]) await app.publish(name);
  await sweepAfter(app, 2 * PUBLISH_LEASE_MS);
  await assertRejects(() => Array.fromAsync(body), Error, "replaced");
  assertObjectMatch(app.logs.at(-1)!, { event: "download-failed", list: "default" });
});

/** How many indexes the joins made during `work` still hold. */
async function versionsHeldAfter(work: () => Promise<unknown>) {
  const [{ join }, joiners] = [Joiner.prototype, new Set<Joiner>()];
  Joiner.prototype.join = function (...args) {
    return joiners.add(this), join.apply(this, args);
  };
  await work().finally(() => Joiner.prototype.join = join);
  return [...joiners].reduce((sum, joiner) => sum + joiner.indexesHeld, 0);
}

Deno.test("a search that a publish overtakes answers from the new list, and the old one is forgotten", async () => {
  for (const waitsFor of ["nothing", "the catalogue", "a shard"]) {
    await using app = await testApp({ settings: { kvCacheMb: 0 } });
    const { version } = await app.publish("Milk\n");
    const gate = Promise.withResolvers<void>();
    if (waitsFor === "the catalogue") app.catalog.before = () => gate.promise;
    if (waitsFor === "a shard") {
      app.store.before = (_, key) => key.includes(version) && gate.promise;
    }
    const held = await versionsHeldAfter(async () => {
      const search = app.search("q=a");
      await (waitsFor === "nothing"
        ? search
        : until(() =>
          app.store.count(/get data/) || waitsFor !== "a shard" && app.catalog.calls.length
        ));
      await app.publish("Tea\n");
      gate.resolve();
      assertEquals(
        badged((await search).body),
        [waitsFor === "nothing" ? "Milk" : "Tea"],
        waitsFor,
      );
      await app.search("q=a");
    });
    assertEquals(held, 1, waitsFor);
  }
});

Deno.test("a list that needs more memory than is set is refused, and large uploads share that memory", async () => {
  await using app = await testApp({ settings: { publishMemoryMb: 24 } });
  const table = (rows: number) =>
    namesFile(rows, (i) => i ? `Food ${i},${4e12 + i},1.99` : "name,ean,price");
  assertObjectMatch((await app.admin("PUT", "/a", streamOf(table(600_000)))).body, {
    status: 413,
    code: "too-large",
  });
  await app.publish(
    streamOf(namesFile(2_000_000, (i) => i ? "Food,4006381333931,1.99" : "name,ean,price")),
  );

  const end = Promise.withResolvers<void>();
  let sent = 0;
  const uploads = ["a", "b", "c", "d"].map((name) =>
    app.admin(
      "PUT",
      `/${name}`,
      streamOf((async function* () {
        try {
          yield* table(380_000);
        } finally {
          sent++;
        }
        await end.promise;
      })()),
    )
  );
  await until(() => sent === 4);
  end.resolve();
  assertEquals(
    new Set((await Promise.all(uploads)).map(({ status }) => status)),
    new Set([200, 503]),
  );
});

Deno.test("a publish that fails at any write leaves the old list, and nothing that is not collected", async () => {
  await using app = await testApp();
  const { version } = await app.publish("Milk");
  for (const failing of [/put loose/, /put data/, /swap/]) {
    app.store.before = (operation, key) =>
      failing.test(`${operation} ${key}`) && Promise.reject(new Error("full"));
    assertObjectMatch((await app.admin("PUT", "/default", "Tea")).body, {
      status: 502,
      retryable: true,
    });
    assertEquals(await app.onSale(["Milk", "Tea"]), ["Milk"]);
  }
  await sweepAfter(app, PUBLISH_LEASE_MS);
  assertEquals([await storedVersions(app), await app.store.allKeys("loose/")], [[version], []]);
});

Deno.test("an upload that breaks off or falls silent changes nothing", async () => {
  await using app = await testApp();
  await app.publish("Milk");
  const broken = slowUpload(app, "Tea\n");
  await broken.started;
  broken.end.reject(new Error("reset"));
  assertEquals((await broken.response).body.code, "body-cut-short");
  const silent = slowUpload(app, "Tea\n");
  await silent.started;
  await app.clock.tick(30_000);
  assertEquals([(await silent.response).status, await app.onSale(["Milk", "Tea"])], [504, [
    "Milk",
  ]]);
});

Deno.test("a slow upload loses to a publish or delete that began after it, on any instance", async () => {
  await using app = await testApp();
  await using other = await sibling(app);
  for (const [method, body, status] of [["PUT", "Tea", 200], ["DELETE", undefined, 404]] as const) {
    const slow = slowUpload(app, "Milk\n");
    await slow.started;
    app.clock.jump(10);
    await other.admin(method, "/default", body);
    slow.end.resolve();
    assertObjectMatch((await slow.response).body, { status: 409, code: "lost-race" });
    const file = await app.admin("GET", "/default/file");
    assertEquals([file.status, file.body === "Milk\n"], [status, false]);
  }
});

Deno.test("a dry run and a refused token touch neither the store nor, for the token, the body", async () => {
  await using app = await testApp();
  assertObjectMatch((await app.admin("PUT", "/a?dryRun=true", "Milk")).body, {
    offers: 1,
    dryRun: true,
  });
  let wasRead = false;
  const body = new ReadableStream({ pull: () => void (wasRead = true) }, { highWaterMark: 0 });
  assertEquals((await app.call("/v1/lists/a", { method: "PUT", body })).status, 401);
  assertEquals(
    (await app.admin("PUT", "/a", body, { "content-length": String(2 ** 30) })).status,
    413,
  );
  assertEquals([wasRead, app.store.seen], [false, []]);
  assertEquals(
    (await app.call("/v1/match", { method: "POST", body: " ".repeat(9 * 2 ** 20) })).status,
    413,
  );
});

Deno.test("the sample never replaces a real list, and another catalogue never shows it", async () => {
  await using demo = await testApp({ catalog: undefined });
  assertEquals((await demo.admin("GET", "/default")).body.sample, true);
  await using real = await sibling(demo, {
    catalog: undefined,
    settings: { catalog: "json", catalogUrl: "http://127.0.0.1:1/{q}" },
  });
  assertEquals((await real.admin("GET", "/default")).status, 404);
  const { version } = await real.publish("");
  await using restarted = await sibling(demo);
  assertEquals((await restarted.search("q=cheese")).body.list.version, version);
});

Deno.test("a missing or corrupt shard is rebuilt from the file, once, as the same version", async () => {
  for (const damage of ["missing", "corrupt"]) {
    await using app = await testApp();
    const { version } = await app.publish("Milk\nTea\n");
    const key = (await app.store.allKeys("data/")).find((key) => key.includes("/index/"))!;
    const shard = (await app.store.get(key))!;
    await (damage === "missing"
      ? app.store.delete([key])
      : app.store.put([[key, shard.with(30, shard[30] ^ 4)]]));
    for (const { body } of await Promise.all(Array.from({ length: 9 }, () => app.search("q=a")))) {
      assertEquals([body.items.map(({ onSale }) => onSale), body.list.version], [[
        true,
        false,
        true,
      ], version]);
    }
    assertEquals(app.logs.filter(({ event }) => event === "index-rebuilding").length, 1);
  }
});

Deno.test("with the file or the manifest damaged too, the answer is an error until a new publish", async () => {
  for (const prefix of ["data/", "list/"]) {
    await using app = await testApp();
    await app.publish("Milk\n");
    for (const key of await app.store.allKeys(prefix)) {
      await app.store.put([[key, utf8("rubbish")]]);
    }
    app.clock.jump(1000);
    assertObjectMatch((await app.search("q=a")).body, {
      status: 502,
      code: "list-damaged",
      source: "sale-list",
    });
    if (prefix === "data/") await assertRejects(() => app.admin("GET", "/default/file"));
    await app.publish("Tea\n");
    assertEquals(await app.onSale(["Milk", "Tea"]), ["Tea"]);
  }
});

Deno.test("a stored file with one wrong byte, or without its last, does not download", async () => {
  const flipped = (part) => part.with(-9, part.at(-9) ^ 1);
  for (const spoil of [flipped, (part) => part.slice(0, -1)]) {
    await using app = await testApp();
    const { version } = await app.publish("Whole milk\n");
    const key = keys.filePart("default", version, 0);
    await app.store.put([[key, spoil(await app.store.get(key))]]);
    await assertRejects(() => app.admin("GET", "/default/file"), Error, "damaged");
  }
});

Deno.test("a cold instance reads only the shards that its page touches", async () => {
  await using app = await testApp();
  await app.publish(streamOf(namesFile(200_000)));
  await using cold = await sibling(app);
  assertEquals(await cold.onSale([nameAt(1), nameAt(2), "Nothing"]), [nameAt(1), nameAt(2)]);
  // The manifest, a shard for each name, and one for another spelling of each size.
  assert(cold.store.seen.length <= 6 && (await app.store.allKeys("data/")).length > 32);
});

Deno.test("one product with thousands of offers outgrows a value, and still reads", async () => {
  await using app = await testApp();
  const row = (i: number) => `Milk,${2001 - i},99999,${1.7e9 + i},${2.7e9 + i},Any 2 for $1\n`;
  const rows = Array.from({ length: 2000 }, (_, i) => row(i)).join("");
  await app.publish(`name,sale price,regular price,start,end,deal\n${rows}`);
  assert((await app.store.allKeys("data/")).some((key) => key.endsWith("+1")));
  assertEquals((await app.match({ items: [{ name: "Milk" }] })).body.matches[0].sale.price, 2);
});

Deno.test("lists are paged by name", async () => {
  await using app = await testApp();
  for (const name of ["e", "a", "b-1", "b", "c"]) await app.publish("", name);
  const page = async (after = "") => {
    const { lists, next } = (await app.admin("GET", `?limit=2&after=${after}`)).body;
    return [lists.map(({ name }) => name), next];
  };
  assertEquals([await page(), await page("b"), await page("c")], [[["a", "b"], "b"], [
    ["b-1", "c"],
    "c",
  ], [["e"], null]]);
});

Deno.test("a list too large to keep in memory is matched all the same", async () => {
  await using app = await testApp({ settings: { listMemoryMb: 1 } });
  await app.publish(streamOf(namesFile(200_000)));
  const names = Array.from({ length: 500 }, (_, i) => nameAt(i * 800));
  assertEquals(await app.onSale(names), names.slice(0, 250));
});

Deno.test("uploads keep their order when the last publisher's clock was ahead", async () => {
  await using app = await testApp();
  app.clock.jump(30_000);
  await using ahead = await sibling(app);
  await ahead.publish("Rice");
  app.clock.jump(-30_000);
  const slow = slowUpload(app, "Milk\n");
  await slow.started;
  await app.publish("Tea");
  slow.end.resolve();
  assertEquals([(await slow.response).status, await app.onSale(["Milk", "Tea"])], [409, ["Tea"]]);
});
