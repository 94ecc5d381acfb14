import type { HonoRequest } from "hono";

const EXPOSED = "etag, retry-after, server-timing, x-request-id";

/** Adds the CORS headers of a public route to `headers`. */
export function allowOrigin(
  origins: readonly string[],
  request: HonoRequest,
  headers: Record<string, string>,
): void {
  let allowed: string | undefined = "*";
  if (!origins.includes("*")) {
    allowed = origins.find((origin) => origin === request.header("origin"));
    headers.vary = "origin";
  }
  if (!allowed) return;
  headers["access-control-allow-origin"] = allowed;
  headers["access-control-expose-headers"] = EXPOSED;
}

export function preflightHeaders(methods: string): Record<string, string> {
  return {
    "access-control-allow-methods": methods,
    "access-control-allow-headers": "authorization, content-type, if-none-match, x-request-id",
    "access-control-max-age": "86400",
  };
}
