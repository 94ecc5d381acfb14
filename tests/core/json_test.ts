import { assertEquals, assertObjectMatch, assertStringIncludes } from "@std/assert";
import { build, inChunks, utf8 } from "../support/core.ts";
import { badgesFrom, offersIn, refusalOf, warningsOf } from "../support/reading.ts";

const json = JSON.stringify;
const named = (...names: string[]) => names.map((name) => ({ name }));
const offer = (name: string, price: number) => ({ name, sale_price: price });
/** More than is held at once. */
const MANY = Array.from({ length: 45_000 }, (_, i) => offer(`Item ${i}`, 2));

async function storesIn(file: unknown, options = {}) {
  const { preview } = (await build(json(file), options)).report;
  return preview.map(({ store, name, price }) => `${store} ${name} ${price}`);
}

const SHOPIFY = [{
  title: "Olive oil",
  status: "active",
  created_at: "2026-01-05T10:00:00-04:00",
  variants: [
    {
      title: "Mild / 1 L",
      option1: "Mild",
      option2: "1 L",
      price: "7.00",
      compare_at_price: "9.00",
    },
    {
      title: "Mild / 2 L",
      option1: "Mild",
      option2: "2 L",
      price: "15.00",
      compare_at_price: null,
    },
  ].map((variant, i) => ({ ...variant, sku: `OIL-${i}`, weight: 1.1, weight_unit: "kg" })),
  options: [{ name: "Taste" }, { name: "Bottle" }],
}, {
  title: "Apron",
  variants: [{ option1: "L", price: "5.00", compare_at_price: "6.00", barcode: "4006381333931" }],
  options: [{ name: "Size" }],
}, {
  title: "Tea",
  status: "draft",
  variants: [{ title: "Default Title", price: "1.00", compare_at_price: "2.00" }],
}];

Deno.test("Shopify: each variant is a row with its product's title and status", async () => {
  const lines = SHOPIFY.map((product) => json(product)).join("\n");
  for (const file of [json({ products: SHOPIFY }), json(SHOPIFY), lines]) {
    const items = [
      ...named("Olive oil 1L", "Olive oil 2L", "Apron L", "Tea", "Default Title"),
      { sku: "OIL-0" },
      { barcode: "4006381333931" },
    ];
    assertEquals(await badgesFrom(file, items), [
      ...["7", "not-listed", "5", "not-listed", "not-listed"],
      ...["7", "5"],
    ]);
    assertEquals((await warningsOf(file)).filter((code) => !code.includes("same-name")), []);
  }
  assertEquals(await offersIn(json({ product: SHOPIFY[0] })), ["Olive oil 7 (9)"]);
});

Deno.test("Shopify's GraphQL, with edges or nodes, and money as text or objects", async () => {
  const edges = (nodes: object[]) => ({ edges: nodes.map((node) => ({ cursor: "c", node })) });
  for (const connect of [edges, (nodes: object[]) => ({ nodes })]) {
    for (const money of [String, (amount: number) => ({ amount: `${amount}.0` })]) {
      const variant = (value: string, price: number, was?: number) => ({
        selectedOptions: [{ name: "Bag", value }],
        price: money(price),
        compareAtPrice: was ? money(was) : null,
      });
      const variants = connect([variant("1 kg", 9), variant("250 g", 3, 4)]);
      const products = connect([{ title: "Coffee", status: "ACTIVE", variants }]);
      const collections = connect([{ title: "Drinks", products }]);
      for (const data of [{ products }, { collections }]) {
        const items = named("Coffee 250g", "Coffee 1kg", "Drinks");
        assertEquals(await badgesFrom(json({ data }), items), ["3", "not-listed", "not-listed"]);
      }
    }
  }
});

Deno.test("WooCommerce: a scheduled sale is badged within its dates", async () => {
  const tea = { name: "Tea", on_sale: false, price: "3", regular_price: "3", sale_price: "2" };
  const dates = {
    date_on_sale_from: "2027-03-01T00:00:00",
    date_on_sale_to: "2027-03-07T23:59:59",
  };
  const file = json([{ ...tea, ...dates, categories: named("Drinks") }, { ...tea, name: "Jam" }]);
  assertEquals(await badgesFrom(file, named("Tea", "Jam")), ["2", "not-listed"]);
  assertEquals(await offersIn(file), ["Tea 2 (3) 2027-03-01T00:00..2027-03-07T23:59"]);
});

Deno.test("WooCommerce's Store API: minor units, currency, and no price for a range", async () => {
  const product = (name: string, digits: number, more = {}) => ({
    name,
    on_sale: true,
    variations: [{ id: 7, attributes: [{ name: "Size", value: "S" }] }],
    prices: {
      ...{ price: "199", regular_price: "299", sale_price: "199", price_range: null },
      ...{ currency_code: "USD", currency_minor_unit: digits, ...more },
    },
  });
  const range = { price_range: { min_amount: "199", max_amount: "500" } };
  const file = json([product("Tea", 2), product("Rice", 0), product("Jam", 2, range)]);
  assertEquals(await offersIn(file), ["Tea 1.99 (2.99)", "Rice 199 (299)", "Jam"]);
  assertEquals(await badgesFrom(file, [{ name: "Tea", currency: "EUR" }]), ["currency-differs"]);
});

Deno.test("a store's name is its items' store, wherever it stands", async () => {
  const [a, b] = [[offer("Rice", 1)], [offer("Rice", 2)]];
  for (
    const file of [
      {
        stores: [{ name: "C", products: [] }, { name: "A", products: a }, {
          products: b,
          name: "B",
        }],
      },
      { stores: { A: a, B: b } },
      { stores: { data: [{ name: "A", deals: a }, { name: "B", deals: b }] } },
      { stores: { s1: { name: "A", items: a }, B: { items: b } } },
      [{ store: "A", items: a }, { items: b, store: { name: "B" } }],
      [{ name: "A", city: "X", items: a }, { name: "B", city: "X", items: b }],
      {
        branches: [["A", a], ["B", b]].map(([name, items]) => ({
          categories: [{ name: "Dry goods", items }],
          name,
        })),
      },
    ]
  ) assertEquals(await storesIn(file), ["A Rice 1", "B Rice 2"], json(file));
});

Deno.test("groups that could be stores or categories are refused until told", async () => {
  const file = [{ name: "A", items: [offer("Rice", 1)] }, { name: "B", items: [offer("Rice", 2)] }];
  const { option, detail } = await refusalOf(json(file));
  assertEquals(option, "storeColumn");
  assertStringIncludes(detail, "storeColumn=parent.name");
  assertEquals(await storesIn(file, { storeColumn: "parent.name" }), ["A Rice 1", "B Rice 2"]);
  assertEquals(await storesIn(file, { storeColumn: "none" }), ["null Rice 1", "null Rice 2"]);
});

Deno.test("a category is never a product, and its dates and terms are its items'", async () => {
  const file = json({
    categories: [
      { name: "Empty" },
      { items: [offer("Milk", 1)], name: "Dairy", valid_to: "2027-03-10" },
      { name: "Bakery", children: [{ name: "Bread", items: [offer("Rye", 2)] }] },
      { name: "Easter", active: false, items: [offer("Egg", 3)] },
    ],
    valid_to: "2027-03-20",
  });
  assertEquals(await offersIn(file), ["Milk 1 ..2027-03-11T00:00", "Rye 2 ..2027-03-21T00:00"]);
  assertEquals(await warningsOf(file), []);
  const unlabelled = [{ name: "Empty" }, { name: "Dairy", items: [offer("Milk", 1)] }, {
    name: "X",
  }];
  assertEquals(await offersIn(json(unlabelled)), ["Milk 1"]);
});

Deno.test("the dates of a sale that is described beside the items apply to them", async () => {
  const sale = { name: "Spring", discount: "10%", end: "2027-03-10 00:00" };
  const file = json({ items: [offer("Tea", 1)], sale });
  assertEquals(await offersIn(file, { midnightEnd: "whole-day" }), ["Tea 1 ..2027-03-11T00:00"]);
});

Deno.test("what a product lists is not a list of offers", async () => {
  const inner = [offer("Jam", 9)];
  for (
    const tea of [
      { name: "Tea", price: 1, items: inner },
      { name: "Tea", related: inner },
      { name: "Tea", prices: inner },
      { name: "Tea", recipes: [{ title: "Iced tea" }], offers: [{ price: 1 }] },
    ]
  ) {
    assertEquals((await storesIn([tea])).map((row) => row.split(" ")[1]), ["Tea"], json(tea));
  }
});

Deno.test("arrays of one shape are joined and named, but never with what is set aside", async () => {
  const [milk, rye] = [[offer("Milk", 1)], [offer("Rye", 2)]];
  const split = json({ dairy: milk, frozen: [], bakery: rye });
  assertEquals([await offersIn(split), await warningsOf(split)], [["Milk 1", "Rye 2"], [
    "1 lists-joined",
  ]]);
  for (const key of ["expired", "relatedProducts", "lastWeek", "old_offers"]) {
    assertEquals((await refusalOf(json({ dairy: milk, [key]: rye }))).option, "itemsPath", key);
    assertEquals(await offersIn(json({ [key]: { items: rye }, offers: milk })), ["Milk 1"], key);
  }
  for (
    const [a, b] of [["products", "offers"], ["monday", "friday"], ["2027-03-01", "2027-03-08"]]
  ) {
    assertEquals((await refusalOf(json({ [a]: milk, [b]: rye }))).option, "itemsPath", a);
  }
  assertEquals(await offersIn(json({ dairy: milk, menu: [{ items: named("Home") }] })), ["Milk 1"]);
  assertEquals(await warningsOf(json({ bakery: rye, offers: milk })), ["1 lists-ignored"]);
});

Deno.test("objects keyed by name, barcode or id", async () => {
  const price = { sale_price: 1 };
  assertEquals(await offersIn(json({ "Birra 660 ml": price, Pasta: price })), [
    "Birra 660 ml 1",
    "Pasta 1",
  ]);
  assertEquals(await offersIn(json({ products: { 4006381333931: price } })), ["4006381333931 1"]);
  assertEquals(await offersIn(json({ 8557565378726: offer("Tea", 1) })), ["Tea 1"]);
  assertEquals((await refusalOf(json({ p17: price }))).columns, ["sale_price", "key"]);
  assertEquals(await badgesFrom(json({ p17: price }), [{ sku: "p17" }], { skuColumn: "key" }), [
    "1",
  ]);
});

Deno.test("itemsPath takes indexes and wildcards", async () => {
  const store = (name: string) => ({ name, now: [offer("Rice", 1)], old: [offer("Tea", 2)] });
  const file = { stores: [store("A"), store("B")] };
  for (
    const [itemsPath, rows] of Object.entries({
      "stores.1.old": ["B Tea 2"],
      "stores.*.now": ["A Rice 1", "B Rice 1"],
      "stores.0.*": ["A Rice 1", "A Tea 2"],
    })
  ) assertEquals(await storesIn(file, { itemsPath }), rows, itemsPath);
  assertStringIncludes(
    (await refusalOf(json(file), { itemsPath: "stores.2.now" })).detail,
    "2.now",
  );
});

Deno.test("a store too large to hold may be named last, in any chunks", async () => {
  const file = utf8(json({
    stores: [{ id: 1, products: MANY, name: "A" }, { products: [offer("Item 7", 1)], name: "B" }],
  }));
  for (const [store, price] of [["A", "2"], ["B", "1"]]) {
    assertEquals(await badgesFrom(file, named("Item 7"), { store }), [price]);
  }
  const [whole, cut] = [await build(file), await build(inChunks(file, () => 777))];
  assertEquals(whole.report.preview[0].store, "A");
  assertEquals([cut.report, cut.shards], [whole.report, whole.shards]);
});

Deno.test("what comes too late for a large array is warned of or refused", async () => {
  assertEquals(await warningsOf(json({ items: MANY, end: "2027-03-10" })), ["1 dates-ignored"]);
  const late = [{ items: MANY, store: "A" }];
  assertEquals((await refusalOf(json(late))).option, "storeColumn");
  assertEquals((await storesIn(late, { storeColumn: "parent.store" }))[0], "A Item 0 2");
  const unclear = [{ items: MANY, name: "A" }, { items: MANY, name: "B" }];
  assertEquals((await refusalOf(json(unclear))).option, "storeColumn");
});

Deno.test("an item's size and a document's depth are bounded", async () => {
  assertEquals((await refusalOf(json([{ name: "A", price: 1, x: MANY }]))).code, "line-too-long");
  assertEquals((await refusalOf('{"a":'.repeat(65))).code, "too-deep");
});

Deno.test("the order of the first items does not change what they mean", async () => {
  const items = [
    { name: "A", price: 3, was_price: 4, deal: "2 for $5" },
    { name: "B", price: 2, sale_price: 1 },
  ];
  const badges = await badgesFrom(json(items), named("A", "B"));
  assertEquals(badges, await badgesFrom(json(items.toReversed()), named("A", "B")));
  assertStringIncludes(badges[0], "2x2.5");
});

Deno.test("a rebuild keeps the meaning that the file was published with", async () => {
  const late = json({ items: named("Milk"), valid_to: "2026-03-10" });
  assertEquals(await offersIn(late, { revision: 1 }), ["Milk"]);
  const bundles = json([{ name: "Hamper", items: [offer("Tea", 1)] }]);
  assertEquals(await offersIn(bundles, { revision: 1, knownColumns: { name: "name" } }), [
    "Hamper",
  ]);
  for (const file of [late, bundles, json({ stores: { A: SHOPIFY, B: SHOPIFY } })]) {
    const { report, shards } = await build(file);
    const { columns: knownColumns, revision } = report.readAs;
    assertObjectMatch(report.readAs, { revision: 2 });
    assertEquals((await build(file, { knownColumns, revision })).shards, shards);
  }
});

Deno.test("a condition that stands around items is part of their deal", async () => {
  const products = [{ name: "A", price: 2, discount: "20%" }];
  for (
    const [terms, badge] of [
      [{ min_qty: 3 }, "3x1.6"],
      [{ min_qty: "3.00" }, "3x1.6"],
      [{ members_only: true }, "1x1.6 card"],
      [{ note: "With loyalty card" }, "1x1.6 card"],
      [{ title: "Members only" }, "1x1.6 card"],
      [{ note: "Fresh every day", min_qty: 1, min_purchase: 25 }, "1.6"],
      [{ banner: { title: "Members only" }, next_note: "Members only" }, "1.6"],
    ] as const
  ) {
    for (const file of [{ ...terms, products }, { categories: [{ ...terms, products }] }]) {
      assertEquals(await badgesFrom(json(file), named("A")), [badge], json(file));
    }
  }
  assertEquals(await storesIn({ stores: [{ name: "Lidl Plus", products }] }), ["Lidl Plus A 1.6"]);
});

Deno.test("a flyer whose products have unknown keys is not itself a product", async () => {
  const flyer = { title: "Weekly", start: "2027-03-01", pages: { p1: [{ n: "Milk", p: 1.5 }] } };
  assertStringIncludes((await refusalOf(json(flyer))).detail, "`nameColumn=1&priceColumn=2`");
  assertEquals(await offersIn(json({ ...flyer, price: 2 })), ["Weekly 2 2027-03-01T00:00.."]);
  const product = { name: "Milk", start: "2027-03-01", images: [{ url: "x" }] };
  assertEquals(await offersIn(json(product)), ["Milk 2027-03-01T00:00.."]);
});

Deno.test("conditions around items add to each other and to an item's own, however late", async () => {
  const badges = (file: object, ...names: string[]) => badgesFrom(json(file), named(...names));
  const products = [offer("A", 2), { ...offer("B", 2), minimum_quantity: 6 }];
  const categories = [{ products: MANY.slice(0, 250) }, { min_qty: 2, products }];
  assertEquals(await badges({ note: "With loyalty card", categories }, "A", "B"), [
    "2x2 card",
    "6x2 card",
  ]);
  assertEquals(await badges({ categories: [{ title: "2 for $5", products }] }, "A"), ["?x2"]);
  assertEquals(await badges({ title: "2 for $5", products }, "A"), ["2"]);
});

Deno.test("a variant keeps a name that goes on from its product's", async () => {
  const variações = [{ ...offer("Milka Noisette", 1), price: 2 }, { name: "Milka Oreo", price: 2 }];
  assertEquals(await offersIn(json([{ name: "Milka", variações }])), ["Milka Noisette 1 (2)"]);
  variações[0].name = "Small";
  assertEquals(await offersIn(json([{ name: "Milka", variações }])), ["Milka 1 (2)"]);
});

Deno.test("a promotion with a sale price is read with its item, unless it has unknown figures", async () => {
  const file = (more: object) =>
    json([
      { name: "A", price: 3, promotion: { salePrice: 2.5, label: "Spring", ...more } },
      { name: "B", price: 3, promotion: null },
    ]);
  assertEquals(await badgesFrom(file({}), named("A", "B")), ["2.5", "not-listed"]);
  assertEquals(await badgesFrom(file({ minQty: 2 }), named("A")), ["2x2.5"]);
  assertEquals(await offersIn(file({ active: false })), []);
  assertEquals(await offersIn(file({ take: 2 })), []);
  assertEquals(await offersIn(file({ couponCode: "SAVE" })), []);
  const { report, shards } = await build(file({ status: "ended" }));
  const again = await build(file({ status: "ended" }), {
    knownColumns: report.readAs.columns,
    revision: 2,
  });
  assertEquals(again.shards, shards);
});

Deno.test("Shopware's prices are those of the first currency, with tax", async () => {
  const price = (gross, listPrice) => ({ currencyId: "b7d2", net: 1, gross, listPrice });
  const data = [
    { name: "A", price: [price(2, { gross: 3, net: 2.8 }), price(9, null)] },
    { name: "B", price: [price(2, null)] },
  ];
  assertEquals(await offersIn(JSON.stringify({ data })), ["A 2 (3)"]);
});
