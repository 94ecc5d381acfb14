export const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

/** Waits for real I/O to make `condition` true. The limit is there to end a hang, not to time it. */
export async function until<T>(condition: () => T | Promise<T>, what = String(condition)) {
  for (const giveUpAt = Date.now() + 30_000; Date.now() < giveUpAt; await pause(5)) {
    const value = await condition();
    if (value) return value as NonNullable<T>;
  }
  throw new Error(`never happened: ${what}`);
}
