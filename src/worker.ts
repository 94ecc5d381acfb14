// The entry point on Cloudflare Workers.
import { type App, createApp } from "./app.ts";
import { SettingError } from "./catalog/config.ts";
import { workersModules } from "./core/workers_modules.ts";
import { Problem } from "./http/problem.ts";
import { WORKERS } from "./platform.ts";
import { readSettings } from "./settings.ts";
import { type KvNamespace, WorkersKvStore } from "./store/workers_kv.ts";

type Env = { SHELFTAG_KV?: KvNamespace } & Record<string, unknown>;
type Context = Parameters<App["fetch"]>[2];

let app: App | undefined;

function appFor(env: Env): App {
  if (!env.SHELFTAG_KV) throw new SettingError("SHELFTAG_KV: bind a KV namespace to this name.");
  return app ??= createApp({
    store: new WorkersKvStore(env.SHELFTAG_KV),
    settings: readSettings((name) => env[name]),
    platform: WORKERS,
    wasm: workersModules,
  });
}

export default {
  fetch(request: Request, env: Env, context: Context): Response | Promise<Response> {
    try {
      return appFor(env).fetch(request, env, context);
    } catch (error) {
      // A Worker has no start-up to stop, so a bad setting answers every request instead.
      if (!(error instanceof SettingError)) throw error;
      console.error(error.message);
      return new Problem(500, "bad-settings", error.message).toResponse(crypto.randomUUID());
    }
  },
  scheduled: (_event: unknown, env: Env): Promise<void> => appFor(env).maintain(),
};
