// What one would write instead of shelftag, written to be fast.
import { DatabaseSync } from "node:sqlite";
import { decodeHTMLStrict } from "entities/decode";
import Papa from "npm:papaparse@5.7.2";
import { inferSchema, initParser } from "npm:udsv@0.7.3";

const decode = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
export const simpleFold = (name: string) => name.trim().toLowerCase();

export function simpleSet(bytes: Uint8Array) {
  return new Set(decode(bytes).split("\n").map(simpleFold));
}

export function sqlite(bytes: Uint8Array) {
  const db = new DatabaseSync(":memory:");
  db.exec("create table names (name text primary key) without rowid; begin");
  const insert = db.prepare("insert or ignore into names values (?)");
  for (const line of decode(bytes).split("\n")) insert.run(simpleFold(line));
  db.exec("commit");
  return db;
}

const LETTERS: Record<string, string> = {
  ß: "ss",
  ı: "i",
  ς: "σ",
  æ: "ae",
  œ: "oe",
  ø: "o",
  ł: "l",
  đ: "d",
};
const NOT_ASCII = /[^\0-\x7f]/;

/** Our matching rules, in JavaScript. ASCII names skip the Unicode steps, as they do in the core. */
export function fullFold(name: string) {
  if (name.includes("&")) name = decodeHTMLStrict(name).replaceAll("&", "and");
  const isAscii = !NOT_ASCII.test(name);
  name = isAscii ? name.toLowerCase() : name.replace(/[®™©]/g, " ").normalize("NFKD").toLowerCase()
    .replace(/(?<=[a-z])\p{M}+/gu, "").replace(/[ßıςæœøłđ]/g, (letter) => LETTERS[letter])
    .replace(/[^\0-\x7f\p{L}\p{M}\p{N}\p{So}]/gu, " ");
  // Capitals are free by now, so they stand for what separates the parts of a number.
  return name.replace(/(?<![\w.,)%"'])[.,](?=\d)/g, " 0.")
    .replace(/(?<=\d)[^a-z\d%+*\x80-\uffff]+(?=\d)/g, (gap) => {
      return gap === "." || gap === "," ? "P" : gap.trim() === "/" ? "S" : "G";
    })
    .replace(/[^a-zPSG\d%+*\x80-\uffff]+/g, "");
}

export function fullSet(bytes: Uint8Array) {
  return new Set(decode(bytes).split("\n").map(fullFold));
}

/** Offers by name and by barcode. Dates repeat, so each is parsed once. */
function offersOf(rows: string[][]) {
  const offers = new Map<string, { price: number; startsAt: number; endsAt: number }>();
  const dates = new Map<string, number>();
  const dateOf = (text: string) => dates.get(text) ?? dates.set(text, Date.parse(text)).get(text)!;
  for (const [name, barcode, price, start, end] of rows) {
    const offer = { price: +price, startsAt: dateOf(start), endsAt: dateOf(end) + 86_400_000 };
    offers.set(simpleFold(name), offer).set(barcode, offer);
  }
  return offers;
}

export function udsvMap(bytes: Uint8Array) {
  const text = decode(bytes);
  return offersOf(initParser(inferSchema(text)).stringArrs(text));
}

export function papaMap(bytes: Uint8Array) {
  return offersOf(
    Papa.parse(decode(bytes), { delimiter: ",", skipEmptyLines: true }).data.slice(1),
  );
}
