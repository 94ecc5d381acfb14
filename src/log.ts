import type { Log } from "./concurrency/call.ts";
import type { Settings } from "./settings.ts";

const LEVELS = ["debug", "info", "warn", "error"];

/** One JSON object a line, so users' text cannot forge a line. Known secrets are blanked anyway. */
export function jsonLog(settings: Settings, write: (line: string) => void = console.log): Log {
  const { adminToken, catalogKey, catalogOptions, listUrl, kvPath } = settings;
  const urls = [listUrl, kvPath].filter((value) => value?.includes("://"));
  const secrets = [adminToken, catalogKey, ...Object.values(catalogOptions.headers ?? {}), ...urls]
    .filter((secret): secret is string => secret !== undefined && secret.length >= 6);
  const blanked = (_key: string, value: unknown): unknown => {
    const shown = value instanceof Error ? describe(value) : value;
    if (typeof shown !== "string") return shown;
    return secrets.reduce((text, secret) => text.replaceAll(secret, "[secret]"), shown);
  };
  const least = LEVELS.indexOf(settings.logLevel);
  return (level, event, fields) => {
    if (LEVELS.indexOf(level) < least) return;
    write(JSON.stringify({ time: new Date().toISOString(), level, event, ...fields }, blanked));
  };
}

/** An error and its causes. Runtimes quote URLs in theirs, and a URL may hold a key. */
function describe(error: unknown, depth = 0): string {
  const cause = error instanceof Error && depth < 4 ? error.cause : undefined;
  const text = String(error).replace(/https?:\/\/\S+/g, "[url]").slice(0, 500);
  return cause === undefined ? text : `${text} <- ${describe(cause, depth + 1)}`;
}
