/**
 * Returns a runner on which each job aborts the one before it. A job that has been overtaken resolves
 * to `undefined` however it ends, so a slow old answer can never be taken for the new one.
 *
 * ```ts
 * const latest = latestWins();
 * const result = await latest((signal) => client.search({ q }, { signal }));
 * if (result) show(result);
 * ```
 */
export function latestWins(): <T>(
  job: (signal: AbortSignal) => T,
) => Promise<Awaited<T> | undefined> {
  let running: AbortController | undefined;
  return async <T>(job: (signal: AbortSignal) => T): Promise<Awaited<T> | undefined> => {
    running?.abort();
    const { signal } = running = new AbortController();
    try {
      const result = await job(signal);
      return signal.aborted ? undefined : result;
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  };
}
