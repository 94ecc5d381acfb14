import { assert, assertEquals, assertLessOrEqual, assertThrows } from "@std/assert";
import { CorruptShardError, Joiner } from "../../src/core/joiner.ts";
import { encodePage } from "../../src/core/page.ts";
import { Verdicts } from "../../src/core/verdicts.ts";
import { build, joinModule, verdictsOf } from "../support/core.ts";
import { moduleLimitedTo } from "../support/limited_module.ts";
import { nameAt, namesFile } from "../support/names.ts";

const NOW = Date.parse("2026-03-10T12:00:00Z");
const big = await build(namesFile(100_000));

Deno.test("a names-only index takes under ten bytes a name, in shards that fit a value", () => {
  assertLessOrEqual(big.shards.reduce((sum, shard) => sum + shard.length, 0), 100_000 * 8.6);
  assert(big.shards.length > 1 && big.shards.every((shard) => shard.length <= 65_536));
});

Deno.test("every listed name is found, and no other", () => {
  const verdicts = verdictsOf(
    big,
    Array.from({ length: 20_000 }, (_, i) => ({ name: nameAt(i * 10) })),
  );
  assertEquals(
    verdicts.map(({ reason }) => reason === "on-sale"),
    verdicts.map((_, i) => i < 10_000),
  );
});

Deno.test("a page needs only the shards it touches", () => {
  // A size such as `1 L` would be looked up in other spellings too.
  const name = Array.from({ length: 100_000 }, (_, i) => nameAt(i)).find((n) =>
    /^[^e]* ct$/.test(n)
  );
  const [joiner, page] = [new Joiner(joinModule, 2 ** 30), encodePage([{ name }])];
  const missing = joiner.join(big.index, page, { now: NOW }) as number[];
  assertEquals(missing.length, 1);
  const verdicts = joiner.join(
    big.index,
    page,
    { now: NOW },
    new Map([[missing[0], big.shards[missing[0]]]]),
  );
  assertEquals((verdicts as Verdicts).at(0).reason, "on-sale");
});

Deno.test("a shard that is damaged, cut, misplaced or another index's is refused", () => {
  const joiner = new Joiner(joinModule, 2 ** 30);
  const load = (bytes: Uint8Array, index = big.index) => () =>
    joiner.join(index, encodePage([]), { now: NOW }, new Map([[0, bytes]]));
  assertThrows(
    load(big.shards[0].with(999, big.shards[0][999] ^ 1)),
    CorruptShardError,
    "checksum",
  );
  assertThrows(load(big.shards[0].slice(0, -8)), CorruptShardError, "length");
  assertThrows(load(big.shards[1]), CorruptShardError, "checksum");
  assertThrows(load(big.shards[0], { ...big.index, id: "other", salt: 8 }), CorruptShardError);
});

Deno.test("lists held in memory stay within their budget", () => {
  const joiner = new Joiner(joinModule, 2 * 2 ** 20);
  for (let i = 0; i < 60; i++) {
    const index = { ...big.index, id: String(i) };
    assert(
      joiner.join(
        index,
        encodePage([{ name: "x" }]),
        { now: NOW },
        new Map(big.shards.entries()),
      ) instanceof
        Verdicts,
    );
  }
  assertLessOrEqual(joiner.memoryBytes, 6 * 2 ** 20);
});

Deno.test("a trap in the join costs one call, and the next gets a new instance", () => {
  const joiner = new Joiner(moduleLimitedTo("join", 120), 2 ** 30);
  const [page, shards] = [encodePage([{ name: nameAt(5) }]), new Map(big.shards.entries())];
  assertThrows(
    () => joiner.join(big.index, encodePage([{ name: "x".repeat(2 ** 23) }]), { now: NOW }, shards),
    WebAssembly.RuntimeError,
  );
  assertEquals(joiner.memoryBytes, 0);
  assertEquals(
    (joiner.join(big.index, page, { now: NOW }, shards) as Verdicts).at(0).reason,
    "on-sale",
  );
});

Deno.test("a million repeats of one name make a tiny index", async () => {
  const { report, shards } = await build("Milk\n".repeat(1_000_000));
  assertEquals(report.offers, 1_000_000);
  assertLessOrEqual(shards.reduce((sum, shard) => sum + shard.length, 0), 20_000);
});

Deno.test("barcode first, then the name; of the offers in force the lowest price wins", async () => {
  const list = await build(`name,ean,sale price,start,end
Milk,4006381333931,2.50,,
Milk,4006381333931,2.10,,2026-03-10
Milk,4006381333931,0.99,2026-03-11,
Milk,,2.30,,
Pils,4006381333948,1.00,,
Tea,,1.00,2026-01-01,2026-01-31
Rice,,1.00,2026-04-01,
`);
  const verdicts = verdictsOf(list, [
    { name: "Other name", barcode: "0 4006381 333931" },
    { name: "Milk", barcode: "12345670" },
    { name: "Milk" },
    { name: "Pils", barcode: "12345670" },
    { name: "Pils", barcode: "n/a" },
    { name: "Tea" },
    { name: "Rice" },
    { name: "Milk\nPils", barcode: "1\n2" },
    {},
  ], NOW);
  assertEquals(verdicts[0].matchedBy, "barcode");
  assertEquals(verdicts.map(({ reason, price }) => `${reason} ${price}`), [
    "on-sale 2.1",
    "on-sale 2.3",
    "on-sale 2.1",
    "barcode-differs 1",
    "on-sale 1",
    "ended 1",
    "not-started 1",
    "not-listed null",
    "not-listed null",
  ]);
});
