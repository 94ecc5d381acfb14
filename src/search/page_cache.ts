import { LRUCache } from "lru-cache";
import type { CompletePage } from "../catalog/catalog.ts";
import { type Call, inBackground } from "../concurrency/call.ts";
import type { Clock } from "../concurrency/clock.ts";
import { type EncodedPage, encodePage } from "../core/page.ts";
import { sha256After, toHex } from "../store/bytes.ts";
import type { Storage } from "../store/storage.ts";
import { decodeStoredPage, encodeStoredPage, type StoredPage } from "./stored_page.ts";

/** Past this, asking the catalogue beats waiting for the store. */
const READ_MS = 300;
const PENDING_WRITES = 64;
/** An item's keys and numbers, as JSON. */
const ITEM_BYTES = 320;
/** The page as objects, encoded for the join, and rendered, against its length as JSON. */
const MEMORY_PER_JSON_BYTE = 4;

/** A catalogue page. It holds no badge. */
export interface CachedPage extends StoredPage {
  encoded: EncodedPage;
  /** When the store's copy of the same items was fetched, if it has one. */
  storedAt?: number;
}

export interface PageCacheParts {
  storage: Storage;
  clock: Clock;
  /** Which catalogue the pages are from. */
  identity: string;
  freshMs: number;
  /** Fresh and stale time together. */
  lifetimeMs: number;
  memoryBytes: number;
  /** The most to write to the store in one lifetime, which bounds what the cache takes up there. */
  storeBytes: number;
}

/** A memory layer over the store. It never fails: at worst it misses. */
export class PageCache {
  readonly #parts: PageCacheParts;
  readonly #memory: LRUCache<string, CachedPage>;
  readonly #hash: (key: string) => Uint8Array;
  #allowance = { bytes: 0, renewsAt: 0 };
  /** When each write in progress began. By age, since a killed Workers request never says it ended. */
  readonly #writes = new LRUCache<object, true>({ max: PENDING_WRITES, ttl: 30_000 });

  constructor(parts: PageCacheParts) {
    this.#parts = parts;
    this.#hash = sha256After(`${parts.identity}\n`);
    this.#memory = new LRUCache({ maxSize: parts.memoryBytes });
  }

  peek(key: string, now: number): CachedPage | undefined {
    const cached = this.#memory.get(key);
    const lifetimeMs = this.#parts.lifetimeMs;
    const isKept = cached && now < cached.goneAt && Math.abs(now - cached.fetchedAt) < lifetimeMs;
    return isKept ? cached : undefined;
  }

  /** The newer of what memory and the store hold. */
  async read(key: string, call: Call): Promise<CachedPage | undefined> {
    const { clock, lifetimeMs, storeBytes } = this.#parts;
    if (lifetimeMs === 0 || storeBytes === 0) return this.peek(key, clock.now());
    try {
      await this.#load(key, call);
    } catch (error) {
      call.signal.throwIfAborted();
      call.log("warn", "cache-read-failed", { error });
    }
    return this.peek(key, clock.now());
  }

  /** Keeps a page that was asked for at `askedAt`. The store is written in the background. */
  write(key: string, page: CompletePage, askedAt: number, call: Call): CachedPage {
    const { clock, freshMs, lifetimeMs } = this.#parts;
    const now = clock.now();
    // A slow answer must not replace one that was asked for after it.
    const newer = this.peek(key, now);
    if (newer && newer.askedAt > askedAt && newer.askedAt <= now) return newer;
    const stored = { page, askedAt, fetchedAt: now, goneAt: now + lifetimeMs };
    const bytes = sizeOf(page);
    const cached = this.#remember(key, stored, bytes);
    // Feeds ask far more often than pages change or go stale.
    const isStored = now - (cached.storedAt ?? -Infinity) < freshMs;
    if (lifetimeMs > 0 && !isStored && this.#mayStore(bytes, now)) {
      cached.storedAt = now;
      this.#writes.set(stored, true);
      inBackground(call, "cache-write-failed", (own) => {
        return this.#save(key, stored, own).finally(() => this.#writes.delete(stored));
      });
    }
    return cached;
  }

  #remember(key: string, stored: StoredPage, jsonBytes: number): CachedPage {
    // An unchanged page stays the same object, which tells feeds that there is nothing to render.
    const known = this.#memory.peek(key);
    const cached: CachedPage = known && JSON.stringify(known.page) === JSON.stringify(stored.page)
      ? { ...stored, page: known.page, encoded: known.encoded, storedAt: known.storedAt }
      : { ...stored, encoded: encodePage(stored.page.items) };
    const size = 1024 + 2 * key.length + MEMORY_PER_JSON_BYTE * jsonBytes;
    if (this.#parts.lifetimeMs > 0) this.#memory.set(key, cached, { size });
    return cached;
  }

  #mayStore(bytes: number, now: number): boolean {
    const { storeBytes, lifetimeMs } = this.#parts;
    if (now >= this.#allowance.renewsAt) {
      this.#allowance = { bytes: storeBytes, renewsAt: now + lifetimeMs };
    }
    if (this.#writes.size === PENDING_WRITES) this.#writes.purgeStale();
    return this.#writes.size < PENDING_WRITES && (this.#allowance.bytes -= bytes + 512) >= 0;
  }

  async #load(key: string, call: Call): Promise<void> {
    const value = await this.#parts.storage.gather(this.#storeKey(key), call, READ_MS);
    if (!value) return;
    const stored = decodeStoredPage(value);
    const known = this.peek(key, this.#parts.clock.now());
    if (known && known.fetchedAt >= stored.fetchedAt) return;
    this.#remember(key, stored, value.length).storedAt = stored.fetchedAt;
  }

  async #save(key: string, stored: StoredPage, call: Call): Promise<void> {
    const { storage, lifetimeMs } = this.#parts;
    const entries = storage.spread(this.#storeKey(key), encodeStoredPage(stored));
    await storage.put(entries, call, lifetimeMs);
  }

  #storeKey(key: string): string {
    return `page/${toHex(this.#hash(key))}`;
  }
}

/** About its length as JSON. */
function sizeOf({ items }: CompletePage): number {
  let size = 0;
  for (const item of items) {
    size += ITEM_BYTES + (item.nutrition?.per?.length ?? 0);
    for (const value of Object.values(item)) if (typeof value === "string") size += value.length;
  }
  return size;
}
