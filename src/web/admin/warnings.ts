import type { UploadReport } from "../../client/mod.ts";
import { type Child, h } from "../dom.ts";
import type { Reading } from "./reading.ts";
import { remedies } from "./remedies.ts";
import { inPlainWords } from "./wording.ts";

const EXAMPLES = 5;

/** These are about the whole file and may make every badge wrong, so they start open. */
const OF_THE_FILE: Record<string, string> = {
  "every-row-taken": "Every row would be badged",
  "dates-ignored": "Some dates are not used",
  "date-without-year": "Dates with no year are not used",
  "doubtful-price": "A price column may be the wrong one",
  "columns-guessed": "Some columns were judged by their cells",
  "stores-guessed": "A column was taken to name stores",
  "no-name-column": "No column of names was found",
  "duplicate-column": "Two columns could mean the same",
  "encoding-guessed": "Accented letters may be wrong",
  "accents-ignored": "Accents are ignored",
  "sheets-ignored": "Other sheets are not read",
  "lists-ignored": "Other parts of the file are not read",
  "lists-joined": "Several parts are read as one list",
  "hidden-rows": "Hidden rows are read too",
  "price-in-name": "Names end in a price",
  "no-old-price": "Some rows have no old price, and are not on sale",
  "flyer-rows-taken": "As in a flyer, rows with no old price are on sale too",
  "same-name": "Several products share a name",
  "placeholder-code": "Unrelated products share a code",
  "not-reduced": "Some sale prices are no reduction",
};

const OF_ROWS: Record<string, string> = {
  "bad-price": "Left out: the price cannot be read",
  "bad-deal": "Left out: the deal cannot be read",
  "bad-date": "Left out: a date cannot be read",
  "bad-flag": "Left out: neither a yes nor a no",
  "bad-store": "Left out: not the name of one store",
  "bad-row": "Left out: too many or too few cells",
  "bad-json": "Left out: the line is damaged",
  "no-name": "Left out: no name, barcode or SKU",
  "ends-before-start": "Left out: ends before it starts",
  "total-row": "Left out: a total",
  "midnight-end": "Ends as its last day begins",
  "price-very-low": "The sale price is very low",
  "price-above-regular": "The sale price is above the regular price",
  "unknown-deal": "The deal is not understood",
  "barcode-lost-digits": "Excel has shortened the barcode",
  "bad-barcode": "The barcode cannot be read",
  "bad-regular-price": "The regular price cannot be read",
  "bad-encoding": "Letters in the name are damaged",
  "joined-lines": "Several lines are read as one row",
};

/** One entry for each kind, with how many rows it touches and the first few. */
export function warnings(report: UploadReport, reading: Reading): Child[] {
  const kinds = Object.entries(report.warningCounts ?? {})
    .filter(([code]) => code !== "nothing-in-force") // The counts say it, and more exactly.
    .sort(([a, ofA], [b, ofB]) => +(b in OF_THE_FILE) - +(a in OF_THE_FILE) || ofB - ofA);
  return [
    kinds.length > 0 && h("h3", {}, "Worth a look"),
    ...kinds.map(([code, count]) => {
      const examples = report.warnings.filter((each) => each.code === code).slice(0, EXAMPLES);
      const isOfFile = code in OF_THE_FILE;
      const more = count - examples.length;
      const controls = remedies(reading, code, examples.map(({ message }) => message).join(" "));
      const lines = examples.map(({ line, message }) =>
        h("li", {}, !isOfFile && h("b", {}, `Line ${line}: `), inPlainWords(message))
      );
      const title = OF_THE_FILE[code] ?? OF_ROWS[code] ?? code.replaceAll("-", " ");
      const rows = `${count.toLocaleString()} ${count === 1 ? "row" : "rows"}`;
      const rest = lines.length > 0
        ? `And ${more.toLocaleString()} more.`
        : "Further down the file.";
      return h(
        "details",
        { className: "warning", open: isOfFile },
        h("summary", {}, title, !isOfFile && " ", !isOfFile && h("span", "count", rows)),
        h("ul", {}, ...lines, more > 0 && h("li", "quiet", rest)),
        controls.length > 0 && h("div", "actions", ...controls),
      );
    }),
  ];
}
