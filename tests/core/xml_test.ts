import { assertEquals, assertObjectMatch, assertStringIncludes } from "@std/assert";
import { build, inChunks, utf8 } from "../support/core.ts";
import { encodeAs } from "../support/encodings.ts";
import { badgesFrom, offersIn, refusalOf, warningsOf } from "../support/reading.ts";

const item = (name: string, price: number | string) =>
  `<Item><Name>${name}</Name><SalePrice>${price}</SalePrice></Item>`;
const G = 'xmlns:g="http://base.google.com/ns/1.0"';
const HONEY =
  `<title><![CDATA[Honey]]></title><description><![CDATA[<div><p>Raw</p></div>]]></description>
<g:gtin>4006381333931</g:gtin><g:price>4.00 EUR</g:price><g:sale_price>3.00 EUR</g:sale_price>
<g:shipping><g:price>5.00 EUR</g:price></g:shipping>`;
const JAM = "<g:title>Jam</g:title><g:price>2.00 EUR</g:price>";
const rss = (items: string) =>
  `<?xml version="1.0"?><rss version="2.0" ${G}><channel><title>Shop</title>
<image><title>Logo</title></image>${items}</channel></rss>`;
const atom = (entries: string) =>
  `<feed xmlns="http://www.w3.org/2005/Atom" ${G}><title type="text">Shop</title><link href="/"/>
<updated>2027-03-01T00:00:00Z</updated><author><name>Ann</name></author>${entries}</feed>`;

Deno.test("items are elements or attributes, under any names", async () => {
  for (
    const file of [
      `<Items>${item("Tea &amp; Mint", 1.5)}${item("Jam", "")}</Items>`,
      `<x><y>${item("Tea &#38; &#x4D;int", 1.5)}</y></x>`,
      `<!-- Week 9 --><!DOCTYPE x SYSTEM "x.dtd"><x n="1">${item("Tea <!-- x -->& Mint", 1.5)}</x>`,
      `<list><p name="Tea &amp; Mint" sale_price='1.5'/><p name="Jam"/></list>`,
      `<s:list xmlns:s="urn:s"><s:p s:sale_price="1.5"><s:name>Tea <![CDATA[&]]> Mint</s:name></s:p></s:list>`,
      `<items><item sale_price="1.5">Tea &amp; Mint</item></items>`,
      `<dump><row><field name="name">Tea &amp; Mint</field><field name="sale_price">1.5</field></row></dump>`,
      `<product><name lang="en">Tea &amp; Mint</name><name lang="de">Tee</name><price><sale>1.5</sale></price></product>`,
    ]
  ) {
    assertEquals(await offersIn(file), ["Tea & Mint 1.5"], file);
    assertEquals((await build(file)).report.readAs.format, "xml");
  }
  assertEquals(await offersIn("<items><item>Tea</item><item>Jam</item></items>"), ["Tea", "Jam"]);
});

Deno.test("Google's RSS and Atom feeds, also with nothing in them", async () => {
  for (const [feed, tag] of [[rss, "item"], [atom, "entry"]] as const) {
    const file = feed(`<${tag}>${HONEY}</${tag}><${tag}>${JAM}</${tag}>`);
    assertEquals(await offersIn(file), ["Honey 4006381333931 3 (4)"]);
    assertObjectMatch((await build(file)).report, { rows: 2, warnings: [] });
    assertEquals((await build(feed(""))).report.rows, 0);
  }
  assertEquals((await build("<Products>\n</Products>")).report.rows, 0);
});

Deno.test("a price list with unknown names is refused with its items' columns", async () => {
  const row = "<R><Nm>Tea</Nm><Pr>1</Pr></R>";
  const file = `<Root><Outlet7><Kind>X</Kind><L>${row}${row}</L></Outlet7></Root>`;
  assertObjectMatch(await refusalOf(file), { option: "nameColumn", columns: ["Nm", "Pr"] });
  assertEquals(await offersIn(file, { nameColumn: "Nm", salePriceColumn: "Pr" }), [
    "Tea 1",
    "Tea 1",
  ]);
});

Deno.test("stores, categories, their dates and variants are read as in JSON", async () => {
  const file = `<Chain><Stores>
<Store name="A"><Category name="Dry" valid_to="2027-03-01"><Items>${
    item("Rice", 1)
  }</Items></Category></Store>
<Store><Items>${item("Rice", 2)}${item("Tea", 3)}</Items><Name>B</Name></Store>
</Stores></Chain>`;
  const items = [{ name: "Rice" }, { name: "Dry" }];
  assertEquals(await badgesFrom(file, items, { store: "A" }), ["ended", "not-listed"]);
  assertEquals(await badgesFrom(file, items, { store: "B" }), ["2", "not-listed"]);
  for (
    const itemsPath of [
      "Chain.Stores.Store.1.Items.Item",
      "Stores.*.Items",
      "*.Store.1.Items.*",
    ]
  ) {
    assertEquals(await offersIn(file, { itemsPath }), ["Rice 2", "Tea 3"], itemsPath);
  }
  const variants = `<products><product><title>Oil</title><variants>
<variant><title>1 L</title><price>7</price><compare-at-price>9</compare-at-price></variant>
</variants></product></products>`;
  assertEquals(await badgesFrom(variants, [{ name: "Oil 1L" }]), ["7"]);
});

Deno.test("two prices, or a name with markup in it, cost the row and say so", async () => {
  const twice = item("Tea", "1</SalePrice><SalePrice>2");
  const file = `<Items>\n${twice}\n${item("Jam <b>light</b>", 1)}${
    item("Oil", 1).repeat(3)
  }</Items>`;
  assertEquals(await warningsOf(file), ["2 bad-price", "3 no-name"]);
});

Deno.test("the declared encoding is used, unless the file was saved again as Unicode", async () => {
  const file = (encoding: string) =>
    `<?xml version="1.0" encoding="${encoding}"?><Items>${item("Đuveč", 1)}</Items>`;
  for (
    const bytes of [
      encodeAs(file("windows-1250"), "windows-1250"),
      encodeAs(file("UTF-16"), "utf-16"),
      utf8(file("ISO-8859-2")),
      utf8(file("UTF-16")),
    ]
  ) assertEquals([await offersIn(bytes), await warningsOf(bytes)], [["Đuveč 1"], []]);
});

Deno.test("XML that is cut short anywhere is refused", async () => {
  const file = rss(`<item>${HONEY}</item>`);
  for (let length = 21; length < file.length; length++) {
    assertEquals((await refusalOf(file.slice(0, length))).code, "bad-xml", file.slice(0, length));
  }
});

Deno.test("what is damaged, unbounded or no list is refused by name", async () => {
  const tea = item("&tea;", 1);
  for (
    const [file, named] of [
      [`<!DOCTYPE a [<!ENTITY tea SYSTEM "tea.txt">]><a>${tea}</a>`, "entities"],
      [`<!DOCTYPE a [<!ENTITY t "t"><!ENTITY tea "&t;&t;">]><a>${tea}</a>`, "entities"],
      [`<list>\n<Item></list>`, "Line 2"],
      [`<list>${tea}</list><list/>`, "second root"],
      [`<list>${tea}</list>Fatal error`, "outside"],
      ["<list>".repeat(65) + "</list>", "64 levels"],
      [`<list>${item("x".repeat(2 ** 20), 1)}</list>`, "1 MiB"],
      [
        `<list>${item("Tea", `1</SalePrice>${"<x>1</x>".repeat(2 ** 18)}<SalePrice>`)}</list>`,
        "1 MiB",
      ],
      ["<Error><Code>AccessDenied</Code><Title>No</Title></Error>", "XML holds no list"],
      ['<?xml version="1.0"?><html><body><p>Sign in</p></body></html>', "HTML"],
    ]
  ) assertStringIncludes((await refusalOf(file)).detail, named);
});

Deno.test("a large file reads the same in any chunks", async () => {
  const items = Array.from(
    { length: 40_000 },
    (_, i) => item(`\ufeffTée &amp;\r\n${i}`, 1) + "\r\n",
  );
  const file = utf8(`<Chain><Store><Items>${items.join("")}</Items><Name>A</Name></Store></Chain>`);
  const { report, shards } = await build(file);
  assertObjectMatch(report, { offers: 40_000, stores: 1, preview: [{ store: "A" }] });
  for (const size of [61, 70_001]) {
    const cut = await build(inChunks(file, () => size));
    assertEquals([cut.report, cut.shards], [report, shards]);
  }
});

Deno.test("WordPress's export: prices and dates are in a post's meta", async () => {
  const post = (title, status, meta) => {
    const pairs = Object.entries(meta).map(([key, value]) =>
      `<wp:postmeta><wp:meta_key>${key}</wp:meta_key>` +
      `<wp:meta_value><![CDATA[${value}]]></wp:meta_value></wp:postmeta>`
    );
    return `<item><title>${title}</title><wp:status>${status}</wp:status>${pairs.join("")}</item>`;
  };
  const prices = { _regular_price: "2.50", _sale_price: "1.90", _price: "1.90", _weight: "2" };
  const dates = { _sale_price_dates_from: 1803859200, _sale_price_dates_to: 1804463999 };
  const posts = [
    post("logo.png", "inherit", { _wp_attached_file: "logo.png" }),
    post("Milk", "publish", { ...prices, ...dates }),
    post("Bread", "publish", { _regular_price: "3.20", _price: "3.20" }),
    post("Jam", "draft", prices),
    post("Tea", "publish", { _sale_price: "field_5f3a" }),
    post("Ham", "publish", { ...prices, members_only: "yes" }),
  ];
  assertEquals(await offersIn(rss(posts.join(""))), [
    "Milk 1.9 (2.5) 2027-03-01T00:00..2027-03-07T23:59",
    "Ham (2.5)",
  ]);
  assertEquals((await build(rss(posts.join("")))).report.skipped, 0);
});

Deno.test("PrestaShop's web service gives a name in each language, and no price to promise", async () => {
  const product = (name: string, flag: number) =>
    `<product><id_tax_rules_group>1</id_tax_rules_group><on_sale>${flag}</on_sale>
     <price>2.075000</price><name><language id="1"><![CDATA[${name}]]></language>
     <language id="2">Autre</language></name></product>`;
  const xml = `<prestashop><products>${product("Milk", 1)}${
    product("Tea", 0)
  }</products></prestashop>`;
  assertEquals(await offersIn(xml), ["Milk"]);
  const name = [{ id: "1", value: "Milk" }, { id: "2", value: "Lait" }];
  const json = JSON.stringify([{ id_tax_rules_group: "1", on_sale: "1", price: "2.075000", name }]);
  assertEquals(await offersIn(json), ["Milk"]);
  assertEquals(await offersIn(json, { priceColumn: "price" }), ["Milk 2.075"]);
  assertEquals(await offersIn('<items><item><name language="en">Milk</name></item></items>'), [
    "Milk",
  ]);
});

Deno.test("variants are known by their key in any language", async () => {
  for (const [all, one] of [["UrunSecenek", "Secenek"], ["Varianten", "Variante"]]) {
    const product = (name: string, sale: number) =>
      `<product><name>${name}</name><${all}><${one}><price>3</price>
       <sale_price>${sale}</sale_price></${one}></${all}></product>`;
    const xml = `<products>${product("Milk", 2)}${product("Tea", 0)}</products>`;
    assertEquals(await offersIn(xml), ["Milk 2 (3)"], all);
  }
});

Deno.test("a price may be typed in any language, and a name may have escaped spaces", async () => {
  const prices =
    '<Pris typ="Inköp">1</Pris><Pris typ="Normal">3</Pris><Pris typ="Kampanj">2</Pris>';
  const typed = `<Varor><Vara><Namn>A</Namn>${prices}</Vara></Varor>`;
  const escaped =
    "<Set><Row><Name>A</Name><Was>3</Was><Sale_x0020_price>2</Sale_x0020_price></Row></Set>";
  for (const file of [typed, escaped]) assertEquals(await offersIn(file), ["A 2 (3)"]);
});
