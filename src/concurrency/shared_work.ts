import { type Call, detach } from "./call.ts";
import { ANYONE, type Claim, RANKS } from "./claim.ts";
import type { Clock } from "./clock.ts";
import { type Job, withDeadline } from "./scope.ts";
import { abortable } from "./wait.ts";

export interface SharedWorkOptions {
  clock: Clock;
  /** A flight is aborted after this long, and takes new waiters for the first half of it. */
  lifetimeMs: number;
  /** What becomes of a flight when its last waiter leaves. */
  whenAbandoned: "abort" | "carry-on";
}

interface Flight<T> {
  result: Promise<T>;
  closesAt: number;
  waiters: number;
  /** That of the most urgent caller so far. */
  claim: Claim;
  abandon: (reason: unknown) => void;
}

/**
 * Lets callers that want the same thing share one run of the job. Nothing is remembered once the
 * run ends, so a failure is never served twice.
 *
 * On Workers a flight lives in the request that began it, which sets three rules: the job must
 * resolve to plain data; it is held by `keepAlive`, or it would never settle once that request
 * ends; and other requests may not touch its controller, so they resolve a promise instead, whose
 * continuation workerd runs in the owning request.
 */
export class SharedWork<T> {
  readonly #flights = new Map<string, Flight<T>>();
  readonly #options: SharedWorkOptions;

  constructor(options: SharedWorkOptions) {
    this.#options = options;
  }

  /** Joins the flight for `key`, starting `job` if there is none. */
  async run(key: string, call: Call, job: Job<T>): Promise<T> {
    call.signal.throwIfAborted();
    const flight = this.#boarding(key) ?? this.#start(key, call, job);
    const { claim = ANYONE } = call;
    if (RANKS[claim.priority] < RANKS[flight.claim.priority]) Object.assign(flight.claim, claim);
    flight.waiters++;
    try {
      return await abortable(flight.result, call.signal);
    } finally {
      if (--flight.waiters === 0 && this.#options.whenAbandoned === "abort") {
        this.#forget(key, flight);
        if (call.signal.aborted) flight.abandon(call.signal.reason);
      }
    }
  }

  /** Like `run`, but only a flight that starts after this moment will do. */
  async runNext(key: string, call: Call, job: Job<T>): Promise<T> {
    const earlier = this.#boarding(key)?.result.catch(() => {});
    if (earlier) await abortable(earlier, call.signal);
    return await this.run(key, call, job);
  }

  /** Whether `run` would join a flight rather than start one. */
  isRunning(key: string): boolean {
    return this.#boarding(key) !== undefined;
  }

  /** Aborts every flight, for shutdown. */
  abortAll(reason: unknown): void {
    for (const flight of this.#flights.values()) flight.abandon(reason);
  }

  // Age is checked, not trusted to a timer: the timers of a killed Workers request never fire.
  #boarding(key: string): Flight<T> | undefined {
    const flight = this.#flights.get(key);
    return flight && this.#options.clock.now() < flight.closesAt ? flight : undefined;
  }

  #start(key: string, call: Call, job: Job<T>): Flight<T> {
    const { clock, lifetimeMs } = this.#options;
    const abandoned = Promise.withResolvers<unknown>();
    const claim = { ...(call.claim ?? ANYONE) };
    const flight: Flight<T> = {
      claim,
      closesAt: clock.now() + lifetimeMs / 2,
      waiters: 0,
      abandon: abandoned.resolve,
      result: withDeadline({ ...detach(call), claim }, clock, lifetimeMs, (own, abort) => {
        abandoned.promise.then(abort);
        return job(own);
      }).finally(() => this.#forget(key, flight)),
    };
    this.#flights.set(key, flight);
    call.keepAlive(flight.result.catch(() => {}));
    return flight;
  }

  #forget(key: string, flight: Flight<T>): void {
    if (this.#flights.get(key) === flight) this.#flights.delete(key);
  }
}
