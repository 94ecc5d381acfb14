// Columns whose headers are known only in part, and whose cells settle the rest.
import { assertEquals } from "@std/assert";
import { build } from "../support/core.ts";
import { badgesFrom, offersIn, refusalOf, warningsOf } from "../support/reading.ts";

const NAMES = ["Whole milk", "Rye bread", "Green tea", "Plum jam", "Olive oil"];
const HIGH = ["3.00", "4.00", "5.00", "6.00", "7.00"];
const LOW = ["2.40", "3.00", "3.50", "", ""];
const OFFERS = ["Whole milk 2.4 (3)", "Rye bread 3 (4)", "Green tea 3.5 (5)"];

/** From each column's header and cells. */
function table(columns: Record<string, string[]>) {
  const rows = NAMES.map((_, i) => Object.values(columns).map((cells) => cells[i] ?? ""));
  return [Object.keys(columns), ...rows].map((row) => row.join(";")).join("\n");
}

Deno.test("lower prices under a header with a word for a sale are the sale price, with a warning", async () => {
  for (
    const header of [
      "Tilbud uke 20",
      "AKT_VK_WEST",
      "PRECOVALIDPROMOC",
      "Promocja 14-20.09",
      "特売の値",
      "Our hot deal",
    ]
  ) {
    const file = table({ name: NAMES, price: HIGH, [header]: LOW });
    assertEquals(await offersIn(file), OFFERS, header);
    assertEquals(await warningsOf(file), ["1 columns-guessed"], header);
  }
});

Deno.test("they are refused if the header or the cells leave a doubt", async () => {
  for (
    const columns of [
      { "Family price": LOW },
      { "Promo price 6+": LOW },
      { "Promo price by the case": LOW },
      { "Next promo price": LOW },
      { "Staff offer": LOW },
      { "Hot Buy": LOW },
      { "Prev ad price": LOW },
      { "Aktionspreis Vorjahr": LOW },
      { "Promo cost": LOW },
      { "New buy px promo": LOW },
      { "Tilbud uke 20": LOW, "Tilbud uke 21": LOW },
      { "Our hot deal": ["1.00", "1.50", "2.00"] },
    ]
  ) {
    const { option } = await refusalOf(table({ name: NAMES, price: HIGH, ...columns }));
    assertEquals(option, "salePriceColumn", Object.keys(columns)[0]);
  }
});

Deno.test("a cost is neither taken for a sale price nor refused as one", async () => {
  const file = table({ name: NAMES, price: HIGH, "Landed cost px": LOW });
  assertEquals(await warningsOf(file), ["1 every-row-taken"]);
});

Deno.test("two prices may be headed only before and now", async () => {
  for (
    const [before, now] of [["De", "Por"], ["Prije", "Sada"], ["Było", "Jest"], [
      "Původně",
      "Nyní jen",
    ]]
  ) {
    const file = table({
      name: NAMES,
      [now]: [...LOW.slice(0, 3), "6.00", "7.00"],
      [before]: HIGH,
    });
    assertEquals(await offersIn(file), OFFERS, before);
  }
});

Deno.test("a word for a card makes it a card price", async () => {
  const file = table({ name: NAMES, price: HIGH, "Sunny Club offer": LOW });
  assertEquals(await badgesFrom(file, [{ name: "Whole milk" }]), ["1x2.4 card"]);
});

Deno.test("the rows' flags or discounts can bear out a column of any name", async () => {
  for (
    const proof of [{ "on sale": ["yes", "yes", "yes"] }, { "discount %": ["20", "25", "30"] }]
  ) {
    assertEquals(await offersIn(table({ name: NAMES, price: HIGH, x: LOW, ...proof })), OFFERS);
  }
  const file = table({
    name: NAMES,
    price: HIGH,
    x: [...LOW.slice(0, 3), "5.00"],
    "on sale": ["yes", "yes", "yes"],
  });
  assertEquals(await warningsOf(file), ["1 doubtful-price"]);
});

Deno.test("names are found by a word in their header, or by their cells beside known prices", async () => {
  const kinds = NAMES.map(() => "Groceries");
  for (const header of ["NL_Title_Short", "Hvad", ""]) {
    assertEquals(
      await offersIn(table({ x: kinds, [header]: NAMES, was: HIGH, "sale price": LOW })),
      OFFERS,
    );
  }
  assertEquals((await refusalOf(table({ x: NAMES, y: HIGH, price: LOW }))).option, "nameColumn");
});

Deno.test("dates are found by words for a promotion and for its start or end", async () => {
  const [from, to] = [["01.03.2027"], ["07.03.2027"]];
  const prices = { name: NAMES, price: HIGH, "sale price": ["2"] };
  assertEquals(await offersIn(table({ ...prices, DT_INI_OFF: from, DT_FIN_OFF: to })), [
    "Whole milk 2 (3) 2027-03-01T00:00..2027-03-08T00:00",
  ]);
  assertEquals(await offersIn(table({ ...prices, "Last promo ended on": to })), [
    "Whole milk 2 (3)",
  ]);
});

Deno.test("an option overrules a guess, and a rebuild repeats it", async () => {
  const file = table({ name: NAMES, price: HIGH, "Tilbud uke 20": LOW });
  assertEquals((await build(file, { salePriceColumn: "none" })).report.readAs.rule, "every-row");
  const final = table({
    name: NAMES,
    Prije: HIGH.slice(0, 3),
    Sada: ["2.40", "3.00", "3.50", "5.00"],
    popust: ["", "", "", "10%"],
  });
  for (const list of [file, final]) {
    const knownColumns = (await build(list)).report.readAs.columns;
    assertEquals(await offersIn(list, { knownColumns }), await offersIn(list));
  }
});

Deno.test("two unknown prices are told apart by a word on each, or by the discounts", async () => {
  const all = [...LOW.slice(0, 3), "6.00", "7.00"];
  assertEquals(await offersIn(table({ name: NAMES, Etiket: HIGH, "Bu hafta": all })), OFFERS);
  const percents = ["20", "25", "30"];
  assertEquals(await offersIn(table({ name: NAMES, x: HIGH, y: all, "Sc. %": percents })), OFFERS);
  assertEquals(
    (await refusalOf(table({ name: NAMES, x: HIGH, "Bu hafta": all }))).code,
    "unknown-columns",
  );
});

Deno.test("a column that says kg for some rows and a piece for others is the unit", async () => {
  const badge = async (...units) =>
    (await badgesFrom(table({ name: NAMES, x: units, "sale price": LOW }), [{ name: NAMES[0] }]))[
      0
    ];
  assertEquals(await badge("kg", "kom", "kom"), "1x2.4/kg");
  assertEquals(await badge("kg", "l", "kom"), "2.4");
});

Deno.test("a count beside a price above the regular one shares that price out", async () => {
  const columns = { name: NAMES, Antal: ["3", "1", "1", "1", "1"], was: HIGH };
  const file = table({ ...columns, "sale price": ["7.50", "3.00"] });
  const knownColumns = (await build(file)).report.readAs.columns;
  for (const options of [{}, { knownColumns }]) {
    assertEquals(await badgesFrom(file, [{ name: NAMES[0] }], options), ["3x2.5"]);
  }
  assertEquals(await offersIn(table({ ...columns, "sale price": LOW })), OFFERS);
});

Deno.test("amounts off bear out the price that is left", async () => {
  const file = table({ name: NAMES, price: HIGH, discount: ["0.60", "1.00", "1.50"], x: LOW });
  assertEquals(await offersIn(file), OFFERS);
});

Deno.test("a column of yeses and deals bears out a lower price too", async () => {
  const promo = ["TAK", "TAK", "TAK", "NIE", "NIE"];
  assertEquals(await offersIn(table({ name: NAMES, price: HIGH, promo, x: LOW })), OFFERS);
});

Deno.test("the one price that is filled where the sale price is not is the regular price", async () => {
  assertEquals(await offersIn(table({ name: NAMES, x: HIGH, Scontato: LOW })), OFFERS);
});

Deno.test("a column that is lower on every row changes nothing in a table that has its rule", async () => {
  const all = ["2.40", "3.00", "3.50", "5.00", "6.00"];
  for (
    const columns of [
      { deal: ["20% off"], "Walmart ad price": all },
      { "on sale": ["yes"], discount: ["20%"], "Walmart ad price": all },
      { "sale price": ["2.40"], "Sams Club price": all },
      { "sale price": ["2.40"], "Tesco regular price": ["3.50", "4.50", "5.50", "6.50", "7.50"] },
    ]
  ) assertEquals(await offersIn(table({ name: NAMES, price: HIGH, ...columns })), [OFFERS[0]]);
});

Deno.test("a kilo beside an amount is a pack's", async () => {
  const file = table({
    name: NAMES,
    x: ["2.5", "6", "6", "6", "6"],
    y: ["kg", "pcs"],
    "sale price": LOW,
  });
  assertEquals(await badgesFrom(file, [{ name: NAMES[0] }]), ["2.4"]);
});
