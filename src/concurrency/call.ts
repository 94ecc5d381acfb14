/** Writes one structured log line. Fields must hold no secret. */
export type Log = (
  level: "debug" | "info" | "warn" | "error",
  event: string,
  fields?: Record<string, unknown>,
) => void;

/** What every piece of work is handed by the one that asked for it. */
export interface Call {
  /** Aborts when the result is no longer wanted. */
  readonly signal: AbortSignal;
  /** Keeps the process (Deno) or the request (Workers) alive until `work` settles. */
  readonly keepAlive: (work: Promise<unknown>) => void;
  readonly log: Log;
}
