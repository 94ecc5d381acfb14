import type { Answer } from "./answer.ts";
import type { FeedState } from "./poller.ts";

export type FeedEvent =
  | { type: "result"; answer: Answer }
  /** `isStale`: the last result still stands, and its badges are kept current. */
  | { type: "failure"; failure: unknown; isStale: boolean };

/**
 * One listener's place in a feed. It holds the newest state and what was last told, and no queue, so
 * a slow reader costs nothing and skips straight to the present.
 */
export class Mailbox {
  #state: FeedState = {};
  #toldResult: string | undefined;
  #toldFailure: string | undefined;

  put(state: FeedState): void {
    this.#state = state;
  }

  /** The next thing the listener does not know yet. */
  take(): FeedEvent | undefined {
    const { answer, failure, isRetrying } = this.#state;
    const hasRecovered = this.#toldFailure !== undefined && failure === undefined;
    if (answer && (answer.contentTag !== this.#toldResult || hasRecovered)) {
      [this.#toldResult, this.#toldFailure] = [answer.contentTag, undefined];
      return { type: "result", answer };
    }
    if (failure === undefined || isRetrying) return undefined;
    const isStale = answer !== undefined;
    const story = `${isStale} ${failure} ${failure instanceof Error ? failure.cause : ""}`;
    if (story === this.#toldFailure) return undefined;
    this.#toldFailure = story;
    if (!isStale) this.#toldResult = undefined;
    return { type: "failure", failure, isStale };
  }
}
