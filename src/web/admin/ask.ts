import { formatMoney } from "../../client/describe.ts";
import { type Client, latestWins, type MatchResult } from "../../client/mod.ts";
import { byId, type Child, fill, formatMoment, h } from "../dom.ts";

/** The box that says whether a product is badged at some moment, and if not, why. */
export function setUpAsk(client: Client): void {
  const latest = latestWins();
  const answer = byId("ask-answer");
  byId("ask-form").addEventListener("submit", (event) => {
    event.preventDefault();
    const [name, barcode, list, date, time] = ["name", "barcode", "list", "date", "time"]
      .map((field) => byId<HTMLInputElement>(`ask-${field}`).value.trim());
    if (!name && !barcode) return fill(answer, "Enter a name, a barcode, or both.");
    const at = date ? new Date(`${date}T${time || "12:00"}`).toISOString() : undefined;
    const request = { list: list || undefined, at, explain: true, items: [{ name, barcode }] };
    latest((signal) => client.match(request, { signal })).then(
      (result) => result && fill(answer, ...explain(result.matches[0])),
      (error) => fill(answer, error.message),
    );
  });
}

function explain({ sale, explanation }: MatchResult["matches"][number]): Child[] {
  if (sale) {
    const price = sale.price === null ? "" : `, at ${formatMoney(sale.price, null)}`;
    const until = sale.endsAt ? `, until ${formatMoment(sale.endsAt, "end")}` : "";
    return [h("span", "badge", "For Sale"), ` Yes: matched by ${sale.matchedBy}${price}${until}.`];
  }
  const { reason, startsAt, endsAt } = explanation!;
  const no = (why: string, detail: string): Child[] => [h("b", {}, `No: ${why}. `), detail];
  switch (reason) {
    case "not-started":
      return no("not started", `The offer starts ${formatMoment(startsAt!)}.`);
    case "ended":
      return no("ended", `The offer ran until ${formatMoment(endsAt!, "end")}.`);
    case "barcode-differs":
      return no(
        "barcode differs",
        "The name is listed with another barcode, so it is another product.",
      );
    default:
      return no("not listed", "No row on sale has that barcode or exactly that name.");
  }
}
