import type { Clock } from "./clock.ts";
import { abortable } from "./wait.ts";

export class OverloadedError extends Error {
  override name = "OverloadedError";
}

export interface LimiterOptions {
  clock: Clock;
  /** What is being counted, in the plural, for the refusal's message. */
  what: string;
  running: number;
  queued: number;
  /** A place is taken back after this long: a killed Workers request never releases its own. */
  leaseMs: number;
}

interface Ticket {
  admit: () => void;
  lapsesAt: number;
}

/** Bounds how much runs at once and how much may wait. Beyond both, callers are refused. */
export class Limiter {
  readonly #running = new Set<Ticket>();
  readonly #queue = new Set<Ticket>();
  readonly #options: LimiterOptions;

  constructor(options: LimiterOptions) {
    this.#options = options;
  }

  /** Waits for a place and returns the function that gives it back. */
  async acquire(signal: AbortSignal): Promise<() => void> {
    const { running, queued, what } = this.#options;
    if (this.#running.size >= running) this.#reclaim();
    if (this.#running.size + this.#queue.size >= running + queued) {
      throw new OverloadedError(`Too many ${what} at once (the limit is ${running}).`);
    }
    const { promise, resolve } = Promise.withResolvers<void>();
    const ticket: Ticket = { admit: resolve, lapsesAt: Infinity };
    const release = (): void => {
      this.#queue.delete(ticket);
      this.#running.delete(ticket);
      this.#admit();
    };
    this.#queue.add(ticket);
    this.#admit();
    try {
      await abortable(promise, signal);
    } catch (error) {
      release();
      throw error;
    }
    return release;
  }

  async run<T>(signal: AbortSignal, job: () => Promise<T>): Promise<T> {
    const release = await this.acquire(signal);
    try {
      return await job();
    } finally {
      release();
    }
  }

  #admit(): void {
    for (const ticket of this.#queue) {
      if (this.#running.size >= this.#options.running) return;
      this.#queue.delete(ticket);
      this.#running.add(ticket);
      ticket.lapsesAt = this.#options.clock.now() + this.#options.leaseMs;
      ticket.admit();
    }
  }

  #reclaim(): void {
    const now = this.#options.clock.now();
    for (const ticket of this.#running) if (ticket.lapsesAt <= now) this.#running.delete(ticket);
    this.#admit();
  }
}
