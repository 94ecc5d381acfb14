import type { Call } from "../concurrency/call.ts";
import type { Clock } from "../concurrency/clock.ts";
import { within } from "../concurrency/scope.ts";
import { concat } from "./bytes.ts";
import type { Entry, Store, StoreTraits } from "./store.ts";

/** The store failed or stalled. Only `cause` says how, and it is for logs alone. */
export class StoreError extends Error {
  override name = "StoreError";
}

const STALL_MS = 20_000;

/**
 * A store as the rest of the service uses it. No operation can be cancelled, so a caller that leaves
 * stops waiting, and a write that has begun is kept alive until it finishes.
 */
export class Storage {
  readonly traits: StoreTraits;
  readonly #store: Store;
  readonly #clock: Clock;

  constructor(store: Store, clock: Clock) {
    this.traits = store.traits;
    this.#store = store;
    this.#clock = clock;
  }

  get(key: string, call: Call, stallMs?: number): Promise<Uint8Array | null> {
    return this.#attempt("read", call, () => this.#store.get(key), { stallMs });
  }

  keys(prefix: string, limit: number, call: Call, after?: string): Promise<string[]> {
    return this.#attempt("read", call, () => this.#store.keys(prefix, limit, after));
  }

  put(entries: readonly Entry[], call: Call, ttlMs?: number): Promise<void> {
    return this.#attempt("write", call, () => this.#store.put(entries, ttlMs), {
      keys: entries.length,
    });
  }

  swap(key: string, expected: Uint8Array | null, value: Uint8Array, call: Call): Promise<boolean> {
    return this.#attempt("write", call, () => this.#store.swap(key, expected, value));
  }

  delete(keys: readonly string[], call: Call): Promise<void> {
    return this.#attempt("write", call, () => this.#store.delete(keys), { keys: keys.length });
  }

  /** The entries for a value of any size whose first four bytes are its length, little-endian. */
  spread(key: string, value: Uint8Array): Entry[] {
    const { valueBytes } = this.traits;
    if (value.length <= valueBytes) return [[key, value]];
    return Array.from({ length: Math.ceil(value.length / valueBytes) }, (_, i) => [
      partKey(key, i),
      value.slice(i * valueBytes, (i + 1) * valueBytes),
    ]);
  }

  /** Reads what `spread` wrote, or null if a part is absent. The caller checks that it is intact. */
  async gather(key: string, call: Call, stallMs?: number): Promise<Uint8Array | null> {
    const first = await this.get(key, call, stallMs);
    if (!first || first.length < 4) return first;
    const length = new DataView(first.buffer, first.byteOffset).getUint32(0, true);
    const parts = [first];
    while (parts.length * first.length < length) {
      const part = await this.get(partKey(key, parts.length), call, stallMs);
      if (!part) return null;
      parts.push(part);
    }
    return parts.length === 1 ? first : concat(parts);
  }

  async #attempt<T>(
    kind: "read" | "write",
    call: Call,
    start: () => Promise<T>,
    { keys = 1, stallMs = STALL_MS } = {},
  ): Promise<T> {
    call.spend?.("storeOperations", keys);
    try {
      call.signal.throwIfAborted();
      const operation = start();
      if (kind === "write") call.keepAlive(operation);
      return await within(call, this.#clock, stallMs, operation);
    } catch (cause) {
      call.signal.throwIfAborted();
      throw new StoreError(`a ${kind} of the store failed`, { cause });
    }
  }
}

function partKey(key: string, part: number): string {
  return part === 0 ? key : `${key}+${part}`;
}
