import { type Clock, systemClock } from "../concurrency/clock.ts";
import type { Entry, Store, StoreTraits } from "./store.ts";

/** The part of a Workers KV binding that is used. */
export interface KvNamespace {
  get(key: string, options: { type: "arrayBuffer"; cacheTtl: number }): Promise<ArrayBuffer | null>;
  put(key: string, value: Uint8Array, options?: { expirationTtl?: number }): Promise<void>;
  delete(key: string): Promise<void>;
  list(
    options: { prefix: string; cursor?: string },
  ): Promise<{ keys: { name: string }[]; list_complete: boolean; cursor?: string }>;
}

/** The least that Workers KV accepts for each. */
const CACHE_TTL_SECONDS = 30;
const MIN_EXPIRY_SECONDS = 60;
/** A key takes one write a second. */
const WRITE_GAP_MS = 1100;

export class WorkersKvStore implements Store {
  // Values may be 25 MiB, but a Worker has 128 MB for everything and 1,000 operations a request.
  readonly traits: StoreTraits = {
    valueBytes: 2 ** 20,
    shardBytes: 512 * 2 ** 10,
    lagMs: 90_000,
    deletesPerRequest: 300,
  };
  readonly #kv: KvNamespace;
  readonly #clock: Clock;

  constructor(kv: KvNamespace, clock: Clock = systemClock) {
    this.#kv = kv;
    this.#clock = clock;
  }

  async get(key: string): Promise<Uint8Array | null> {
    const value = await this.#kv.get(key, { type: "arrayBuffer", cacheTtl: CACHE_TTL_SECONDS });
    return value && new Uint8Array(value);
  }

  async put(entries: readonly Entry[], ttlMs?: number): Promise<void> {
    const expiry = ttlMs === undefined
      ? {}
      : { expirationTtl: Math.max(MIN_EXPIRY_SECONDS, Math.ceil(ttlMs / 1000)) };
    await finishAll(entries.map(([key, value]) => this.#kv.put(key, value, expiry)));
  }

  /** There is no compare-and-swap: the last writer wins. */
  swap(key: string, _expected: Uint8Array | null, value: Uint8Array): Promise<boolean> {
    return this.#unlessTooSoon(this.#kv.put(key, value));
  }

  async delete(keys: readonly string[]): Promise<void> {
    await finishAll(keys.map(async (key) => {
      if (!await this.#unlessTooSoon(this.#kv.delete(key))) await this.#kv.delete(key);
    }));
  }

  async keys(prefix: string, limit: number, after = ""): Promise<string[]> {
    const keys: string[] = [];
    let cursor: string | undefined;
    for (;;) {
      const page = await this.#kv.list(cursor ? { prefix, cursor } : { prefix });
      keys.push(...page.keys.map(({ name }) => name).filter((name) => name > after));
      if (page.list_complete || keys.length >= limit) return keys.slice(0, limit);
      cursor = page.cursor;
    }
  }

  /** False, once it is worth trying again, if the key was written less than a second ago. */
  async #unlessTooSoon(write: Promise<void>): Promise<boolean> {
    try {
      await write;
      return true;
    } catch (error) {
      if (!/\b429\b/.test(String(error))) throw error;
      await new Promise<void>((resolve) => this.#clock.after(WRITE_GAP_MS, resolve));
      return false;
    }
  }
}

/** Unlike `Promise.all`, leaves no write running behind a failure. */
async function finishAll(writes: Promise<void>[]): Promise<void> {
  await Promise.allSettled(writes);
  await Promise.all(writes);
}
