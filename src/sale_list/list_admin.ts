import type { Call } from "../concurrency/call.ts";
import { mapBounded } from "../concurrency/scope.ts";
import type { WasmModules } from "../core/modules.ts";
import { traced } from "../io/telemetry.ts";
import type { Storage } from "../store/storage.ts";
import { isDamage, ListError, unknownList } from "./list_error.ts";
import { DEFAULT_LIST, listNameSchema } from "./options.ts";
import type { Publisher, Upload, Uploaded } from "./publishing/publisher.ts";
import type { Specimen } from "./publishing/specimen.ts";
import type { ListStatus } from "./report.ts";
import type { Directory } from "./serving/directory.ts";
import type { SourceSync } from "./source/source_sync.ts";
import type { Collector } from "./storage/collector.ts";
import { keys, MANIFESTS, type Version } from "./storage/layout.ts";
import type { Manifests } from "./storage/manifests.ts";
import { unpackFile } from "./storage/stored_file.ts";

export interface ListAdminParts {
  storage: Storage;
  manifests: Manifests;
  wasm: WasmModules;
  collector: Collector;
  publisher: Publisher;
  directory: Directory;
  sync: SourceSync | undefined;
}

/** What a grocer can do with lists. */
export class ListAdmin {
  readonly #parts: ListAdminParts;

  constructor(parts: ListAdminParts) {
    this.#parts = parts;
  }

  async publish(upload: Upload, dryRun: boolean, call: Call): Promise<Uploaded> {
    if (dryRun) return await this.#parts.publisher.dryRun(upload, call);
    this.#refuseIfSourced(upload.list);
    return await traced("publish", () => this.#parts.publisher.publish(upload, call));
  }

  async status(name: string, call: Call): Promise<ListStatus> {
    const status = await this.#describe(name, call);
    if (!status) throw unknownList(name);
    return status;
  }

  /** Lists in order of name. `next` is the `after` of the following page. */
  async statuses(
    limit: number,
    after: string | undefined,
    call: Call,
  ): Promise<{ lists: ListStatus[]; next: string | null }> {
    const stored = await this.#parts.storage.keys(
      MANIFESTS,
      limit,
      call,
      after && keys.manifest(after),
    );
    const names = new Set(stored.map((key) => key.slice(MANIFESTS.length)));
    const next = stored.length === limit ? [...names][limit - 1] : null;
    // The default list may exist without a manifest, as a sample or as a source not yet read.
    if (DEFAULT_LIST > (after ?? "") && (next === null || DEFAULT_LIST < next)) {
      names.add(DEFAULT_LIST);
    }
    const listed = [...names].filter((name) => listNameSchema.safeParse(name).success).sort();
    const lists = await mapBounded(call, listed, 8, async (name, call) => {
      try {
        return await this.#describe(name, call);
      } catch (error) {
        if (!(error instanceof ListError)) throw error;
        return {
          name,
          previous: null,
          scheduled: null,
          source: null,
          sample: false,
          error: error.message,
        };
      }
    });
    return { lists: lists.filter((list) => list !== undefined), next };
  }

  /** The uploaded file. Its version is not collected while the chunks are being read. */
  async file(
    name: string,
    call: Call,
  ): Promise<{ version: Version; chunks: AsyncGenerator<Uint8Array> }> {
    const { collector, directory } = this.#parts;
    const list = await directory.read(name, call);
    if (!list) throw unknownList(name);
    const { key, current: version } = list;
    const chunks = unpackFile(this.#parts, key, version, call);
    // A file of one part is read in one go.
    const isLong = version.fileParts > 1;
    return { version, chunks: isLong ? collector.pinning(key, version.id, chunks, call) : chunks };
  }

  /** Of the current version. */
  async specimen(
    name: string,
    size: number,
    call: Call,
  ): Promise<{ version: string; specimen: Specimen }> {
    const { directory, publisher } = this.#parts;
    const list = await directory.read(name, call);
    if (!list) throw unknownList(name);
    const specimen = await publisher.specimen(list.key, list.current, size, call);
    return { version: list.current.report.version, specimen };
  }

  async unschedule(name: string, call: Call): Promise<void> {
    await this.status(name, call);
    await this.#parts.publisher.unschedule(name, call);
  }

  async rollback(name: string, from: string | undefined, call: Call): Promise<ListStatus> {
    this.#refuseIfSourced(name);
    if ((await this.status(name, call)).sample) {
      throw new ListError("no-previous-version", "The sample list has no previous version.");
    }
    await this.#parts.publisher.rollback(name, from, call);
    return await this.status(name, call);
  }

  async reload(name: string, force: boolean, call: Call): Promise<ListStatus> {
    const sync = this.#syncOf(name);
    if (sync) await sync.reload(force, call);
    const status = await this.status(name, call);
    if (sync) return status;
    throw new ListError("no-source", "This list has no source to read. Publish it with PUT.");
  }

  async remove(name: string, call: Call): Promise<void> {
    this.#refuseIfSourced(name);
    await this.status(name, call).catch((error) => {
      if (!isDamage(error)) throw error;
    });
    await this.#parts.publisher.remove(name, call);
  }

  /** A grocer is shown the store as it is, not as it was up to a second ago. */
  async #describe(name: string, call: Call): Promise<ListStatus | undefined> {
    const list = await this.#parts.directory.read(name, call);
    const report = list?.current.report;
    const source = await this.#syncOf(name)?.status(report?.version, call) ?? null;
    const scheduled = this.#parts.manifests.latest(name)?.scheduled?.report ?? null;
    if (!list && !source && !scheduled) return undefined;
    const sample = list !== undefined && list.key !== name;
    const previous = (sample ? null : list?.previous?.report) ?? null;
    return { name, ...report, options: list?.current.options, previous, scheduled, source, sample };
  }

  #syncOf(name: string): SourceSync | undefined {
    return name === DEFAULT_LIST ? this.#parts.sync : undefined;
  }

  #refuseIfSourced(name: string): void {
    if (!this.#syncOf(name)) return;
    const message = "This list is read from SHELFTAG_LIST_URL. Change the file there and reload.";
    throw new ListError("has-source", message);
  }
}
