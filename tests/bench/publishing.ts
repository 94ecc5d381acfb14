// From sending a file to its badges being live.
import { assertEquals } from "@std/assert";
import { startMeilisearch } from "../support/meilisearch.ts";
import { namesFile, shortNameAt } from "../support/names.ts";
import { startServer, tempDir } from "../support/process.ts";
import { startWorkerd } from "../support/workerd.ts";
import { simpleSet } from "./baselines.ts";
import { bytesOf, cpuMsOf, figure, median, race, row, workerdPids } from "./measure.ts";

const [NAMES, PRODUCTS, OFFERS] = [1_000_000, 200_000, 50_000];

function compare(work: string, ours: number, baseline: string, theirs: number) {
  row(work, figure(ours, "ms"), baseline, figure(theirs, "ms"), `${figure(theirs / ours)}x`);
}

export async function put() {
  using folder = tempDir();
  await using service = await startServer({ SHELFTAG_KV_PATH: `${folder.path}/kv` });
  const file = await bytesOf(namesFile(NAMES, shortNameAt));
  const [ours, set] = await race([
    async () => assertEquals((await service.publish(file)).offers, NAMES),
    () => simpleSet(file),
  ]);
  compare(
    `Whole PUT of 1,000,000 names (${figure(file.length / 1e6, "MB")})`,
    ours,
    "simple Set",
    set,
  );
}

export async function putOnWorkers() {
  await using service = await startWorkerd();
  const [[pid], file] = [workerdPids(), await bytesOf(namesFile(NAMES, shortNameAt))];
  const spent: number[] = [];
  const [, set] = await race([async () => {
    const before = cpuMsOf(pid);
    await service.publish(file);
    spent.push(cpuMsOf(pid) - before);
  }, () => simpleSet(file)], 3);
  compare(
    "workerd: CPU for that PUT, with its local KV's own",
    median(spent.slice(1)),
    "simple Set",
    set,
  );
}

export async function flyer() {
  using folder = tempDir();
  await using service = await startServer({ SHELFTAG_KV_PATH: `${folder.path}/kv` });
  await using engine = await startMeilisearch();
  const products = Array.from({ length: PRODUCTS }, (_, id) => {
    return {
      id,
      name: shortNameAt(id),
      barcode: String(4e12 + id * 7919),
      price: 20 + id % 900 / 100,
    };
  });
  const documents = "/indexes/products/documents?primaryKey=id";
  await engine.change("/indexes/products/settings", {
    searchableAttributes: ["name"],
    filterableAttributes: ["onSale"],
  }, "PATCH");
  await engine.change(documents, products);

  // The same products each week, so that the engine has no old offers to take back.
  const offered = products.filter(({ id }) => id % (PRODUCTS / OFFERS) === 0);
  const priceIn = (week: number, id: number) => (100 + week + id % 900) / 100;
  const weeks = [...Array(10).keys()];
  const files = weeks.map((week) =>
    new TextEncoder().encode(
      `name,barcode,regular price,sale price\n${
        offered.map(({ id, name, barcode, price }) =>
          `"${name.replaceAll('"', '""')}",${barcode},${price.toFixed(2)},${priceIn(week, id)}\n`
        ).join("")
      }`,
    )
  );
  const changes = weeks.map((week) =>
    offered.map(({ id }) => ({ id, onSale: true, salePrice: priceIn(week, id) }))
  );
  const [ourWeeks, theirWeeks] = [weeks.values(), weeks.values()];
  const [ours, theirs] = await race([async () => {
    const week = ourWeeks.next().value!;
    await service.publish(files[week]);
    const { matches } = (await service.match({ items: [offered[0]] })).body;
    assertEquals(matches[0].sale.price, priceIn(week, 0));
  }, async () => {
    const week = theirWeeks.next().value!;
    await engine.change(documents, changes[week], "PUT");
    assertEquals((await engine.ask("/indexes/products/documents/0")).salePrice, priceIn(week, 0));
  }], weeks.length - 1);
  compare(
    "A flyer of 50,000 offers, to live badges",
    ours,
    "Meilisearch, updating them among 200,000",
    theirs,
  );
}
