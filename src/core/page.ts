import type { Verdicts } from "./verdicts.ts";

export interface Product {
  name?: string | null;
  barcode?: string | null;
  sku?: string | null;
  size?: string | null;
  price?: number | null;
  currency?: string | null;
}

/** Products as the core reads them: a line for each name, and a line of details for each. */
export interface EncodedPage {
  readonly names: string;
  readonly details: string;
  readonly count: number;
  /** Left by the join. The keys depend on no list, and are most of its work. */
  keyed?: { folding: number; keys: BigUint64Array; verdicts?: Verdicts };
}

const BREAKS = /[\t\r\n]/g;

export function encodePage(products: readonly Product[]): EncodedPage {
  let names = "";
  let details = "";
  for (const { name, barcode, price, currency, size, sku } of products) {
    names += plain(name) + "\n";
    details += barcode || price || currency || size || sku
      ? `${plain(barcode)}\t${price ?? ""}\t${plain(currency)}\t${plain(size)}\t${plain(sku)}\n`
      : "\n";
  }
  return { names, details, count: products.length };
}

function plain(text: string | null | undefined): string {
  if (!text) return "";
  const hasBreak = text.includes("\n") || text.includes("\r") || text.includes("\t");
  return hasBreak ? text.replace(BREAKS, " ") : text;
}
