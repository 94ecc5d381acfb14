import {
  counted,
  describeFormat,
  describeGuesses,
  describeRule,
  formatMoney,
  ROLE_NAMES,
} from "../client/describe.ts";
import type { Audit, ListStatus, Report, SearchResult, UploadReport } from "../client/mod.ts";
import { type BadgedItem, describeDeal, plainPrices, PRIOR_PRICE } from "../client/shelf_tag.ts";
import { flagOf, READ_OPTIONS } from "./arguments.ts";

/** A product's name must not be able to move the cursor or retitle the window. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

/** The service names its options as query parameters; here they are flags. */
export function withFlags(message: string): string {
  const option = new RegExp(`(\`|&(?=\\w+=))(${READ_OPTIONS.join("|")})\\b`, "g");
  return printable(message)
    .replace(option, (_, before, name) => (before === "&" ? " " : before) + flagOf(name));
}

export function formatReport(report: UploadReport): string {
  const { rows, offers, skipped, notReduced, stores, readAs, warnings, moreWarnings } = report;
  const { inForce = offers, startLater, ended, audit, auditError } = report;
  const columns = Object.entries(readAs.columns)
    .map(([role, header]) => `${ROLE_NAMES[role].toLowerCase()}: "${header}"`);
  const unused = describeGuesses(report);
  return [
    report.version &&
    `${report.liveAt ? "Scheduled" : "Published"}  ${report.name}, version ${report.version}`,
    report.liveAt && `Live from  ${report.liveAt}`,
    report.reusedOptions && "Options    As last time",
    `Read as    ${describeFormat(report)}`,
    columns.length > 0 && `Columns    ${columns.join(", ")}`,
    unused !== "" && `Not used   ${unused}`,
    `On sale    ${describeRule(report)}`,
    `Counts     ${counted(rows, "row")}, ${counted(offers, "offer")}, ${skipped} skipped`,
    inForce < offers && `Dates      ${inForce} in force, ${startLater} start later, ${ended} ended`,
    notReduced > 0 && `No sale    ${counted(notReduced, "row")} not below the regular price`,
    stores > 0 && `Stores     ${stores.toLocaleString()}`,
    ...warnings.map(({ line, message }) => `Line ${line}: ${withFlags(message)}`),
    moreWarnings > 0 && `and ${moreWarnings} more warnings`,
    auditError && `Audit      Failed. ${auditError.detail}`,
    ...audit ? auditLines(audit) : [],
  ].filter((line) => typeof line === "string").map(printable).join("\n");
}

export function formatAudit({ audit }: { audit: Audit }): string {
  return auditLines(audit).map(printable).join("\n");
}

function auditLines({ checked, badged, isSample, misses }: Audit): string[] {
  const offers = counted(checked, isSample ? "sampled offer" : "offer");
  return [
    `Audit      ${badged} of ${offers} would be badged`,
    ...misses.map(({ line, name, reason, nearest }) =>
      `Line ${line}: ${name}: ${reason}${nearest === null ? "" : ` (nearest: ${nearest})`}`
    ),
  ];
}

export function formatLists(lists: ListStatus[]): string {
  const width = Math.max(...lists.map(({ name }) => name.length)) + 2;
  const lines = lists.flatMap((list) => {
    const { name, version, scheduled, source, error } = list;
    return [
      error ??
        (version ? `${versionText(list)}, published ${list.publishedAt}` : "Nothing is live"),
      scheduled && `Scheduled for ${scheduled.liveAt}: ${versionText(scheduled)}`,
      source && `Source: ${source.state}${source.error ? `. ${source.error}` : ""}`,
    ].filter(Boolean).map((text, i) => (i === 0 ? name : "").padEnd(width) + text);
  });
  return lines.map(printable).join("\n") || "There are no lists.";
}

function versionText({ offers = 0, fileName, version }: Partial<Report>): string {
  return `${counted(offers, "offer")}${fileName ? ` from ${fileName}` : ""}, version ${version}`;
}

export function formatResult({ items, total, notice, list }: SearchResult): string {
  const count = items.length === 0
    ? "Nothing found."
    : `${items.length} of ${total ?? "more"} shown.`;
  const lines = [...items.flatMap(itemLines), [count, notice].filter(Boolean).join(" ")];
  if (list.needsStore) {
    lines.push(
      "Only offers for every store are shown. Pass --store with a store that the list names.",
    );
  }
  return lines.map(printable).join("\n");
}

/** The price column holds only what anyone pays for one. Deals go on lines of their own. */
function itemLines(item: BadgedItem): string[] {
  const { name, size, currency, sale } = item;
  const { now, was } = plainPrices(item);
  const cost = (now === null ? "" : formatMoney(now, currency)).padStart(9);
  const start = `${sale ? "For Sale" : "        "} ${cost}  `;
  const saving = was === null ? "" : ` (was ${formatMoney(was, currency)})`;
  const notes = sale?.deals.map((deal) => describeDeal(deal, currency)) ?? [];
  if (sale?.priorPrice) notes.push(`${PRIOR_PRICE}: ${formatMoney(sale.priorPrice, currency)}`);
  return [
    start + name + (size ? `, ${size}` : "") + saving,
    ...notes.map((note) => " ".repeat(start.length + 2) + note),
  ];
}
