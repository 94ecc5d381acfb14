import { LRUCache } from "lru-cache";
import type { EncodedPage } from "./page.ts";
import bindings, { type Bindings } from "./pkg/join.js";
import { VERDICT_FIELDS, Verdicts } from "./verdicts.ts";

/** `FORMAT` in core-rs/src/index/mod.rs. */
export const INDEX_FORMAT = 1;

/** What the join needs to know of a stored index. */
export interface IndexRef {
  id: string;
  shardBits: number;
  salt: number;
}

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
  readonly #lastVerdicts = new WeakMap<EncodedPage, Verdicts>();
  #instance: Instance | undefined;

  constructor(module: WebAssembly.Module, budgetBytes: number) {
    this.#module = module;
    this.#budgetBytes = budgetBytes;
  }

  /**
   * Joins a whole page in one call into the core, after taking in `shards`. Returns the numbers of
   * the shards it still lacks, if any. A page whose verdicts are as last time gets the same object.
   */
  join(
    index: IndexRef,
    page: EncodedPage,
    now: number,
    shards?: ReadonlyMap<number, Uint8Array>,
  ): Verdicts | number[] {
    return this.#guarded((instance) => {
      const resident = instance.residents.get(index.id) ?? instance.open(index);
      try {
        shards?.forEach((bytes, number) => instance.load(resident, number, bytes));
        return this.#read(instance, instance.join(resident, page, now), page);
      } finally {
        if (shards) instance.account(index, resident);
      }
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

  /** The size of the instance's memory. */
  get memoryBytes(): number {
    return this.#instance?.memory.buffer.byteLength ?? 0;
  }

  #read(instance: Instance, at: number, page: EncodedPage): Verdicts | number[] {
    const doubles = instance.doubles;
    const missing = doubles[at];
    if (missing > 0) return Array.from(doubles.subarray(at + 1, at + 1 + missing));
    let verdicts = this.#lastVerdicts.get(page);
    if (!verdicts?.isAt(doubles, at + 1)) {
      verdicts = new Verdicts(doubles.slice(at + 1, at + 2 + page.count * VERDICT_FIELDS));
      this.#lastVerdicts.set(page, verdicts);
    }
    return verdicts;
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

class Instance {
  readonly api: ReturnType<typeof bindings> = bindings();
  readonly memory: WebAssembly.Memory;
  readonly residents: LRUCache<string, Resident>;
  readonly #core: Bindings.Joiner;
  #handles = 0;
  #bytes: Uint8Array = new Uint8Array();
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
    this.#core.open(resident.handle, index.shardBits, index.salt);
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

  /** Returns where in `doubles` the answer is. */
  join(resident: Resident, page: EncodedPage, now: number): number {
    const input = this.#core.input(page.bytes.length);
    if (this.#bytes.length === 0) this.#bytes = new Uint8Array(this.memory.buffer);
    this.#bytes.set(page.bytes, input);
    return this.#core.join(resident.handle, page.namesLength, now) / 8;
  }
}
