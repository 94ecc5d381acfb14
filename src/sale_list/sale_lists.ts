import type { Call } from "../concurrency/call.ts";
import type { Clock } from "../concurrency/clock.ts";
import { all } from "../concurrency/scope.ts";
import { sleep } from "../concurrency/wait.ts";
import type { WasmModules } from "../core/modules.ts";
import type { ReadLimits } from "../core/read_list.ts";
import type { Storage } from "../store/storage.ts";
import { ListAdmin } from "./list_admin.ts";
import { DEFAULT_LIST, type ReadOptions } from "./options.ts";
import { Publisher } from "./publishing/publisher.ts";
import { Stager } from "./publishing/stager.ts";
import { type Directory, storedLists } from "./serving/directory.ts";
import { LiveLists } from "./serving/live_lists.ts";
import { Matcher } from "./serving/matcher.ts";
import { Repairs } from "./serving/repairs.ts";
import { withSample } from "./serving/with_sample.ts";
import { withSource } from "./serving/with_source.ts";
import { Puller } from "./source/puller.ts";
import type { ListSource } from "./source/source.ts";
import { SourceSync } from "./source/source_sync.ts";
import { Collector, RETIREMENT_MS } from "./storage/collector.ts";
import { versionsOf } from "./storage/layout.ts";
import { Manifests } from "./storage/manifests.ts";

/** Ticks drift and checks take time, so one that is due this soon is not left to the next tick. */
const TICK_SLACK_MS = 90_000;

export interface SaleListsParts {
  storage: Storage;
  wasm: WasmModules;
  clock: Clock;
  limits: ReadLimits;
  /** How many uploads may be read at once. */
  uploads: number;
  afterRead?: (memoryBytes: number) => void;
  /** How much of all lists' shards may stay in memory. Manifests get a sixth as much again. */
  memoryBytes: number;
  /** How often a list in use is checked for a change made elsewhere. */
  checkMs: number;
  /** The deadline of one search. */
  timeoutMs: number;
  /** The longest that reading a source, or a rebuild, may take. */
  loadMs: number;
  /** The same when a search begins it. */
  backgroundMs: number;
  /** How long a new process holds a stored list back, for its source to confirm or replace it. */
  confirmMs: number;
  timeZone: string;
  source?: { source: ListSource; options: ReadOptions; refreshMs: number };
  sample?: () => Promise<Uint8Array>;
}

/** Puts the parts of the sale-list half together, and runs its upkeep. */
export class SaleLists {
  readonly live: LiveLists;
  readonly admin: ListAdmin;
  readonly matcher: Matcher;
  /** Called with the name of a list that is seen to have changed. */
  onChange: (name: string) => void = () => {};
  readonly #collector: Collector;
  readonly #sync: SourceSync | undefined;
  readonly #repairs: Repairs;
  readonly #directory: Directory;
  readonly #clock: Clock;
  readonly #loadMs: number;
  readonly #earlyMs: number;

  constructor(parts: SaleListsParts) {
    const {
      storage,
      wasm,
      clock,
      limits,
      memoryBytes,
      loadMs,
      backgroundMs,
      timeZone,
      source,
      sample,
    } = parts;
    // A search that joins a shared read at the last moment still gets its whole deadline.
    const readMs = 2 * parts.timeoutMs;
    const matcher = this.matcher = new Matcher({ storage, wasm, clock, readMs, memoryBytes });
    const manifests = new Manifests({
      storage,
      clock,
      readMs,
      freshMs: parts.checkMs,
      memoryBytes: Math.ceil(memoryBytes / 6),
      onChange: (list, before, after) => {
        for (const old of versionsOf(before)) if (old.id !== after.current?.id) matcher.forget(old);
        this.onChange((after.current ?? before.current)?.report.name ?? list);
      },
    });
    const collector = this.#collector = new Collector(storage, manifests, clock);
    const { uploads, afterRead } = parts;
    const stager = new Stager({ storage, collector, wasm, limits, clock, uploads, afterRead });
    const stored = { storage, manifests, wasm, collector };
    const publisher = new Publisher({ ...stored, stager, clock, timeZone });

    let directory = storedLists(manifests);
    if (source) {
      const [options, maxBytes] = [{ timeZone, ...source.options }, limits.fileBytes];
      const puller = new Puller({
        source: source.source,
        options,
        maxBytes,
        manifests,
        stager,
        publisher,
        clock,
      });
      const [{ refreshMs }, { confirmMs }] = [source, parts];
      this.#sync = new SourceSync({
        puller,
        storage,
        clock,
        refreshMs,
        loadMs,
        backgroundMs,
        confirmMs,
      });
      directory = withSource(directory, this.#sync);
    } else if (sample) {
      directory = withSample(directory, {
        sample,
        manifests,
        publisher,
        clock,
        loadMs: backgroundMs,
      });
    }
    const sync = this.#sync;
    const repairs = this.#repairs = new Repairs({ publisher, sync, clock, loadMs: backgroundMs });
    this.live = new LiveLists({ directory, manifests, matcher, repairs, clock });
    this.admin = new ListAdmin({ ...stored, publisher, directory, sync });
    this.#directory = directory;
    this.#clock = clock;
    this.#loadMs = loadMs;
    this.#earlyMs = Math.min(TICK_SLACK_MS, (source?.refreshMs ?? 0) / 2);
  }

  get sourceAgeSeconds(): number | undefined {
    return this.#sync && this.#sync.ageMs / 1000;
  }

  /** One round of upkeep, for a platform that calls on a schedule. Failures are logged. */
  async maintain(call: Call): Promise<void> {
    await this.#checkSource(call, this.#earlyMs);
    await this.#sweep(call);
  }

  /** Upkeep for a process that stays: runs until the call is aborted. */
  async keepMaintained(call: Call): Promise<void> {
    const clock = this.#clock;
    const sync = this.#sync;
    await all(call, [
      // A head start for the first search, which reports whatever goes wrong here.
      (call) =>
        Promise.allSettled([this.matcher.joiner(call), this.#directory.read(DEFAULT_LIST, call)]),
      async (call) => {
        for (;; await sleep(clock, RETIREMENT_MS, call.signal)) await this.#sweep(call);
      },
      async (call) => {
        while (sync) {
          await this.#checkSource(call);
          await sleep(clock, sync.dueAt - clock.now(), call.signal);
        }
      },
    ]);
  }

  /** Aborts loads that would otherwise carry on with nobody waiting. */
  stop(reason: unknown): void {
    this.#sync?.stop(reason);
    this.#repairs.stop(reason);
  }

  async #checkSource(call: Call, earlyMs = 0): Promise<void> {
    if (!this.#sync || this.#clock.now() + earlyMs < this.#sync.dueAt) return;
    await this.#sync.check(call, this.#loadMs).catch(() => {}); // It logs its own failure.
  }

  async #sweep(call: Call): Promise<void> {
    await this.#collector.sweep(call).catch((error) => {
      if (!call.signal.aborted) call.log("warn", "sweep-failed", { error });
    });
  }
}
