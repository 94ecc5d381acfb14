import { type ChunkOptions, chunksOf, TooLargeError } from "../io/chunks.ts";
import { gunzip } from "../io/gunzip.ts";
import type { Exchange } from "./exchange.ts";
import { Problem } from "./problem.ts";

/** A client that sends nothing for this long is given up on. */
const SILENCE_MS = 30_000;

/** How to read the request's body. One that says it is too large is refused unread. */
export function bodyLimits({ context, call, service }: Exchange, maxBytes: number): ChunkOptions {
  if (Number(context.req.header("content-length")) > maxBytes) throw new TooLargeError(maxBytes);
  return { signal: call.signal, maxBytes, idle: { clock: service.clock, ms: SILENCE_MS } };
}

/** An uploaded file as it arrives, without its `Content-Encoding`. */
export function uploadedChunks(exchange: Exchange): AsyncIterable<Uint8Array> {
  const { context: { req }, service } = exchange;
  const chunks = chunksOf(req.raw.body, bodyLimits(exchange, service.platform.list.fileBytes));
  const encoding = req.header("content-encoding")?.trim().toLowerCase() || "identity";
  if (encoding === "identity") return chunks;
  if (encoding !== "gzip" && encoding !== "x-gzip") {
    throw new Problem(415, "bad-encoding", "The only Content-Encoding understood is gzip.");
  }
  const detail = "The body is marked as gzip, but is not gzip or is cut short.";
  return gunzip(chunks, () => new Problem(422, "bad-gzip", detail));
}
