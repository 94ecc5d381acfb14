/** A call that a test can abort, with what was logged and kept alive under it. */
export function testCall() {
  const controller = new AbortController();
  const logs: Record<string, unknown>[] = [];
  const kept: Promise<unknown>[] = [];
  return {
    signal: controller.signal,
    keepAlive: (work: Promise<unknown>) => void kept.push(work),
    log: (level: string, event: string, fields = {}) => void logs.push({ level, event, ...fields }),
    abort: (reason: unknown = new Error("left")) => controller.abort(reason),
    logs,
    kept,
  };
}
