// The entry point on Deno and Deno Deploy.
import { serve } from "./cli/serve.ts";

await serve({ dev: Deno.args.includes("--dev") });
