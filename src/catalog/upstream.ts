// One HTTP exchange with a catalogue, and every way it can go wrong.
import type { z } from "zod";
import type { Call } from "../concurrency/call.ts";
import { textOf, TooLargeError } from "../io/chunks.ts";
import type { Clock } from "../concurrency/clock.ts";
import { describeFetchFailure } from "../io/fetch_failure.ts";
import { CatalogError } from "./catalog.ts";

export const MAX_REPLY_BYTES = 8 * 2 ** 20;

export interface UpstreamRequest {
  url: URL;
  query?: Record<string, string | number | undefined>;
  headers?: Record<string, string | undefined>;
  /** Makes it a POST: of a form, or else of JSON. */
  body?: URLSearchParams | object;
}

export interface Reply<T> {
  body: T;
  headers: Headers;
}

/** The catalogue answered 401, which a new token may cure. */
export class UnauthorizedError extends CatalogError {}

/** The catalogue, or a firewall before it, refused a request: for its settings or for its text. */
export class RefusedRequestError extends CatalogError {}

/** Rejects with a {@link CatalogError}, or with the reason of the call's signal. */
export async function exchange<T>(
  request: UpstreamRequest,
  schema: z.ZodType<T>,
  clock: Clock,
  { signal, spend }: Call,
): Promise<Reply<T>> {
  spend?.("fetches", 1);
  const response = await fetch(urlOf(request), { ...initOf(request), signal }).catch((error) => {
    signal.throwIfAborted();
    throw new CatalogError("transient", describeFetchFailure(error));
  });
  if (!response.ok) {
    await response.body?.cancel().catch(() => {});
    throw refusal(response, clock);
  }
  const text = await textOf(response, { signal, maxBytes: MAX_REPLY_BYTES }).catch((error) => {
    signal.throwIfAborted();
    throw error instanceof TooLargeError
      ? new CatalogError("bad-reply", `its reply is ${error.message}`)
      : new CatalogError("transient", "its reply was cut short");
  });
  return { body: check(text, schema), headers: response.headers };
}

function urlOf({ url, query }: UpstreamRequest): URL {
  if (!query) return url;
  const full = new URL(url);
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined) full.searchParams.set(name, String(value));
  }
  return full;
}

function initOf({ headers: given = {}, body }: UpstreamRequest): RequestInit {
  const isJson = body !== undefined && !(body instanceof URLSearchParams);
  const headers = new Headers({ accept: "application/json" });
  if (isJson) headers.set("content-type", "application/json");
  for (const [name, value] of Object.entries(given)) if (value) headers.set(name, value);
  const mayHoldKey = Object.entries(given).some(([name, value]) => value && name !== "user-agent");
  return {
    method: body ? "POST" : "GET",
    headers,
    body: isJson ? JSON.stringify(body) : body as URLSearchParams | undefined,
    // A redirect would carry a key to another host, or turn a POST into a GET with no query.
    redirect: mayHoldKey || body ? "manual" : "follow",
  };
}

function refusal({ status, headers }: Response, clock: Clock): CatalogError {
  const answered = `it answered HTTP ${status}`;
  // 430 is Shopify's, for traffic that looks like a bot's.
  if ([408, 429, 430].includes(status) || status >= 500) {
    const asked = headers.get("retry-after") ?? "";
    const waitMs = /^\d+(\.\d+)?$/.test(asked) ? 1000 * +asked : Date.parse(asked) - clock.now();
    return new CatalogError("transient", answered, {
      retryAfterMs: waitMs > 0 ? waitMs : undefined,
    });
  }
  const setting = status === 401 || status === 403 ? "KEY" : "URL and SHELFTAG_CATALOG_OPTIONS";
  const Kind = status === 401 ? UnauthorizedError : RefusedRequestError;
  return new Kind("rejected", `${answered} (check SHELFTAG_CATALOG_${setting})`);
}

function check<T>(text: string, schema: z.ZodType<T>): T {
  let json;
  try {
    json = JSON.parse(text);
  } catch {
    const what = text.trimStart().startsWith("<") ? "an HTML page" : "something that is not JSON";
    throw new CatalogError("bad-reply", `it answered with ${what}`);
  }
  if ([json?.error, json?.errors].some(isFilled)) {
    throw errorInReply(json.errors?.[0]?.extensions?.code);
  }
  // How Elasticsearch and its kin, and Typesense, say that they gave up part of the way.
  if (json?.timed_out === true || json?._shards?.failed > 0 || json?.search_cutoff === true) {
    throw new CatalogError("transient", "it answered with only part of the results");
  }
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  const where = parsed.error.issues[0].path.join(".") || "the top";
  throw new CatalogError("bad-reply", `its reply is not in the expected shape, at ${where}`);
}

/** GraphQL answers 200 whatever went wrong, and gives a code. */
function errorInReply(code: unknown): CatalogError {
  if (code === "ACCESS_DENIED" || code === "UNAUTHORIZED") {
    return new CatalogError("rejected", "it denied access (check SHELFTAG_CATALOG_KEY)");
  }
  const mayPass = code === "THROTTLED" || code === "INTERNAL_SERVER_ERROR";
  return new CatalogError(mayPass ? "transient" : "bad-reply", "it answered with an error");
}

function isFilled(value: unknown): boolean {
  return value instanceof Object ? Object.keys(value).length > 0 : Boolean(value);
}
