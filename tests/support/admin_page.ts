// The grocer's page as a manager uses it.
import { Buffer } from "node:buffer";
import { TOKEN } from "./api.ts";
import { openBrowser } from "./browser.ts";
import { until } from "./until.ts";

export async function openAdmin(service: { url: string }, options = {}) {
  const browser = await openBrowser(options);
  const { page } = browser;
  const textOf = async (selector: string) =>
    (await page.locator(selector).innerText()).replace(/\s+/g, " ");
  const admin = {
    ...browser,
    textOf,
    async signIn(token = TOKEN) {
      await page.goto(`${service.url}/admin`);
      await page.getByLabel("Admin token").fill(token);
      await page.keyboard.press("Enter");
      if (token === TOKEN) await page.locator("#desk").waitFor();
    },
    press: (name: string) => page.getByRole("button", { name }).click(),
    choose: (name: string, label: string) =>
      page.getByRole("combobox", { name, exact: true }).selectOption({ label }),
    async drop(text: string, name = "week.csv") {
      // A dialog says that it has closed a frame later, and until then the page takes no file.
      await page.locator("#steps:enabled").waitFor();
      const file = { name, mimeType: "text/csv", buffer: Buffer.from(text) };
      await page.locator("#file").setInputFiles(file);
    },
    async shows(selector: string, part: string) {
      let seen = "";
      await until(async () => (seen = await textOf(selector)).includes(part)).catch(() => {
        throw new Error(`${selector} does not show "${part}" but "${seen}"`);
      });
    },
    /** The name and text of the file that a button saves. */
    async download(button: string) {
      const [file] = await Promise.all([page.waitForEvent("download"), admin.press(button)]);
      return [file.suggestedFilename(), Deno.readTextFileSync(await file.path())];
    },
  };
  return admin;
}
