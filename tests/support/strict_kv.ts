// Workers KV as documented. Local workerd enforces none of these limits.
import type { Clock, KvNamespace } from "../../src/mod.ts";

interface Write {
  value: Uint8Array | null;
  at: number;
  visibleAt: number;
}

export class StrictKv implements KvNamespace {
  /** How long a write of a key stays unseen. */
  lagOf = (_key: string) => 0;
  writesLeft = Infinity;
  /** Operations so far in this request. A test resets it between requests. */
  operations = 0;
  #history = new Map<string, Write[]>();
  #clock: Clock;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  async get(key: string, { cacheTtl }: { cacheTtl: number }) {
    await this.#operate(key);
    if (cacheTtl < 30) throw new Error("KV GET failed: 400 Invalid cache_ttl");
    return this.#visible(key)?.slice().buffer ?? null;
  }

  async put(key: string, value: Uint8Array, { expirationTtl = Infinity } = {}) {
    if (expirationTtl < 60) throw new Error("KV PUT failed: 400 Invalid expiration_ttl");
    if (value.length > 25 * 2 ** 20) throw new Error("KV PUT failed: 413 Value too large");
    if (this.writesLeft-- <= 0) throw new Error("KV put() limit exceeded for the day.");
    await this.#write(key, value.slice());
  }

  delete(key: string) {
    return this.#write(key, null);
  }

  async list({ prefix, cursor = "" }: { prefix: string; cursor?: string }) {
    await this.#operate(prefix);
    const names = [...this.#history.keys()]
      .filter((key) => key.startsWith(prefix) && key > cursor && this.#visible(key)).sort();
    const keys = names.slice(0, 1000).map((name) => ({ name }));
    return { keys, list_complete: names.length <= 1000, cursor: keys.at(-1)?.name };
  }

  #visible(key: string) {
    return this.#history.get(key)?.findLast(({ visibleAt }) => visibleAt <= this.#clock.now())
      ?.value;
  }

  async #write(key: string, value: Uint8Array | null) {
    await this.#operate(key);
    const [writes, at] = [this.#history.get(key) ?? [], this.#clock.now()];
    if (at - (writes.at(-1)?.at ?? 0) < 1000) {
      throw new Error("KV PUT failed: 429 Too Many Requests");
    }
    this.#history.set(key, [...writes, { value, at, visibleAt: at + this.lagOf(key) }]);
  }

  #operate(key: string) {
    if (key.length > 512) throw new Error("KV failed: 414 Key too long");
    if (++this.operations > 1000) {
      throw new Error("Too many API requests by single worker invocation.");
    }
    return Promise.resolve();
  }
}
