// The service in this process, on real WASM and real Deno KV, with a clock and a catalogue to steer.
import { itemOf } from "../../src/catalog/fields.ts";
import {
  type AppParts,
  type Call,
  type Catalog,
  type CatalogQuery,
  createApp,
  DenoKvStore,
  type Store,
} from "../../src/mod.ts";
import { apiOver, TOKEN } from "./api.ts";
import { FakeClock } from "./fake_clock.ts";

/** Stands in for a grocer's search. Every query finds all of `names`. */
export class FakeCatalog implements Catalog {
  identity = "fake";
  info = { name: "Fake", searchAsYouType: true, notice: null, noticeUrl: null };
  scanPageSize = 100;
  metered = false;
  names = ["Milk", "Rice", "Tea"];
  calls: (CatalogQuery & { signal: AbortSignal })[] = [];
  /** Runs before each answer, to delay or fail it. */
  before: (query: CatalogQuery) => unknown = () => {};

  async search(query: CatalogQuery, { signal }: Call) {
    this.calls.push({ ...query, signal });
    const { names } = this;
    await this.before(query);
    const end = query.page * query.pageSize;
    const items = names.slice(end - query.pageSize, end).map((name) => itemOf({ id: name, name }));
    return { items, total: names.length, hasMore: end < names.length };
  }

  /** Holds every answer back until the returned function is called. */
  hold() {
    const { promise, resolve } = Promise.withResolvers<void>();
    this.before = () => promise;
    return resolve;
  }

  failWith(error?: Error) {
    this.before = () => error && Promise.reject(error);
  }
}

type Operation = "get" | "put" | "swap" | "delete" | "keys";

/** A real store with a tap on it, through which a test watches operations or breaks them. */
export function tapped(real: Store) {
  const store = {
    traits: real.traits,
    real,
    seen: [] as string[],
    /** Runs before each operation, to delay or fail it. */
    before: (_operation: Operation, _key: string): unknown => undefined,
    count: (pattern: RegExp) => store.seen.filter((line) => pattern.test(line)).length,
    allKeys: (prefix: string) => real.keys(prefix, 1e6),
  };
  const tap = (operation: Operation) => async (...args: unknown[]) => {
    const key = String([args[0]].flat(2)[0]);
    store.seen.push(`${operation} ${key}`);
    await store.before(operation, key);
    return await Reflect.apply(real[operation], real, args);
  };
  const [get, put, swap, remove, keys] = (["get", "put", "swap", "delete", "keys"] as const).map(
    tap,
  );
  return Object.assign(store, { get, put, swap, delete: remove, keys });
}

export async function testApp(parts: Partial<AppParts> = {}) {
  const kv = await Deno.openKv(":memory:");
  const store = tapped(parts.store ?? new DenoKvStore(kv));
  const clock = (parts.clock ?? new FakeClock()) as FakeClock;
  const catalog = ("catalog" in parts ? parts.catalog : new FakeCatalog()) as FakeCatalog;
  const logs: Record<string, unknown>[] = [];
  const app = createApp({
    log: (level, event, fields) => void logs.push({ level, event, ...fields }),
    ...parts,
    store,
    clock,
    catalog,
    settings: { adminToken: TOKEN, ...parts.settings },
  });
  const waitedFor: Promise<unknown>[] = [];
  const context = {
    waitUntil: (work: Promise<unknown>) => void waitedFor.push(work),
    passThroughOnException() {},
    props: {},
  };
  const api = apiOver((path, init) => app.request(path, init, {}, context));
  /** Waits for what Workers requests left running. */
  const idle = async () => {
    while (waitedFor.length > 0) await Promise.all(waitedFor.splice(0));
  };
  const dispose = async () => {
    await app.close();
    kv.close();
  };
  return { ...api, app, store, clock, catalog, logs, idle, [Symbol.asyncDispose]: dispose };
}

export type TestApp = Awaited<ReturnType<typeof testApp>>;

/** Another instance on the same store, clock and catalogue, with nothing in memory. */
export function sibling({ store, clock, catalog }: TestApp, parts: Partial<AppParts> = {}) {
  return testApp({ store: store.real, clock, catalog, ...parts });
}
