import { getEventListeners } from "node:events";
import { assert, assertEquals, assertRejects } from "@std/assert";
import { Limiter, OverloadedError } from "../../src/concurrency/limiter.ts";
import { retry } from "../../src/concurrency/retry.ts";
import { all, DeadlineError, mapBounded, withDeadline } from "../../src/concurrency/scope.ts";
import { SharedWork } from "../../src/concurrency/shared_work.ts";
import { giveWay } from "../../src/concurrency/turns.ts";
import { abortable, sleep } from "../../src/concurrency/wait.ts";
import { testCall } from "../support/call.ts";
import { FakeClock, settle } from "../support/fake_clock.ts";
import { NEVER, pageOf, startUpstream } from "../support/upstream.ts";

Deno.test("a scope leaves no timer or listener, however it ends", async () => {
  for (const ending of ["returns", "throws", "is cancelled", "times out"]) {
    const [clock, parent] = [new FakeClock(), testCall()];
    const outcome = withDeadline(parent, clock, 100, (call) =>
      all(call, [
        ({ signal }) => sleep(clock, ending === "returns" ? 10 : 500, signal),
        () => ending === "throws" ? Promise.reject(new Error("thrown")) : Promise.resolve(),
      ])).then(() => "returned", (error) => error.message);
    if (ending === "is cancelled") parent.abort();
    await clock.tick(ending === "times out" ? 100 : 10);
    const expected = {
      "returns": "returned",
      "throws": "thrown",
      "is cancelled": "left",
      "times out": "no answer within 100 ms",
    };
    assertEquals([await outcome, clock.pendingTimers, getEventListeners(parent.signal, "abort")], [
      expected[ending],
      0,
      [],
    ]);
  }
});

Deno.test("the first failure is thrown only once the others have stopped", async () => {
  let hasStopped = false;
  await assertRejects(
    () =>
      all(testCall(), [
        ({ signal }) => abortable(NEVER, signal).catch(settle).finally(() => hasStopped = true),
        () => Promise.reject(new Error("first")),
      ]),
    Error,
    "first",
  );
  assert(hasStopped);
});

Deno.test("mapBounded keeps order and stays within its width", async () => {
  const clock = new FakeClock();
  let [running, most] = [0, 0];
  const results = mapBounded(testCall(), [50, 10, 30, 5, 1], 2, async (ms, { signal }) => {
    most = Math.max(most, ++running);
    await sleep(clock, ms, signal).finally(() => running--);
    return ms;
  });
  await clock.tick(100);
  assertEquals([await results, most], [[50, 10, 30, 5, 1], 2]);
});

Deno.test("a late waiter gets its whole deadline, and a hung flight stops taking new ones", async () => {
  const clock = new FakeClock();
  const work = new SharedWork<string>({ clock, lifetimeMs: 2 * 100, whenAbandoned: "abort" });
  const wait = (answer: string) =>
    withDeadline(testCall(), clock, 100, (call) => {
      return work.run("key", call, ({ signal }) =>
        sleep(clock, answer === "slow" ? 150 : 1, signal).then(() =>
          answer
        ));
    }).catch((error) => error);
  const first = wait("slow");
  await clock.tick(90);
  const late = wait("unused");
  await clock.tick(20);
  const next = wait("fresh");
  await clock.tick(50);
  assert(await first instanceof DeadlineError);
  assertEquals([await late, await next, clock.pendingTimers], ["slow", "fresh", 0]);
});

Deno.test("a limiter queues a few, refuses the rest, and takes back a place never released", async () => {
  const [clock, { signal }] = [new FakeClock(), testCall()];
  const limiter = new Limiter({ clock, what: "jobs", running: 1, queued: 1, leaseMs: 1000 });
  const release = await limiter.acquire(signal);
  const quitter = testCall();
  const abandoned = limiter.acquire(quitter.signal);
  await assertRejects(() => limiter.acquire(signal), OverloadedError);
  quitter.abort();
  await assertRejects(() => abandoned, Error, "left");
  const queued = limiter.acquire(signal);
  release();
  await queued;
  await clock.tick(1000);
  assertEquals(await limiter.run(signal, () => Promise.resolve("ran")), "ran");
});

Deno.test("retry backs off with jitter, and starts no attempt past its deadline", async () => {
  const firstWaits = new Set<number>();
  for (let run = 0; run < 5; run++) {
    const clock = new FakeClock();
    const times: number[] = [];
    const failed = assertRejects(
      () =>
        retry(() => Promise.reject(new Error(`attempt ${times.push(clock.now())}`)), {
          ...{ clock, signal: testCall().signal, attempts: 9, backoffMs: 100 },
          ...{ giveUpAt: clock.now() + 349, waitAfter: () => 0 },
        }),
      Error,
      "attempt 3",
    );
    await clock.tick(1000);
    await failed;
    const [a, b] = [times[1] - times[0], times[2] - times[1]];
    assert(a >= 50 && a <= 100 && b >= 100 && b <= 200);
    firstWaits.add(a);
  }
  assert(firstWaits.size > 1);
});

Deno.test("work that gives way lets a request through a socket within a few turns", async () => {
  await using upstream = startUpstream(() => pageOf("Milk"));
  let [turns, isAnswered] = [0, false];
  const answered = fetch(upstream.url).then((reply) => reply.text()).then(() => isAnswered = true);
  for (; !isAnswered; turns++) {
    for (const until = performance.now() + 5; performance.now() < until;);
    await giveWay();
  }
  await answered;
  assert(turns < 30, `${turns} turns`);
});
