import type { Subscription } from "../search/feeds.ts";
import type { FeedEvent } from "../search/mailbox.ts";
import type { Exchange } from "./exchange.ts";

const encoder = new TextEncoder();

export const EVENT_STREAM_HEADERS = {
  "content-type": "text/event-stream",
  "cache-control": "no-store, no-transform",
  "x-accel-buffering": "no",
};

/**
 * A subscription as server-sent events. An event is taken only when the socket wants one, so nothing
 * queues behind a slow reader.
 */
export function eventStream(
  subscription: Subscription,
  exchange: Exchange,
): ReadableStream<Uint8Array> {
  let isCancelled = false;
  return new ReadableStream({
    start(controller) {
      controller.enqueue(encoder.encode("event: loading\nretry: 2000\ndata: {}\n\n"));
    },
    async pull(controller) {
      const event = await subscription.next();
      if (isCancelled) return;
      if (event === "end") controller.close();
      else controller.enqueue(encoder.encode(frame(event, exchange)));
    },
    cancel() {
      isCancelled = true;
      subscription.close();
    },
  }, { highWaterMark: 0 });
}

function frame(event: FeedEvent | "heartbeat", exchange: Exchange): string {
  if (event === "heartbeat") return ": heartbeat\n\n";
  if (event.type === "result") return `event: result\ndata: ${event.answer.body}\n\n`;
  const problem = exchange.report(event.failure).toDocument(exchange.id);
  return `event: failure\ndata: ${JSON.stringify({ ...problem, stale: event.isStale })}\n\n`;
}
