import { assert, assertEquals } from "@std/assert";
import config from "../../deno.json" with { type: "json" };
import { badged } from "../support/api.ts";
import { binaryFrom, NEEDS_LINUX_X64 } from "../support/binaries.ts";
import { startServer, tempDir } from "../support/process.ts";
import { workbook } from "../support/xlsx.ts";

/** What Deno Deploy documents as its runtime. */
const VERSION = "2.5.0";

Deno.test(
  `the deployed entry point works on Deno ${VERSION}, with no unstable flag`,
  NEEDS_LINUX_X64,
  async () => {
    using folder = tempDir();
    const command = await binaryFrom(folder.path, "@deno/linux-x64-glibc", VERSION, "deno");
    const args = ["run", "-A", "--frozen", config.deploy.runtime.entrypoint];
    await using service = await startServer({
      DENO_DIR: `${folder.path}/cache`,
      DENO_TLS_CA_STORE: "mozilla,system",
    }, {
      command,
      args,
    });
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
