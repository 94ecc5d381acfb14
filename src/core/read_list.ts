import { giveWay } from "../concurrency/turns.ts";
import { type Chunks, pieces } from "../io/chunks.ts";
import bindings, { type Bindings } from "./pkg/reader.js";
import { RefusedError } from "./refusal.ts";

/** `Limits` in core-rs/reader/src/options.rs. */
export interface ReadLimits {
  /** After gunzipping or unzipping. */
  fileBytes: number;
  /** An xlsx file's parts once inflated. A workbook or a zip file may be a quarter of this. */
  workbookBytes: number;
  offers: number;
  indexBytes: number;
  /** For building the index. Without it, half as much again as `indexBytes`. */
  memoryBytes?: number;
}

/** The most that a reader's instance may take: its budget, and room for buffers and a workbook. */
export function memoryFor({ indexBytes, memoryBytes = 1.5 * indexBytes }: ReadLimits): number {
  return memoryBytes + 32 * 2 ** 20;
}

export interface ReadListOptions {
  /** `Options` in core-rs/reader/src/options.rs. */
  options: Record<string, unknown>;
  limits: ReadLimits;
  shardBytes: number;
  /** Seeds the shards' checksums, so that those of another index are refused. */
  salt: number;
  signal: AbortSignal;
  /** Is given each shard, in a buffer of its own and in no order. */
  keep: (number: number, shard: Uint8Array) => unknown;
  /** Asks for the file's hash, and for null, before the index is cut, if it is this. */
  unlessDigest?: string;
  /** Gives `{ headers }` alone as soon as they are known, unless the file is short. */
  untilHeaders?: boolean;
  /** Is told at each turn how much memory the reader holds, and may throw to stop it. */
  onMemory?: (bytes: number) => void;
}

/** Small enough to stay in cache on its way through the core. */
const CHUNK_BYTES = 64 * 1024;
/** Other requests get a turn after this much input or output: a few milliseconds of work. */
const TURN_BYTES = 512 * 1024;

/**
 * Reads a list as it arrives, in a WASM instance of its own. A trap therefore costs only this list,
 * and the memory, which WASM cannot shrink, goes with it. Returns `Report` in
 * core-rs/reader/src/report.rs, or null if the file is not wanted.
 */
export async function readList(
  module: WebAssembly.Module,
  chunks: Chunks,
  { options, limits, shardBytes, salt, signal, keep, ...rest }: ReadListOptions,
): Promise<object | null> {
  const { unlessDigest, untilHeaders, onMemory } = rest;
  const api = bindings();
  const { memory } = api.initSync({ module });
  let sinceTurn = 0;
  const isTurnOver = (bytes: number): boolean => (sinceTurn += bytes) >= TURN_BYTES;
  const takeTurns = async (): Promise<void> => {
    sinceTurn = 0;
    onMemory?.(memory.buffer.byteLength);
    await giveWay();
    signal.throwIfAborted();
  };
  /** Yields whenever others should have a turn. */
  async function* feed(reader: Bindings.ListReader): AsyncGenerator<void> {
    const input = reader.input();
    for await (const chunk of chunks) {
      for (const piece of pieces(chunk, CHUNK_BYTES)) {
        new Uint8Array(memory.buffer).set(piece, input);
        reader.push(piece.length);
        while (reader.step()) yield;
        if (isTurnOver(piece.length)) yield;
      }
    }
    reader.end();
    while (reader.step()) yield;
  }

  try {
    const asked = JSON.stringify({ ...options, digest: unlessDigest !== undefined });
    const reader = new api.ListReader(asked, JSON.stringify(limits), CHUNK_BYTES);
    for await (const _ of feed(reader)) {
      const headers = untilHeaders && reader.headers();
      if (headers) return { headers: JSON.parse(headers) };
      await takeTurns();
    }
    const digest = reader.digest();
    if (digest && digest === unlessDigest) return null;

    reader.finish(shardBytes, salt);
    while (reader.cut()) {
      const shard = reader.shard();
      if (shard.length > 0) await keep(reader.shardNumber(), shard);
      if (shard.length === 0 || isTurnOver(shard.length)) await takeTurns();
    }
    return { ...JSON.parse(reader.report()), digest };
  } catch (error) {
    throw typeof error === "string" && !signal.aborted ? refusalOf(error) : error;
  }
}

function refusalOf(json: string): RefusedError {
  const { table: { headers: columns, ...table } = { headers: undefined }, ...rest } = JSON.parse(
    json,
  );
  return new RefusedError(columns ? { ...rest, columns, ...table } : rest);
}
