import type { Clock } from "../../src/concurrency/clock.ts";

/** Lets every promise that is ready run. */
export const settle = () => new Promise((resolve) => setImmediate(resolve));

export class FakeClock implements Clock {
  #now: number;
  #timers = new Set<{ at: number; callback: () => void }>();

  constructor(start = "2026-03-10T12:00:00Z") {
    this.#now = Date.parse(start);
  }

  now() {
    return this.#now;
  }

  after(ms: number, callback: () => void) {
    const timer = { at: this.#now + ms, callback };
    this.#timers.add(timer);
    return () => void this.#timers.delete(timer);
  }

  get pendingTimers() {
    return this.#timers.size;
  }

  /** Moves time on, firing timers in order and letting promises run after each. */
  async tick(ms: number) {
    const end = this.#now + ms;
    for (;;) {
      await settle();
      const [next] = [...this.#timers].filter(({ at }) => at <= end).sort((a, b) => a.at - b.at);
      if (!next) break;
      this.#timers.delete(next);
      this.#now = Math.max(this.#now, next.at);
      next.callback();
    }
    this.#now = end;
  }

  /** Moves the wall clock alone, as a time correction does: timers keep their remaining wait. */
  jump(ms: number) {
    this.#now += ms;
    for (const timer of this.#timers) timer.at += ms;
  }
}
