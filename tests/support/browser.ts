// Real Chromium, from CHROME_PATH or PATH.
import { assertEquals } from "@std/assert";
import axe from "npm:axe-core@4.14.1";
import { chromium, type Page } from "npm:playwright-core@1.66.1";
import { unavailable } from "./skip.ts";

const executablePath = Deno.env.get("CHROME_PATH") ?? Deno.env.get("PATH")!.split(":")
  .flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => `${folder}/${name}`)
  )
  .find((path) => {
    try {
      return Deno.statSync(path).isFile;
    } catch {
      return false;
    }
  });

export const NEEDS_BROWSER = { ignore: unavailable(!executablePath, "Chromium") };

/** Disposing of it fails the test if the page threw or broke its content security policy. */
export async function openBrowser(options = {}) {
  const browser = await chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic"],
  });
  const page = await browser.newPage({ locale: "en-US", timezoneId: "UTC", ...options });
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "console",
    (message) => /Content Security|Trusted/.test(message.text()) && faults.push(message.text()),
  );
  return {
    page,
    async [Symbol.asyncDispose]() {
      await browser.close();
      assertEquals(faults, []);
    },
  };
}

/** No axe violation and no sideways scrolling, light on a desktop and dark on a phone. */
export async function assertAccessible(page: Page) {
  await page.evaluate(axe.source);
  for (const [colorScheme, width] of [["dark", 340], ["light", 1280]] as const) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    const { violations } = await page.evaluate("axe.run({ preload: false })") as axe.AxeResults;
    assertEquals(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), []);
    assertEquals(await page.evaluate("document.documentElement.scrollWidth"), width);
  }
}
