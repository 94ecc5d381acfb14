import { Batcher } from "./batcher.ts";
import { areEqual } from "./bytes.ts";
import type { Entry, Store, StoreTraits } from "./store.ts";

export const DENO_KV_TRAITS: StoreTraits = {
  valueBytes: 65_536,
  shardBytes: 65_536,
  lagMs: 0,
  deletesPerRequest: Infinity,
};

/** A transaction may hold 819,200 bytes, keys included, and 1,000 mutations. */
const TRANSACTION_BYTES = 800_000;
const TRANSACTION_MUTATIONS = 250;
const KEYS_PER_READ = 10;
/** A commit costs as much as several searches, and nobody is waiting for a cached page's. */
const EXPIRING_APART_MS = 25;
const LOCKED_MS = 15_000;
/** Keeps our keys apart from those of an app that shares the database. */
const ROOT = "shelftag";

interface Write {
  key: string;
  value: Uint8Array;
  expireIn: number | undefined;
}

export class DenoKvStore implements Store {
  readonly traits: StoreTraits = DENO_KV_TRAITS;
  readonly #kv: Deno.Kv;
  // Each operation crosses to another thread, and each commit syncs the file.
  readonly #reads = new Batcher(
    KEYS_PER_READ,
    (keys: string[]) => this.#kv.getMany<Uint8Array[]>(keys.map(toKey)),
  );
  readonly #expiring = new Batcher(
    TRANSACTION_MUTATIONS,
    (writes: Write[][]) => this.#write(writes.flat()),
    EXPIRING_APART_MS,
  );

  constructor(kv: Deno.Kv) {
    this.#kv = kv;
  }

  async get(key: string): Promise<Uint8Array | null> {
    const [entries, place] = await this.#reads.add(key);
    return entries[place].value;
  }

  async put(entries: readonly Entry[], expireIn?: number): Promise<void> {
    const writes = entries.map(([key, value]) => ({ key, value, expireIn }));
    await (expireIn === undefined ? this.#write(writes) : this.#expiring.add(writes));
  }

  async swap(key: string, expected: Uint8Array | null, value: Uint8Array): Promise<boolean> {
    const found = await this.#kv.get<Uint8Array>(toKey(key));
    if (!areEqual(found.value, expected)) return false;
    return await commit(this.#kv.atomic().check(found).set(found.key, value));
  }

  async delete(keys: readonly string[]): Promise<void> {
    for (const batch of transactions(keys, (key) => key.length)) {
      await commit(batch.reduce((atomic, key) => atomic.delete(toKey(key)), this.#kv.atomic()));
    }
  }

  async keys(prefix: string, limit: number, after?: string): Promise<string[]> {
    const selector = { prefix: toKey(prefix.slice(0, -1)) };
    const range = after ? { ...selector, start: toKey(`${after}\0`) } : selector;
    const keys: string[] = [];
    // Listing reads the values too, so batches are kept small.
    for await (const { key } of this.#kv.list(range, { limit, batchSize: Math.min(limit, 50) })) {
      keys.push(key.slice(1).join("/"));
    }
    return keys;
  }

  /** Commits that wait together are synced to the file together. */
  async #write(writes: Write[]): Promise<void> {
    const batches = transactions(writes, ({ key, value }) => 2 * key.length + value.length);
    await Promise.all(batches.map((batch) => {
      const atomic = this.#kv.atomic();
      for (const { key, value, expireIn } of batch) atomic.set(toKey(key), value, { expireIn });
      return commit(atomic);
    }));
  }
}

/** When processes share a file, SQLite refuses the second writer at once instead of queueing it. */
async function commit(atomic: Deno.AtomicOperation): Promise<boolean> {
  for (const giveUpAt = Date.now() + LOCKED_MS;;) {
    try {
      return (await atomic.commit()).ok;
    } catch (error) {
      if (!/database is locked/.test(String(error)) || Date.now() > giveUpAt) throw error;
      await new Promise((resolve) => setTimeout(resolve, 1 + 10 * Math.random()));
    }
  }
}

function toKey(key: string): Deno.KvKey {
  return [ROOT, ...key.split("/")];
}

function* transactions<T>(items: readonly T[], sizeOf: (item: T) => number): Generator<T[]> {
  let batch: T[] = [];
  let bytes = 0;
  for (const item of items) {
    if (bytes + sizeOf(item) > TRANSACTION_BYTES || batch.length === TRANSACTION_MUTATIONS) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push(item);
    bytes += sizeOf(item);
  }
  if (batch.length > 0) yield batch;
}
