export type Entry = readonly [key: string, value: Uint8Array];

/** What a store can do, and what the platform it runs on can afford. */
export interface StoreTraits {
  /** The largest value to write. */
  valueBytes: number;
  /** The size to cut shards to, at most `valueBytes`. */
  shardBytes: number;
  /** How long a write may stay unseen by readers. Zero for a consistent store. */
  lagMs: number;
  /** How many keys one request may delete. */
  deletesPerRequest: number;
}

/** A key-value store. Keys are ASCII paths such as `list/default`; values are bytes. */
export interface Store {
  readonly traits: StoreTraits;
  get(key: string): Promise<Uint8Array | null>;
  /** Not atomic. A value with `ttlMs` may be removed any time after that, or much later. */
  put(entries: readonly Entry[], ttlMs?: number): Promise<void>;
  /**
   * Writes `value` if the key still holds `expected`; false means "read again and retry". A store
   * without transactions may not notice that it holds something else.
   */
  swap(key: string, expected: Uint8Array | null, value: Uint8Array): Promise<boolean>;
  delete(keys: readonly string[]): Promise<void>;
  /** Up to `limit` keys under `prefix`, which ends in `/`, in order, from just past `after`. */
  keys(prefix: string, limit: number, after?: string): Promise<string[]>;
}
