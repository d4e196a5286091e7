// The report as one page of HTML, with no script and nothing to fetch.
import { type Child, elementsOf, tableElement } from "../charts/elements.js";
import { flowMap, flowMapLegend } from "../charts/flow-map.js";
import { loadCell } from "../charts/loads.js";
import { tripsChart } from "../charts/trips.js";
import type { Findings } from "../findings.js";
import { columnFormat, listSome, measured, whole } from "../format.js";
import type { FlowMap } from "../map.js";
import { PRICE_MEANINGS } from "../seat-savings.js";
import { type Table, titleOf } from "../table.js";
import { PAGE_STYLE } from "./page-style.js";

const TITLE = "Assignment plan";
const MOST_PLACES = 200;
const CLOSED_NAMED = 20;
/** A chart is drawn at both widths, since scaling it down would make its text too small for a phone. */
const WIDTHS = { wide: 720, narrow: 340 };

function loadsTable(document: Document, { places, unit }: Findings): Child[] {
  const h = elementsOf(document);
  const { names, loads, loadsToday, seats, open, prices, meaning } = places;
  const fullness = (j: number): number => (open[j] ? Math.round((1000 * loads[j]) / seats[j]) || 0 : -1);
  const listed = [...names.keys()].sort((a, b) => fullness(b) - fullness(a) || loads[b] - loads[a]);
  const numbers = (heading: string, values: Float64Array): [string, (place: number) => HTMLElement] => {
    const format = columnFormat(values);
    return [heading, (j) => h("td", {}, format(values[j]))];
  };
  const columns = [
    numbers("Seats", seats),
    ...(loadsToday ? [numbers("Today", loadsToday)] : []),
    numbers(loadsToday ? "Plan" : "People", loads),
    ["Filled", (j: number): HTMLElement => loadCell(document, places, j)] as const,
    ...(meaning === "none" ? [] : [numbers(measured("Price", unit), prices)]),
  ];
  const head = ["Place", ...columns.map(([heading]) => heading)].map((heading) => h("th", { scope: "col" }, heading));
  const body = listed
    .slice(0, MOST_PLACES)
    .map((j) => h("tr", {}, h("th", { scope: "row" }, names[j]), ...columns.map(([, cell]) => cell(j))));
  const closed = names.filter((_, j) => !open[j]);
  return [
    closed.length > 0 && h("p", {}, `Closed: ${listSome(closed.slice(0, CLOSED_NAMED), closed.length)}.`),
    h(
      "div",
      { class: "scrolling" },
      h("table", { class: "data" }, h("thead", {}, h("tr", {}, ...head)), h("tbody", {}, ...body)),
    ),
    names.length > MOST_PLACES &&
      h(
        "p",
        { class: "hint" },
        `These are the ${MOST_PLACES} fullest of ${whole(names.length)}. The workbook lists all.`,
      ),
    meaning !== "none" && h("p", { class: "hint" }, PRICE_MEANINGS[meaning]),
  ];
}

/** @param document Makes the elements, and is left as it is. */
export function pageOf(document: Document, findings: Findings, map: FlowMap | undefined): string {
  const h = elementsOf(document);
  const { changes, unit, histogram } = findings;
  const section = (title: string, ...children: Child[]): HTMLElement =>
    h("section", {}, h("h2", {}, title), ...children);
  const list = (items: string[], kind = ""): Child =>
    items.length > 0 && h("ul", { class: kind }, ...items.map((item) => h("li", {}, item)));
  const table = (own: Table): Child =>
    own.rows.length > 0 && h("div", { class: "block" }, h("h3", {}, titleOf(own)), tableElement(document, own));
  const pair = (...children: Child[]): HTMLElement => h("div", { class: "pair" }, ...children);
  const chart = (draw: (width: number) => Element): Child[] =>
    Object.entries(WIDTHS).map(([kind, width]) => h("div", { class: `chart ${kind}` }, draw(width)));
  const figures = Object.values(findings.figures).map(({ label, value, detail }) =>
    h("div", {}, h("dt", {}, label), h("dd", {}, h("b", {}, value), h("small", {}, detail))),
  );

  const main = h(
    "main",
    {},
    h("h1", {}, TITLE),
    h("p", {}, `${findings.size} ${findings.status}`),
    list(findings.cautions, "cautions"),
    h("dl", { class: "figures" }, ...figures),
    changes &&
      section(
        "Against today",
        list(changes.verdict),
        changes.broken.length > 0 && h("h3", {}, "Rules that today's assignment breaks"),
        list(changes.broken) || h("p", { class: "hint" }, "Today's assignment obeys every rule."),
      ),
    map &&
      section(
        "Where people go",
        h(
          "div",
          { class: "block" },
          ...chart((width) => flowMap(document, map, { width })),
          flowMapLegend(document, map),
        ),
      ),
    section(
      "How far people travel",
      ...chart((width) => tripsChart(document, histogram, unit, width)),
      pair(table(findings.trips), table(findings.costs)),
      table(findings.furthest),
      table(findings.unserved),
      changes && pair(table(changes.gainers), table(changes.losers)),
    ),
    section("How full each place is", ...loadsTable(document, findings)),
    section(
      "Assumptions",
      ...findings.description.split("\n").map((paragraph) => paragraph && h("p", {}, paragraph)),
      list(findings.assumptions),
      findings.sources.length > 0 && h("h3", {}, "How the files were read"),
      list(findings.sources, "hint"),
    ),
    h("footer", { class: "hint" }, "Made with hqot."),
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${TITLE}</title>
<style>${PAGE_STYLE}</style>
</head>
<body>${main.outerHTML}</body>
</html>
`;
}
