/** Work that has outlived its request, so that shutdown can wait for it. */
export class Background {
  readonly #pending = new Set<Promise<unknown>>();

  /** Returns a promise that settles with `work` and never rejects. */
  track(work: Promise<unknown>): Promise<unknown> {
    const tracked: Promise<unknown> = work.catch(() => {})
      .finally(() => this.#pending.delete(tracked));
    this.#pending.add(tracked);
    return tracked;
  }

  /** Waits for everything, and for whatever that starts in turn. */
  async drain(): Promise<void> {
    while (this.#pending.size > 0) await Promise.all(this.#pending);
  }
}
