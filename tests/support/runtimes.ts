import { startServer } from "./process.ts";
import { startWorkerd } from "./workerd.ts";

/** Each starts the service, as it is deployed, with the given settings. */
export const RUNTIMES = { Deno: startServer, workerd: startWorkerd };

export type Start = (
  settings?: Record<string, string>,
) => ReturnType<typeof startServer | typeof startWorkerd>;

/** One test for each runtime. */
export function testOnBoth(name: string, test: (start: Start) => Promise<void>) {
  for (const [runtime, start] of Object.entries(RUNTIMES)) {
    Deno.test(`${runtime}: ${name}`, () => test(start));
  }
}
