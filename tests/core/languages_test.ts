// Headers, words, prices and dates as other countries and shop systems write them.
import { assertEquals, assertObjectMatch, assertStringIncludes } from "@std/assert";
import { build } from "../support/core.ts";
import { badgesFrom, offersIn, refusalOf, tsv, warningsOf } from "../support/reading.ts";

/** Name, price, sale price, start, end; then a flag with its yes and no. */
const LANGUAGES = [
  "Productnaam;Prijs;Actieprijs;Geldig vanaf;Geldig tot;In de aanbieding;ja;nee",
  "Nome prodotto;Prezzo;Prezzo scontato;Valido dal;Valido fino al;In offerta;sì;no",
  "Nome do produto;Preço;Preço promocional;Data de início;Válido até;Em promoção;sim;não",
  "Nazwa produktu;Cena;Cena promocyjna;Data od;Data do;Promocja;tak;nie",
  "Název;Cena;Akční cena;Platnost od;Platnost do;V akci;ano;ne",
  "Naziv proizvoda;Cijena;Akcijska cijena;Vrijedi od;Vrijedi do;Na akciji;da;ne",
  "Produktnamn;Pris;Kampanjpris;Gäller från;Gäller till;Kampanj;ja;nej",
  "Varenavn;Pris;Tilbudspris;Gyldig fra;Gyldig til;På tilbud;ja;nej",
  "Produktnavn;Pris;Kampanjepris;Startdato;Sluttdato;Tilbud;ja;nei",
  "Ürün Adı;Fiyat;İndirimli Fiyat;Başlangıç Tarihi;Bitiş Tarihi;İndirimde;evet;hayır",
  "商品名;価格;特売価格;開始日;終了日;特売;はい;いいえ",
].map((line) => line.split(";"));

Deno.test("each language's headers and yes and no need no options", async () => {
  for (const words of LANGUAGES) {
    const [name, price, , , , flag, yes, no] = words;
    const dated = tsv(words.slice(0, 5), ["A", "3", "2", "2027-03-01", "2027-03-07"], ["B", "3"]);
    assertEquals(await offersIn(dated), ["A 2 (3) 2027-03-01T00:00..2027-03-08T00:00"], name);
    const flagged = tsv([name, price, flag], ["A", "3", yes], ["B", "3", no]);
    assertEquals([await offersIn(flagged), await warningsOf(flagged)], [["A 3"], []], flag);
  }
});

Deno.test("a cost is never a price, and a doubtful price gives way or is warned of", async () => {
  for (
    const [headers, offer, warnings] of [
      ["cost,price,sale price", "A 2 (3)", []],
      ["standard_price,list_price,sale price", "A 2 (3)", []],
      ["price per kg,price,sale price", "A 2 (3)", []],
      ["MSRP,price,sale price", "A 2 (3)", []],
      ["MSRP,x,sale price", "A 2 (9)", ["1 doubtful-price"]],
    ]
  ) {
    const file = `name,${headers}\nA,9,3,2\n`;
    assertEquals([await offersIn(file), await warningsOf(file)], [[offer], warnings], headers);
  }
});

Deno.test("prices are read as each country writes them, and in cents where the header says so", async () => {
  const prices = {
    "29,-": 29,
    "49:90 kr": 49.9,
    "2€49": 2.49,
    "198円": 198,
    "3,980円(税込)": 3980,
  };
  for (const [text, price] of Object.entries(prices)) {
    assertEquals(await offersIn(tsv(["name", "sale price"], ["A", text])), [`A ${price}`], text);
  }
  assertEquals(await offersIn("name,price_cents,sale price (cents)\nA,299,199\n"), [
    "A 1.99 (2.99)",
  ]);
});

Deno.test("one cell may hold both dates, and zeros are no date", async () => {
  for (
    const text of [
      "2027-03-09 - 2027-03-15",
      "9.3. - 15.3.2027",
      "09.03.2027–15.03.2027",
      "9 to 15 March 2027",
      "2027/03/09～2027/03/15",
    ]
  ) {
    const file = tsv(["name", "date range"], ["A", text]);
    assertEquals(await offersIn(file), ["A 2027-03-09T00:00..2027-03-16T00:00"], text);
  }
  assertEquals(await offersIn("name,end\nA,0000-00-00\nB,0000-00-00 00:00:00\n"), ["A", "B"]);
});

Deno.test("an end at midnight is that moment, unless the option or Magento says otherwise", async () => {
  const ending = (header: string, zone = "") => `name,${header}\nA,2027-03-14 00:00:00${zone}\n`;
  const wholeDay = { midnightEnd: "whole-day" };
  for (
    const [file, options, day, warnings] of [
      [ending("end"), {}, 14, ["2 midnight-end"]],
      [ending("end"), { midnightEnd: "moment" }, 14, []],
      [ending("end"), wholeDay, 15, []],
      [ending("end", "Z"), wholeDay, 14, []],
      [ending("special_to_date"), {}, 15, []],
    ]
  ) {
    assertEquals(await offersIn(file, options), [`A ..2027-03-${day}T00:00`], file);
    assertEquals(await warningsOf(file, options), warnings, file);
  }
});

Deno.test("an unknown column of lower prices is refused by name, until an option settles it", async () => {
  const file = "name,price,punguzo\nA,2.50,1.99\nB,3.00,\nC,4.20,3.50\n";
  const refusal = await refusalOf(file);
  assertObjectMatch(refusal, { option: "salePriceColumn", guesses: [{ role: "salePrice" }] });
  assertStringIncludes(refusal.detail, '"punguzo"');
  assertEquals(await offersIn(file, { salePriceColumn: "3" }), ["A 1.99 (2.5)", "C 3.5 (4.2)"]);
  assertEquals((await offersIn(file, { salePriceColumn: "none" })).length, 3);
});

Deno.test("refusals and reports say what unknown columns look like", async () => {
  const file = tsv(
    ["jina", "msimbo", "bei", "punguzo", "hadi", "ofa"],
    ["Maziwa safi", "4006381333931", "2.50", "1.99", "2027-03-14", "yes"],
    ["Mkate mweupe", "4006381333948", "3.10", "2.80", "2027-03-21", "no"],
  );
  const roles = ({ guesses }) => guesses.map(({ role }) => role).join();
  assertEquals(roles(await refusalOf(file)), "name,barcode,price,salePrice,date,flag");
  const { report } = await build(file, { nameColumn: "1", salePriceColumn: "4", priceColumn: "3" });
  assertEquals(roles(report), "barcode,date,flag");
});

Deno.test("what may not mean what it seems to is warned of", async () => {
  for (
    const [file, warning] of [
      ["name,sale price,note\nA,2,31 December\n", "1 date-without-year"],
      ["name,sale price,x\nA,2,23-11 t/m 29-11\n", "1 date-without-year"],
      ["name,sale price,x\nA,2,8/22～8/25\n", "1 date-without-year"],
      ["Tea\nMilk - $1.99\nEggs 2,49 €\n", "2 price-in-name"],
      ["Tea\nMilk 1.99\nEggs 2.49\n", "2 price-in-name"],
      ["Melk 29,-\nOst 49 kr\n", "1 price-in-name"],
      ["牛乳 198円\n卵 248円\n", "1 price-in-name"],
      ["name,price,sale price\nA,12.99,0.2\n", "2 price-very-low"],
      ["Trà\nBơ\n", "1 accents-ignored"],
    ]
  ) assertEquals(await warningsOf(file), [warning], file);
  assertEquals(await warningsOf("Cola 1.25\nCrème brûlée\nJuice 0.75 l\n"), []);
  assertEquals(await warningsOf("Eggs 12 ct\nFoil 75 ft\nRolls 6ct\n"), []);
});

Deno.test("an old price is known in either word order, so that no discount is taken twice", async () => {
  for (
    const headers of [
      "titel,prijs,normaalPrijs,korting",
      "titel,prijs_nu,prijs_was,korting",
      "nome,prezzo,prezzo_prima,sconto",
      "nome,preço,preço sem desconto,desconto",
      "produkt,cena,cena przed,rabat",
      "název,cena,cena původní,sleva",
      "naziv,cijena,cijena prije,popust",
      "tittel,pris,originalpris,rabatt",
      "navn,pris,pris før,rabat",
      "ürün,fiyat,orijinal fiyat,indirim",
      "商品名,価格,値引前価格,割引率",
      "heading,pricing.price,pricing.pre_price,discount",
      "name,price,strikethrough_price,discount",
      "name,final_price,price,discount",
    ]
  ) assertEquals(await offersIn(`${headers}\nA,4,5,20%\nB,3,3,\n`), ["A 4 (5)"], headers);
});

Deno.test("a price that is called current or final has its discount taken off already", async () => {
  for (
    const header of [
      "huidige prijs",
      "prezzo finale",
      "preço atual",
      "precio final",
      "nouveau prix",
      "aktueller Preis",
      "aktualna cena",
      "aktuální cena",
      "nytt pris",
      "güncel fiyat",
    ]
  ) assertEquals(await offersIn(`name,${header},discount\nA,4,20%\n`), ["A 4"], header);
});

Deno.test("a plain price beside a final one is the regular price", async () => {
  assertEquals(await offersIn("name,price,final price\nA,5,4\nB,3,3\n"), ["A 4 (5)"]);
  assertEquals(await offersIn("name,price,special price,final price\nA,5,4,4\n"), ["A 4 (5)"]);
  assertEquals(await offersIn("name,price per kg,final price\nA,8,4\n"), ["A 4"]);
});

Deno.test("the price with tax wins over the one without", async () => {
  for (
    const headers of [
      "価格(税抜),価格(税込)",
      "PRICE,PRICE_VAT",
      "price,price incl. VAT",
      "prezzo (IVA esclusa),prezzo (IVA inclusa)",
      "preço (sem IVA),preço (com IVA)",
      "pris (ekskl. moms),pris (inkl. moms)",
      "fiyat (KDV hariç),fiyat (KDV dahil)",
    ]
  ) assertEquals(await offersIn(`name,${headers}\nA,100,110\n`), ["A 110"], headers);
});

Deno.test("a price for card holders is not promised to everyone, in any language", async () => {
  for (
    const file of [
      "nome,prezzo,con_carta\nA,4,true\n",
      "nome,preço,com cartão\nA,4,sim\n",
      "název,cena,s kartou\nA,4,ano\n",
      "naziv,cijena,uz karticu\nA,4,da\n",
      "namn,pris,endast medlemmar\nA,4,ja\n",
      "商品名,価格,会員限定\nA,4,○\n",
      "Ürün Adı,Money'siz Fiyatı (TL),Money ile Fiyatı (TL)\nA,5,4\n",
    ]
  ) assertEquals(await badgesFrom(file, [{ name: "A" }]), ["1x4 card"], file);
});

Deno.test("a date of false is no limit", async () => {
  assertEquals(await offersIn("name,start,end\nA,False,false\nB,N/A,\n"), ["A", "B"]);
});

Deno.test("deals are understood in the other languages of the headers", async () => {
  for (
    const [expected, ...wordings] of [
      ["3.2", "sconto 20%", "20% de desconto", "sleva 20 %", "popust 20%", "spar 20%"],
      ["3.2", "%20 indirim", "20%引き"],
      ["2", "metà prezzo", "metade do preço", "halva priset", "半額"],
      ["3x2.67", "prendi 3 paghi 2", "leve 3 pague 2", "2+1 zdarma", "köp 3 betala för 2"],
      ["3x2.67", "3 al 2 öde"],
      ["2x3", "2 st för 6 kr", "2 stk. for 6 kr"],
      ["1x3 card", "3,00 € con carta", "3,00 Kč s kartou", "medlemspris 3 kr"],
      ["3", "3,00 zł/opak.", "3 kr/st", "3 Kč/ks"],
    ]
  ) {
    for (const wording of wordings) {
      const file = tsv(["name", "regular price", "deal"], ["A", "4", wording]);
      assertEquals(await badgesFrom(file, [{ name: "A" }]), [expected], wording);
    }
  }
});

Deno.test("other unknown prices that would make every badge wrong are refused too", async () => {
  for (
    const [file, option] of [
      ["name,price,zamani,discount\nA,4.00,5.00,20%\nB,3.00,,\n", "regularPriceColumn"],
      ["name,bei,punguzo\nA,2.50,1.99\nB,3.00,\n", "salePriceColumn"],
      ["name,punguzo,bei\nA,1.99,2.50\nB,,3.00\n", "salePriceColumn"],
      ["name,punguzo,bei\nA,1.99,2.50\nB,2.20,3.00\n", "regularPriceColumn"],
    ]
  ) {
    assertEquals((await refusalOf(file)).option, option, file);
    await build(file, { [option]: "none" });
  }
  assertEquals(await offersIn("name,mafuta,sukari\nA,3.5,2.1\nB,4.1,3.3\n"), ["A", "B"]);
});

Deno.test("old prices decide beside an empty sale column, and a flyer's rows with none are warned of", async () => {
  assertEquals(await offersIn("name,price,old price,sale\nA,2,3,\nB,2,,\n"), ["A 2 (3)"]);
  const flyer = `name,price,old price\n${"A,2,3\n".repeat(10)}`;
  assertEquals([await warningsOf(flyer), await warningsOf(`${flyer}B,2,\n`)], [[], [
    "1 no-old-price",
  ]]);
});

Deno.test("a product with no price of its own has a row for each of its offers", async () => {
  const offers = [{ chain: "North", price: 1 }, { chain: "South", price: 2 }];
  const file = JSON.stringify({ products: [{ name: "Milk", offers }] });
  assertEquals(await badgesFrom(file, [{ name: "Milk" }], { store: "South" }), ["2"]);
});

Deno.test("the option cents says whether bare figures are hundredths", async () => {
  const rows = [75, 169, 159, 99, 159, 79, 139, 149].map((price, i) => `P${i},${price}`);
  const file = `name,price\n${rows.join("\n")}`;
  assertEquals(await warningsOf(file), ["1 doubtful-price"]);
  assertEquals(await warningsOf(file, { cents: false }), []);
  assertEquals(
    await offersIn("name,price,was\nA,149,175\nB,$1.50,200\nC,99¢,120\n", { cents: true }),
    ["A 1.49 (1.75)", "B 1.5 (2)", "C 0.99 (1.2)"],
  );
});

/** The headers of a least quantity, a card price and an amount off; then a deal's words. */
const CONDITIONS = [
  "Minimum aantal;Ledenprijs;Kortingsbedrag;vanaf 3 stuks;2e gratis;met klantenkaart",
  "Quantità minima;Prezzo soci;Importo sconto;acquistando 3 pezzi;il secondo pezzo gratis;con carta",
  "Quantidade mínima;Preço clube;Valor do desconto;a partir de 3 unidades;2ª unidade grátis;com cartão",
  "Minimalna ilość;Cena z kartą;Kwota rabatu;przy zakupie 3;drugi gratis;z aplikacją",
  "Minimální množství;Klubová cena;Sleva v Kč;při koupi 3 ks;druhý kus zdarma;pro členy",
  "Minimalna količina;Cijena uz karticu;Iznos popusta;pri kupnji 3 kom;drugi gratis;uz karticu",
  "Minsta antal;Medlemspris;Rabattbelopp;vid köp av 3;köp 2 betala för 1;för medlemmar",
  "Minimum antal;Medlemspris;Rabatbeløb;ved køb af 3 stk;køb 2 betal for 1;kun for medlemmer",
  "Minste antall;Medlemspris;Rabattbeløp;ved kjøp av 3;kjøp 2 betal for 1;med medlemskort",
  "Minimum adet;Kartlı fiyat;İndirim tutarı;3 adet alımda;1 alana 1 bedava;kart ile",
  "最低購入数;会員価格;値引額;3個以上;2個目無料;会員限定",
].map((line) => line.split(";"));

Deno.test("each language's conditions keep a price from being promised to anyone", async () => {
  for (const [least, cardPrice, amountOff, ofThree, oneFree, withCard] of CONDITIONS) {
    for (
      const [headers, cells, badge] of [
        [["sale price", least], ["2", "3"], "3x2"],
        [[cardPrice], ["2"], "1x2 card"],
        [[amountOff], ["1"], "3"],
        [["x"], [oneFree], "2x2"],
        [["sale price", "x"], ["2", ofThree], "3x2"],
        [["sale price", "x"], ["2", withCard], "1x2 card"],
      ]
    ) {
      const file = tsv(["name", "price", ...headers], ["A", "4", ...cells]);
      assertEquals(await badgesFrom(file, [{ name: "A" }]), [badge], file);
    }
  }
});

Deno.test("a price by weight is known by each language's words", async () => {
  for (const words of ["pr. kg", "po kg", "ao kg", "al kg", "kg fiyatı"]) {
    const file = tsv(["name", "sale price", "x"], ["A", "2", words], ["B", "2", ""]);
    assertEquals(await badgesFrom(file, [{ name: "A" }]), ["1x2/kg"], words);
  }
});

Deno.test("an offer or prices within an item are known by another language's key", async () => {
  for (
    const item of [
      { Preis: 3, Aktion: { Aktionspreis: 2, GueltigBis: "2027-03-07" } },
      { precios: { precio_normal: 3, precio_oferta: 2 }, oferta: { fecha_fin: "2027-03-07" } },
    ]
  ) {
    const file = JSON.stringify([{ name: "A", ...item }]);
    assertEquals(await offersIn(file), ["A 2 (3) ..2027-03-08T00:00"], file);
  }
});

Deno.test("a header is read by its words, in any order, if each is known", async () => {
  for (
    const headers of [
      "Item;Cost;Std RSP;Promo RSP;Promo valid until",
      "Artikel;Netto-EK;Std. VK Brutto;Handzettelpreis;Angebot gilt bis",
      "LIBELLE_ETIQ;PA HT;PVC fond de rayon TTC;PV_PROMO;FIN_OP",
      "Texto cartel;P. coste;precio_publico;Oferta de la semana;F. fin",
      "Nazwa na etykiecie;Cena ew. netto;Cena det. brutto;Cena gazetkowa;Data koniec prom.",
      "Etikettekst;Indkøb;Salgspris inkl. moms;Kamp.pris;Kamp. slut",
      "ETİKET ADI;Alış;Satış Fiyatı 1 (KDV Dahil);İnsert Fiyatı;Kamp. Bit. Tarihi",
      "商品名;仕入;定番売価(税込);チラシ単価;掲示終了日",
    ]
  ) {
    const file = `${headers}\nA;1.10;3;2;2027-03-07\nB;1.10;3;;\n`;
    assertEquals(await offersIn(file), ["A 2 (3) ..2027-03-08T00:00"], headers);
  }
  for (const header of ["Ancien prix promo", "Promo price net", "Prix promo concurrent", "Flyer"]) {
    assertEquals(
      (await refusalOf(`name;price;${header}\nA;3.00;2.50\n`)).option,
      "salePriceColumn",
      header,
    );
  }
});

Deno.test("a sale price before tax gives way to one with it, or is warned of", async () => {
  const head = "name;Kampanjpris (exkl. moms)";
  assertEquals(await offersIn(`${head};Kampanjpris (inkl. moms)\nA;2;2.5\n`), ["A 2.5"]);
  assertEquals(await warningsOf(`${head}\nA;2\n`), ["1 doubtful-price"]);
});

Deno.test("an array of promotions is not passed over in any language", async () => {
  const promotion = { kampanjpris: 2, slutdatum: "2027-03-07" };
  const file = (...kampanjer: object[]) => JSON.stringify([{ namn: "A", pris: 3, kampanjer }]);
  assertEquals(await offersIn(file(promotion)), ["A 2 (3) ..2027-03-08T00:00"]);
  assertStringIncludes(String(await warningsOf(file(promotion, promotion))), "doubtful-price");
});

Deno.test("a comma under a Japanese header groups thousands", async () => {
  assertEquals(await offersIn('商品名,特売価格\n米,"3,866"\n'), ["米 3866"]);
});

Deno.test("a flag's header may name its two answers, and prices may stand under their kinds", async () => {
  assertEquals(await offersIn("Naam;Prijs;Actie J/N\nA;2;J\nB;2;N\n"), ["A 2"]);
  assertEquals(await offersIn("Ad;Fiyat;İndirimde mi\nA;2;E\nB;2;H\n"), ["A 2"]);
  const prezzi = { acquisto: 1, normale: 3, offerta: 2 };
  assertEquals(await offersIn(JSON.stringify([{ nome: "A", prezzi }])), ["A 2 (3)"]);
});

Deno.test("known words in a column that is no price, discount or date change nothing", async () => {
  for (
    const [header, cell] of [
      ["Promo Week", "2"],
      ["Aktionswoche", "KW 52"],
      ["Price Off Amount", "0.50"],
      ["% Sconto 1", "5"],
      ["Voor", "2"],
      ["Alt Price", "23.88"],
      ["Price for 1", "23.88"],
      ["Sale Start Week", "12"],
      ["Tot. Offerta", "29.90"],
    ]
  ) {
    const file = `Name;Price;On sale;${header}\nA;2.99;yes;${cell}\n`;
    assertEquals(await offersIn(file), ["A 2.99"], header);
  }
  assertEquals(await offersIn("Name;Price;Start\nA;2.99;46400.25\n"), [
    "A 2.99 2027-01-13T06:00..",
  ]);
  assertEquals(await offersIn("Barcode;Shelf name\n4006381333931;Dairy\n"), ["4006381333931"]);
});

Deno.test("a Japanese price with tax beats the plain one, also in brackets", async () => {
  assertEquals(await offersIn("name,price,tax_included_price\nA,128円,(税込138円)\n"), ["A 138"]);
});
