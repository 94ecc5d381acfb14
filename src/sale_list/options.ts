import { z } from "zod";

export const DEFAULT_LIST = "default";

export const FORMATS = [
  "lines",
  "csv",
  "json",
  "jsonl",
  "xml",
  "xlsx",
  "xls",
  "ods",
  "html",
] as const;

export const listNameSchema = z.string().regex(
  /^[a-z0-9][a-z0-9_-]{0,63}$/,
  "must be 1 to 64 of a-z, 0-9, _ and -, starting with a letter or digit",
);

/** A query parameter that is `true` or `false`. */
export const switchSchema = z.enum(["true", "false", "1", "0"], "must be true or false")
  .transform((value) => value === "true" || value === "1");

const SEPARATOR_NAMES = new Map([
  ["tab", "\t"],
  ["\\t", "\t"],
  ["comma", ","],
  ["semicolon", ";"],
  ["pipe", "|"],
]);

const text = z.string().min(1).max(300);
const column = text.meta({ description: "A header, a number from 1, or `none`." });

/** How to read a file, as query parameters. Whatever is left out is detected. */
export const readOptionsSchema = z.strictObject({
  format: z.enum(FORMATS),
  encoding: text.meta({ example: "windows-1252" }),
  separator: z.string().transform((value) => SEPARATOR_NAMES.get(value.toLowerCase()) ?? value)
    .pipe(z.string().regex(/^[\t -!#-~]$/, "must be one ASCII character, or `tab`")),
  decimal: z.enum([".", ",", "point", "dot", "comma"])
    .transform((value) => value === "," || value === "comma" ? "," : "."),
  dateOrder: z.enum(["dmy", "mdy"]),
  timeZone: text.meta({ example: "Europe/Paris" }),
  midnightEnd: z.enum(["moment", "whole-day"]).meta({ description: "What an end at 00:00 means." }),
  accents: z.enum(["ignore", "count"]).meta({ description: "Whether they make names differ." }),
  cents: switchSchema.meta({ description: "Whether a price of 199 means 1.99." }),
  flyer: switchSchema.meta({ description: "Whether rows with no old price are offers too." }),
  header: switchSchema,
  sheet: text.meta({ description: "The sheet of a workbook: its name, or a number from 1." }),
  itemsPath: text.meta({
    description: "Where the items are in JSON or XML.",
    example: "data.offers",
  }),
  nameColumn: column,
  barcodeColumn: column,
  salePriceColumn: column,
  regularPriceColumn: column,
  priceColumn: column,
  flagColumn: column,
  startsColumn: column,
  endsColumn: column,
  skuColumn: column,
  sizeColumn: column,
  unitColumn: column,
  storeColumn: column,
  currencyColumn: column,
  dealColumn: column,
  percentOffColumn: column,
  amountOffColumn: column,
  quantityColumn: column,
  memberPriceColumn: column,
  memberFlagColumn: column,
  priorPriceColumn: column,
}).partial();

export type ReadOptions = z.output<typeof readOptionsSchema>;
