#!/usr/bin/env -S deno run --unstable-kv --unstable-no-legacy-abort --allow-net --allow-env --allow-read --allow-write
// The shelftag command.
import { ShelftagError } from "../client/mod.ts";
import { RefusedError } from "../core/refusal.ts";
import { toProblem } from "../http/problem.ts";
import { VERSION } from "../version.ts";
import { parseArguments, UsageError } from "./arguments.ts";
import { COMMANDS } from "./commands.ts";
import { printable, withFlags } from "./terminal.ts";

const HELP = `shelftag: grocery search with For Sale badges

Usage:
  shelftag serve [--port N] [--host NAME] [--dev]
  shelftag check FILE [--json] [reading options]
  shelftag publish FILE [--url URL] [--list NAME] [--token TOKEN] [--dry-run] [--live-at INSTANT]
                        [--reuse-options] [--audit N] [--json] [reading options]
  shelftag lists [--url URL] [--token TOKEN] [--json]
  shelftag audit [--url URL] [--list NAME] [--token TOKEN] [--limit N] [--json]
  shelftag rollback [--url URL] [--list NAME] [--token TOKEN] [--from VERSION] [--json]
  shelftag unschedule [--url URL] [--list NAME] [--token TOKEN]
  shelftag search QUERY [--url URL] [--list NAME] [--store NAME] [--on-sale] [--page N]
                        [--page-size N] [--json]
  shelftag --help | --version

serve       Run the service. Settings come from SHELFTAG_* variables; --dev makes up an admin token.
check       Read a sale list offline and say how it was understood.
publish     Make a file the live list, now or at an instant such as 2026-03-16T00:00+01:00.
lists       Show every list, and what is scheduled.
audit       Look a list's offers up in the catalogue, and say which find no product.
rollback    Make the previous version live.
unschedule  Drop the scheduled version.
search      Search a running service.

FILE may be - for standard input. --url defaults to $SHELFTAG_URL, then http://127.0.0.1:8000.
--token defaults to $SHELFTAG_ADMIN_TOKEN, which keeps it out of the process list.

Reading options (whatever is left out is detected):
  --format lines|csv|json|jsonl|xml|xlsx|xls|ods|html
  --encoding NAME   --separator CHARACTER   --header=false   --sheet NAME   --items-path PATH
  --decimal .|,     --date-order dmy|mdy    --time-zone NAME   --cents=true|false
  --midnight-end moment|whole-day           --accents ignore|count   --flyer=true|false

Columns (each takes a header, a number from 1, or none):
  Product  --name-column, --barcode-column, --sku-column, --size-column, --unit-column
  Price    --sale-price-column, --regular-price-column, --price-column, --prior-price-column,
           --currency-column
  Deal     --deal-column, --percent-off-column, --amount-off-column, --quantity-column,
           --member-price-column, --member-flag-column
  Applies  --flag-column, --starts-column, --ends-column, --store-column

Exit status: 0 done, 1 refused, 2 wrong usage or settings, 3 failed but worth trying again.`;

async function main(args: string[]): Promise<number> {
  const [name, ...rest] = args;
  const flags = args.slice(0, args.includes("--") ? args.indexOf("--") : undefined);
  if (name === "help" || flags.includes("--help") || flags.includes("-h")) {
    console.log(HELP);
    return 0;
  }
  if (name === "--version" || name === "-V") {
    console.log(`shelftag ${VERSION}`);
    return 0;
  }
  try {
    if (!Object.hasOwn(COMMANDS, name ?? "")) {
      throw new UsageError(name ? `There is no command "${name}".` : "Give a command.");
    }
    await COMMANDS[name].run(parseArguments(rest, COMMANDS[name]));
    return 0;
  } catch (error) {
    return explain(error, flags.includes("--json"));
  }
}

function explain(error: unknown, asJson: boolean): number {
  if (error instanceof UsageError) {
    console.error(`shelftag: ${printable(error.message)} See shelftag --help.`);
    return 2;
  }
  if (!(error instanceof ShelftagError || error instanceof RefusedError)) throw error;
  const problem = error instanceof ShelftagError ? error.problem : toProblem(error).toDocument("");
  if (asJson) console.log(JSON.stringify(problem, null, 2));
  const hint = problem.status === 401 ? " Pass --token, or set SHELFTAG_ADMIN_TOKEN." : "";
  console.error(`shelftag: ${withFlags(problem.detail)}${hint}`);
  return problem.retryable ? 3 : problem.status === 400 ? 2 : 1;
}

const status = await main(Deno.args);
if (status !== 0) Deno.exit(status);
