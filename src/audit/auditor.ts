import { type Catalog, CatalogError, type Item } from "../catalog/catalog.ts";
import { type Call, withPriority } from "../concurrency/call.ts";
import type { Clock } from "../concurrency/clock.ts";
import { Limiter, OverloadedError } from "../concurrency/limiter.ts";
import { mapBounded, withDeadline } from "../concurrency/scope.ts";
import { giveWay } from "../concurrency/turns.ts";
import { sleep } from "../concurrency/wait.ts";
import type { WasmModules } from "../core/modules.ts";
import type { ReadLimits } from "../core/read_list.ts";
import type { Specimen } from "../sale_list/publishing/specimen.ts";
import type { CatalogCalls } from "../search/catalog_calls.ts";
import { blaming, HalfError } from "../search/half_error.ts";
import { Judge } from "./judge.ts";
import { nearest } from "./nearest.ts";
import type { Audit, AuditProgress, Miss } from "./schemas.ts";

/** After this no further offer is begun, and what has been checked is the sample. */
const AUDIT_MS = 2 * 60_000;
const AUDITS_AT_ONCE = 2;
const MOST_LANES = 4;
/** A metered catalogue gets one call for each of no more offers than this. */
const MOST_METERED = 25;
/** How long to stand back when shoppers have taken every place. */
const GIVE_WAY_MS = 1000;
const GOLDEN_RATIO = 0.618034;

export interface AuditorParts {
  catalog: Catalog;
  calls: CatalogCalls;
  wasm: WasmModules;
  limits: ReadLimits;
  clock: Clock;
  timeoutMs: number;
  maxCalls: number;
}

type Offer = Specimen["sample"][number];

/** Looks a file's offers up in the catalogue, with calls that shoppers can spare and no cache. */
export class Auditor {
  readonly #parts: AuditorParts;
  readonly #places: Limiter;

  constructor(parts: AuditorParts) {
    const { clock } = this.#parts = parts;
    const [running, leaseMs] = [AUDITS_AT_ONCE, 2 * AUDIT_MS];
    this.#places = new Limiter({ clock, what: "audits", running, queued: 0, leaseMs });
  }

  /** How many offers to pick when `wanted` are asked for. */
  sampleSize(wanted: number): number {
    return this.#parts.catalog.metered ? Math.min(wanted, MOST_METERED) : wanted;
  }

  audit(specimen: Specimen, tell: (progress: AuditProgress) => void, call: Call): Promise<Audit> {
    return this.#places.run(call.signal, async () => {
      const { catalog, clock, maxCalls } = this.#parts;
      const [{ sample, offers }, endsAt] = [specimen, clock.now() + AUDIT_MS];
      const judge = await Judge.of(specimen, this.#parts, call);
      // In this order, an audit that stops early has still been all over the file.
      const order = [...sample.keys()].sort((a, b) => a * GOLDEN_RATIO % 1 - b * GOLDEN_RATIO % 1);
      const lanes = catalog.metered ? 1 : Math.min(MOST_LANES, Math.ceil(maxCalls / 8));
      const misses: Miss[] = [];
      let checked = 0;
      tell({ checked, total: sample.length });
      await mapBounded(withPriority(call, "spare"), order, lanes, async (i, call) => {
        if (clock.now() >= endsAt) return;
        misses.push(...await this.#check(judge, i, sample[i], endsAt, call));
        tell({ checked: ++checked, total: sample.length });
        await giveWay();
      }).catch((error) => {
        if (checked === 0 || !(error instanceof HalfError && isNoRoom(error.cause))) throw error;
      });
      misses.sort((a, b) => a.line - b.line);
      return { checked, badged: checked - misses.length, isSample: checked < offers, misses };
    });
  }

  async #check(judge: Judge, i: number, offer: Offer, endsAt: number, call: Call): Promise<Miss[]> {
    const { catalog, clock } = this.#parts;
    const [queries, seen] = [queriesFor(offer), [] as string[]];
    const miss = { line: offer.line, name: queries[0] };
    let reason: Pick<Miss, "reason" | "nearest"> | undefined;
    for (const q of catalog.metered ? queries.slice(0, 1) : queries) {
      const items = await blaming("catalog", this.#find(q, endsAt, call));
      const finding = await judge.judge(i, items, clock.now(), call);
      if (finding === "badged") return [];
      if (finding !== "no-such-item") reason ??= finding;
      seen.push(...items.map(({ name }) => name));
    }
    return [{ ...miss, ...reason ?? { reason: "not-found", nearest: nearest(miss.name, seen) } }];
  }

  async #find(q: string, endsAt: number, call: Call): Promise<Item[]> {
    const { catalog: { scanPageSize: pageSize }, calls, clock, timeoutMs } = this.#parts;
    for (;; await sleep(clock, GIVE_WAY_MS, call.signal)) {
      try {
        const ask = (call: Call): Promise<{ items: Item[] }> =>
          calls.ask({ q, page: 1, pageSize }, call);
        return (await withDeadline(call, clock, timeoutMs, ask)).items;
      } catch (error) {
        if (!(error instanceof OverloadedError) || clock.now() >= endsAt) throw error;
      }
    }
  }
}

/** Its name; its code; and its longest word, which finds the product under another spelling. */
function queriesFor({ name, barcode, sku }: Offer): string[] {
  const [word] = name?.match(/\p{L}{3,}/gu)?.sort((a, b) => b.length - a.length) ?? [];
  const queries = [name, barcode ?? sku, word].flatMap((q) =>
    q ? [...q].slice(0, 200).join("") : []
  );
  return [...new Set(queries)];
}

function isNoRoom(error: unknown): boolean {
  return error instanceof OverloadedError ||
    error instanceof CatalogError && error.kind === "rationed";
}
