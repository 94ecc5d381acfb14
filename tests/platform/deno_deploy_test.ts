import { cpSync, existsSync } from "node:fs";
import { assert, assertEquals } from "@std/assert";
import config from "../../deno.json" with { type: "json" };
import { badged } from "../support/api.ts";
import { binaryFrom, NEEDS_LINUX_X64 } from "../support/binaries.ts";
import { PERMISSIONS, ROOT, spawn, startServer, tempDir } from "../support/process.ts";
import { until } from "../support/until.ts";
import { workbook } from "../support/xlsx.ts";

/** What Deno Deploy documents as its runtime. */
const VERSION = "2.5.0";

/** As `deno deploy` chooses them: what git does not ignore, less both `exclude` lists. */
async function copyUploadedFiles(to: string) {
  assert(config.deploy.org, "the command refuses a `deploy` key with no `org`");
  const args = ["ls-files", "--cached", "--others", "--exclude-standard", "-z"];
  const excluded = [...config.exclude, ...config.deploy.exclude ?? []];
  for (const path of (await spawn("git", { args, cwd: ROOT }).exited).stdout.split("\0")) {
    if (!path || excluded.some((folder) => `${path}/`.startsWith(`${folder}/`))) continue;
    if (existsSync(ROOT + path)) cpSync(ROOT + path, `${to}/${path}`);
  }
  return to;
}

Deno.test(
  `the files that a deploy uploads work on Deno ${VERSION}, with no unstable flag`,
  NEEDS_LINUX_X64,
  async () => {
    using folder = tempDir();
    const command = await binaryFrom(folder.path, "@deno/linux-x64-glibc", VERSION, "deno");
    const args = ["run", "-A", "--frozen", config.deploy.runtime.entrypoint];
    const store = { SHELFTAG_KV_PATH: `${folder.path}/kv` };
    {
      // This Deno stores zstd, which that one cannot read by itself.
      await using newer = await startServer(store);
      await newer.publish("Tea\n", "earlier");
    }
    await using service = await startServer({
      ...store,
      DENO_DIR: `${folder.path}/cache`,
      DENO_TLS_CA_STORE: "mozilla,system",
    }, {
      command,
      args,
      cwd: await copyUploadedFiles(`${folder.path}/upload`),
    });
    assertEquals((await service.admin("GET", "/earlier/file")).body, "Tea\n");
    await using feed = await service.live("q=cheese");
    assert(badged(await feed.next()).length > 0);

    const file = workbook({ A: [["Cheese, brie"]] });
    await service.publish(file);
    assertEquals([badged(await feed.next()), badged((await service.search("q=cheese")).body)], [[
      "Cheese, brie",
    ], ["Cheese, brie"]]);
    for (const path of ["/", "/openapi.json", "/readyz"]) {
      assertEquals(
        (await service.call(path)).status,
        200,
      );
    }
    assertEquals(
      (await service.admin("GET", "/default/file")).headers.get("content-length"),
      String(file.length),
    );
    assertEquals((await service.stop("SIGINT")).code, 0);
  },
);

Deno.test("the service answers on the socket that DENO_SERVE_ADDRESS names", async () => {
  using folder = tempDir();
  const path = `${folder.path}/socket`;
  await using service = spawn(Deno.execPath(), {
    args: ["run", ...PERMISSIONS, "src/main.ts"],
    cwd: ROOT,
    env: { DENO_SERVE_ADDRESS: `unix:${path}`, SHELFTAG_KV_PATH: ":memory:" },
  });
  await until(() => service.output.stderr.includes(`on unix:${path}`) || !service.isRunning());
  using client = Deno.createHttpClient({ proxy: { transport: "unix", path } });
  const response = await fetch("http://localhost/v1/search?q=cheese", { client });
  assert(badged(await response.json()).length > 0);
});
