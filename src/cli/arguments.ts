import { parseArgs } from "node:util";
import { type ReadOptions, readOptionsSchema } from "../sale_list/options.ts";

/** The command was used wrongly. */
export class UsageError extends Error {
  override name = "UsageError";
}

export interface Arguments {
  words: string[];
  /** By camel-case name. */
  values: Record<string, string | undefined>;
  switches: Set<string>;
}

export interface Command {
  /** Camel-case names. `--name-column` and `--nameColumn` both give `nameColumn`. */
  values: string[];
  switches: string[];
  run(args: Arguments): Promise<void>;
}

export const READ_OPTIONS = Object.keys(readOptionsSchema.shape);

export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
}

export function parseArguments(args: string[], command: Command): Arguments {
  const names = [...command.values, ...command.switches];
  const options = Object.fromEntries(names.flatMap((name) => {
    const type: "string" | "boolean" = command.values.includes(name) ? "string" : "boolean";
    return [[name, { type }], [flagOf(name).slice(2), { type }]];
  }));
  let parsed;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new UsageError((error as Error).message.split(". ")[0] + ".");
  }
  const found: Record<string, unknown> = parsed.values;
  const valueOf = (name: string): unknown => found[flagOf(name).slice(2)] ?? found[name];
  return {
    words: parsed.positionals,
    values: Object.fromEntries(command.values.map((name) => [name, valueOf(name) as string])),
    switches: new Set(command.switches.filter(valueOf)),
  };
}

export function readOptionsOf({ values }: Arguments): ReadOptions {
  const given = READ_OPTIONS.filter((name) => values[name] !== undefined);
  const parsed = readOptionsSchema.safeParse(Object.fromEntries(given.map((n) => [n, values[n]])));
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new UsageError(`${flagOf(String(path[0]))}: ${message}.`);
}
