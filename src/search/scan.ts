import type { Call } from "../concurrency/call.ts";
import { mapBounded } from "../concurrency/scope.ts";
import type { Served } from "./catalog_pages.ts";

/** How far into the catalogue's results `onSale=true` looks. */
export const SCAN_ITEMS = 500;
const PAGES_AT_ONCE = 4;

/** The pages that hold the catalogue's first results, in order. The first tells how many to ask for. */
export async function scan(
  pageSize: number,
  call: Call,
  getPage: (page: number, call: Call) => Promise<Served>,
): Promise<Served[]> {
  const first = await getPage(1, call);
  const { total, hasMore } = first.cached.page;
  const count = hasMore ? Math.ceil(Math.min(total ?? Infinity, SCAN_ITEMS) / pageSize) : 1;
  const numbers = Array.from({ length: Math.max(0, count - 1) }, (_, i) => i + 2);
  // With no total some of these lie past the end, and may fail harmlessly, so failures wait their turn.
  const speculate = (page: number, call: Call): Promise<Served | { failure: unknown }> =>
    getPage(page, call).catch((failure) => total === null ? { failure } : Promise.reject(failure));
  const pages = [first];
  for (const served of await mapBounded(call, numbers, PAGES_AT_ONCE, speculate)) {
    if (!pages.at(-1)!.cached.page.hasMore) break;
    if ("failure" in served) throw served.failure;
    pages.push(served);
  }
  return pages;
}
