import { assertEquals, assertMatch, assertObjectMatch, assertStringIncludes } from "@std/assert";
import config from "../../deno.json" with { type: "json" };
import { flagOf, READ_OPTIONS } from "../../src/cli/arguments.ts";
import { TOKEN } from "../support/api.ts";
import { freePort, PERMISSIONS, ROOT, spawn, startServer, tempDir } from "../support/process.ts";

async function shelftag(args: string[], input = "", env = {}) {
  const options = { args: ["run", ...PERMISSIONS, "src/cli/main.ts", ...args], cwd: ROOT, env };
  const { child, exited } = spawn(Deno.execPath(), { ...options, stdin: "piped" });
  await new Blob([input]).stream().pipeTo(child.stdin).catch(() => {});
  return exited;
}

Deno.test("--help and --version, and status 2 for wrong usage", async () => {
  assertStringIncludes((await shelftag(["check", "--help"])).stdout, "shelftag publish FILE");
  assertEquals((await shelftag(["--version"])).stdout, `shelftag ${config.version}\n`);
  for (
    const [args, says] of [[[], "command"], [["check", "-", "--colour"], "--colour"], [[
      "check",
      "nothing.csv",
    ], "no such file"], [["check", "-", "--date-order=ymd"], "--date-order"]]
  ) {
    const { code, stderr } = await shelftag(args);
    assertEquals(code, 2);
    assertStringIncludes(stderr, says);
  }
});

Deno.test("check reads standard input offline, and a refusal names the flag to pass", async () => {
  const table = "jina;bei\nMlijeko;1,20\nSir;\x1b[2J\n";
  const refused = await shelftag(["check", "-"], table);
  assertEquals(refused.code, 1);
  assertStringIncludes(refused.stderr, "`--name-column`");
  const bare = await shelftag(["check", "-"], "Milk,1.20\nTea,2.40\nJam,3.10\n");
  assertStringIncludes(bare.stderr, "`--header=false --name-column=1 --price-column=2`");
  const { stdout } = await shelftag(
    ["check", "-", "--name-column", "jina", "--priceColumn=2"],
    table,
  );
  assertMatch(stdout, /2 rows, 1 offer, 1 skipped\nLine 3: " \[2J" is not a price/);
  assertObjectMatch(JSON.parse((await shelftag(["check", "-", "--json"], "Milk\n")).stdout), {
    rows: 1,
    readAs: { format: "lines" },
  });
});

Deno.test("publish shows progress, search shows the badge, and each failure has its status", async () => {
  await using service = await startServer();
  using folder = tempDir();
  const file = `${folder.path}/list.csv`;
  Deno.writeTextFileSync(file, 'name,sale price\n"Cheese, brie",1.25\n');
  const publish = (url: string, token: string) =>
    shelftag(["publish", file, "--url", url], "", { SHELFTAG_ADMIN_TOKEN: token });
  const published = await publish(service.url, TOKEN);
  assertMatch(published.stderr + published.stdout, /\[#+\] 100%.*\nPublished {2}default/);
  assertMatch(
    (await shelftag(["search", "cheese", "brie", "--url", service.url])).stdout,
    /^For Sale +\$1.25 {2}Cheese, brie/,
  );
  assertEquals([
    (await publish(service.url, "wrong")).code,
    (await publish(`http://127.0.0.1:${freePort()}`, TOKEN)).code,
  ], [1, 3]);
});

Deno.test("--help names every reading option", async () => {
  const { stdout } = await shelftag(["--help"]);
  assertEquals(READ_OPTIONS.map(flagOf).filter((flag) => !stdout.includes(flag)), []);
});

Deno.test("a chain's file is counted, and search shows one store's deals or asks for a store", async () => {
  await using service = await startServer();
  const file = `name,filiale,sale price,regular price,deal,lowest price 30 days
"Cheese, brie",North,,6,2 for $5,
"Cheese, brie",South,1.25,6,,1.75
"Cheese, blue",South,7,6,,
`;
  const flags = ["--url", service.url];
  const published = await shelftag(
    ["publish", "-", "--store-column=2", "--token", TOKEN, ...flags],
    file,
  );
  assertMatch(published.stdout, /No sale +1 row not below the regular price\nStores +2/);
  const search = async (...more: string[]) =>
    (await shelftag(["search", ...more, ...flags])).stdout;
  assertMatch(await search("brie", "--store=North"), /Cheese, brie\n +2 for \$5 \(\$2.50 each/);
  assertMatch(
    await search("brie", "--store=South"),
    /\$1.25 {2}Cheese, brie \(was \$1.75\)\n +Lowest price in the last 30 days: \$1.75/,
  );
  assertMatch(await search("salmon"), /, 1 lb\n[^]*Pass --store/);
});

Deno.test("a week's routine: schedule, lists, audit, rollback and unschedule", async () => {
  await using service = await startServer();
  const run = async (args: string, input?: string) =>
    (await shelftag([...args.split(" "), "--url", service.url, "--token", TOKEN], input)).stdout;
  await service.publish("Tea\n", "north");
  await run(
    "publish - --list north --name-column jina",
    "jina;x\nCheese, brie;1\nCheese, bree;1\n",
  );
  assertMatch(
    await run(
      "publish - --list north --reuse-options --live-at 2099-01-01T00:00+01:00 --audit 5",
      "jina;x\nCheese, brie;1\n",
    ),
    /^Scheduled .*\nLive from +2098-12-31T23:00.*\nOptions +As last time\n.*1 of 1 offer would/s,
  );
  assertMatch(await run("lists"), /\nnorth +2 offers, .*\n +Scheduled for 2098.*: 1 offer/);
  assertStringIncludes(await run("audit north"), "Cheese, bree: not-found (nearest: Cheese, brie)");
  await run("unschedule --list north");
  assertMatch(await run("rollback --list north"), /^north +1 offer, [^\n]*\n$/);
});
