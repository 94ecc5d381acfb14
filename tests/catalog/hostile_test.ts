// Upstreams that misbehave below HTTP, against the whole service.
import { assert, assertObjectMatch } from "@std/assert";
import { testOnBoth } from "../support/runtimes.ts";
import { pause, until } from "../support/until.ts";
import { jsonCatalogAt, startRawUpstream } from "../support/upstream.ts";

type Write = (text: string) => Promise<unknown>;

const HEAD = "HTTP/1.1 200 OK\r\ncontent-type: application/json\r\nconnection: close\r\n";

async function repeat(write: Write, text: string, gapMs: number) {
  await write(`${HEAD}\r\n{"items":[`);
  for (let i = 0; i < 3000; i++) await write(text).then(() => gapMs && pause(gapMs));
}

const MANNERS: [string, number, (write: Write) => Promise<unknown>][] = [
  ["drips", 504, (write) => repeat(write, " ", 20)],
  ["never ends", 502, (write) => repeat(write, " ".repeat(65_536), 0)],
  ["hangs up", 502, () => Promise.resolve()],
  ["stops short", 502, (write) => write(`${HEAD}content-length: 99\r\n\r\n{"items":[],"total":0}`)],
  ["is not HTTP", 502, (write) => write("SSH-2.0\r\n\r\n")],
  ["answers HTML", 502, (write) => write(`${HEAD}\r\n<html>Down`)],
  ["recovers", 200, (write) => write(`${HEAD}\r\n{"items":[],"total":0}`)],
];

testOnBoth(
  "an upstream that drips, resets or never ends is cut off, named, and not cached",
  async (start) => {
    let speak = MANNERS[0][2];
    using upstream = startRawUpstream((write) => speak(write));
    const catalog = jsonCatalogAt(upstream);
    catalog.SHELFTAG_CATALOG_URL += "&key=hush-hush";
    await using service = await start({ ...catalog, SHELFTAG_TIMEOUT_MS: "3000" });
    await service.publish("Milk\n");
    for (const [manner, status, how] of MANNERS) {
      speak = how;
      const { body } = await service.search("q=a");
      assertObjectMatch(
        body,
        status === 200 ? { cache: "miss" } : { status, source: "catalog", retryable: true },
        manner,
      );
      assert(!JSON.stringify([body, service.output]).includes("hush"), manner);
      await until(() => upstream.open.size === 0, `closing the connection that ${manner}`);
    }
  },
);
