import type { z } from "zod";
import type { Call } from "../concurrency/call.ts";
import { forAnyText } from "./any_text.ts";
import {
  type Catalog,
  CatalogError,
  type CatalogInfo,
  type CatalogPage,
  type CatalogQuery,
  type Item,
} from "./catalog.ts";
import type { CatalogConfig } from "./config.ts";
import { MINUTE_MS, type RateLimit, Ration } from "./ration.ts";
import { exchange, type Reply, type UpstreamRequest } from "./upstream.ts";

/** Sends a request, within the rate limit and with the configured headers, and checks the reply. */
export type Ask = <T>(
  request: UpstreamRequest,
  schema: z.ZodType<T>,
  scope?: Call,
) => Promise<Reply<T>>;

export interface Hits {
  hits: unknown[];
  total: number | null;
  /** If left out, told from the total, or else from whether the page is full. */
  hasMore?: boolean;
  isCapped?: boolean;
}

type Paged = Hits & { hasMore: boolean };

/** What is particular to one vendor. */
export interface Vendor {
  info?: Partial<CatalogInfo>;
  /** The most that one call returns, if under 100. */
  maxPageSize?: number;
  /** Every call returns `maxPageSize` items, whatever is asked for. */
  hasFixedPages?: boolean;
  /** How deep the vendor lets anyone page. */
  reach?: number;
  /** As `reach`, but a page that would end past it is refused whole. */
  window?: number;
  rateLimits?: RateLimit[];
  /** An empty `q` gives every product. */
  listsProducts?: boolean;
  search(query: CatalogQuery, ask: Ask, call: Call): Promise<Hits>;
  /** Throws for a hit that cannot be shown. */
  toItem(hit: unknown): Item;
}

/** How deep Elasticsearch pages by default, and so the services built on it. */
export const ELASTIC_WINDOW = 10_000;

export const NO_HITS: Hits = { hits: [], total: 0 };

export function offsetOf({ page, pageSize }: CatalogQuery): number {
  return (page - 1) * pageSize;
}

/** Makes a catalogue of a vendor, adding what all of them share. */
export function remoteCatalog(config: CatalogConfig, vendor: Vendor): Catalog {
  const { kind, url, key, options, clock } = config;
  const { callsPerMinute: calls } = options;
  const rateLimits = calls ? [{ calls, perMs: MINUTE_MS }] : vendor.rateLimits ?? [];
  const ration = new Ration(clock, rateLimits);
  const maxPageSize = options.maxPageSize ?? vendor.maxPageSize ?? 100;
  const window = options.maxResults ?? vendor.window ?? Infinity;
  const ownHeaders = Object.fromEntries(
    Object.entries(options.headers ?? {})
      .map(([name, value]) => [name, value.split("{key}").join(key ?? "")]),
  );

  async function fetchHits(query: CatalogQuery, call: Call): Promise<Paged> {
    const offset = offsetOf(query);
    const wholePages = Math.floor(window / query.pageSize);
    const reach = Math.min(vendor.reach ?? Infinity, wholePages * query.pageSize);
    if (offset >= reach) return { hits: [], total: null, hasMore: false };
    const ask: Ask = (request, schema, scope = call) => {
      ration.spend(call.claim);
      const headers = { ...request.headers, ...ownHeaders };
      return exchange({ ...request, headers }, schema, clock, scope);
    };
    const { hits, total, hasMore, isCapped } = await vendor.search(query, ask, call);
    const end = offset + query.pageSize;
    const seemsMore = total === null
      ? hits.length >= query.pageSize
      : end < total && hits.length > 0;
    return {
      hits: hits.slice(0, query.pageSize),
      total: isCapped ? null : total,
      isCapped: isCapped || end >= reach && (hasMore ?? seemsMore),
      hasMore: end < reach && (hasMore ?? seemsMore),
    };
  }

  /** A page of a size the vendor cannot give is cut from the vendor's pages that cover it. */
  async function stitchHits(query: CatalogQuery, call: Call): Promise<Paged> {
    const [skip, first] = [
      offsetOf(query) % maxPageSize,
      Math.floor(offsetOf(query) / maxPageSize),
    ];
    const all: Paged = { hits: [], total: null, hasMore: true };
    for (let i = 0; all.hasMore && i * maxPageSize < skip + query.pageSize; i++) {
      const part = await fetchHits(
        { q: query.q, page: first + i + 1, pageSize: maxPageSize },
        call,
      );
      all.hits.push(...part.hits);
      [all.total, all.hasMore] = [part.total ?? all.total, part.hasMore];
      all.isCapped = part.isCapped;
    }
    const hasMore = all.hasMore || all.hits.length > skip + query.pageSize;
    return { ...all, hits: all.hits.slice(skip, skip + query.pageSize), hasMore };
  }

  return {
    identity: JSON.stringify([kind, url, key, options]),
    info: { name: kind, searchAsYouType: true, notice: null, noticeUrl: null, ...vendor.info },
    scanPageSize: maxPageSize,
    metered: rateLimits.length > 0,
    listsProducts: vendor.listsProducts && options.listsProducts !== false,
    search: forAnyText(async (query, call): Promise<CatalogPage> => {
      const find = query.pageSize > maxPageSize || vendor.hasFixedPages ? stitchHits : fetchHits;
      const { hits, total, hasMore, isCapped } = await find(query, call);
      const items = toItems(hits, vendor, options.currency, call);
      return { items, total, hasMore, ...isCapped && { isCapped } };
    }),
  };
}

function toItems(
  hits: unknown[],
  vendor: Vendor,
  currency: string | undefined,
  call: Call,
): Item[] {
  const dropped: number[] = [];
  const items: Item[] = [];
  for (const [position, hit] of hits.entries()) {
    try {
      const item = vendor.toItem(hit);
      item.currency ??= item.price === null ? null : currency ?? null;
      items.push(item);
    } catch {
      dropped.push(position);
    }
  }
  if (dropped.length > 0) {
    call.log("warn", "items-dropped", { source: "catalog", positions: dropped });
  }
  if (items.length === 0 && dropped.length >= 5) {
    throw new CatalogError("bad-reply", "none of its items has a name (check the field paths)");
  }
  return items;
}
