import { Buffer } from "node:buffer";
import { assertEquals, assertStringIncludes } from "@std/assert";
import { TOKEN } from "../support/api.ts";
import { assertAccessible, NEEDS_BROWSER, openBrowser } from "../support/browser.ts";
import { startServer } from "../support/process.ts";
import { until } from "../support/until.ts";

const FILE = `naziv;ean;akcija;od;do
<b>Mlijeko</b>;4006381333931;1,20;01/04/2099;03/04/2099
Kruh;;;;
Sir;;ask;;
`;

Deno.test("the grocer's page", NEEDS_BROWSER, async (t) => {
  await using service = await startServer();
  await service.publish("Old offer\nAnother\n");
  await using browser = await openBrowser();
  const { page } = browser;
  const button = (name: string) => page.getByRole("button", { name });
  const upload = (text: string) =>
    page.locator("#file").setInputFiles({
      name: "week.csv",
      mimeType: "text/csv",
      buffer: Buffer.from(text),
    });
  const choose = (label: string, value: string) =>
    page.getByRole("combobox", { name: label, exact: true }).selectOption(value);

  await t.step("a wrong token is refused, and the right one lets in", async () => {
    await page.goto(`${service.url}/admin`);
    await page.getByLabel("Admin token").fill("wrong");
    await page.keyboard.press("Enter");
    await page.getByText("The admin token is wrong").waitFor();
    await assertAccessible(page);
    await page.getByLabel("Admin token").fill(TOKEN);
    await page.keyboard.press("Enter");
    await page.getByText("2 offers").waitFor();
  });

  await t.step("a large file that is refused at its start still shows why", async () => {
    await upload(`naziv;cijena\n${"Mlijeko;1,20\n".repeat(2_000_000)}`);
    await page.getByText("no column is known to hold product names").waitFor();
    await assertAccessible(page);
  });

  await t.step("columns and date order are fixed by hand, after a 422 too", async () => {
    await upload(FILE);
    await page.getByText("2 of 3 rows cannot be read").waitFor();
    await choose("Name column", "naziv");
    await choose("Sale price column", "akcija");
    await choose("Start date column", "od");
    await choose("End date column", "do");
    await page.getByText("has the day or the month first").waitFor();
    await choose("Date order", "dmy");
    await button("Publish to").waitFor();
    const review = (await page.locator("#review").innerText()).replace(/\s+/g, " ");
    for (
      const part of [
        "This file 3 1 1 Live now 2 2 0",
        'Line 4: "ask"',
        "<b>Mlijeko</b> 4006381333931 Starts later 1.20",
        "Apr 3, 2099",
      ]
    ) {
      assertStringIncludes(review, part);
    }
    assertEquals(await service.onSale(["Old offer"]), ["Old offer"]);
    await assertAccessible(page);
  });

  await t.step(
    "publishing makes it live, and the box says why a product is or is not badged",
    async () => {
      await button("Publish to").click();
      await page.getByText("is live with 1 offer").waitFor();
      for (
        const [name, barcode, date, answer] of [
          ["<b>Mlijeko</b>", "", "2099-04-02", "Yes: matched by name, at 1.20"],
          ["<b>Mlijeko</b>", "", "", "No: not started"],
          ["", "4006381333931", "2099-04-04", "No: ended"],
          ["<b>Mlijeko</b>", "12345670", "2099-04-02", "No: barcode differs"],
          ["Kruh", "", "", "No: not listed"],
        ]
      ) {
        await page.getByLabel("Product name").fill(name);
        await page.getByLabel("Product barcode").fill(barcode);
        await page.getByLabel("On date").fill(date);
        await button("Check").click();
        await page.getByText(answer).waitFor();
      }
    },
  );

  await t.step("the file downloads, and the list rolls back", async () => {
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      button("Download default").click(),
    ]);
    assertEquals([download.suggestedFilename(), Deno.readTextFileSync(await download.path())], [
      "default.csv",
      FILE,
    ]);
    await button("Roll back default").click();
    await until(async () => (await service.onSale(["Old offer"])).length);
  });
});
