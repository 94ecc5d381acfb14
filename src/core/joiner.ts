import { LRUCache } from "lru-cache";
import type { EncodedPage } from "./page.ts";
import bindings, { type Bindings } from "./pkg/join.js";
import { textAt, Verdicts } from "./verdicts.ts";

/** `FORMAT` in core-rs/src/index/mod.rs. */
export const INDEX_FORMAT = 2;
/** The join searches shards from this format on as they are. */
export const OLDEST_INDEX_FORMAT = 1;

/** What the join needs to know of a stored index. */
export interface IndexRef {
  id: string;
  shardBits: number;
  salt: number;
  hasStores: boolean;
  indexFormat: number;
  /** Those that its file was read with. */
  options: { accents?: unknown };
}

/** Where and when a page is judged. */
export interface Visit {
  store?: string;
  now: number;
}

/** Shards by number, to take in before a question is answered. */
export type Shards = ReadonlyMap<number, Uint8Array>;

export class CorruptShardError extends Error {
  override name = "CorruptShardError";
}

interface Resident {
  handle: number;
  loaded: Set<number>;
  bytes: number;
}

/** What an open index costs before any shard is loaded, so that empty ones are bounded too. */
const RESIDENT_OVERHEAD_BYTES = 4096;

/**
 * Owns the join's WASM instance and the shards in it. Every method is synchronous, so nothing can be
 * evicted or replaced under a caller. After a trap the instance is dropped, with all it held.
 */
export class Joiner {
  readonly #module: WebAssembly.Module;
  readonly #budgetBytes: number;
  #instance: Instance | undefined;

  constructor(module: WebAssembly.Module, budgetBytes: number) {
    this.#module = module;
    this.#budgetBytes = budgetBytes;
  }

  /**
   * Joins a whole page, after taking in `shards`. Returns the numbers of
   * the shards it still lacks, if any. A page whose verdicts are as last time gets the same object.
   */
  join(index: IndexRef, page: EncodedPage, visit: Visit, shards?: Shards): Verdicts | number[] {
    return this.#ask(index, shards, (instance, resident) => {
      const folding = foldingOf(index);
      if (page.keyed?.folding !== folding) {
        page.keyed = { folding, keys: instance.key(page, folding) };
      }
      const { keyed } = page;
      const at = instance.join(resident, keyed.keys, visit);
      const doubles = instance.doubles;
      if (doubles[at] > 0) return missingAt(doubles, at);
      const [start, length] = [at + 2, doubles[at + 1]];
      if (keyed.verdicts?.isAt(doubles, start, length)) return keyed.verdicts;
      return keyed.verdicts = new Verdicts(doubles.slice(start, start + length));
    });
  }

  /** The names of the list's stores, or the shards it lacks. */
  stores(index: IndexRef, shards?: Shards): { stores: string[] } | number[] {
    return this.#ask(index, shards, (instance, resident) => {
      const at = instance.stores(resident);
      if (instance.doubles[at] > 0) return missingAt(instance.doubles, at);
      return { stores: textAt(instance.doubles, at + 2).split("\n").filter(Boolean) };
    });
  }

  /** Frees an index that is no longer current. */
  forget(id: string): void {
    if (this.#instance) this.#guarded((instance) => instance.residents.delete(id));
  }

  /** A 64-bit hash, in base 36. */
  digest(bytes: Uint8Array): string {
    return this.#guarded((instance) => instance.api.digest(bytes).toString(36));
  }

  get indexesHeld(): number {
    return this.#instance?.residents.size ?? 0;
  }

  /** The size of the instance's memory. */
  get memoryBytes(): number {
    return this.#instance?.memory.buffer.byteLength ?? 0;
  }

  #ask<T>(
    index: IndexRef,
    shards: Shards | undefined,
    question: (instance: Instance, resident: Resident) => T,
  ): T {
    return this.#guarded((instance) => {
      const resident = instance.residents.get(index.id) ?? instance.open(index);
      try {
        shards?.forEach((bytes, number) => instance.load(resident, number, bytes));
        return question(instance, resident);
      } finally {
        if (shards) instance.account(index, resident);
      }
    });
  }

  #guarded<T>(use: (instance: Instance) => T): T {
    try {
      return use(this.#instance ??= new Instance(this.#module, this.#budgetBytes));
    } catch (error) {
      if (!(error instanceof CorruptShardError)) this.#instance = undefined;
      throw error;
    }
  }
}

/** `Folding` in core-rs/src/keys/simplify.rs. */
function foldingOf({ indexFormat, options }: IndexRef): number {
  return indexFormat === 1 ? 2 : options.accents === "count" ? 1 : 0;
}

function missingAt(doubles: Float64Array, at: number): number[] {
  return Array.from(doubles.subarray(at + 1, at + 1 + doubles[at]));
}

class Instance {
  readonly api: ReturnType<typeof bindings> = bindings();
  readonly memory: WebAssembly.Memory;
  readonly residents: LRUCache<string, Resident>;
  readonly #core: Bindings.Joiner;
  #handles = 0;
  #words: BigUint64Array = new BigUint64Array();
  #doubles: Float64Array = new Float64Array();

  constructor(module: WebAssembly.Module, budgetBytes: number) {
    this.memory = this.api.initSync({ module }).memory;
    this.#core = new this.api.Joiner();
    this.residents = new LRUCache({
      maxSize: budgetBytes,
      sizeCalculation: (resident) => resident.bytes,
      dispose: (resident, _id, reason) => reason !== "set" && this.#core.close(resident.handle),
    });
  }

  // Growing the memory empties every view of it.
  get doubles(): Float64Array {
    if (this.#doubles.length === 0) this.#doubles = new Float64Array(this.memory.buffer);
    return this.#doubles;
  }

  open(index: IndexRef): Resident {
    const bytes = RESIDENT_OVERHEAD_BYTES + 4 * 2 ** index.shardBits;
    const resident = { handle: ++this.#handles, loaded: new Set<number>(), bytes };
    this.#core.open(
      resident.handle,
      index.shardBits,
      index.salt,
      index.hasStores,
    );
    this.residents.set(index.id, resident);
    return resident;
  }

  load(resident: Resident, number: number, bytes: Uint8Array): void {
    if (resident.loaded.has(number)) return;
    const fault = this.#core.load(resident.handle, number, bytes);
    if (fault) throw new CorruptShardError(`shard ${number} fails its ${fault} check`);
    resident.loaded.add(number);
    resident.bytes += bytes.length;
  }

  /** Charges an index for what it has loaded. Others make room, or it goes itself if too large. */
  account(index: IndexRef, resident: Resident): void {
    if (resident.bytes > this.residents.maxSize) this.residents.delete(index.id);
    else this.residents.set(index.id, { ...resident }); // The size of the same value is not re-read.
  }

  key({ names, details }: EncodedPage, folding: number): BigUint64Array {
    return this.#core.keyPage(names, details, folding);
  }

  /** Returns where in `doubles` the answer is. */
  join(resident: Resident, keys: BigUint64Array, { store, now }: Visit): number {
    const input = this.#core.input(keys.length);
    if (this.#words.length === 0) this.#words = new BigUint64Array(this.memory.buffer);
    this.#words.set(keys, input / 8);
    return this.#core.join(resident.handle, store, now) / 8;
  }

  stores(resident: Resident): number {
    return this.#core.stores(resident.handle) / 8;
  }
}
