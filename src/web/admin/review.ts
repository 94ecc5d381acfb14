import { describeFormat, describeRule, formatMoney, ROLE_NAMES } from "../../client/describe.ts";
import type { ListStatus, UploadReport } from "../../client/mod.ts";
import { type Child, formatMoment, h } from "../dom.ts";
import { table } from "./table.ts";

/** A dry run, laid out for the grocer to check against the list it would replace. */
export function review(report: UploadReport, live: ListStatus | undefined): Child[] {
  const { readAs, warnings, moreWarnings, preview } = report;
  const facts = [
    ["Format", describeFormat(report)],
    ["On sale", describeRule(report)],
    ...Object.entries(ROLE_NAMES).filter(([role]) => role in readAs.columns)
      .map(([role, label]) => [label, `“${readAs.columns[role]}”`]),
  ];
  const counts = (list: Partial<ListStatus | UploadReport> | undefined): string[] =>
    [list?.rows, list?.offers, list?.skipped].map((count) => count?.toLocaleString() ?? "–");
  const notes = warnings.map(({ line, message }) =>
    h("li", {}, h("b", {}, `Line ${line}: `), message)
  );
  return [
    h("h3", {}, "How it was read"),
    h("dl", "facts", ...facts.flatMap(([term, text]) => [h("dt", {}, term), h("dd", {}, text)])),
    h("h3", {}, "Counts"),
    table("Counts", ["List", "Rows", "Offers", "Skipped"], [
      ["This file", ...counts(report)],
      ["Live now", ...counts(live)],
    ]),
    report.offers === 0 &&
    h("p", "problem", "Nothing in this file is on sale. Publishing it removes every badge."),
    notes.length > 0 && h("h3", {}, `Warnings (${(notes.length + moreWarnings).toLocaleString()})`),
    notes.length > 0 && h(
      "ul",
      { className: "warnings", tabIndex: 0 },
      ...notes,
      moreWarnings > 0 && h("li", {}, `And ${moreWarnings.toLocaleString()} more.`),
    ),
    preview.length > 0 && h("h3", {}, "A few rows, as understood"),
    preview.length > 0 && table(
      "Rows as understood",
      ["Line", "Name", "Barcode", "Badge now", "Price", "Regular", "Starts", "Ends"],
      preview.map(previewRow),
    ),
  ];
}

type PreviewRow = UploadReport["preview"][number];

/** Last week's flyer reads just as well as this week's, so its dates are held to the clock. */
function badgeNow({ onSale, startsAt, endsAt }: PreviewRow): Child {
  if (!onSale) return "Not on sale";
  if (endsAt && Date.parse(endsAt) <= Date.now()) return "Already ended";
  if (startsAt && Date.parse(startsAt) > Date.now()) return "Starts later";
  return h("span", "badge", "For Sale");
}

function previewRow(row: PreviewRow): Child[] {
  const money = (amount: number | null): Child => amount !== null && formatMoney(amount, null);
  return [
    String(row.line),
    row.name,
    row.barcode,
    badgeNow(row),
    money(row.price),
    money(row.regularPrice),
    row.startsAt && formatMoment(row.startsAt),
    row.endsAt && formatMoment(row.endsAt, "end"),
  ];
}
