// Lenient readers for the fields of a hit. What is absent or makes no sense is null, never 0.
import { z } from "zod";
import type { Item, Nutrition } from "./catalog.ts";
import type { CatalogOptions } from "./config.ts";

export const KJ_PER_KCAL = 4.184;

export const NUTRIENTS = [
  "energyKcal",
  "proteinG",
  "fatG",
  "saturatedFatG",
  "carbohydrateG",
  "sugarsG",
  "fiberG",
  "sodiumMg",
] as const;

const DETAILS = "id name brand barcode sku size url imageUrl price currency".split(" ");

export type Nutrient = typeof NUTRIENTS[number];

// Plain functions, since every field of every hit goes through one. The schemas are for vendors' shapes.

function textOf(value: unknown): string | null {
  return (typeof value === "string" || Number.isFinite(value)) && String(value).trim() || null;
}

/** A number, or a string that is one. `1,234` could be either of two, so it is neither. */
function amountOf(value: unknown): number | null {
  if (typeof value === "string" && /^\s*(\d+(\.\d+|,\d\d?)?|\.\d+)\s*$/.test(value)) {
    value = +value.replace(",", ".");
  }
  return typeof value === "number" && value >= 0 && value < Infinity ? value : null;
}

/** Pages put this in `src` or `href`, so nothing but a web address gets through. */
function webUrlOf(value: unknown): string | null {
  return typeof value === "string" && /^https?:\/\//i.test(value) ? value : null;
}

const anything = z.unknown().optional();
export const text = anything.transform(textOf);
export const filled = text.pipe(z.string());
export const amount = anything.transform(amountOf);
export const webUrl = anything.transform(webUrlOf);

/** A web address, or a path from the root of `origin` if that is known. */
export function pageUrl(value: unknown, origin?: string): string | null {
  const isPath = origin && typeof value === "string" && /^\/(?!\/)/.test(value);
  return webUrlOf(isPath ? origin + value : value);
}

export const hitList = z.array(z.unknown());
export const count = z.coerce.number().int().nonnegative();

/** `value` times `factor`, without the noise that binary fractions add. */
export function scaled(value: number | null | undefined, factor: number): number | null {
  return value === null || value === undefined ? null : Math.round(value * factor * 1000) / 1000;
}

export function nutritionOf(
  per: string | null,
  read: (nutrient: Nutrient) => number | null | undefined,
): Nutrition | null {
  const nutrition = {
    per,
    energyKcal: read("energyKcal") ?? null,
    proteinG: read("proteinG") ?? null,
    fatG: read("fatG") ?? null,
    saturatedFatG: read("saturatedFatG") ?? null,
    carbohydrateG: read("carbohydrateG") ?? null,
    sugarsG: read("sugarsG") ?? null,
    fiberG: read("fiberG") ?? null,
    sodiumMg: read("sodiumMg") ?? null,
  };
  return NUTRIENTS.some((nutrient) => nutrition[nutrient] !== null) ? nutrition : null;
}

/** An item with everything but what is given left unknown. */
export function itemOf(known: Pick<Item, "id" | "name"> & Partial<Item>): Item {
  const { id, name, ...rest } = known;
  const details = { brand: null, barcode: null, sku: null, size: null, url: null, imageUrl: null };
  return { id, name, ...details, price: null, currency: null, nutrition: null, ...rest };
}

type Reader = (value: unknown) => unknown;

/** Reads a path such as `offers.0.price` or `offers[0].price`. A key may hold dots itself. */
export function readerOf(path: string): Reader {
  if (path === "") return (value) => value;
  const [, key, rest] = /^\[?([^.[\]]+)\]?\.?(.*)$/.exec(path) ?? [];
  const readRest = key && key !== path ? readerOf(rest) : undefined;
  return (value) => {
    if (!(value instanceof Object)) return undefined;
    const object = value as Record<string, unknown>;
    const found = readRest && !Object.hasOwn(object, path) ? readRest(object[key]) : object[path];
    // JSON holds no functions, so one can only have been inherited.
    return typeof found === "function" ? undefined : found;
  };
}

/** Reads documents in the grocer's own schema: by `options.paths`, and otherwise in our item shape. */
export function documentReader(
  options: CatalogOptions,
  { idPath = "id", origin }: { idPath?: string; origin?: string } = {},
): (hit: unknown) => Item {
  const paths: Record<string, string | undefined> = { id: idPath, ...options.paths };
  const fieldOf = (name: string, usual = name): Reader => {
    const read = readerOf(paths[name] ?? usual);
    return (hit) => {
      const value = read(hit);
      return Array.isArray(value) ? value[0] : value;
    };
  };
  const [id, name, brand, barcode, sku, size, url, imageUrl, price, currency] = DETAILS
    .map((name) => fieldOf(name));
  const per = fieldOf("per", "nutrition.per");
  const nutrients = new Map(NUTRIENTS.map((name) => [name, fieldOf(name, `nutrition.${name}`)]));
  return (hit) => {
    const [title, code] = [textOf(name(hit)), textOf(barcode(hit))];
    if (title === null) throw new TypeError("a hit has no name");
    return {
      id: textOf(id(hit)) ?? code ?? title,
      name: title,
      brand: textOf(brand(hit)),
      barcode: code,
      sku: textOf(sku(hit)),
      size: textOf(size(hit)),
      url: pageUrl(url(hit), origin),
      imageUrl: webUrlOf(imageUrl(hit)),
      price: amountOf(price(hit)),
      currency: textOf(currency(hit)),
      nutrition: nutritionOf(
        textOf(per(hit)) ?? options.per ?? null,
        (nutrient) => amountOf(nutrients.get(nutrient)!(hit)),
      ),
    };
  };
}

/** Takes out what search engines read as phrases, exclusions and wildcards. */
export function withoutOperators(q: string): string {
  return q.replace(/["*]|(?<=^|[\s"*])-+/g, " ").replace(/\s+/g, " ").trim();
}

/** Lucene's word operators count only in capitals. */
export function withoutBooleans(q: string): string {
  return q.replace(/\b(AND|OR|NOT|TO)\b/g, (word) => word.toLowerCase());
}
