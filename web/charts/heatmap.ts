import * as Plot from "@observablehq/plot";
import type { Heatmap, HeatmapAxis } from "../engine/protocol.js";
import { amount, percent, whole } from "../../src/report/format.js";
import { h, headRow, scrolling } from "../ui/dom.js";
import { shorten, withoutSharedEnding } from "../../src/report/charts/labels.js";
import { MUTED, RULE } from "../../src/report/charts/palette.js";

/** Up to this size the heatmap is a table with its numbers written in. */
const MAX_TABLE_ROWS = 16;
const MAX_TABLE_COLUMNS = 8;
const LABEL_PITCH = 14;

const ORDER_WORDS: Record<Heatmap["order"], string> = {
  listed: "",
  "north-to-south": ", in order from north to south",
  "main-place": ", with groups in the order of their main place",
};

const RAMP = ["#ffffff", "#c6dcef", "#7fb0d9", "#2f6fae", "#12355b"];

/** A square-root scale keeps small shares visible. */
const colours = (top: number): Plot.ScaleOptions => ({
  type: "sqrt",
  domain: RAMP.map((_, k) => top * (k / (RAMP.length - 1)) ** 2),
  range: RAMP,
  clamp: true,
});

function sharesOf({ people, rowSizes, columns }: Heatmap): Float64Array {
  return people.map((value, k) => value && value / rowSizes[Math.floor(k / columns.labels.length)]);
}

/** The top of the colour scale: all of a row, unless no cell comes near that. */
export function largestShare(cells: Heatmap): number {
  const largest = sharesOf(cells).reduce((most, share) => Math.max(most, share), 0);
  return [0.04, 0.1, 0.2, 0.4].find((top) => largest <= top) ?? 1;
}

export function isTable({ rows, columns }: Heatmap): boolean {
  return rows.labels.length <= MAX_TABLE_ROWS && columns.labels.length <= MAX_TABLE_COLUMNS;
}

function numberTable(cells: Heatmap, topShare: number, compact: boolean): HTMLElement {
  const { rows, columns, people } = cells;
  const shares = sharesOf(cells);
  const scale = Plot.scale({ color: colours(topShare) });
  const cell = (k: number): HTMLElement => {
    const style = `background: ${scale.apply(shares[k])}; color: ${shares[k] > 0.5 * topShare ? "white" : "black"}`;
    return h("td", { style }, shares[k] > 0 && shares[k] < 1e-5 ? "≈0" : amount(people[k]));
  };
  const body = rows.labels.map((label, i) =>
    h("tr", {}, h("th", { scope: "row" }, label), ...columns.labels.map((_, j) => cell(i * columns.labels.length + j))),
  );
  const table = h(
    "table",
    { class: compact ? "heat compact" : "heat" },
    headRow("People", ...columns.labels),
    h("tbody", {}, ...body),
  );
  return scrolling("People from each group at each place", table);
}

function axis({ labels }: HeatmapAxis, length: number, letters: number): Plot.ScaleOptions {
  const every = Math.ceil((labels.length * LABEL_PITCH) / length);
  const names = withoutSharedEnding(labels);
  return {
    ticks: labels.flatMap((_, k) => (k % every ? [] : k + 0.5)),
    tickFormat: (at: number) => shorten(names[Math.floor(at)], letters),
    tickSize: 3,
    label: null,
  };
}

export function heatmap(cells: Heatmap, width: number, topShare: number, compact: boolean): Element {
  const { rows, columns, people } = cells;
  const [height, breadth] = [rows.labels.length, columns.labels.length];
  if (isTable(cells)) return numberTable(cells, topShare, compact);

  const shares = sharesOf(cells);
  const used = [...people.keys()].filter((k) => shares[k] > 1e-4);
  const [row, column] = [(k: number): number => Math.floor(k / breadth), (k: number): number => k % breadth];
  const members = ({ labels, binSize }: HeatmapAxis, bin: number): string =>
    labels[bin] + (binSize > 1 ? " and others" : "");
  const [left, bottom] = compact ? [1, 1] : [104, 84];
  const side = Math.min(width - left, compact ? 360 : 340);
  return Plot.plot({
    width,
    height: side + bottom,
    margin: 1,
    marginLeft: left,
    marginBottom: bottom,
    style: { color: MUTED, fontFamily: "inherit", fontSize: "11px", overflow: "visible" },
    ariaLabel: "Heatmap of the plan, with groups in rows and places in columns",
    x: compact ? { axis: null } : { ...axis(columns, width - left, 16), tickRotate: -50 },
    y: { ...(compact ? { axis: null } : axis(rows, 0.8 * side, 16)), reverse: true },
    color: colours(topShare),
    marks: [
      Plot.raster(shares, { width: breadth, height, imageRendering: "pixelated" }),
      Plot.frame({ stroke: RULE }),
      compact
        ? null
        : Plot.tip(
            used,
            Plot.pointer({
              x: (k) => column(k) + 0.5,
              y: (k) => row(k) + 0.5,
              title: (k) =>
                `From ${members(rows, row(k))}\nTo ${members(columns, column(k))}\n${amount(people[k])} people`,
            }),
          ),
    ],
  });
}

export function heatmapLegend({ rows, columns, order }: Heatmap, topShare: number, compact: boolean): HTMLElement {
  const holds = ({ binSize }: HeatmapAxis, noun: string): string =>
    binSize > 1 ? `adds up ${whole(binSize)} ${noun}s` : `is a ${noun}`;
  const ticks = [0, 0.25, 1].map((share) => h("span", {}, percent(share * topShare)));
  const ramp = h("i", { style: `background: linear-gradient(to right, ${RAMP})` });
  const naming = !compact && rows.binSize * columns.binSize > 1 ? " Labels name the largest." : "";
  const layout = `Each row ${holds(rows, "group")} and each column ${holds(columns, "place")}`;
  return h(
    "div",
    {},
    h(
      "div",
      { class: "legend" },
      h("span", {}, "Share of the row's people"),
      h("span", { class: "ramp" }, ramp, ...ticks),
    ),
    h("p", { class: "hint" }, `${layout}${ORDER_WORDS[order]}.${naming}`),
  );
}
