import type { Clock } from "../concurrency/clock.ts";
import { CatalogError } from "./catalog.ts";

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

export interface RateLimit {
  calls: number;
  perMs: number;
}

/** Keeps this instance within a vendor's limits, over every window and not just on average. */
export class Ration {
  readonly #clock: Clock;
  readonly #windows: (RateLimit & { spentAt: number[] })[];

  constructor(clock: Clock, limits: readonly RateLimit[]) {
    this.#clock = clock;
    this.#windows = limits.map((limit) => ({ ...limit, spentAt: [] }));
  }

  /** Counts one call, or throws if it would be one too many. */
  spend(): void {
    const now = this.#clock.now();
    for (const { calls, perMs, spentAt } of this.#windows) {
      while (spentAt[0] <= now - perMs) spentAt.shift();
      if (spentAt.length < calls) continue;
      const retryAfterMs = spentAt[0] + perMs - now;
      throw new CatalogError("rationed", "its rate limit is spent", { retryAfterMs });
    }
    for (const { spentAt } of this.#windows) spentAt.push(now);
  }
}
