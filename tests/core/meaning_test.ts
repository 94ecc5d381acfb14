import { assertEquals, assertObjectMatch, assertStringIncludes } from "@std/assert";
import { build } from "../support/core.ts";
import { badgesFrom, offersIn, refusalOf, tsv, warningsOf } from "../support/reading.ts";

Deno.test("headers are recognised in four languages and the usual exports", async () => {
  const roles = ["name", "barcode", "salePrice", "regularPrice", "flag", "starts", "ends"];
  for (
    const headers of [
      [
        "Product Name",
        "UPCEAN",
        "Promo Price",
        "was_price",
        "is_on_special",
        "valid_from",
        "valid_to",
      ],
      [
        "Artikelbezeichnung",
        "EAN-Code",
        "Aktionspreis",
        "Normalpreis",
        "Im Angebot",
        "Gültig ab",
        "Gültig bis",
      ],
      [
        "Libellé",
        "Code-barres",
        "Prix promo",
        "Prix habituel",
        "En promotion",
        "Date de début",
        "Date de fin",
      ],
      [
        "Nombre del producto",
        "Código de barras",
        "Precio de oferta",
        "Precio normal",
        "En oferta",
        "Fecha de inicio",
        "Válido hasta",
      ],
      [
        "Name",
        "GTIN, UPC, EAN, or ISBN",
        "Sale price",
        "Regular price",
        "On sale?",
        "Date sale price starts",
        "Date sale price ends",
      ],
      [
        "Item Name",
        "GTIN",
        "Online Sale Price",
        "Compare-at price",
        "onSale",
        "startsAt",
        "endsAt",
      ],
    ]
  ) {
    const decoys = [
      "BrandName",
      "Option1 Name",
      "SEO Title",
      "Description",
      "Variation Name",
    ];
    const { readAs } = (await build(tsv([...decoys, ...headers]))).report;
    assertEquals(readAs.columns, Object.fromEntries(roles.map((role, i) => [role, headers[i]])));
  }
});

Deno.test("what is on sale is decided by a flag, else a sale price, else a was price, else nothing", async () => {
  const cases: [string, string, string[]][] = [
    ["flag", "name,price,sale price,on sale\nA,3,2,ja\nB,3,2,no\nC,3,,X\n", ["A 2 (3)", "C (3)"]],
    ["flag", "name,price,sale\nA,3,1\nB,3,0\n", ["A 3"]],
    ["sale-price", "name,price,sale\nA,3,1\nB,3,2.50\nC,3,\n", ["A 1 (3)", "B 2.5 (3)"]],
    ["sale-price", "name,price,sale price\nA,3,2\nB,3,0.00\nC,3,-\nD,2,2\n", ["A 2 (3)"]],
    ["was-price", "name,price,was\nA,2,3\nB,2,2\nC,,3\n", ["A 2 (3)"]],
    ["every-row", "name,price,published\nA,2,1\nB,3,-1\n", ["A 2"]],
  ];
  for (const [rule, file, offers] of cases) {
    assertEquals(
      [(await build(file)).report.readAs.rule, await offersIn(file)],
      [rule, offers],
      file,
    );
  }
});

Deno.test("guesses that could badge too much are warned of", async () => {
  assertEquals(await warningsOf("name,price,punguzo\nA,2,\n"), ["1 every-row-taken"]);
  assertEquals(await warningsOf("name,price\nA,2\n"), []);
  assertEquals(await warningsOf("name,sale price,hadi\nA,2,2026-03-10\n"), [
    "1 dates-ignored",
  ]);
  assertEquals(await warningsOf("name,sale price (EUR),sale price (USD)\nA,2,3\n"), [
    "1 duplicate-column",
  ]);
  assertEquals(await warningsOf("name,on sale\nA,yes\nB,maybe\nC,no\n"), ["3 bad-flag"]);
});

Deno.test("the cells settle what a header leaves open", async () => {
  assertEquals(await offersIn("Item,Description,Price\n10023,Milk,2\nSKU-7,Tea,3\n"), [
    "Milk 2",
    "Tea 3",
  ]);
  assertEquals(await offersIn("Item,Description,Price\nMilk,Fresh from the farm,2\n"), ["Milk 2"]);
  assertEquals(await offersIn("name,sale price,sale\nA,2,False\n"), []);
  assertEquals(await offersIn(`name,sale price,sale\n${"A,2,\n".repeat(300)}B,3,yes\n`), ["B 3"]);
  assertEquals(await warningsOf("name,price\nMilk,2\nTea,3\nTotal,5\n"), ["4 total-row"]);
  assertEquals(await warningsOf("name;ean\nMilk;4.006.381.333.931\n"), []);
});

Deno.test("options override what would be detected", async () => {
  const file = "name;alias;sale;price\nA;B;no;2\n";
  assertEquals(await offersIn(file, { nameColumn: "ALIAS", flagColumn: "none" }), ["B 2"]);
  assertEquals(
    await offersIn("Milk;2,19\nTea;\n", { header: false, nameColumn: "1", salePriceColumn: "2" }),
    ["Milk 2.19"],
  );
  assertEquals(await offersIn("jina\nMlijeko, 1 l\n", { nameColumn: "jina" }), ["Mlijeko, 1 l"]);
  assertEquals(await offersIn("name,price\n", { format: "lines" }), ["name,price"]);
  assertObjectMatch(await refusalOf(file, { endsColumn: "until" }), {
    code: "no-such-column",
    option: "endsColumn",
  });
  assertObjectMatch(await refusalOf(file, { timeZone: "Mars/Olympus" }), { code: "bad-option" });
});

Deno.test("prices are read exactly, however they are written", async () => {
  const prices = {
    2.19: [
      "2.19",
      "2,19",
      "$2.19",
      "2,19 €",
      "EUR 2,19",
      "2.19 USD",
      "2€19",
      "２.１９",
      "219¢",
      "$2.19 ea",
      "2.1899999999",
      "2.19E+00",
    ],
    0.69: [",69", "$.69", "69p"],
    1234.5: ["1,234.50", "1.234,50", "1 234,50 kr", "CHF 1'234.50", "1234,5"],
    1280: ["¥1,280", "1,280円", "1280,-"],
    12345678.99: ["12,345,678.99", "1,23,45,678.99"],
  };
  for (const [price, spellings] of Object.entries(prices)) {
    for (const text of spellings) {
      assertEquals(await offersIn(tsv(["name", "sale price"], ["A", text])), [`A ${price}`], text);
    }
  }
  for (
    const text of [
      "-2.19",
      "(2.19)",
      "1.2.3",
      "free",
      "1e3",
    ]
  ) {
    const file = tsv(["name", "sale price"], ["A", text], ["B", "1"]);
    assertEquals([await offersIn(file), await warningsOf(file)], [["B 1"], ["2 bad-price"]], text);
  }
});

Deno.test("1.234 is settled by another price or by the option, and otherwise refused", async () => {
  const file = "name;price\nA;1.234\n";
  assertEquals(await offersIn(`${file}B;2,19\n`), ["A 1234", "B 2.19"]);
  assertEquals(await offersIn(`${file}B;2.19\n`), ["A 1.234", "B 2.19"]);
  assertEquals(await offersIn(file, { decimal: "," }), ["A 1234"]);
  assertObjectMatch(await refusalOf(file), { option: "decimal", line: 2 });
  assertObjectMatch(await refusalOf(`${file}B;2,19\nC;2.19\n`), { option: "decimal" });
});

Deno.test("dates are read however they are written, in the list's time zone", async () => {
  const ends = {
    "2026-03-25T23:00": [
      ...[
        "2026-03-25",
        "2026/3/25",
        "20260325",
        "25/03/2026",
        "3/25/26",
        "25.03.2026",
        "25-Mar-26",
        "46106",
      ],
      ...[
        "March 25th, 2026",
        "Wed, 25 Mar 2026",
        "25. März 2026",
        "25 mars 2026",
        "25 de marzo de 2026",
      ],
      ...["2026年3月25日", "2026-03-25 24:00"],
    ],
    "2026-03-25T17:00": [
      ...[
        "2026-03-25 18:00",
        "3/25/2026 6:00 PM",
        "2026-03-25T17:00:00.000Z",
        "2026-03-25T09:00-0800",
      ],
      ...[
        "20260325T180000",
        "46106.75",
        "1774458000",
        "25.03.2026 18:00 Uhr",
        "Wed, 25 Mar 2026 17:00:00 GMT",
      ],
    ],
    "2026-03-29T22:00": ["2026-03-29"],
    "2026-04-03T22:00": ["03.04.2026"],
  };
  for (const [moment, spellings] of Object.entries(ends)) {
    for (const text of spellings) {
      const offers = await offersIn(tsv(["name", "end"], ["A", text]), {
        timeZone: "Europe/Berlin",
      });
      assertEquals(offers, [`A ..${moment}`], text);
    }
  }
  const period = "2026-03-01T09:30-08:00/2026-03-30T23:59-08:00";
  assertEquals(await offersIn(`title,sale_price_effective_date\nA,${period}\n`), [
    "A 2026-03-01T17:30..2026-03-31T07:59",
  ]);
  // Chile's clocks skip this midnight.
  assertEquals(await offersIn("name,start\nA,2026-09-06\n", { timeZone: "America/Santiago" }), [
    "A 2026-09-06T04:00..",
  ]);
});

Deno.test("a date that cannot be read never makes an open-ended sale", async () => {
  for (
    const text of [
      "soon",
      "25 March",
      "2026-02-30",
      "13/13/2026",
      "2026-03-25 18:00 CST",
      "#N/A",
      "5",
    ]
  ) {
    const file = tsv(["name", "end"], ["A", text], ["B", ""]);
    assertEquals([await offersIn(file), await warningsOf(file)], [["B"], ["2 bad-date"]], text);
  }
  assertEquals(await warningsOf("name,start,end\nA,2026-03-10,2026-03-01\nB,,\n"), [
    "2 ends-before-start",
  ]);
});

Deno.test("day against month is settled by any row, however late, or else refused", async () => {
  const file = `name,sale price,end\n${"A,1,03/04/2026\n".repeat(20_000)}`;
  assertEquals((await offersIn(`${file}Not on sale,,04/25/2026\n`))[0], "A 1 ..2026-03-05T00:00");
  assertEquals((await offersIn(file, { dateOrder: "dmy" }))[0], "A 1 ..2026-04-04T00:00");
  assertObjectMatch(await refusalOf(file), {
    option: "dateOrder",
    line: 2,
    columns: ["name", "sale price", "end"],
  });
  assertStringIncludes(
    (await refusalOf(`${file}B,1,25/04/2026\nC,1,04/25/2026\n`)).detail,
    "both ways",
  );
});

Deno.test("warnings are capped and counted, and a mostly unreadable file is refused", async () => {
  const rows = (bad: number, good: number) =>
    `name,price\n${"A,?\n".repeat(bad)}${"B,1\n".repeat(good)}`;
  const { report } = await build(rows(80, 80));
  assertEquals([report.skipped, report.warnings.length, report.moreWarnings], [80, 50, 30]);
  assertStringIncludes(
    (await refusalOf(rows(81, 80))).detail,
    "81 of 161 rows cannot be read. Line 2:",
  );
});

Deno.test("columns that only look like a sale price do not become one", async () => {
  assertEquals(await warningsOf("Name,Sales Price,Cost\nMilk,1.99,1.20\n"), ["1 every-row-taken"]);
  assertEquals(await offersIn("Name,Price,Sale (%)\nMilk,1.99,20\n"), ["Milk 1.59 (1.99)"]);
  assertEquals(await warningsOf("Name,Price,Promo\nMilk,1.99,1042\n"), ["2 not-reduced"]);
  assertEquals(await warningsOf("Name,Price,Promo,On sale\nMilk,1.99,10,yes\n"), [
    "2 price-above-regular",
  ]);
  assertEquals(await offersIn("Name,Price,On sale,Promo\nMilk,2.49,Y,1.99\n"), [
    "Milk 1.99 (2.49)",
  ]);
  assertEquals(
    await offersIn("Name;Preis (alt);Preis (neu)\nMilch;2,49;1,99 €*\nBrot;1;-,99\nEi;1;1\n"),
    ["Milch 1.99 (2.49)", "Brot 0.99 (1)"],
  );
  assertEquals(await offersIn("Item Name,Price,Archived\nMilk,2,Y\nTea,3,N\n"), ["Tea 3"]);
});

Deno.test("a period is read in any spelling, and wins over a product's expiry date", async () => {
  for (
    const period of [
      "21.12. - 27.12.2026",
      "du lun. 21/12/2026 au 27 déc. 2026",
      "2026-12-21/2026-12-27",
    ]
  ) {
    const file = tsv(["name", "Promo period", "Expiry date"], ["A", period, "2027-01-15"]);
    assertEquals(await offersIn(file), ["A 2026-12-21T00:00..2026-12-28T00:00"], period);
  }
  assertEquals(await offersIn("name;fin\nA;mar. 22 déc. 2026 18h30\n"), ["A ..2026-12-22T18:30"]);
  assertEquals(await offersIn('{"validity":"2026-12-01/2026-12-05","items":["A"]}'), [
    "A 2026-12-01T00:00..2026-12-06T00:00",
  ]);
});

Deno.test("dates that go unused are warned of, wherever they stand", async () => {
  for (
    const file of [
      "name,sale price,tangu,end\nA,1,2027-01-10,2027-01-17\n",
      "name;sale price;muda\nA;1;21.12.2026 - 27.12.2026\n",
      "Offers valid 14/12/2026 to 20/12/2026\nname,sale price\nA,1\n",
      '[{"name":"A","salePrice":1,"mwisho":null},{"name":"B","salePrice":1,"mwisho":"2026-12-05"}]',
      '[{"name":"A","salePrice":1,"end":"2026-12-05"},{"name":"B","salePrice":1,"validTo":"2026-12-05"}]',
      '{"validTo":"Dec 5","items":["A"]}',
      '{"store":{"opened":{"to":"2002-01-01"}},"items":["A"]}',
    ]
  ) {
    assertEquals(
      (await build(file)).report.warnings.map(({ code }) => code),
      ["dates-ignored"],
      file,
    );
  }
  assertEquals(await warningsOf('{"generatedAt":"2026-12-01","start":0,"items":["A"]}'), []);
});

Deno.test("a price beside odd percentages is reduced already", async () => {
  const file = (...off: number[]) =>
    `name,price,discount %\n${off.map((each, i) => `Food ${i},2,${each}\n`).join("")}`;
  assertEquals((await offersIn(file(10, 25, 33)))[0], "Food 0 1.8 (2)");
  assertEquals((await offersIn(file(10, 23, 37, 11)))[0], "Food 0 2");
  assertEquals(await warningsOf(file(10, 23, 37, 11)), ["1 doubtful-price"]);
  const told = await offersIn(file(10, 23, 37, 11), { regularPriceColumn: "price" });
  assertEquals(told[0], "Food 0 1.8 (2)");
});

Deno.test("scores, yes-or-no stores and a second item's price are not taken for what they resemble", async () => {
  assertEquals((await offersIn("name,price,x\nA,5.99,3\nB,4.00,2\nC,3.49,2\n")).length, 3);
  assertEquals((await build("name,price,store\nA,1,true\nB,2,false\n")).report.stores, 0);
  assertEquals(await badgesFrom("name,price,deal\nA,7,drugi za 7 zł\n", [{ name: "A" }]), ["2x?"]);
});

Deno.test("a product's list of prices gives it a row for each", async () => {
  const prices = [{ store: "North", price: 1, old_price: 2 }, { store: "South", price: 2 }];
  const file = JSON.stringify({ produkty: [{ name: "Milk", prices }] });
  assertEquals(await badgesFrom(file, [{ name: "Milk" }], { store: "North" }), ["1"]);
  assertEquals(await badgesFrom(file, [{ name: "Milk" }], { store: "South" }), ["not-listed"]);
});

Deno.test("an old price may say that it is one, and a maker's price is none", async () => {
  const file = "name,sale price,old price\nA,2,Was $3.99\nB,2,statt: 3.00\nC,2,UVP 3.99\n";
  assertEquals(await offersIn(file), ["A 2 (3.99)", "B 2 (3)", "C 2"]);
  assertEquals(await warningsOf(file), []);
});

Deno.test("a pair of date columns is known by its last words", async () => {
  const file = (head: string, cells = "2027-03-01,2027-03-07") =>
    `name,price,${head}\nA,2,${cells}\n`;
  const dated = ["A 2 2027-03-01T00:00..2027-03-08T00:00"];
  assertEquals(await offersIn(file("gazetka_od,gazetka_do")), dated);
  assertEquals(await offersIn(file("leafletStartDate,leafletEndDate")), dated);
  assertEquals(await offersIn(file("scrape_start,job_end")), ["A 2"]);
  assertEquals(await offersIn(file("age_from,age_to", "3,6")), ["A 2"]);
});

Deno.test("prices are found within an object about prices, unless it is about units", async () => {
  const file = (key: string) =>
    JSON.stringify([{ name: "A", [key]: { currentPrice: 2, wasPrice: 3, name: "x" } }]);
  assertEquals(await offersIn(file("priceInfo")), ["A 2 (3)"]);
  assertEquals(await offersIn(file("pricePerUnit"), { regularPriceColumn: "none" }), ["A"]);
});

Deno.test("dated rows of which none has an old price are pointed out", async () => {
  const file = "name,price,old price,end\nA,2,,2027-03-07\n";
  assertEquals(await warningsOf(file), ["1 no-old-price"]);
});

Deno.test("prices are read in the currencies of every continent", async () => {
  const file = "name,sale price\nA,26000 CRC\nB,3 750 CFA\nC,₡900\nD,12.50 GHS\n";
  assertEquals(await offersIn(file), ["A 26000", "B 3750", "C 900", "D 12.5"]);
});

Deno.test("words in place of an old price say that there is none", async () => {
  const file = "name,price,old price\nA,2,Not concerned\nB,2,Not concerned\nC,2,3\n";
  assertEquals(await offersIn(file), ["C 2 (3)"]);
  assertEquals(await warningsOf(file), ["2 bad-regular-price", "3 bad-regular-price"]);
});

Deno.test("a column of true and false is no end date", async () => {
  const rows = [true, false].map((tot, i) => ({ titel: `A${i}`, actieprijs: 2, tot }));
  assertEquals(await offersIn(JSON.stringify(rows)), ["A0 2", "A1 2"]);
});

Deno.test("a price's header may end in its currency, in any style", async () => {
  for (
    const head of ["price_gbp,was_price_gbp", "priceEur,oldPriceEur", "Cena PLN,Stara cena PLN"]
  ) {
    assertEquals(await offersIn(`name,${head}\nA,2,3\nB,2,\n`), ["A 2 (3)"], head);
  }
  assertEquals(await offersIn("name,sale price USD,sale price\nA,9,2\n"), ["A 2"]);
});

Deno.test("an unknown column of lower prices is noticed among cells that say there is none", async () => {
  for (const none of ["NA", "no", "false"]) {
    const rows = `A,S/ 9.50,S/ 7.50\n${`B,S/ 4.00,${none}\n`.repeat(9)}`;
    assertStringIncludes(
      (await refusalOf(`name,normal price,x\n${rows}`)).detail,
      '"x" holds lower',
    );
  }
});

Deno.test("higher prices in an unknown column, beside sale prices alone, are pointed out", async () => {
  const rows = "A,1.19,2.50\nB,1.49,1.76\nC,2.20,2.20\n";
  assertEquals(await warningsOf(`name,sale price,x\n${rows}`), ["1 doubtful-price"]);
  assertEquals((await build(`name,sale price,market price\n${rows}`)).report.offers, 2);
});

Deno.test("a multi-buy followed by other words is a deal with no figure", async () => {
  const { report } = await build(
    "name,price,promo\nA,2,Any 3 for £5 Clubcard Price - Selected Beers\n",
  );
  assertObjectMatch(report.preview[0], {
    price: null,
    deals: [{ eachPrice: null, membersOnly: true }],
  });
});

Deno.test("a file refused for its dates names their column's option", async () => {
  assertStringIncludes((await refusalOf("name,end\nA,soon\n")).detail, "`endsColumn=none`");
});

Deno.test("a refusal over two unknown prices names both", async () => {
  const file = "name,x,y\nA,1.19,2.50\nB,1.49,1.76\nC,2.20,2.20\n";
  const [, query] = (await refusalOf(file)).detail.match(/options are `(.+)`/)!;
  const options = Object.fromEntries(new URLSearchParams(query));
  assertEquals(await offersIn(file, options), ["A 1.19 (2.5)", "B 1.49 (1.76)"]);
});

Deno.test("reductions that only a second column of the same meaning shows are pointed out", async () => {
  for (
    const [head, lost, same] of [
      ["compare_at_price,old_price", "3", "2"],
      ["sale_price,campaign_price", "1", "2"],
    ]
  ) {
    const file = (cell: string) => `name,price,${head}\nA,2,,${cell}\nB,2,${lost},${lost}\n`;
    assertEquals(await warningsOf(file(lost)), ["1 doubtful-price"], head);
    assertEquals(await warningsOf(file(same)), [], head);
  }
});

Deno.test("an old price may repeat its header in several words", async () => {
  for (const was of ["Regular price $3.49 ea.", "Prix normal : 3,49 $", "Normalpreis 3,49"]) {
    assertEquals(await offersIn(tsv(["name", "price", "was"], ["A", "2", was])), ["A 2 (3.49)"]);
  }
  assertEquals(await offersIn("name,price,was\nA,2,Recommended retail price 3.49\n"), []);
});

Deno.test("a condition within a longer note keeps the price off the badge", async () => {
  for (const header of ["summary", "description"]) {
    for (
      const [note, badge] of [
        ["1+1 gratis • From our own bakery", "?x2"],
        ["Class I, per kg, from Spain", "?x2"],
        ["Fresh. With loyalty card. Not online", "?x2 card"],
        ["Fresh, 6x1, Nectar", "2"],
        ["500 g, 4.00 per kg", "2"],
      ]
    ) {
      const file = tsv(["name", "sale price", "was", header], ["A", "2", "3", note], [
        "B",
        "1",
        "3",
        "",
      ]);
      assertEquals(await badgesFrom(file, [{ name: "A" }, { name: "B" }]), [badge, "1"], note);
    }
  }
  const weighed = "name;sale price;note\nA;2;per kg\nB;2;Loose, per kg\nC;2;Red, per kg\nD;2;\n";
  assertEquals(await badgesFrom(weighed, [{ name: "A" }, { name: "B" }]), ["1x2/kg", "?x2"]);
  const both =
    "name,sale price,info,tag\nA,2,Fresh · With loyalty card,members only\nB,2,,members only\n";
  assertEquals(await badgesFrom(both, [{ name: "B" }]), ["1x2 card"]);
});

Deno.test("a sale price on every row, with few regular prices, may be a catalogue's", async () => {
  const rows = (other: string) =>
    `A,1,2\n${["B", "C", "D"].map((n) => `${n},${other}\n`).join("")}`;
  const head = "name,discounted price,original price\n";
  assertEquals(await warningsOf(head + rows("1,N/A")), ["1 doubtful-price"]);
  assertEquals(await offersIn(head + rows("1,N/A"), { priceColumn: "2" }), ["A 1 (2)"]);
  for (const other of ["1,2", ",2"]) assertEquals(await warningsOf(head + rows(other)), []);
});

Deno.test("`Van` over prices is the old price, and a price's header over yes and no is none", async () => {
  assertEquals(await offersIn("Artikel;Van;Voor\nA;8,99;6,99\n"), ["A 6.99 (8.99)"]);
  assertStringIncludes((await refusalOf("name;price;from\nA;2;27.07\n")).detail, "is not a date");
  assertEquals(await warningsOf("name;price incl. VAT;sale price\nA;Yes;2\n"), []);
});

Deno.test("a multi-buy does not hide an unknown column of lower prices", async () => {
  const file = "name;price;x\nA;3.00;2.50\nB;3.00;2 for $5\nC;4.00;3.20\n";
  assertEquals((await refusalOf(file)).option, "salePriceColumn");
});

Deno.test("lower prices in an unknown column are pointed out where a discount is worked out", async () => {
  const file = "name;regular price;x;discount\nA;1.79;1.19;34%\nB;1.65;1.09;34%\n";
  assertEquals(await warningsOf(file), ["1 doubtful-price"]);
});

Deno.test("prices and deals may be written with a colon or a dash for their cents", async () => {
  const cells = ["-.79", "79:90/kg", "2 för 35:90", "3 stk. 39,-", "3個 ¥540", "3本で150円"];
  const file = "name;sale price\n" + cells.map((cell, i) => `P${i};${cell}\n`).join("");
  assertEquals(await badgesFrom(file, cells.map((_, i) => ({ name: `P${i}` }))), [
    "0.79",
    "1x79.9/kg",
    "2x17.95",
    "3x13",
    "3x180",
    "3x50",
  ]);
});

Deno.test("a till's count for a promotion is a condition, unless it is the quantity ordered", async () => {
  const file = (count) => `name,REG_PRICE,TPR_MULT,TPR_PRICE\nA,8.99,3,18.00\nB,3,${count},2\n`;
  assertEquals(await badgesFrom(file(1), [{ name: "A" }, { name: "B" }]), ["3x6", "2"]);
  assertEquals(await badgesFrom(file(480), [{ name: "B" }]), ["2"]);
});

Deno.test("a product that is hidden or blocked is not on sale, nor one that is only for sale", async () => {
  for (
    const [header, no, yes] of [["is_visible", "false", "true"], ["Spærret", "Ja", "Nej"], [
      "Aktivan",
      "F",
      "T",
    ]]
  ) {
    assertEquals(await offersIn(`name,sale price,${header}\nA,2,${no}\nB,2,${yes}\n`), ["B 2"]);
  }
  assertEquals(await offersIn("name,isForSale,sale price\nA,true,2\nB,true,\nC,true,\n"), ["A 2"]);
});

Deno.test("a column beside a bare discount may say whether it is a percentage", async () => {
  const file =
    "name,price,discountMode,discountValue\nA,20,PERCENT,10\nB,20,AMOUNT,10\nC,20,PERCENT,0\n";
  const knownColumns = (await build(file)).report.readAs.columns;
  for (const options of [{}, { knownColumns }]) {
    assertEquals(await offersIn(file, options), ["A 18 (20)", "B 10 (20)"]);
  }
  const bare = file.replace("discountValue", "discount");
  for (const options of [{}, { knownColumns: (await build(bare)).report.readAs.columns }]) {
    assertEquals(await offersIn(bare, options), ["A 18 (20)", "B 10 (20)"]);
  }
});

Deno.test("prices under a header for a card are card prices", async () => {
  const file = "Zboží;Cena;S kartou\nA;109,-;79,-\nB;44,90;\n";
  assertEquals(await badgesFrom(file, [{ name: "A" }, { name: "B" }]), ["1x79 card", "not-listed"]);
});

Deno.test("known words tell the Latin code pages apart in a short file", async () => {
  const bytes = Uint8Array.from(
    "N\xe1zev;B\xec\x9en\xe1 MOC;Ak\xe8n\xed MOC\n" +
      "Caf\xe9 cr\xe8me br\xfbl\xe9e;3;2\n".repeat(20),
    (c) => c.charCodeAt(0),
  );
  assertEquals((await build(bytes)).report.readAs.encoding, "windows-1250");
  assertEquals((await build(bytes, { revision: 1 })).report.readAs.encoding, "windows-1252");
});

Deno.test("PrestaShop's reductions apply with or without its banner", async () => {
  const file =
    "Name;Price;On sale (0/1);Discount amount;Discount percent\nA;4;0;1;\nB;4;1;;50\nC;4;1;;\nD;4;0;;\n";
  assertEquals(await offersIn(file), ["A 3 (4)", "B 2 (4)", "C 4"]);
});

Deno.test("a price for comparing packs is no old price of a special", async () => {
  const file = "Product,Special,Unit price\nA,$3.00,$1.50 per 100g\nB,$2.50,$10.00 per kg\n";
  assertEquals(await offersIn(file), ["A 3", "B 2.5"]);
});

Deno.test("a size that names the kilo and no amount makes the price one by weight", async () => {
  const file = "name;size;sale price\nA;kg (dökme);2\nB;loose, per 100 g;2\nC;kg bag;2\n";
  assertEquals(await badgesFrom(file, [..."ABC"].map((name) => ({ name }))), [
    "1x2/kg",
    "1x2/100g",
    "2",
  ]);
});

Deno.test("a comparePrice that is often below the price is by unit", async () => {
  const file = "name,price,comparePrice,on sale\nA,109,121.11,yes\nB,17.9,11.93,no\nC,20,10,no\n";
  assertEquals(await offersIn(file), ["A 109"]);
});

Deno.test("Japanese takes off yen or tenths", async () => {
  assertEquals(await offersIn("商品名,価格,deal\nA,210円,30円引\nB,320円,2割引\n"), [
    "A 180 (210)",
    "B 256 (320)",
  ]);
});

Deno.test("a price may be split into whole numbers and cents", async () => {
  for (
    const file of [
      "name;Kr.;Øre;Førpris\nA;49;90;72,90\nB;25;00;37,90\n",
      JSON.stringify([
        { name: "A", cena_zl: "49", cena_gr: "90", stara_cena: "72,90" },
        { name: "B", cena_zl: "25", cena_gr: "0", stara_cena: "37,90" },
      ]),
    ]
  ) {
    for (const options of [{}, { knownColumns: (await build(file)).report.readAs.columns }]) {
      assertEquals(await offersIn(file, options), ["A 49.9 (72.9)", "B 25 (37.9)"]);
    }
  }
});

Deno.test("the same price in words shows that figures are in cents", async () => {
  const file = "name;price;was;shown\nA;1095;1500;10,95 €\nB;200;300;2,00 €\n";
  assertEquals(await offersIn(file), ["A 10.95 (15)", "B 2 (3)"]);
});

Deno.test("a header for a sale price or a card price may be over yes and no", async () => {
  assertEquals(await offersIn("name;price;Extrapris?\nA;2;SANT\nB;3;FALSKT\n"), ["A 2"]);
  const prices = { price: 2, strikethrough_price: 3, is_club_price: true };
  assertEquals(await badgesFrom(JSON.stringify([{ name: "A", prices }]), [{ name: "A" }]), [
    "1x2 card",
  ]);
});
