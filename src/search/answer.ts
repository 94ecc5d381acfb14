import type { Catalog } from "../catalog/catalog.ts";
import type { Verdicts } from "../core/verdicts.ts";
import type { Version } from "../sale_list/storage/layout.ts";
import type { Match } from "../sale_list/serving/live_lists.ts";
import { badgeOf, listRefOf } from "./badges.ts";
import type { CacheState, Served } from "./catalog_pages.ts";
import type { SearchQuery } from "./query.ts";
import { LAST_SCAN, SCAN_ITEMS, startOf } from "./scan.ts";
import type { SearchResult } from "./schemas.ts";

/** A search result, ready to send. */
export interface Answer {
  /** JSON. Deno sends a string faster than bytes, which it would copy first. */
  body: string;
  cache: CacheState;
  /** Changes when the items or their badges do, or the need for a store. */
  contentTag: string;
  /** Changes with those, and with the list's version. */
  etag: string;
  /** The id of the version that it was joined against. */
  version: string;
  /** When a sale among the items next starts or ends. */
  changesAt: number;
}

const encoder = new TextEncoder();

/** Turns pages and their verdicts into JSON. */
export class Renderer {
  readonly #digest: (bytes: Uint8Array) => string;
  readonly #catalog: Catalog;
  /** Every request is joined. Only when that gives the same verdicts again is the text reused. */
  readonly #last = new WeakMap<Verdicts, { version: Version; answer: Answer }>();

  constructor(digest: (bytes: Uint8Array) => string, catalog: Catalog) {
    this.#digest = digest;
    this.#catalog = catalog;
  }

  render(query: SearchQuery, pages: Served[], match: Match): Answer {
    const { version, verdicts } = match;
    if (query.onSale) return this.#render(query, pages, match);
    const last = this.#last.get(verdicts[0]);
    if (last?.version === version && last.answer.cache === pages[0].state) return last.answer;
    const answer = this.#render(query, pages, match);
    // Nobody else is told of a miss, so holding its text would only burden the collector.
    if (answer.cache !== "miss") this.#last.set(verdicts[0], { version, answer });
    return answer;
  }

  #render(query: SearchQuery, pages: Served[], match: Match): Answer {
    const { verdicts } = match;
    const { q, page, pageSize } = query;
    const badged = pages.map(({ cached }, p) => {
      return cached.page.items.map((item, i) => {
        const { onSale, sale } = badgeOf(verdicts[p].at(i));
        return { ...item, onSale, sale };
      });
    });
    const { total, hasMore } = pages[0].cached.page;
    const found = query.onSale
      ? saleItems(query, pages, badged, this.#catalog.scanPageSize)
      : { total, hasMore, items: badged[0] };
    const states = pages.map(({ state }) => state);
    const cache = (["stale", "miss"] as const).find((state) => states.includes(state)) ?? "hit";
    const list = listRefOf(match);

    const tail = JSON.stringify({ list, cache, notice: this.#catalog.info.notice ?? undefined })
      .slice(1);
    const head = JSON.stringify({ query: q, page, pageSize, ...found }).slice(0, -1);
    const body = `${head},${tail}`;
    const contentTag = this.#digest(encoder.encode(head)) + (list.needsStore ? "?" : "");
    const changesAt = Math.min(...verdicts.map((each) => each.changesAt));
    const etag = `W/"${contentTag}.${list.version}"`;
    return { body, cache, contentTag, etag, version: match.version.id, changesAt };
  }
}

type Found = Pick<
  SearchResult,
  "total" | "hasMore" | "truncated" | "scanned" | "nextScan" | "items"
>;

function saleItems(
  query: SearchQuery,
  pages: Served[],
  badged: Found["items"][],
  scanPageSize: number,
): Found {
  // The catalogue's order can shift between two calls, and show an item on both their pages.
  const seen = new Set<string>();
  const fetched = badged.flatMap((items) => {
    const unseen = items.filter(({ id, name }) => !seen.has(`${id} ${name}`));
    for (const { id, name } of items) seen.add(`${id} ${name}`);
    return unseen;
  });
  const { before, skip } = startOf(query.scan, scanPageSize);
  const scanned = fetched.slice(skip, skip + SCAN_ITEMS);
  const onSale = scanned.filter((item) => item.onSale);
  const { hasMore, total, isCapped } = pages.at(-1)!.cached.page;
  // A vendor may count more than it lets anyone page to, or send smaller pages than were asked
  // for. A few missing items are only those that were dropped as malformed.
  const expected = Math.min(pages.length * scanPageSize, 1.1 * fetched.length + 5);
  const isShortOfTotal = (total ?? 0) > before * scanPageSize + expected;
  const goesOn = hasMore || fetched.length > skip + SCAN_ITEMS;
  const end = query.page * query.pageSize;
  return {
    total: onSale.length,
    hasMore: end < onSale.length,
    truncated: goesOn || isShortOfTotal || isCapped || undefined,
    scanned: scanned.length,
    nextScan: goesOn && query.scan < LAST_SCAN ? query.scan + 1 : undefined,
    items: onSale.slice(end - query.pageSize, end),
  };
}
