export interface Product {
  name?: string | null;
  barcode?: string | null;
}

/** Products as the core reads them: a line for each name, then a line for each barcode. */
export interface EncodedPage {
  readonly bytes: Uint8Array;
  readonly namesLength: number;
  readonly count: number;
}

const encoder = new TextEncoder();
const LINE_BREAKS = /[\r\n]/g;

export function encodePage(products: readonly Product[]): EncodedPage {
  let names = "";
  let barcodes = "";
  for (const { name, barcode } of products) {
    names += oneLine(name) + "\n";
    barcodes += oneLine(barcode) + "\n";
  }
  const bytes = encoder.encode(names + barcodes);
  let namesLength = bytes.length;
  for (let ends = 0; ends <= products.length && namesLength > 0; namesLength--) {
    if (bytes[namesLength - 1] === 10 && ++ends > products.length) break;
  }
  return { bytes, namesLength, count: products.length };
}

function oneLine(text: string | null | undefined): string {
  if (!text) return "";
  return text.includes("\n") || text.includes("\r") ? text.replace(LINE_BREAKS, " ") : text;
}
