// The three steps of the grocer's page.
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { openAdmin } from "../support/admin_page.ts";
import { assertAccessible, NEEDS_BROWSER } from "../support/browser.ts";
import { startServer, tempDir } from "../support/process.ts";
import { until } from "../support/until.ts";
import { jsonCatalogAt, NEVER, pageOf, startUpstream } from "../support/upstream.ts";

const FOREIGN = `jina;punguzo;tangu;hadi
<b>Milk</b>;1,20;01/04/2020;03/04/2099
Tea;2,20;01/04/2020;03/04/2099
Rice;;;
`;

const shop = () => pageOf("<b>Milk</b>", "Tea", "Rice", "Green Tea 500g");

Deno.test("the grocer's page reads a file", NEEDS_BROWSER, async (t) => {
  await using upstream = startUpstream(shop);
  await using service = await startServer(jsonCatalogAt(upstream));
  await service.publish("Rice\n");
  await using admin = await openAdmin(service);
  const { page, press, drop, shows, textOf } = admin;
  const pick = (header: string, role: string) => admin.choose(`What “${header}” holds`, role);
  const roleOf = (header: string) => page.getByLabel(`What “${header}” holds`).inputValue();
  const settled = () => page.locator("#check:not(.busy)").waitFor();

  await t.step("a wrong token is refused, and the right one lets in", async () => {
    await admin.signIn("wrong");
    await shows("#sign-in", "The admin token is wrong");
    await assertAccessible(page);
    await admin.signIn();
  });

  await t.step("a large file that is refused at its start still shows its rows", async () => {
    await drop(`jina;bei\n${"Mlijeko;1,20\n".repeat(2_000_000)}`);
    await shows("#refusal", "Which column holds the product names?");
    await shows("#columns", "Mlijeko 1,20");
    assert(!/`|Column\b|=/.test(await textOf("#refusal")));
    assertEquals(await page.getByLabel("Encoding").isVisible(), false);
    await assertAccessible(page);
  });

  await t.step(
    "roles are picked above the columns, and a question is answered in place",
    async () => {
      await drop(FOREIGN);
      await pick("jina", "Name");
      await settled();
      await pick("punguzo", "Sale price");
      await settled();
      await pick("tangu", "Start date");
      await pick("hadi", "End date");
      await shows("#refusal", "the day or the month?");
      await press("Day first");
      await shows("#summary", "2 offers run now 1 row is not on sale");
      await shows("#summary", "<b>Milk</b> 1.20 For Sale Ends Fri, Apr 3, 2099");
      await shows("#audit", "2 of 2 offers find their product");
      assertEquals(await service.onSale(["Tea", "Rice"]), ["Rice"]);
      await assertAccessible(page);
      await press("Publish to “default”");
      await shows("#published", "is live with 2 offers");
      assertEquals(await service.onSale(["Tea", "Rice"]), ["Tea"]);
    },
  );

  await t.step("next week's file is read as last time, and a choice can be undone", async () => {
    await drop(FOREIGN.replace("Rice;;;", "Rice;0,90;;"));
    await shows("#check", "choices you made last time");
    await shows("#summary", "3 offers run now");
    await pick("hadi", "Not used");
    await shows("#warnings", "Some dates are not used");
    assertEquals(await roleOf("jina"), "name");
    await press("Start afresh");
    await shows("#check", "Which column holds the product names?");
  });

  await t.step("a file with no headings is read in two presses, and loses no row", async () => {
    await drop("Green Tea,1.20\nBrown Rice,2.00\nWhole Milk,3.00\n");
    await shows("#refusal", "yes or no. The first row is a product");
    await press("The first row is a product");
    await press("Use “Column 1” as Name, “Column 2” as Price");
    await shows("#summary", "3 offers run now");
  });

  await t.step("a role passed with the arrow keys leaves no trace", async () => {
    await drop("name,note,sale price\nTea,x,1.00\nRice,y,\n");
    await shows("#summary", "1 offer runs now");
    await page.getByLabel("What “note” holds").focus();
    for (const [key, role] of [["ArrowDown", ""], ["ArrowUp", "name"]]) {
      await page.keyboard.press(key);
      await until(async () => await roleOf("name") === role);
      await settled();
    }
  });

  await t.step("warnings are grouped and counted, with what settles them", async () => {
    const bad = "Jam,ask,North\n".repeat(60);
    await drop(`name,sale price,location\n${"Tea,1.00,North\nTea,1.00,South\n".repeat(40)}${bad}`);
    await shows("#warnings", "the price cannot be read 60 rows");
    await shows("#summary", "names 2 stores");
    assert(!(await page.locator("#warnings").textContent())!.includes("`"));
    await assertAccessible(page);
    await press("Those are not stores");
    await until(async () => await roleOf("location") === "");
  });

  await t.step("misses are explained, and download as text", async () => {
    await drop("name,sale price\nTea,1.00\nRice,9.00\nGreen Tea,1.00\n=1+1,1.00\n");
    await shows("#audit", "1 of 4 offers finds its product");
    await shows("#audit", "Rice The sale price is above the shop’s own price");
    await shows("#audit", "Green Tea 500g");
    await assertAccessible(page);
    const [name, text] = await admin.download("Download the misses");
    assertEquals(name, "default-misses.csv");
    assertStringIncludes(text, `"5","'=1+1",`);
  });

  await t.step("a look-up shows its progress and stops, and says when it is a sample", async () => {
    let answers = 3;
    upstream.answer = () => answers-- > 0 ? shop() : NEVER;
    await drop(Array.from({ length: 300 }, (_, i) => `Product ${i}\n`).join(""));
    await shows("#audit", " of 100");
    await press("Stop");
    await until(() => upstream.calls.at(-1)!.wasAborted);
    upstream.answer = shop;
    await press("Look them up");
    await shows("#audit", "0 of 100 offers find their product in the shop. This is a sample");
  });

  await t.step("a file that finds no product needs a second yes", async () => {
    await press("Publish to");
    await shows("#confirm", "none finds its product");
    await press("No, go back");
  });

  await t.step("a failed catalogue fails the look-up, and the file can be published", async () => {
    upstream.answer = () => new Response("", { status: 500 });
    await drop("Jam\nHam\n");
    await shows("#audit", "could not be looked up");
    await press("Publish to");
    await shows("#published", "is live with 2 offers");
  });

  await t.step("a file that was saved again after its check is asked for again", async () => {
    using folder = tempDir();
    const path = `${folder.path}/week.txt`;
    Deno.writeTextFileSync(path, "Jam\nHam\n");
    await page.locator("#file").setInputFiles(path);
    await shows("#audit", "could not be looked up");
    Deno.writeTextFileSync(path, "Oil\n");
    Deno.utimeSync(path, 0, Date.now() / 1000 + 60);
    await press("Publish to");
    await shows("#publish-error", "Drop it here again");
  });
});

Deno.test("the grocer's page guards this week's badges", NEEDS_BROWSER, async (t) => {
  await using upstream = startUpstream(shop);
  const zone = { SHELFTAG_TIME_ZONE: "Europe/Paris" };
  await using service = await startServer({ ...jsonCatalogAt(upstream), ...zone });
  await service.publish("Rice\nJam\nHam\n");
  await using admin = await openAdmin(service, { timezoneId: "America/Chicago" });
  const { page, press, drop, shows } = admin;
  const status = async () => (await service.admin("GET", "/default")).body;
  const startingOn = (day: string) => `name,start\nTea,${day}\nRice,${day}\n`;
  await admin.signIn();

  await t.step("a file that has not started is offered its date, in the list's zone", async () => {
    await drop(startingOn("2099-07-06"), "july.csv");
    await shows("#summary", "No offer runs yet. The first starts Mon, Jul 6, 2099.");
    assertEquals(await page.getByLabel("Goes live (Paris time)").inputValue(), "2099-07-06T00:00");
    await assertAccessible(page);
    await press("Schedule for “default”");
    await shows("#lists", "From Mon, Jul 6, 2099: 2 offers from july.csv");
    assertEquals((await status()).scheduled.liveAt, "2099-07-05T22:00:00.000Z");
    assertEquals(await service.onSale(["Jam"]), ["Jam"]);
  });

  await t.step("an answer for a day after the change is from the scheduled file", async () => {
    await page.getByLabel("Search the shop for").fill("tea");
    await page.getByLabel("On (empty for now)").fill("2099-07-07");
    await press("Search");
    await shows("#ask-status", "Badged Tue, Jul 7, 2099");
    await shows("#ask-answers", "For Sale");
  });

  await t.step("it says what a second schedule replaces, and takes no past date", async () => {
    await drop(startingOn("2099-08-03"));
    await shows("#outcome", "This replaces “july.csv”, scheduled for Mon, Jul 6, 2099.");
    await page.getByLabel("Goes live").fill("2020-01-01T00:00");
    await shows("#outcome", "still to come");
  });

  await t.step("losing most of the live offers needs a second yes", async () => {
    await page.getByRole("radio", { name: "Now" }).check();
    await press("Publish to");
    await shows("#confirm", "The live list has 3 offers running now. This file has none.");
    await assertAccessible(page);
    await page.keyboard.press("Escape");
    await drop("Tea\n");
    await shows("#outcome", "1 offer ");
    await press("Publish to");
    await shows("#confirm", "The live list has 3 offers running now. This file has only 1.");
    await press("Yes, publish it");
    await shows("#published", "is live with 1 offer");
  });

  await t.step("a schedule is cancelled", async () => {
    await press("Cancel schedule");
    await press("Yes, drop it");
    await shows("#lists-status", "Nothing is scheduled");
    assertEquals((await status()).scheduled, null);
  });
});
