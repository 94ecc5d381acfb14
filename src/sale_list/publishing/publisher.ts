import type { Call } from "../../concurrency/call.ts";
import type { Clock } from "../../concurrency/clock.ts";
import type { WasmModules } from "../../core/modules.ts";
import type { Storage } from "../../store/storage.ts";
import { isDamage, ListError, unknownList } from "../list_error.ts";
import type { ReadOptions } from "../options.ts";
import type { UploadReport } from "../report.ts";
import type { Collector } from "../storage/collector.ts";
import {
  type Manifest,
  NO_MANIFEST,
  type Origin,
  type Version,
  versionsOf,
} from "../storage/layout.ts";
import type { Manifests } from "../storage/manifests.ts";
import { unpackFile } from "../storage/stored_file.ts";
import { dryRunReport, type IngestJob } from "./ingest.ts";
import { type Specimen, storedSpecimen, unstoredSpecimen } from "./specimen.ts";
import type { ReadJob, Staged, Stager } from "./stager.ts";

export interface PublisherParts {
  stager: Stager;
  storage: Storage;
  manifests: Manifests;
  wasm: WasmModules;
  collector: Collector;
  clock: Clock;
  timeZone: string;
}

export interface Upload {
  /** Where it is stored, and the name in its report if that differs. */
  list: string;
  name?: string;
  chunks: IngestJob["chunks"];
  options: ReadOptions;
  fileName?: string;
  /** When it is to become current, if not at once. */
  liveAt?: number;
  reuseOptions?: boolean;
  /** How many offers to pick for an audit. */
  sample?: number;
}

export interface Uploaded {
  report: UploadReport;
  specimen: Specimen;
}

/** How a staged file comes to be a list's current version. */
export interface Placing extends Pick<Upload, "list" | "fileName" | "liveAt"> {
  name: string;
  /** From `order`, taken before the file was asked for. */
  orderedAt: number;
  origin?: Origin;
  /** Whether someone else has meanwhile done what this would. */
  isDone?: (current: Version) => boolean;
}

/** Every change to a list: data is written first, and then one manifest is switched. */
export class Publisher {
  readonly #parts: PublisherParts;
  #lastOrder = 0;

  constructor(parts: PublisherParts) {
    this.#parts = parts;
  }

  /** A place in the order of changes: after all that have begun here or are known from elsewhere. */
  async order(list: string, call: Call): Promise<number> {
    const mine = this.#lastOrder = Math.max(this.#lastOrder + 1, this.#parts.clock.now());
    const manifest = await this.#manifest(list, call);
    const orderedAt = Math.max(manifest.orderedAt, manifest.scheduledAt);
    if (mine > orderedAt) return mine;
    // The last writer's clock is ahead of ours.
    return this.#lastOrder = Math.max(this.#lastOrder, orderedAt) + 1;
  }

  async dryRun(upload: Upload, call: Call): Promise<Uploaded> {
    const read = await this.#parts.stager.examine(await this.#job(upload, call), call);
    const report = { ...dryRunReport(upload.list, read), fileName: upload.fileName };
    return { report, specimen: unstoredSpecimen(read) };
  }

  async publish(upload: Upload, call: Call): Promise<Uploaded> {
    const [{ stager, storage }, { list, name = list, fileName, liveAt }] = [this.#parts, upload];
    const orderedAt = await this.order(list, call);
    const staged = (await stager.stage(list, await this.#job(upload, call), "person", call))!;
    const report = await this.place(staged, { list, name, orderedAt, fileName, liveAt }, call);
    const index = { id: staged.draft.id, ...staged.stored };
    return { report, specimen: storedSpecimen(staged, storage, list, index) };
  }

  /** Makes a staged file the current or the scheduled version, unless a later change got in first. */
  async place(staged: Staged, placing: Placing, call: Call): Promise<UploadReport> {
    const { draft, stored, findings, insight } = staged;
    const { list, name, orderedAt, origin, isDone, fileName, liveAt = 0 } = placing;
    const now = this.#parts.clock.now();
    const report = {
      name,
      version: draft.id,
      publishedAt: new Date(now).toISOString(),
      liveAt: liveAt > now ? new Date(liveAt).toISOString() : undefined,
      fileName,
      ...findings,
    };
    const version = { id: draft.id, ...stored, origin, report };
    await this.#commit(list, staged, call, (manifest) => {
      const { current } = manifest;
      const latest = report.liveAt ? manifest.scheduledAt : manifest.orderedAt;
      if (latest > orderedAt || current && isDone?.(current)) {
        throw new ListError("lost-race", "The list was changed while this file was being read.");
      }
      return report.liveAt
        ? { ...manifest, scheduledAt: orderedAt, scheduled: version }
        : { ...manifest, orderedAt, current: version, previous: current };
    });
    return { ...report, dryRun: false, ...insight };
  }

  /** Picks offers from a stored version's file. */
  async specimen(list: string, version: Version, sample: number, call: Call): Promise<Specimen> {
    const { stager, storage } = this.#parts;
    const read = await stager.examine({ ...this.#jobAgain(list, version, call), sample }, call);
    return storedSpecimen(read, storage, list, version);
  }

  /** Derives the index again from the stored file. To the outside it is still the same version. */
  async rebuild(list: string, old: Version, call: Call): Promise<void> {
    const job = this.#jobAgain(list, old, call);
    const staged = (await this.#parts.stager.stage(list, job, "service", call))!;
    const { draft: { id }, stored, findings } = staged;
    const report = { ...old.report, ...findings };
    await this.#commit(list, staged, call, (manifest) => {
      if (manifest.current?.id !== old.id) {
        throw new ListError("lost-race", "The list was changed while it was being rebuilt.");
      }
      return { ...manifest, current: { ...old, ...stored, id, options: old.options, report } };
    });
  }

  /** With `from`, only if that is the current version: a store that lags may show an older one. */
  async rollback(list: string, from: string | undefined, call: Call): Promise<void> {
    const orderedAt = await this.order(list, call);
    await this.#switch(list, call, (manifest) => {
      const { current, previous } = manifest;
      if (!current && !manifest.scheduled) throw unknownList(list);
      if (from !== undefined && from !== current?.report.version) {
        throw new ListError("lost-race", "That is not the current version here. Look again.");
      }
      if (!previous) throw new ListError("no-previous-version", "There is no previous version.");
      return { ...advanced(manifest, orderedAt), current: previous, previous: current };
    });
  }

  /** Leaves an empty manifest, so that a slow publish or a lagging read cannot revive the list. */
  async remove(list: string, call: Call): Promise<void> {
    const orderedAt = await this.order(list, call);
    await this.#switch(list, call, (manifest) => {
      const emptied = unscheduled(advanced(manifest, orderedAt), orderedAt);
      return { ...emptied, current: null, previous: null };
    });
  }

  async unschedule(list: string, call: Call): Promise<void> {
    const orderedAt = await this.order(list, call);
    await this.#switch(list, call, (manifest) => {
      if (manifest.scheduled) return unscheduled(manifest, orderedAt);
      throw new ListError("nothing-scheduled", "Nothing is scheduled, or it has gone live.");
    });
  }

  /** A damaged one counts as none, so that publishing repairs it. */
  #manifest(list: string, call: Call): Promise<Manifest> {
    return this.#parts.manifests.read(list, call).catch((error) => {
      if (isDamage(error)) return NO_MANIFEST;
      throw error;
    });
  }

  async #job(upload: Upload, call: Call): Promise<ReadJob> {
    const { list, chunks, options: given, sample, reuseOptions } = upload;
    const options = { ...given, timeZone: given.timeZone ?? this.#parts.timeZone };
    const manifest = reuseOptions ? await this.#manifest(list, call) : NO_MANIFEST;
    const precedents = [manifest.current, manifest.scheduled].flatMap((last) =>
      last ? { options: last.options, chunks: () => unpackFile(this.#parts, list, last, call) } : []
    );
    return {
      chunks,
      options,
      sample,
      reuse: precedents.length > 0 ? { given, precedents } : undefined,
    };
  }

  /** Headers and shapes learned since must not change what a published file means. */
  #jobAgain(list: string, version: Version, call: Call): ReadJob {
    const { readAs: { columns, revision = 1 }, publishedAt } = version.report;
    // One bare column of names and barcodes has no header to pin, and pinning would lose a role.
    const knownColumns = columns.name === "1" && columns.barcode === "1" ? undefined : columns;
    const options = { ...version.options, knownColumns, revision };
    const chunks = unpackFile(this.#parts, list, version, call);
    return { chunks, options, now: Date.parse(publishedAt) };
  }

  async #commit(
    list: string,
    { draft }: Staged,
    call: Call,
    change: (old: Manifest) => Manifest,
  ): Promise<void> {
    try {
      await draft.flush(call);
      await this.#switch(list, call, (manifest) => draft.nameIn(change(manifest)));
    } catch (error) {
      draft.discard(call);
      throw error;
    }
    draft.release(call);
  }

  async #switch(list: string, call: Call, change: (old: Manifest) => Manifest): Promise<void> {
    const { manifests, collector } = this.#parts;
    const retired = new Set<string>();
    await manifests.update(list, call, async (before) => {
      const after = { ...change(before), displaced: null };
      for (const { id } of versionsOf(before)) {
        if (retired.has(id) || versionsOf(after).some((kept) => kept.id === id)) continue;
        await collector.retire(list, id, call);
        retired.add(id);
      }
      return after;
    });
    collector.sweepInBackground(call);
  }
}

function advanced(manifest: Manifest, orderedAt: number): Manifest {
  return { ...manifest, orderedAt: Math.max(orderedAt, manifest.orderedAt) };
}

function unscheduled(manifest: Manifest, orderedAt: number): Manifest {
  return { ...manifest, scheduled: null, scheduledAt: Math.max(orderedAt, manifest.scheduledAt) };
}
