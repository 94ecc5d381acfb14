// The baseline for a cached search: Hono, sending the same bytes and doing nothing else. They are held
// as a string, which Deno sends faster.
import { Hono } from "hono";

const body = Deno.readTextFileSync(Deno.args[0]);
const headers = JSON.parse(Deno.args[1]);
const app = new Hono().get("/v1/search", () => new Response(body, { headers }));
Deno.serve({
  hostname: "127.0.0.1",
  port: 0,
  onListen: ({ port }) => console.error(`listening on http://127.0.0.1:${port}`),
}, app.fetch);
