import type { PlanView } from "../engine/protocol.js";
import { columnFormat, headline, percent, whole, withUnit } from "../../src/report/format.js";
import { byId, fill, h, headRow } from "./dom.js";

function figure(label: string, value: string, detail: string): HTMLElement {
  return h("div", { class: "card" }, h("dt", {}, label), h("dd", {}, h("b", {}, value), h("small", {}, detail)));
}

/** How much more than `best` a plan costs. A share of a total that is not positive would mislead. */
export function excess(cost: number, best: number): string {
  const difference = Math.abs(cost - best) <= 1e-8 * Math.abs(best) ? 0 : cost - best;
  const size = best > 0 ? percent(Math.abs(difference) / best) : headline(Math.abs(difference));
  return difference === 0 ? "None" : `${size} ${difference > 0 ? "more" : "less"}`;
}

export function drawFigures(view: PlanView): void {
  const { cost, routesUsed, effect, placed, findings } = view;
  fill(
    byId("figures"),
    ...Object.values(findings.figures).map(({ label, value, detail }) => figure(label, value, detail)),
  );
  fill(
    byId("effects"),
    figure("Routes in use", whole(routesUsed), effect ? `${whole(effect.linearRoutes)} without congestion` : ""),
    effect &&
      figure(
        "People sent elsewhere",
        percent(effect.moved / (placed || 1)),
        `${headline(effect.moved)} moved by congestion`,
      ),
    effect &&
      figure(
        "Cost of ignoring congestion",
        excess(effect.linearCost, cost),
        `That plan would cost ${withUnit(headline(effect.linearCost), findings.unit)}`,
      ),
  );
}

export function drawGains({ effect }: PlanView): void {
  byId("gains-card").hidden = !effect;
  if (!effect?.gains.length) {
    const text = "None: this is also the best plan without congestion. Raise the congestion to see people move.";
    return fill(byId("gains"), h("p", { class: "hint" }, text));
  }
  const people = columnFormat(effect.gains.flatMap(({ before, after }) => [before, after]));
  const rows = effect.gains.map(({ group, place, before, after }) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, group, h("span", { class: "to" }, " to "), place),
      h("td", {}, people(before)),
      h("td", {}, people(after)),
    ),
  );
  fill(
    byId("gains"),
    h("p", { class: "hint" }, "People on each route, in the best plan without congestion and in this one."),
    h("table", { class: "data" }, headRow("Route", "Without", "With"), h("tbody", {}, ...rows)),
  );
}
