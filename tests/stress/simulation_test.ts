// Interleaves searches, aborts, publishes, schedules, failures and clock jumps on two instances over one store,
// and holds every answer to a model. SIM_SEED and SIM_STEPS repeat or lengthen a run. The seed fixes
// the actions; how they overlap with real KV I/O may still vary.
import { assert, assertEquals } from "@std/assert";
import { CatalogError } from "../../src/mod.ts";
import { decodeManifest } from "../../src/sale_list/storage/layout.ts";
import { sibling, testApp } from "../support/app.ts";
import { settle } from "../support/fake_clock.ts";
import { seeded } from "../support/random.ts";
import { pause } from "../support/until.ts";

const SEED = Number(Deno.env.get("SIM_SEED") ?? 1);
const STEPS = Number(Deno.env.get("SIM_STEPS") ?? 1500);
const LIST_CHECK_MS = 1000;
const NAMES = Array.from({ length: 8 }, (_, i) => `Food ${i}`);
const CHANGES = [
  ["POST", "/default/rollback"],
  ["POST", "/default/rollback"],
  ["DELETE", "/default"],
  ["DELETE", "/default/scheduled"],
];

Deno.test(`the five rules hold through ${STEPS} steps from seed ${SEED}`, async () => {
  console.log(`SIM_SEED=${SEED}`);
  const { below, pick } = seeded(SEED);
  await using first = await testApp();
  await using second = await sibling(first);
  const { clock, catalog } = first;
  const apps = [first, second];
  catalog.names = NAMES;

  /** Each file by its row count, which is unique, and which the manifest repeats. */
  const files = new Map<
    number,
    { name: string; price: number; startsAt: number; endsAt: number }[]
  >();
  /** What the store has said is live and scheduled, and by when it had said so. */
  const history = [{ revision: 0 }];
  const swaps: Promise<boolean>[] = [];
  const real = first.store.real;
  const swap = real.swap.bind(real);
  real.swap = (key, expected, value) => {
    const { current, scheduled, revision } = decodeManifest(value);
    swaps.push(
      swap(key, expected, value).then((isDone) => {
        if (!isDone) return false;
        history.push({ revision, now: current?.report, next: scheduled?.report, by: clock.now() });
        // KV may show a write to a reader, and take the next, before it answers the writer.
        history.sort((a, b) => a.revision - b.revision);
        return true;
      }),
    );
    return swaps.at(-1)!;
  };

  const faults = { store: 0, catalog: 0 };
  const dawdle = () =>
    new Promise<void>((resolve) => below(4) ? resolve() : clock.after(below(400), resolve));
  for (const { store } of apps) {
    store.before = () =>
      dawdle().then(() => below(100) < faults.store && Promise.reject(new Error("store down")));
  }
  catalog.before = () =>
    dawdle().then(() =>
      below(100) < faults.catalog &&
      Promise.reject(new CatalogError(pick(["transient", "bad-reply"]), "down"))
    );

  const running = new Set<Promise<unknown>>();
  const broken: unknown[] = [];
  const tally = { answered: 0, badged: 0, failed: 0, published: 0, fromSchedule: 0 };
  const launch = (action: () => Promise<unknown>) => {
    const work = action().catch((error) => broken.push(error)).finally(() => running.delete(work));
    running.add(work);
  };

  async function search() {
    const [client, began] = [new AbortController(), clock.now()];
    if (below(4) === 0) clock.after(below(300), () => client.abort());
    const { status, body } = await pick(apps).search(`q=${below(3)}&refresh=${below(6) === 0}`, {
      signal: client.signal,
    });
    if (client.signal.aborted) return;
    if (status !== 200) {
      tally.failed++;
      assert(body.source && body.retryable && !body.items, `rule 2: ${JSON.stringify(body)}`);
      const isExplained = /^(store-failed|no-default-list|deadline)$/.test(body.code) ||
        body.detail.includes("down");
      return assert(isExplained, `rule 4, failed by another's leaving? ${JSON.stringify(body)}`);
    }
    const ended = clock.now();
    await Promise.all(swaps);
    const live = history.flatMap(({ now, next }, i) => {
      if (history[i + 1]?.by < began - LIST_CHECK_MS) return [];
      const liveAt = next ? Date.parse(next.liveAt) : Infinity;
      return [began < liveAt && now, ended >= liveAt && next];
    }).find((report) => report?.version === body.list.version);
    assert(live, `rule 3: version ${body.list.version} was not live`);
    assertEquals(body.items.length, NAMES.length, "rule 2");
    const offers = files.get(live.rows!)!;
    const moments = [began, ...offers.flatMap((o) => [o.startsAt, o.endsAt])].filter((at) =>
      at >= began && at <= ended
    );
    const right = moments.map((at) =>
      String(offers.filter((o) => o.startsAt <= at && at < o.endsAt).map((o) => [o.name, o.price]))
    );
    const badges = body.items.filter(({ sale }) => sale).map((
      { name, sale },
    ) => [name, sale.price]);
    assert(
      right.includes(String(badges)),
      `rules 1 and 5: ${badges} is none of ${right.join(" | ")}`,
    );
    tally.answered++;
    if (live.liveAt) tally.fromSchedule++;
    tally.badged += badges.length;
  }

  async function publish() {
    const offers = NAMES.filter(() => below(2)).map((name) => {
      const startsAt = clock.now() + below(8000) - 6000;
      return {
        name,
        price: (1 + below(999)) / 100,
        startsAt,
        endsAt: startsAt + 1000 + below(200_000),
      };
    }).map((offer) => ({
      ...offer,
      startsAt: offer.startsAt - offer.startsAt % 1000,
      endsAt: offer.endsAt - offer.endsAt % 1000,
    }));
    const rows = NAMES.length + files.size;
    files.set(rows, offers);
    const lines = offers.map(({ name, price, startsAt, endsAt }) =>
      `${name},${price},${new Date(startsAt).toISOString()},${new Date(endsAt).toISOString()}\n`
    );
    const { status, body } = await pick(apps).admin(
      "PUT",
      below(3)
        ? "/default"
        : `/default?liveAt=${new Date(clock.now() + below(4000)).toISOString()}`,
      `name,price,start,end\n${lines.join("")}${"Filler,,,\n".repeat(rows - lines.length)}`,
    );
    assert([200, 409, 502, 504].includes(status), JSON.stringify(body));
    if (status === 200) {
      assert(
        history.some(({ now, next }) => [now?.version, next?.version].includes(body.version)) &&
          ++tally.published,
        "rule 5",
      );
    }
  }

  const actions = [
    ...Array(14).fill(() => launch(search)),
    ...Array(6).fill(() => clock.tick(below(500))),
    ...Array(2).fill(() => launch(publish)),
    () => launch(() => pick(apps).admin(...pick(CHANGES))),
    () => launch(() => pick(apps).app.maintain()),
    () => below(3) === 0 && clock.jump(below(120_000)),
    () => Object.assign(faults, { store: pick([0, 0, 0, 30]), catalog: pick([0, 0, 70]) }),
  ];
  for (let step = 0; step < STEPS && broken.length === 0; step++) {
    await pick(actions)();
    await (below(2) ? settle() : pause(1));
  }

  const closed = Promise.all(running).then(() => Promise.all(apps.map(({ app }) => app.close())))
    .then(() => true);
  while (!await Promise.race([closed, pause(2)])) await clock.tick(200);
  await clock.tick(400);
  if (broken.length > 0) throw broken[0];
  assertEquals([clock.pendingTimers, catalog.calls.filter(({ signal }) => !signal.aborted)], [
    0,
    [],
  ], "rule 4");
  const rebuilds = apps.flatMap(({ logs }) => logs).filter(({ event }) => /rebuild/.test(event));
  assertEquals(rebuilds, [], "a version was collected early");
  assert(Object.values(tally).every((count) => count > STEPS / 100), JSON.stringify(tally));
});
