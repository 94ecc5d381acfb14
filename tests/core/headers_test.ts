import { assertEquals, assertObjectMatch } from "@std/assert";
import { build } from "../support/core.ts";
import { offersIn, refusalOf } from "../support/reading.ts";

Deno.test("a header may be padded, and its words turned about", async () => {
  for (
    const header of [
      "product_title,product_original_price,product_price",
      "post_title,meta:_regular_price,meta:price",
      "product_name_en,item_old_price_text,item_price_text",
      "name,formattedWasPrice,formattedPrice",
      "name,price.was.value,price.now.value",
      "name,price_slashed,online_price",
      "productos_descripcion,productos_precio_lista,precio_internet",
      "namn,pris_tidigare,pris_aktuellt",
      "name,previous_unit_price,unit_price",
      "name,price_info.old_unit_price,price_info.unit_price",
      "produto,preco_de,preco_por",
    ]
  ) {
    assertEquals(await offersIn(`${header}\nA,2.50,1.90\nB,,3.20\n`), ["A 1.9 (2.5)"], header);
  }
});

Deno.test("a loose reading of a header gives way, and is not made of a doubtful one", async () => {
  const columnsOf = async (header) => (await build(`${header}\n`)).report.readAs.columns;
  const plain = { name: "name", price: "price" };
  for (
    const other of [
      "name_en",
      "price_text",
      "price_discount",
      "original_text",
      "product_from",
      "old_unit_price",
    ]
  ) {
    assertEquals(await columnsOf(`${other},name,price`), plain, other);
  }
});

Deno.test("a second plain price that is lower is refused like an unknown one", async () => {
  assertObjectMatch(await refusalOf("name,price,online price\nA,2.50,1.90\nB,3.20,3.20\n"), {
    option: "salePriceColumn",
  });
});

Deno.test("a loosely read price is none if its cells have no figures", async () => {
  assertEquals(await offersIn("name,price,price_reduced\nA,2,true\nB,3,false\n"), ["A 2"]);
  assertEquals(await offersIn("name,price,old_price_text\nA,2,see shelf\n"), ["A 2"]);
});
