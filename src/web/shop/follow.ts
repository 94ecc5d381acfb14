import {
  type Client,
  type SearchParams,
  type SearchResult,
  ShelftagError,
} from "../../client/mod.ts";
import { systemClock } from "../../concurrency/clock.ts";
import { sleep } from "../../concurrency/wait.ts";

const FIRST_PAUSE_MS = 2000;
const LONGEST_PAUSE_MS = 15_000;

/**
 * Searches, then keeps the answer current until aborted. Without a feed it falls back on searching
 * again, so badges never sit on the screen unchecked. Rejects if a search fails.
 */
export async function follow(
  client: Client,
  query: SearchParams,
  signal: AbortSignal,
  show: (outcome: SearchResult | ShelftagError) => void,
): Promise<void> {
  for (let pauseMs = FIRST_PAUSE_MS;; pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS)) {
    const result = await client.search(query, { signal });
    signal.throwIfAborted();
    show(result);
    if (document.hidden) return;
    try {
      for await (const event of client.live(query, { signal })) {
        pauseMs = FIRST_PAUSE_MS;
        if (event.type === "result") show(event.result);
        if (event.type === "failure" && !event.problem.stale) {
          show(new ShelftagError(event.problem));
        }
      }
    } catch {
      await sleep(systemClock, pauseMs, signal);
    }
  }
}
