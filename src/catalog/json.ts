// Any HTTP search that answers JSON, described by a URL template and paths to its fields.
import { z } from "zod";
import { CatalogError, type CatalogQuery } from "./catalog.ts";
import { type CatalogConfig, required, SettingError } from "./config.ts";
import { amount, documentReader, readerOf } from "./fields.ts";
import { ELASTIC_WINDOW, NO_HITS, offsetOf, type Vendor } from "./remote.ts";

const PLACEHOLDER = /\{(q|page|page0|pageSize|offset|key)\}/g;
const ANYTHING = z.unknown();

type Values = Record<string, string | number>;

export function json(config: CatalogConfig): Vendor {
  const { key = "", options } = config;
  const template = required(config.url, "SHELFTAG_CATALOG_URL", config);
  const body = typeof options.body === "string" ? parseBody(options.body) : options.body;
  const everything = template + JSON.stringify(body ?? "");
  if (!everything.includes("{q}") || /^\w+:\/\/[^/?]*\{/.test(template)) {
    throw new SettingError(
      "SHELFTAG_CATALOG_URL needs {q} after its host, or in the `body` option.",
    );
  }
  const pages = /\{(page0?|offset)\}/.test(everything);
  const setsSize = everything.includes("{pageSize}");
  const isNumberedOnly = /\{page0?\}/.test(everything) && !setsSize;
  const placesKey = (everything + JSON.stringify(options.headers ?? "")).includes("{key}");
  const headers = { authorization: key && !placesKey ? `Bearer ${key}` : undefined };
  const { items: itemsPath = "items", total: totalPath = "total" } = options.paths ?? {};
  const [hitsOf, countOf, valueOf] = [itemsPath, totalPath, "value"].map(readerOf);
  const relationOf = readerOf(`${totalPath.replace(/\.value$/, "")}.relation`);
  // Only when asked, as the host may be private; and only the origin, as the rest may hold a key.
  const origin = options.paths?.url === undefined ? undefined : new URL(template).origin;

  return {
    hasFixedPages: isNumberedOnly && options.maxPageSize !== undefined,
    window: itemsPath === "hits.hits" ? ELASTIC_WINDOW : undefined,
    listsProducts: options.listsProducts,
    async search(query, ask) {
      // In a path, a URL parser would take these for "this folder" and "the one above".
      if (/^\.\.?$/.test(query.q)) return NO_HITS;
      const end = offsetOf(query) + query.pageSize;
      const values = valuesOf(pages ? query : { ...query, page: 1, pageSize: end }, key);
      const url = new URL(
        template.replace(PLACEHOLDER, (_, name) => encodeURIComponent(values[name])),
      );
      const request = { url, headers, body: body && fill(body, values) as object };
      const reply = (await ask(request, ANYTHING)).body;

      const hits = Array.isArray(reply) ? reply : hitsOf(reply);
      if (!Array.isArray(hits)) {
        throw new CatalogError("bad-reply", `its reply has no array at "${itemsPath}"`);
      }
      const counted = countOf(reply);
      const isAtLeast = relationOf(reply) === "gte";
      const total = isAtLeast ? null : amount.parse(valueOf(counted) ?? counted);
      if (isNumberedOnly && query.page > 1 && hits.length > query.pageSize) {
        throw new CatalogError("rejected", "its pages have a fixed size (set `maxPageSize` to it)");
      }
      if (pages) return { hits, total, isCapped: isAtLeast };
      // A search that cannot page is asked for everything up to here, and paged by us.
      const isCut = setsSize && hits.length === end;
      return {
        hits: hits.slice(offsetOf(query), end),
        total: total ?? (isCut ? null : hits.length),
        hasMore: hits.length > end || isCut && (total ?? Infinity) > end,
      };
    },
    toItem: documentReader(options, { origin }),
  };
}

function valuesOf(query: CatalogQuery, key: string): Values {
  return { ...query, page0: query.page - 1, offset: offsetOf(query), key };
}

/** Fills in the parsed template, so the shopper's text can never become part of its structure. */
function fill(template: unknown, values: Values): unknown {
  if (Array.isArray(template)) return template.map((each) => fill(each, values));
  if (template instanceof Object) {
    return Object.fromEntries(Object.entries(template).map(([k, each]) => [k, fill(each, values)]));
  }
  if (typeof template !== "string") return template;
  const alone = Object.keys(values).find((name) => template === `{${name}}`);
  return alone ? values[alone] : template.replace(PLACEHOLDER, (_, name) => String(values[name]));
}

/** A template given as text may leave placeholders unquoted, as in `"size": {pageSize}`. */
function parseBody(text: string): object {
  const stringOrPlaceholder = new RegExp(`"(?:[^"\\\\]|\\\\.)*"|${PLACEHOLDER.source}`, "g");
  try {
    return JSON.parse(text.replace(stringOrPlaceholder, (all, name) => name ? `"${all}"` : all));
  } catch {
    throw new SettingError("SHELFTAG_CATALOG_OPTIONS.body is not JSON.");
  }
}
