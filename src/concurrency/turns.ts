/** Ends this round of the event loop. `setImmediate`, where there is one, skips a timer's millisecond. */
export function breathe(): Promise<void> {
  const { setImmediate = setTimeout } = globalThis as { setImmediate?: (run: () => void) => void };
  return new Promise((resolve) => setImmediate(resolve));
}

/** While it is kept busy, Deno looks at its sockets only once in this many rounds of its loop. */
const ROUNDS_TO_A_LOOK = "Deno" in globalThis ? 61 : 1;
const MS_TO_A_LOOK = 8;
let gaveWayAt = 0;

/**
 * Lets other requests in, between turns of long work: the longer the turn, the more rounds it skips.
 * An empty round takes microseconds, where a timer would take two milliseconds.
 */
export async function giveWay(): Promise<void> {
  let rounds = ROUNDS_TO_A_LOOK * Math.min(1, (performance.now() - gaveWayAt) / MS_TO_A_LOOK);
  do await breathe(); while (--rounds > 0);
  gaveWayAt = performance.now();
}
