import { assertEquals, assertObjectMatch } from "@std/assert";
import { build, verdictsOf } from "../support/core.ts";
import { badgesFrom, tsv, warningsOf } from "../support/reading.ts";
import { workbook } from "../support/xlsx.ts";

const A = [{ name: "A" }];

/** What each wording comes to beside a regular price of 4.00. */
const WORDINGS = {
  "2x2.5":
    "2 for $5|2/$5|Any 2 for £5|Buy 2 for $5.00|2 for 5|2 / 5.00|2 für 5 €|2 Stück für 5,00|2 pour 5€|Les 2 pour 5 €|Lot de 2 à 5,00 €|5€ les 2|2 por 5 €|2 voor 5.00|2 za 5 zł|two for $5|2 for $5 limit 4|2 for $5 or $3 each|2 stuks 5.00",
  "3x3.33": "3 for $10|3/$10.00|3 VOOR 9.99",
  "2x2":
    "BOGO|BOGOF|B1G1|Buy 1 Get 1 Free|Buy one, get one free!|1+1|1 + 1 GRATIS|2e gratis|2x1|2 for the price of 1|2. Artikel gratis|1 acheté = 1 offert|Le 2ème offert|2ª unidad gratis|Drugi gratis|2 halen, 1 betalen",
  "3x2.67":
    "B2G1|2+1 gratis|3x2|Nimm 3 zahl 2|3 zum Preis von 2|3 pour le prix de 2|2 achetés, le 3ème offert|Lleva 3 paga 2|3 w cenie 2|Buy 3 pay for 2",
  "5x1.6": "2 + 3 GRATIS",
  "2x3":
    "2e halve prijs|2nd half price|Buy 1 get 1 50% off|BOGO 50% off|Second item half price|2. zum halben Preis|-50% sur le 2ème|Le 2e à moitié prix|2ª unidad al 50%|Segunda unidad a mitad de precio|DRUGI 50% TANIEJ",
  "2x2.6": "2ª unidad -70%|Le 2ème à -70%|2de 70% korting",
  "2x2.75": "DRUGI ZA 1,50 ZŁ|Buy 1 get 1 for $1.50",
  "3":
    "25%|-25 %|25% off|Save 25%|$1 off|1.00 off|Save $1.00|25% Rabatt|25 % de remise|1 € de réduction|25% dto.|25% korting|1 euro korting|25% taniej|VOOR 3.00|Now $3|nur 3,00 €|1/4 off|Was $4 now $3",
  "2.67": "1/3 off|⅓ off|Save 1/3",
  "3.5": "0.50 off|50¢ off|50p off|12,5%",
  "2": "Half price|1/2 price|Halve prijs|Moitié prix",
  "6x3":
    "25% off when you buy 6|$3.00 each when you buy 6|3,00 € ab 6 Flaschen|25% taniej przy zakupie 6",
  "1x3.99/lb": "$3.99/lb|3.99 per lb|$3.99 / LB.|399¢/lb|3.99 lb",
  "1x1.99/kg": "1,99 €/kg|1,99 € le kg|1,99 je kg|1.99 per kilo|1 kg = 1,99",
  "1x1.99/100g": "100 GRAM VOOR 1.99|1,99 €/100 g",
  "1x3 card":
    "$3 with card|£3.00 Clubcard Price|25% off for members|3,00 € mit Karte|3 € avec la carte|3,00 con tarjeta|25% korting met bonuskaart|3 zł z kartą Moja Biedronka|25% Z KARTĄ LUB APKĄ",
  "2x2.5 card": "2 for $5 w/ card|Members only: 2/$5",
  "?x?":
    "3 for 1|3 for 2|2 für 1|2 achetés 1 offert|2ª unidad al 70%|Up to 50% off|Finest Meal Deal for £12|pakketkorting|2 stapelen tot 50%|$1 off when you buy 2|Buy 3 get 4|6 x 1.50|2 @ $3|Save $1.00 with digital coupon|Free mug when you buy 2|Bij 2 pakken sokken kado",
};

Deno.test("deals are worked out from their words in six languages, in a column of deals or of prices", async () => {
  const wrong = [];
  for (const [expected, wordings] of Object.entries(WORDINGS)) {
    for (const text of wordings.split("|")) {
      for (const header of ["Deal", "Sale price"]) {
        const list = await build(tsv(["Name", "Price", header], ["A", "4.00", text]));
        const [found] = await badgesFrom(tsv(["Name", "Price", header], ["A", "4.00", text]), A);
        const label = verdictsOf(list, A)[0].deals[0]?.label ?? text;
        if (found !== expected || label !== text) {
          wrong.push(`${header} ${text}: ${found} ${label}`);
        }
      }
    }
  }
  assertEquals(wrong, []);
});

Deno.test("a row's columns and words together give a plain price only where there is no condition", async () => {
  const cases = [
    ["Price;Sale price;Deal", "2.79;2.50;2 voor 5.00", "2x2.5"],
    ["Price;Sale price;Deal", "2.79;5.00;2 voor 5.00", "2x2.5"],
    ["Price;Sale price;Deal", "1.99;0.99;2e gratis", "2x1"],
    ["Price;Sale price;Deal", "3.00;2.50;2 for $4", "2.5 2x2"],
    ["Price;Sale price;Deal", "2.49;1.86;25% korting", "1.86"],
    ["Price;Sale price;Deal", "3.00;2.00;PRZY ZAKUPIE 2", "2x2"],
    ["Price;Sale price;Deal", "3.00;2.00;With a coupon from page 4", "?x2"],
    ["Price;Sale price;Deal", "3.00;2.00;Spend £20 with Clubcard", "?x2 card"],
    ["Price;Sale price;Deal", "3.00;2.00;No promotion", "2"],
    ["Price;Sale price;Deal", "3.00;;With a coupon from page 4", "not-listed"],
    ["Price;On sale;Deal", "3.00;yes;With a coupon from page 4", "?x3"],
    ["Price;On sale;Deal", "3.00;no;BOGO", "not-listed"],
    ["Price;On sale;Deal", "3.00;yes;", "3"],
    ["On sale;Sale price", "yes;See in store", "?x?"],
    ["Price;Deal", "1.00;2 for $3", "not-listed"],
    ["Price;Deal", "2.50;2 for $5", "2x2.5"],
    ["Deal type", "BOGO", "2x?"],
    ["Sale price", "$1 off", "1x? -1"],
    ["Price;Was;Deal text", "2;3;", "2"],
    ["Price;Was;Discount %", "3;4;25", "3"],
    ["Price;Was;Discount %", "4;4;25", "3"],
    ["Final price;Discount %", "3;25", "3"],
    ["Price;Discount %", "0.99;50", "0.5"],
    ["Price;Discount %", "4;0.25", "not-listed"],
    ["Price;Discount", "4;25%", "3"],
    ["Price;Discount", "4;$1.00", "3"],
    ["Price;Discount", "4;1", "not-listed"],
    ["Price;Amount off", "4;4", "not-listed"],
    ["Price;Amount off;Min qty", "4;1;3", "3x3"],
    ["Price;Deal", "$4.00/lb;25% off", "1x3/lb"],
    ["Price per kg", "3.99", "1x3.99/kg"],
    ["salePricePerLb", "3.99", "1x3.99/lb"],
    ["Price;Sale price (€/kg)", "2.50;10.00", "1x10/kg"],
    ["Sale price (per kg);Sale price (each)", "10.00;", "1x10/kg"],
    ["Price per kg;Price", "10.00;1.90", "1.9"],
    ["Price per kg;Sale price", "1.00;1.90", "1.9"],
    ["Price;Unit", "3.99;lb", "1x3.99/lb"],
    ["Price;Unit price;Unit", "1.90;10.00;kg", "1.9"],
    ["Price;Size;Unit", "1.90;190;g", "1.9"],
    ["Price;Sale price;Deal;Offer details", "4;2.50;2 for $5;", "2x2.5"],
    ["Price;Sale price;Deal type;Deal description", "2;1.50;Members only;25% off", "1x1.5 card"],
    ["Price;Discount;Promo type", "2;25%;Sale", "1.5"],
    ["Price;Discount;Promo text", "2;25%;with card", "1x1.5 card"],
    ["Price;Sale price;Promo type", "4;;2", "not-listed"],
    ["Price;Sale price;Promo type", "4;3;W", "3"],
    ["Price;Sale price;Promo type", "4;3;Weekly special", "3"],
    ["Price;Sale price;Discount", "4;3;-1.00", "3"],
    ["Price;Sale price;Discount", "4;;100%", "not-listed"],
    ["Price;Sale price;Discount %", "4;3;0.25", "3"],
    ["Price;Discount", "4;0%", "not-listed"],
    ["Price;MRP;Discount %", "75;100;25", "75"],
    ["Price;Was;Discount", "2;;25%", "1.5"],
    ["Menge;Einheit;Preis", "500;g;1,99", "1.99"],
    ["Weight;Weight unit;Price", ";kg;1.99", "1.99"],
    ["Regular price;Sale price", "$4.99/lb;3.99", "1x3.99/lb"],
    ["Regular price;Sale price", "$4.00/lb;25%", "1x3/lb"],
    ["Sale qty;Sale price;Regular price", "2;5.00;2.99", "2x2.5"],
    ["Sale qty;Sale price;Regular price", "3;2.00;2.49", "?x2"],
    ["Sale price;Loyalty", "2;5 points", "2"],
    ["Price;Sale price;Member price;Unit", "5;4;3;lb", "1x4/lb 1x3/lb card"],
    ["Regular price;Member price;Min qty", "4;3;6", "6x3 card"],
    ["Price per kg;Member price", "4.99;3.99", "1x3.99/kg card"],
    ["Price;On sale;Member price", "3;yes;2", "3 1x2 card"],
    ["Price;Member price", "3;3", "not-listed"],
    ["Price;Member price", "3;Any 2 for £5", "2x2.5 card"],
    ["Price;Sale price;Member price", "3;2;2.50", "2"],
    ["Price;Old price;Loyalty required;Loyalty price", "21.9;39.8;True;21.9", "1x21.9 card"],
    ["Price;Old price;Loyalty required;Loyalty price", "34.9;;True;34.9", "1x34.9 card"],
  ];
  const found = [];
  for (const [headers, cells] of cases) {
    const filler = `B${";".repeat(headers.split(";").length)}`;
    found.push([headers, cells, ...await badgesFrom(`Name;${headers}\nA;${cells}\n${filler}`, A)]);
  }
  assertEquals(found, cases);
});

Deno.test("the order of rows changes no deal, however late a column shows what it holds", async () => {
  const filler = (cells: string) => `Filler,${cells}\n`.repeat(300);
  const items = [...A, { name: "B" }];
  assertEquals(await badgesFrom(`Name,Price,Was,Promo\nA,2,3,\n${filler("2,,")}B,4,,BOGO`, items), [
    "2",
    "2x2",
  ]);
  assertEquals(await badgesFrom(`Name,Price,Promo\nA,2,no\n${filler("2,no")}B,4,BOGO`, items), [
    "not-listed",
    "2x2",
  ]);
  assertEquals(await badgesFrom(`Name,Price,Promo\nA,4,BOGO\n${filler("2,")}B,4,3.50`, items), [
    "2x2",
    "3.5",
  ]);
  const json = [{ name: "C", price: 4 }, { name: "A", price: 4, deal: "BOGO" }, {
    name: "B",
    price: 4,
    salePrice: 3,
  }];
  assertEquals(await badgesFrom(JSON.stringify(json), [...items, { name: "C" }]), [
    "2x2",
    "3",
    "not-listed",
  ]);
});

Deno.test("a product's rows add up to its lowest price and every deal that beats it", async () => {
  const list = await build(`Name,Regular price,Sale price,Min qty,End
A,3,2.50,,2027-03-09
A,3,2.00,6,2027-03-05
A,3,2.20,6,
A,3,2.75,2,2027-03-04
`);
  const [{ price, deals, endsAt }] = verdictsOf(list, A, Date.parse("2027-03-03"));
  assertEquals([price, deals.map(({ label, eachPrice }) => [label, eachPrice]), endsAt], [
    2.5,
    [["Min qty 6", 2]],
    Date.parse("2027-03-06"),
  ]);
});

Deno.test("a cell that Excel shows as a percentage is one", async () => {
  const file = workbook({
    A: [["Name", "Price", "Promo"], ["A", 12.99, { percent: 0.2 }], ["B", 2, 0.2]],
  });
  assertEquals(await badgesFrom(file, [...A, { name: "B" }]), ["10.39", "0.2"]);
});

Deno.test("the report counts what is no reduction, and names words it does not understand", async () => {
  const { report } = await build("Name,Price,Sale price\nA,1,1\nB,1,2\nC,2,1\n");
  assertObjectMatch(report, {
    offers: 1,
    notReduced: 2,
    warnings: [{ line: 2, code: "not-reduced" }],
  });
  assertEquals(await warningsOf("Name,Price,Deal\nA,2,BOGO\nB,2,Free gift\n"), ["3 unknown-deal"]);
});
