import * as Plot from "@observablehq/plot";
import { amount, measured, people, withUnit } from "../format.js";
import type { Histogram } from "../trips.js";
import { elementsOf } from "./elements.js";
import { BLUE, GREY, INK, MUTED, RULE } from "./palette.js";

/** How many people make trips of each length, in the plan and today. */
export function tripsChart(document: Document, histogram: Histogram, unit: string, width: number): Element {
  const { start, step, plan, today, within } = histogram;
  const h = elementsOf(document);
  const span = (bin: number): string =>
    withUnit(`${amount(start + bin * step)} to ${amount(start + (bin + 1) * step)}`, unit);
  const bars = (counts: number[], fill: string, left: number, right: number): Plot.Markish =>
    Plot.rectY(counts, {
      x1: (_, bin) => start + (bin + left) * step,
      x2: (_, bin) => start + (bin + right) * step,
      y: (count) => count,
      fill,
      title: (count, bin) => `${span(bin)}: ${people(count)}`,
    });
  const end = start + plan.length * step;
  const limit = within >= start && within <= end ? [within] : [];
  const isLate = within > start + 0.7 * (end - start);
  const chart = Plot.plot({
    document,
    width,
    height: 220,
    marginLeft: 44,
    marginTop: 28,
    marginBottom: 36,
    style: { color: MUTED, fontFamily: "inherit", fontSize: "11px" },
    ariaLabel: "The number of people by the length of their trip",
    x: { domain: [start, end], label: measured("Trip", unit), labelArrow: false, labelAnchor: "center" },
    y: { label: "People", labelArrow: false, ticks: 4, tickFormat: (count: number) => compact(count) },
    marks: [
      Plot.gridY({ ticks: 4, stroke: RULE, strokeOpacity: 0.6 }),
      today ? [bars(today, GREY, 0.08, 0.5), bars(plan, BLUE, 0.5, 0.92)] : bars(plan, BLUE, 0.05, 0.95),
      Plot.ruleY([0]),
      Plot.ruleX(limit, { stroke: INK, strokeDasharray: "3 3" }),
      Plot.text(limit, {
        x: (at) => at,
        text: (at) => withUnit(amount(at), unit),
        frameAnchor: "top",
        textAnchor: isLate ? "end" : "start",
        dx: isLate ? -4 : 4,
        fill: INK,
        stroke: "white",
      }),
    ],
  });
  const key = (colour: string, label: string): HTMLElement =>
    h("span", {}, h("i", { class: "line", style: `border-top: 10px solid ${colour}` }), label);
  return h("div", {}, chart, today && h("div", { class: "legend" }, key(GREY, "Today"), key(BLUE, "This plan")));
}

const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 }).format;
