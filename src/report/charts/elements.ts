import { type Table, formatRows, textColumns } from "../table.js";

export type Child = Node | string | false | undefined;

export type ElementMaker = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes?: Record<string, string>,
  ...children: Child[]
) => HTMLElementTagNameMap[Tag];

/** Strings become text nodes, so a name from a file can never become markup. */
export function elementsOf(document: Document): ElementMaker {
  return (tag, attributes = {}, ...children) => {
    const element = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    for (const child of children) if (child) element.append(child);
    return element;
  };
}

export function tableElement(document: Document, table: Table): HTMLElement {
  const h = elementsOf(document);
  const styles = textColumns(table).map((isText): Record<string, string> => (isText ? { class: "text" } : {}));
  const head = table.headings.map((heading, k) => h("th", { scope: "col", ...styles[k] }, heading));
  const body = formatRows(table).map((row) =>
    h("tr", {}, ...row.map((cell, k) => (k ? h("td", styles[k], cell) : h("th", { scope: "row" }, cell)))),
  );
  return h("table", { class: "data" }, h("thead", {}, h("tr", {}, ...head)), h("tbody", {}, ...body));
}

/** A table's cell with a bar, which `share` fills, before its label. */
export function barCell(document: Document, kind: string, share: number, label: string): HTMLElement {
  const h = elementsOf(document);
  const width = (100 * Math.max(0, Math.min(1, share || 0))).toFixed(1);
  const bar = h("span", { class: `bar ${kind}` }, h("i", { style: `width: ${width}%` }));
  return h("td", {}, h("div", { class: "measure" }, bar, h("span", {}, label)));
}
