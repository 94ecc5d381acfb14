import type { Call } from "../../concurrency/call.ts";
import type { Clock } from "../../concurrency/clock.ts";
import { giveWay } from "../../concurrency/turns.ts";
import type { Visit } from "../../core/joiner.ts";
import type { EncodedPage } from "../../core/page.ts";
import type { Verdicts } from "../../core/verdicts.ts";
import { beyondRepair, ListError, unknownList } from "../list_error.ts";
import { DEFAULT_LIST } from "../options.ts";
import { successorOf, type Version } from "../storage/layout.ts";
import type { Manifests } from "../storage/manifests.ts";
import type { Directory, OpenList } from "./directory.ts";
import { type Matcher, UnusableIndexError } from "./matcher.ts";
import type { Repairs } from "./repairs.ts";

/** Other requests get a turn after this many products have been joined. */
const TURN_PRODUCTS = 200;

export interface Match {
  version: Version;
  /** One for each page, all from the same version. */
  verdicts: Verdicts[];
}

export interface LiveListsParts {
  directory: Directory;
  manifests: Manifests;
  matcher: Matcher;
  repairs: Repairs;
  clock: Clock;
}

/** Work on one version of the list stored under `key`. */
type Job<T> = (key: string, version: Version) => Promise<T>;

/** The lists as searches see them. Every answer is from one whole version that is still current. */
export class LiveLists {
  readonly #parts: LiveListsParts;

  constructor(parts: LiveListsParts) {
    this.#parts = parts;
  }

  /** The match, if it can be had without waiting for anything. */
  peek(name: string, page: EncodedPage, visit: Visit): Match | undefined {
    const version = this.#parts.directory.peek(name)?.current;
    const verdicts = version && this.#parts.matcher.peek(version, page, visit);
    return version && verdicts ? { version, verdicts: [verdicts] } : undefined;
  }

  /** Waits for the first load of a source or of the sample, if that is what the name stands for. */
  async open(name: string, call: Call): Promise<OpenList> {
    const list = await this.#parts.directory.open(name, call);
    if (list) return list;
    if (name !== DEFAULT_LIST) throw unknownList(name);
    const message = "No default list has been published yet. PUT one to /v1/lists/default.";
    throw new ListError("no-default-list", message);
  }

  /**
   * Without `at`, dates are checked at the moment of the join, after any wait for shards. With it,
   * a version that is scheduled by then is used.
   */
  async match(
    name: string,
    pages: EncodedPage[],
    { store, at }: { store?: string; at?: number },
    call: Call,
  ): Promise<Match> {
    const { matcher, manifests, clock } = this.#parts;
    const job: Job<Match> = async (key, version) => {
      const verdicts: Verdicts[] = [];
      for (const page of pages) {
        verdicts.push(
          await matcher.ask(key, version, call, (joiner, shards) => {
            return joiner.join(version, page, { store, now: at ?? clock.now() }, shards);
          }),
        );
        if (page.count >= TURN_PRODUCTS) await giveWay().then(() => call.signal.throwIfAborted());
      }
      return { version, verdicts };
    };
    const next = at === undefined ? undefined : successorOf(await manifests.read(name, call));
    if (!next || at! < next.from) return await this.#whileCurrent(name, call, job);
    const scheduled = next.manifest.current!;
    return await job(name, scheduled).finally(() => matcher.forget(scheduled));
  }

  stores(name: string, call: Call): Promise<{ stores: string[] }> {
    return this.#whileCurrent(name, call, (key, version) => {
      return this.#parts.matcher.ask(key, version, call, (joiner, shards) => {
        return joiner.stores(version, shards);
      });
    });
  }

  /** Does `job` again for as long as the list is replaced, or repaired, under it. */
  async #whileCurrent<T>(name: string, call: Call, job: Job<T>): Promise<T> {
    for (let hasRepaired = false;;) {
      const list = await this.open(name, call);
      try {
        const result = await this.#despiteLag(list, job);
        if (!this.#isReplaced(name, list)) return result;
      } catch (error) {
        if (!(error instanceof UnusableIndexError)) throw error;
        hasRepaired = await this.#repair(list, error, hasRepaired, call);
      } finally {
        // The job may have loaded it again since the change made us forget it.
        if (this.#isReplaced(name, list)) this.#parts.matcher.forget(list.current);
      }
    }
  }

  /** A store that lags may show another instance's manifest before the shards that it names. */
  async #despiteLag<T>({ key, current, previous }: OpenList, job: Job<T>): Promise<T> {
    const { manifests } = this.#parts;
    try {
      return await job(key, current);
    } catch (error) {
      if (!(error instanceof UnusableIndexError && error.isMissing && manifests.isRecent(key))) {
        throw error;
      }
    }
    const notYet = new ListError(
      "list-not-arrived",
      "The new list has not reached this location yet.",
    );
    if (!previous || manifests.wasWrittenHere(key)) throw notYet;
    return await job(key, previous).catch((error) => {
      throw error instanceof UnusableIndexError ? notYet : error;
    });
  }

  /** Returns whether a repair has been made by now. A version that is gone needs none. */
  async #repair(list: OpenList, why: Error, hasRepaired: boolean, call: Call): Promise<boolean> {
    const { current } = await this.#parts.manifests.read(list.key, call);
    if (current?.id !== list.current.id) return hasRepaired;
    if (hasRepaired) throw beyondRepair(why);
    await this.#parts.repairs.repair(list, why, call);
    return true;
  }

  /** Whether this instance has learned of a change since the list was opened. */
  #isReplaced(name: string, { key, current }: OpenList): boolean {
    const { manifests } = this.#parts;
    const latest = manifests.latest(name)?.current ?? manifests.latest(key)?.current;
    return latest !== undefined && latest?.id !== current.id;
  }
}
