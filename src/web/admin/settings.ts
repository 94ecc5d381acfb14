// The reading options that are not columns.
import { FORMAT_NAMES } from "../../client/describe.ts";
import { h } from "../dom.ts";
import type { Reading } from "./reading.ts";

type Choices = Record<string, string>;

const ZONES = ["UTC", ...Intl.supportedValuesOf("timeZone")];

const ENCODINGS = {
  "utf-8": "Unicode (UTF-8)",
  "utf-16le": "Unicode (UTF-16)",
  "windows-1252": "Western European",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  "windows-1257": "Baltic",
  "macintosh": "Old Mac",
  "shift_jis": "Japanese",
  "gbk": "Chinese, simplified",
  "big5": "Chinese, traditional",
  "euc-kr": "Korean",
};

/** One with no choices is typed. */
export const SETTINGS: Record<string, [label: string, choices?: Choices]> = {
  timeZone: ["Time zone", Object.fromEntries(ZONES.map((zone) => [zone, zone]))],
  dateOrder: ["Date order", { dmy: "Day first (31/12)", mdy: "Month first (12/31)" }],
  decimal: ["Decimal mark", { ".": "Decimal point (2.19)", ",": "Decimal comma (2,19)" }],
  header: ["First row", { true: "The first row is headings", false: "The first row is a product" }],
  cents: ["Prices such as 199", { true: "Read them as cents", false: "Read them as they stand" }],
  flyer: ["Rows with no old price", { true: "Take them as offers", false: "Leave them out" }],
  midnightEnd: ["An end at 00:00", {
    "moment": "End as that day begins",
    "whole-day": "Run through that day",
  }],
  accents: ["Accents in names", { ignore: "Ignore accents", count: "Let accents count" }],
  format: ["Format", FORMAT_NAMES],
  separator: ["Separator", { ",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar (|)" }],
  encoding: ["Encoding", ENCODINGS],
  sheet: ["Sheet"],
  itemsPath: ["Path to the products"],
};

/** `place` tells apart the fields for one option, so that each can be given its focus back. */
export function settingField(reading: Reading, option: string, place: string): HTMLElement {
  const [label, choices] = SETTINGS[option];
  const value = String(Reflect.get(reading.options, option) ?? "");
  const field = choices ? h("select") : h("input");
  if (choices) {
    const unset = option === "timeZone" ? "The shop’s usual" : "Automatic";
    const all = { "": unset, ...choices, ...value && { [value]: choices[value] ?? value } };
    field.append(...Object.entries(all).map(([value, text]) => new Option(text, value)));
  }
  Object.assign(field, { id: `${place}-${option}`, value });
  field.onchange = () => reading.set(option, choices ? field.value : field.value.trim());
  return h("label", {}, label, field);
}
