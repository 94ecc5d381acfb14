import type { Nutrition } from "../../catalog/catalog.ts";
import { formatMoney } from "../../client/describe.ts";
import type { SearchResult } from "../../client/mod.ts";
import { type Child, formatMoment, h } from "../dom.ts";

export type BadgedItem = SearchResult["items"][number];

const NUTRIENTS = [
  ["energyKcal", "Energy", "kcal"],
  ["proteinG", "Protein", "g"],
  ["fatG", "Fat", "g"],
  ["saturatedFatG", "Sat. fat", "g"],
  ["carbohydrateG", "Carbs", "g"],
  ["sugarsG", "Sugars", "g"],
  ["fiberG", "Fibre", "g"],
  ["sodiumMg", "Sodium", "mg"],
] as const;

export function card(item: BadgedItem): HTMLElement {
  const { name, brand, sale, nutrition } = item;
  return h(
    "li",
    sale ? "card on-sale" : "card",
    h("h2", { dir: "auto" }, name),
    brand && h("p", "quiet", brand),
    h("p", "price", ...price(item), sale && h("span", "badge", "For Sale")),
    sale?.endsAt && h("p", "quiet", `Ends ${formatMoment(sale.endsAt, "end")}`),
    nutrition && nutritionPanel(nutrition),
  );
}

function price({ price, currency, sale }: BadgedItem): Child[] {
  const now = sale?.price ?? price;
  if (now === null) return [h("span", "quiet", "Price not listed")];
  const was = sale?.regularPrice ?? price;
  const isReduced = typeof sale?.price === "number" && was !== null && was > now;
  return [
    h("strong", {}, formatMoney(now, currency)),
    isReduced && h("span", "unseen", " was "),
    isReduced && h("s", "quiet", formatMoney(was, currency)),
  ];
}

function nutritionPanel(nutrition: Nutrition): HTMLElement {
  const facts = NUTRIENTS.map(([key, label, unit]) => {
    const value = nutrition[key];
    const digits = { maximumFractionDigits: unit === "g" ? 1 : 0 };
    const shown = value === null ? "–" : `${value.toLocaleString(undefined, digits)} ${unit}`;
    return h("div", {}, h("dt", {}, label), h("dd", {}, shown));
  });
  const heading = nutrition.per ? `Per ${nutrition.per.replace(/^\d+/, "$& ")}` : "Nutrition";
  return h("div", "nutrition", h("p", {}, heading), h("dl", {}, ...facts));
}
