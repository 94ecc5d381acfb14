import { type Child, h } from "../dom.ts";

/** A table that scrolls sideways on a phone, by keyboard too. Each row's first cell is its heading. */
export function table(label: string, headings: string[], rows: Child[][]): HTMLElement {
  const head = h("tr", {}, ...headings.map((text) => h("th", { scope: "col" }, text)));
  const body = rows.map(([first, ...rest]) => {
    return h("tr", {}, h("th", { scope: "row" }, first), ...rest.map((cell) => h("td", {}, cell)));
  });
  return h(
    "div",
    { className: "scroll", role: "group", ariaLabel: label, tabIndex: 0 },
    h("table", {}, h("thead", {}, head), h("tbody", {}, ...body)),
  );
}
