import type { Clock } from "./clock.ts";
import { sleep } from "./wait.ts";

export interface RetryOptions {
  clock: Clock;
  signal: AbortSignal;
  attempts: number;
  /** The first backoff. Each later one doubles, and each is jittered down by up to a half. */
  backoffMs: number;
  /** No attempt starts at or after this instant. */
  giveUpAt: number;
  /** The least wait that `error` asks for, or null if trying again cannot help. */
  waitAfter: (error: unknown) => number | null;
}

/** Tries `attempt` until it succeeds. Throws its last error, or the signal's reason. */
export async function retry<T>(attempt: () => Promise<T>, options: RetryOptions): Promise<T> {
  const { clock, signal } = options;
  for (let tried = 1;; tried++) {
    try {
      return await attempt();
    } catch (error) {
      signal.throwIfAborted();
      const asked = options.waitAfter(error);
      if (asked === null || tried >= options.attempts) throw error;
      const wait = asked + options.backoffMs * 2 ** (tried - 1) * (1 - Math.random() / 2);
      if (clock.now() + wait >= options.giveUpAt) throw error;
      await sleep(clock, wait, signal);
    }
  }
}
