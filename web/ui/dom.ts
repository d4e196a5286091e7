import { type Child, elementsOf } from "../../src/report/charts/elements.js";

export const h = elementsOf(document);

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

export function byId<Kind extends HTMLElement = HTMLElement>(id: string, kind?: new () => Kind): Kind {
  const element = document.getElementById(id);
  if (!(element instanceof (kind ?? HTMLElement))) throw new Error(`The page lacks #${id}.`);
  return element as Kind;
}

/** Undefined while the field is empty, or outside its range. */
export function numberIn(input: HTMLInputElement): number | undefined {
  return input.value && input.validity.valid ? input.valueAsNumber : undefined;
}

export function button(label: string, onClick: () => void, attributes: Record<string, string> = {}): HTMLButtonElement {
  const element = h("button", { type: "button", ...attributes }, label);
  element.onclick = onClick;
  return element;
}

export function headRow(...headings: (Node | string)[]): HTMLElement {
  return h("thead", {}, h("tr", {}, ...headings.map((heading) => h("th", { scope: "col" }, heading))));
}

/** A wide table scrolls within its card, by keyboard too. */
export function scrolling(label: string, table: HTMLElement): HTMLElement {
  return h("div", { class: "scrolling", role: "group", "aria-label": label }, table);
}

export function saveFile(name: string, file: Blob): void {
  const href = URL.createObjectURL(file);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
