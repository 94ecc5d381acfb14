import type { Call } from "./call.ts";
import type { Clock } from "./clock.ts";
import { abortable } from "./wait.ts";

export type Job<T> = (call: Call) => Promise<T>;
type ScopedJob<T> = (call: Call, abort: (reason: unknown) => void) => Promise<T>;

/** The reason a scope aborts with when its time is up. */
export class DeadlineError extends Error {
  override name = "DeadlineError";
  constructor(ms: number) {
    super(`no answer within ${ms} ms`);
  }
}

// One shared reason: a fresh DOMException per scope would capture a stack trace each time.
const SCOPE_ENDED = new Error("the scope has ended");

/**
 * Runs `job` under a signal of its own, which aborts with the parent's, when the job calls `abort`,
 * and in any case when the job ends. Linked by hand because `AbortSignal.any` leaks under a
 * long-lived parent.
 */
export async function scoped<T>(
  parent: Call,
  job: ScopedJob<T>,
): Promise<T> {
  parent.signal.throwIfAborted();
  const scope = new AbortController();
  const follow = (): void => scope.abort(parent.signal.reason);
  parent.signal.addEventListener("abort", follow);
  try {
    return await job({ ...parent, signal: scope.signal }, (reason) => scope.abort(reason));
  } finally {
    parent.signal.removeEventListener("abort", follow);
    scope.abort(SCOPE_ENDED);
  }
}

/** Runs `job` in a scope that also aborts, with a {@link DeadlineError}, after `ms`. */
export function withDeadline<T>(
  parent: Call,
  clock: Clock,
  ms: number,
  job: ScopedJob<T>,
): Promise<T> {
  return scoped(parent, async (call, abort) => {
    const cancel = clock.after(ms, () => abort(new DeadlineError(ms)));
    try {
      return await job(call, abort);
    } finally {
      cancel();
    }
  });
}

/** Like a deadline around `abortable`, for work that takes no signal and so needs no scope. */
export function within<T>(
  { signal }: Call,
  clock: Clock,
  ms: number,
  work: Promise<T>,
): Promise<T> {
  const late = Promise.withResolvers<never>();
  const cancel = clock.after(ms, () => late.reject(new DeadlineError(ms)));
  return abortable(Promise.race([work, late.promise]), signal).finally(cancel);
}

/** Runs `jobs` together. The first failure aborts the rest and is thrown once all have stopped. */
export function all<T extends readonly unknown[]>(
  parent: Call,
  jobs: { [K in keyof T]: Job<T[K]> },
): Promise<T> {
  return scoped(parent, async (call, abort) => {
    const running = jobs.map(async (job) => await job(call));
    try {
      return await Promise.all(running) as unknown as T;
    } catch (error) {
      abort(error);
      await Promise.allSettled(running); // Aborting only asks; waiting makes sure.
      throw error;
    }
  });
}

/** Maps `inputs` with at most `width` jobs running, keeps their order, and fails like `all`. */
export async function mapBounded<In, Out>(
  parent: Call,
  inputs: readonly In[],
  width: number,
  job: (input: In, call: Call) => Promise<Out>,
): Promise<Out[]> {
  const results = new Array<Out>(inputs.length);
  const queue = inputs.entries();
  const lane = async (call: Call): Promise<void> => {
    for (const [i, input] of queue) {
      call.signal.throwIfAborted();
      results[i] = await job(input, call);
    }
  };
  await all(parent, Array.from({ length: Math.min(width, inputs.length) }, () => lane));
  return results;
}
