// Flyers: lists of offers alone, with few old prices and with remarks of their own.
import { assertEquals } from "@std/assert";
import { build } from "../support/core.ts";
import { badgesFrom, offersIn, refusalOf, warningsOf } from "../support/reading.ts";

const [WEEK, YEAR] = ["2027-03-01,2027-03-07", "2027-01-01,2027-12-31"];
const named = (names: string) => [...names].map((name) => ({ name }));
const countIn = async (file, options = {}) =>
  (await build(typeof file === "string" ? file : JSON.stringify(file), options)).report.offers;

Deno.test("in a flyer, a dated row with no old price is on sale too", async () => {
  const file = "name,price,old price,from,to,deal\n" +
    `A,2,3,${YEAR},\nB,2,,${YEAR},\nC,2,,,,\nD,2,,${YEAR},regular price\n`;
  assertEquals(await badgesFrom(file, named("ABCD")), ["2", "2", "not-listed", "not-listed"]);
  assertEquals(await warningsOf(file), ["1 flyer-rows-taken"]);
  assertEquals(await countIn(file + `E,2,,${YEAR},\n`.repeat(4)), 1);
  assertEquals(await countIn(file, { revision: 1 }), 1);
});

Deno.test("rows that run for a short time are a flyer if that is all they have, and else may be", async () => {
  const file = (header, run, c = "") =>
    `name,price,${header},from,to\nA,2,,${run}\nB,,,${run}\nC,2,${c},${run}\nD,2,,,\n`;
  assertEquals(await badgesFrom(file("discount %", WEEK), named("ABD")), [
    "2",
    "on-sale",
    "not-listed",
  ]);
  assertEquals(await countIn(file("discount %", YEAR)), 0);
  assertEquals(await countIn(file("mechanic", WEEK, "none")), 2);
  for (const [list, offers] of [[file("discount %", WEEK, 10), 1], [file("old price", WEEK), 0]]) {
    assertEquals([await countIn(list), await warningsOf(list)], [offers, ["1 no-old-price"]]);
  }
});

Deno.test("under a key that says so, every row is an offer unless its old price is no higher", async () => {
  const rows = [{ name: "A", price: 2, oldPrice: null }, { name: "B", price: 2, oldPrice: 2 }];
  for (const key of ["tilbud", "offers", "weeklyDeals", "flyer_items"]) {
    assertEquals(await offersIn(JSON.stringify({ [key]: rows })), ["A 2"], key);
  }
  for (const key of ["products", "expired_offers", "withoutOffers"]) {
    assertEquals(await countIn({ [key]: rows }), 0);
  }
  assertEquals(await countIn({ shop: { offers: rows } }), 0);
  assertEquals(await countIn({ offers: rows }, { revision: 1 }), 0);
  const offer = (name, old) => `<offer><name>${name}</name><price>2</price>${old}</offer>`;
  const feed = `<shop><offers>${
    offer("A", "<oldprice>3</oldprice>") + offer("B", "")
  }</offers></shop>`;
  assertEquals(await offersIn(feed), ["A 2 (3)"]);
});

Deno.test("a multi-buy in a column of remarks is a condition, and its other words are not", async () => {
  const file = "name,price,was,remark\nA,2,4,one_plus_one\nB,2,4,Fresh today\nC,2,4,6x1\n";
  const knownColumns = (await build(file)).report.readAs.columns;
  for (const options of [{}, { knownColumns }]) {
    assertEquals(await badgesFrom(file, named("ABC"), options), ["2x2", "2", "2"]);
  }
  assertEquals(await badgesFrom(file, named("A"), { dealColumn: "none" }), ["2"]);
  const bare = "NAME,PRICE,NOTE\nA,3,2 for $5\nB,2,\n";
  assertEquals(await badgesFrom(bare, named("AB")), ["2x2.5", "2"]);
});

Deno.test("of a range of old prices the lower counts, and slogans hide no price", async () => {
  const file = "name;price;was;deal\nA;5;8,84-9,36 kr;Ord.pris 8,84 kr\nB;5;7;Super offerta!\n" +
    "C;5;7;Lidl Plus\nD;5;2,00-12,00;\nE;49;59-90;\n";
  assertEquals((await offersIn(file)).slice(0, 2), ["A 5 (8.84)", "B 5 (7)"]);
  assertEquals(await badgesFrom(file, named("CDE")), ["1x5 card", "not-listed", "not-listed"]);
});

Deno.test("rows of cells take their header from an array beside them", async () => {
  const table = { data: [["A", 2, 3], ["B", 2, 2]], columns: ["name", "price", "was"] };
  for (const options of [{}, { itemsPath: "data" }]) {
    assertEquals(await offersIn(JSON.stringify(table, null, 1), options), ["A 2 (3)"]);
  }
  assertEquals(await countIn(table, { header: false, nameColumn: "1" }), 2);
  const swapped = ["name", "was", "price"];
  const apart = { meta: { fields: swapped }, rows: [table.columns, ...table.data] };
  assertEquals(await offersIn(JSON.stringify(apart)), ["A 2 (3)"]);
  const twice = (columns) => JSON.stringify({ categories: [table, { ...table, columns }] });
  assertEquals(await countIn(twice(table.columns)), 2);
  assertEquals((await refusalOf(twice(swapped))).option, "itemsPath");
});

Deno.test("a description, a size and a shop's own name are not taken for more", async () => {
  assertEquals(await offersIn("description;produit;prix\n250 g;Beurre;2\n"), ["Beurre 2"]);
  assertEquals(await countIn("name,price,flaske_cl\nA,80,75\nB,60,50\n"), 2);
  const shop = { store: "North", name: "Corner shop", stock: [{ n: "Tea", p: 2 }] };
  await refusalOf(JSON.stringify(shop));
});

Deno.test("where old prices show a discount to be already off the price, it is on every row", async () => {
  const file = "name,price,old price,discount %\nA,3,4,25\nB,3,,25\nC,4,4,25\n";
  assertEquals(await offersIn(file), ["A 3 (4)", "B 3", "C 3 (4)"]);
});

Deno.test("a promotion's own object gives its dates and its need for a card", async () => {
  const promotion = { validUntil: "2027-03-07", loyaltyRequired: true };
  const file = JSON.stringify([{ desc: "A", price: 2, regular_price: 3, promotion }]);
  assertEquals(await badgesFrom(file, named("A")), ["1x2 card"]);
  assertEquals(await badgesFrom(file, named("A"), { at: "2027-03-08" }), ["ended"]);
  assertEquals(await badgesFrom("nombre,precio,precioLidlPlus\nA,3,2\n", named("A")), ["1x2 card"]);
});

Deno.test("an offer that lists its stores holds in each of them, and in no other", async () => {
  const file = JSON.stringify([
    { name: "A", price: 2, stores: ["North", "South"] },
    { name: "B", price: 2, stores: ["East"] },
  ]);
  for (const [store, a] of [["North", "2"], ["South", "2"], ["East", "not-listed"]]) {
    assertEquals(await badgesFrom(file, named("A"), { store }), [a]);
  }
  assertEquals(await countIn(file, { storeColumn: "none" }), 2);
  const variants = [{ title: "1 l", price: 2, compare_at_price: 3 }];
  assertEquals(await countIn([{ name: "A", stores: ["North", "South"], variants }]), 2);
});

Deno.test("prices that look like cents are warned of, and yen are not", async () => {
  const file = (header, ending) =>
    `name,${header}\n${[...Array(8).keys()].map((i) => `Food ${i},1${i}${ending}\n`).join("")}`;
  assertEquals(await warningsOf(file("sale price", 9)), ["1 doubtful-price"]);
  assertEquals(await warningsOf(file("sale price", 8)), []);
  assertEquals(await warningsOf(file("sale price cents", 9)), []);
});

Deno.test("a least quantity among remarks is a condition, and a discount already taken is none", async () => {
  const file = "name,price,was,deal,info\nA,2,4,,ab 2 Pkg. je\nB,2,,After $5 OFF,\nC,2,,,min 2\n";
  assertEquals(await badgesFrom(file, named("ABC")), ["2x2", "2", "not-listed"]);
});

Deno.test("`flyer` settles it either way, with no warning", async () => {
  const rows = [{ name: "A", price: 2, oldPrice: 3 }, { name: "B", price: 2 }];
  for (const [key, flyer, offers] of [["products", true, 2], ["offers", false, 1]]) {
    const { report } = await build(JSON.stringify({ [key]: rows }), { flyer });
    assertEquals([report.offers, report.warnings], [offers, []]);
  }
  assertEquals(await countIn("name,price,promo\nA,2,\n", { flyer: true }), 1);
});

Deno.test("shipping is no sale price, and a choice of flavours is no condition", async () => {
  const item = "<g:title>A</g:title><g:price>5.00 USD</g:price>" +
    "<g:shipping><g:price>3.50 USD</g:price></g:shipping>";
  const feed = `<rss xmlns:g="g"><channel><item>${item}</item></channel></rss>`;
  assertEquals(await offersIn(feed), ["A 5"]);
  assertEquals(await offersIn("Name;Preis;Versandkosten\nA;5,00;3,50\n"), ["A 5"]);
  assertEquals(await offersIn("name,sale price,deal\nA,2,Selected varieties\n"), ["A 2"]);
});

Deno.test("remarks, slogans and other times' promotions put no row on sale", async () => {
  for (
    const file of [
      "name,regular price,sale price,note\nA,3,,2 for $5\n",
      "name,price,was,note\nA,3,3,2 for $5\n",
      "name,price,deal\nA,3,Regular price $3.00\nB,3,UVP 2.49\nC,3,Top\nD,3,All sizes\n",
      [{ name: "A", price: 2, oldPrice: 2, promotion: { status: "expired", salePrice: 1.5 } }],
    ]
  ) assertEquals(await countIn(file), 0, String(file));
  assertEquals(await badgesFrom("name,price,was,next week\nA,3,4,2 for $5\n", named("A")), ["3"]);
});

Deno.test("a rebuild keeps to a chosen second deal, and to the first revision's flags", async () => {
  const file = "name,price,was,extra\nA,3,4,2 for $5\nB,2,3,with card\n";
  const options = { secondDealColumn: "extra" };
  const knownColumns = (await build(file, options)).report.readAs.columns;
  assertEquals(await badgesFrom(file, named("B"), { ...options, knownColumns }), ["1x2 card"]);
  const released = { revision: 1, knownColumns: { name: "name", flag: "promo" } };
  assertEquals(await countIn("name,promo\nA,2 for $3\nB,yes\nC,no\n", released), 1);
});

Deno.test("a card or a weight among remarks is a condition, unless it may be something else", async () => {
  const items = [..."ABC"].map((name) => ({ name }));
  for (
    const [header, cells, badges] of [
      ["kind", ["s PENNY kartou", "akce", ""], ["1x2 card", "2", "2"]],
      ["kind", ["per lb", "each", ""], ["1x2/lb", "2", "2"]],
      ["kind", ["Nectar", "Card", ""], ["2", "2", "2"]],
      ["price_per_unit", ["Per Lb.", "", ""], ["1x2/lb", "2", "2"]],
      ["case", ["12/", "6/", ""], ["2", "2", "2"]],
      ["basis", ["/kg", "/l", "/ea"], ["2", "2", "2"]],
      ["basis", ["per kg", "per kg", "per l"], ["2", "2", "2"]],
    ]
  ) {
    const rows = items.map(({ name }, i) => `${name},2,${cells[i]}`);
    assertEquals(await badgesFrom(`name,price,${header}\n${rows.join("\n")}`, items), badges);
  }
});

Deno.test("the price after `2 for` in another cell is for both", async () => {
  const items = [..."ABC"].map((name) => ({ name }));
  assertEquals(
    await badgesFrom(
      "name,pre_price_text,price,post_price_text\nA,2/,5.00,\nB,,3.00,lb\nC,,1.00,ea.\n",
      items,
    ),
    ["2x2.5", "1x3/lb", "1"],
  );
  assertEquals(
    await badgesFrom(
      "name;price;unit;ord pris\nA;90:-;2 för;61:90\nB;109:-;/kg;167:90\nC;20:-;/st;27:90-33:90\n",
      items,
    ),
    ["2x45", "1x109/kg", "20"],
  );
});

Deno.test("a discount is not taken off a price that the other columns show to be current", async () => {
  assertEquals(await offersIn("name,price,was,discount\nA,1,,-44%\nB,2,,-23%\nC,3,,-11%\n"), [
    "A 1",
    "B 2",
    "C 3",
  ]);
});

Deno.test("one for a price is a plain price, and says nothing of other rows", async () => {
  assertEquals(await offersIn("name,price,deal\nA,1.99,1 for 1.99\nB,3,1/$2\nC,4,25% off\n"), [
    "A 1.99",
    "B 2 (3)",
    "C 3 (4)",
  ]);
});

Deno.test("a second column of conditions is warned of", async () => {
  const file = "name,price,was,pre,note\nA,4,5,2 for,\nB,3,4,,3 for $9\n";
  assertEquals(await warningsOf(file), ["1 doubtful-price"]);
});

Deno.test("a name may end in the weight that its price is for", async () => {
  for (
    const [name, size, badge] of [
      ["Lamb rack per kg", "", "1x2/kg"],
      ["Apples (per pound)", "", "1x2/lb"],
      ["Pears/LB.", "", "1x2/lb"],
      ["Plátano al kilo", "", "1x2/kg"],
      ["Tomates le kg", "", "1x2/kg"],
      ["Lamb per kg", "each", "2"],
      ["Cheddar half a pound", "", "2"],
      ["Scales kg/lb", "", "2"],
      ["Ham per kg", "200 g", "2"],
      ["Shrimp 21-25 per lb", "", "2"],
      ["Rice 1 kg", "", "2"],
      ["Onions kg", "", "2"],
      ["Quarter pound", "", "2"],
      ["Spot bulb", "", "2"],
    ]
  ) {
    assertEquals(await badgesFrom(`name,size,price\n${name},${size},2\n`, [{ name }]), [badge]);
  }
  const name = "Lamb rack per kg";
  for (const rest of ["\n@,4.50 each", ",price per kg\n@,4.50,9.00"]) {
    assertEquals(await badgesFrom(`name,price${rest.replace("@", name)}`, [{ name }]), ["4.5"]);
  }
  assertEquals(await badgesFrom(`name,on sale\n${name},yes\n`, [{ name }]), ["on-sale"]);
});

Deno.test("a unit beside any price by unit is that price's", async () => {
  for (const header of ["prices_unit_(£)", "Unit price", "unitPriceValue", "price_by_uom"]) {
    const file = `name,price,${header},unit\nYogurt,2.10,4.20,kg\n`;
    assertEquals(await badgesFrom(file, [{ name: "Yogurt" }]), ["2.1"], header);
  }
  for (
    const file of ["price,price per uom,uom\nBeef,9,9", "price per uom,sale price,uom\nBeef,12,9"]
  ) {
    assertEquals(await badgesFrom(`name,${file},kg`, [{ name: "Beef" }]), ["1x9/kg"], file);
  }
});

Deno.test("prices are cents where the deals give them with a decimal mark", async () => {
  const file = (rows) => `name,was,now,deal\n${rows.join("\n")}`;
  const rows = ["A,555,399,VOOR 3.99", "B,255,99,VOOR 0.99", "C,200,150,"];
  assertEquals(await offersIn(file(rows)), ["A 3.99 (5.55)", "B 0.99 (2.55)", "C 1.5 (2)"]);
  const odd = ["D,200.0,200,", "E,5.55,399.0,", "F,$3.00,$2.50,"];
  assertEquals((await offersIn(file([...rows, ...odd]))).slice(3), ["E 3.99 (5.55)", "F 2.5 (3)"]);
  assertEquals((await offersIn(file(rows), { cents: false }))[0], "A 399 (555)");
  assertEquals((await offersIn(file([...rows, "D,300,250,VOOR 250.00"])))[0], "A 399 (555)");
});

Deno.test("a Japanese price for each 100 g is not that of a pack", async () => {
  const items = [..."ABC"].map((name) => ({ name }));
  const file = "商品名,単位,価格\nA,100gあたり,88\nB,100g当り,98\nC,100g,128\n";
  assertEquals(await badgesFrom(file, items), ["1x88/100g", "1x98/100g", "128"]);
  assertEquals(await offersIn("商品名,単位,価格,単価\nA,100gあたり,450,88\n"), ["A 450"]);
});

Deno.test("promotions in an array that is not read are warned of, and no price is worked out", async () => {
  const item = { name: "A", price: 12, savingsAmount: 9, potentialPromotions: [{ count: 2 }] };
  assertEquals(await warningsOf(JSON.stringify([item])), ["1 doubtful-price"]);
  assertEquals(await badgesFrom(JSON.stringify([item]), [{ name: "A" }]), ["?x?"]);
  assertEquals(await offersIn(JSON.stringify([{ ...item, was: 21 }])), ["A 12 (21)"]);
});

Deno.test("rows that have an end and no old price are pointed out among reduced ones", async () => {
  const file = (end) =>
    `name,price,was,end\nA,1,2,2027-03-27\nB,1,2,2027-03-27\nC,1,,${end}\nD,1,,${end}\n`;
  assertEquals(await warningsOf(file("2027-03-27")), ["1 no-old-price"]);
  assertEquals(await warningsOf(file("")), []);
});

Deno.test("a multi-buy in a note may stand in for today's price", async () => {
  const file = "name,was,now,note\nA,3,,3 for 2\nB,3,2,\nC,3,,per kg\n";
  assertEquals(await badgesFrom(file, named("ABC")), ["?x?", "2", "not-listed"]);
});

Deno.test("beside a start and an end, a period may be a code", async () => {
  assertEquals(await countIn("name,period,start,end\nA,P04,2027-03-01,2027-03-07\n"), 1);
});

Deno.test("among remarks, a condition counts even within words that are not understood", async () => {
  const file = (header, remark) => `name;price;was;${header}\nA;2;3;${remark}\n`;
  for (
    const remark of [
      "Medlemskupp",
      "cena s BILLA klubem",
      "Saturdays when you spend $30",
      "mit Coupon von Seite 4",
      "Weekend mix 3 stk. 36,-",
    ]
  ) {
    assertEquals(await badgesFrom(file("note", remark), named("A")), ["?x2"], remark);
    assertEquals(await badgesFrom(file("department", remark), named("A")), ["2"], remark);
  }
  for (const remark of ["Cardamom is new", "Case of 6x1", "Week 12 -20%", "pancarte faite"]) {
    assertEquals(await badgesFrom(file("note", remark), named("A")), ["2"], remark);
  }
});

Deno.test("a multi-buy makes an offer under a header for promotions, or where most rows are offers", async () => {
  const file = (header, others) =>
    `name;price;sale price;${header}\nA;3;;2+1 gratis\n${others.repeat(3)}`;
  for (const list of [file("Actiesoort", "B;3;;\n"), file("note", "B;3;2;\n")]) {
    assertEquals(await badgesFrom(list, named("A")), ["3x2"]);
  }
  assertEquals(await badgesFrom(file("note", "B;3;;\n"), named("A")), ["not-listed"]);
  assertEquals(await badgesFrom("name;price;deal\nA;3;Pick and choose 2 for $5\n", named("A")), [
    "?x?",
  ]);
});

Deno.test("slogans, weeks and limits in a column of deals leave the price plain", async () => {
  for (
    const words of [
      "PRIX PROMO",
      "Weekknaller",
      "Taglio prezzo",
      "Avis uge 38",
      "Aktion, max. 6 Stück pro Kunde",
    ]
  ) {
    assertEquals(
      await badgesFrom(`name;price;was;deal\nA;2;3;${words}\n`, named("A")),
      ["2"],
      words,
    );
  }
  assertEquals(await countIn("name;price;deal\nA;2;Retail\nB;2;Week 12\nC;2;max 6\n"), 0);
});

Deno.test("a list that is mostly reduced is a flyer if its title or a column says so", async () => {
  const rows = (extra = "") =>
    ["A;2;3", "B;2;3", "C;2;3", "D;2;", "Fruit;;"].map((row) => row + extra).join("\n");
  for (
    const [file, offers] of [
      [`Tilbudsavis uge 36\nname;price;was\n${rows()}`, 4],
      [`name;price;was;flyer_id\n${rows(";77")}`, 4],
      [`name;price;was;when\n${rows(";7 - 20 March")}`, 4],
      [`Stock list\nname;price;was\n${rows()}`, 3],
      [`Offers\nname;price;was\n${rows()}\nE;2;\nF;2;`, 3],
    ]
  ) assertEquals(await countIn(file), offers, file);
});

Deno.test("a rebuild finds remarks again among columns with no header", async () => {
  const file = "name;price;was;;\nA;2;3;x;with card\n";
  const knownColumns = (await build(file)).report.readAs.columns;
  assertEquals(await badgesFrom(file, named("A"), { knownColumns }), ["1x2 card"]);
});

Deno.test("a column with a multi-buy in it is one of remarks, whatever its header", async () => {
  const file = "name;price;sale price;x\nA;3;;2 for $5\nB;3;2;Sunny Club\nC;3;;\nD;3;;\n";
  assertEquals(await badgesFrom(file, named("ABC")), ["2x2.5", "?x2", "not-listed"]);
});

Deno.test("a flagged row's lower price may stand in the text for its sign", async () => {
  const file =
    "name;price;on sale;sign\nA;32.95;x;NOW 25.00\nB;12.50;x;only 0.25\nC;9.00;;now 8.00\n";
  assertEquals(await badgesFrom(file, named("ABC")), ["25", "12.5", "not-listed"]);
});

Deno.test("a period of days with dots and no year limits nothing, with a warning", async () => {
  const file = "name;sale price;validità\nA;2;Dal 10.03 al 19.03\n";
  assertEquals([await countIn(file), await warningsOf(file)], [1, ["1 date-without-year"]]);
});

Deno.test("a catalogue that begins with its reductions is no flyer", async () => {
  const rows = (extra = "") => `A;2;3${extra}\n`.repeat(110) + `B;2;${extra}\n`.repeat(500);
  for (const title of ["Weekly price list", "National Foods", "Cam's Grocery"]) {
    assertEquals(await countIn(`${title}\nname;price;was\n${rows()}`), 110, title);
  }
  assertEquals(await countIn(`name;price;was;case\n${rows(";12/1")}`), 110);
  assertEquals((await refusalOf(`Offers\nname;price;was\n${rows()}`)).option, "flyer");
});

Deno.test("a multi-buy that is denied, past or a size makes no offer, nor does a mere slogan", async () => {
  for (
    const [header, cell] of [
      ["Promo notes", "Not included in 3 for 2"],
      ["Promo notes", "Twin pack 2x1 L"],
      ["Promotion", "2 for $5 starts next week"],
      ["Promotion", "Fixed price"],
      ["Promotion", "Now 18:00"],
      ["Long desc", "Mix 2 for 1 with water"],
    ]
  ) assertEquals(await countIn(`name;price;was;${header}\nA;30;;${cell}\n`), 0, cell);
  for (const note of ["No card needed", "remember the sign"]) {
    assertEquals(await badgesFrom(`name;price;was;note\nA;2;3;${note}\n`, named("A")), ["2"], note);
  }
});

Deno.test("a coupon counts under a header that speaks of limits too", async () => {
  const file =
    "name,price,was,Ad Copy / Limits\nA,2,3,With in-ad coupon only\nB,2,3,Today drugi -50%\n";
  assertEquals(await badgesFrom(file, named("AB")), ["?x2", "?x2"]);
});

Deno.test("a week's number is a date with no year", async () => {
  const file = "name;sale price;Looptijd\nA;2;wk 42\n";
  assertEquals([await countIn(file), await warningsOf(file)], [1, ["1 date-without-year"]]);
});

Deno.test("an amount off or a day in a note is no price, and a pack or a shelf no multi-buy", async () => {
  for (const note of ["Rabatt 1,50 €", "Price cut 1.50", "Aktion 02.12."]) {
    assertEquals(await badgesFrom(`name;price;on sale;note\nA;3.99;yes;${note}\n`, named("A")), [
      "3.99",
    ], note);
  }
  assertEquals(await badgesFrom("name;price;deal\nA;3.99;Rabatt 1,50 €\n", named("A")), ["?x?"]);
  for (const note of ["6 pk 3.99", "No longer 2 for $5", "Tesco has 2 for £3", "Facing 3x2"]) {
    assertEquals(
      await countIn(`name;price;sale price;note\nA;3.99;;${note}\n${"B;2;1.50;\n".repeat(3)}`),
      3,
      note,
    );
  }
});

Deno.test("a day on every row, or a flyer that some are not in, makes no flyer", async () => {
  for (
    const [header, reduced, other] of [["Best before", "10 January", "12 January"], [
      "Flyer",
      "p. 1",
      "not listed",
    ]]
  ) {
    const rows = `A;2;3;${reduced}\nB;2;3;${reduced}\nC;2;;${other}\nD;2;;${other}\n`;
    assertEquals(await countIn(`name;price;was;${header}\n${rows}`), 2, header);
  }
});

Deno.test("a column of notes is read before a spare price that repeats a multi-buy", async () => {
  const file = "name;sale price;x;note\nA;2 for $5;2 for $4;\nB;2;1.60;members only\nC;3;2.40;\n";
  assertEquals(await badgesFrom(file, named("B")), ["1x2 card"]);
});
