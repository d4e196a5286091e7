import type { PlanView } from "../engine/protocol.js";
import { columnFormat, headline, percent, whole } from "../format.js";
import { byId, fill, h, headRow } from "./dom.js";

const PART_NAMES: Record<keyof PlanView["parts"], string> = {
  cost: "travel",
  congestion: "congestion",
  fixedCost: "fixed",
  openingCost: "opening",
  entropy: "entropy",
  crowding: "crowding",
  unservedCost: "people left out",
};

function figure(label: string, value: string, detail: string): HTMLElement {
  return h("div", { class: "card" }, h("dt", {}, label), h("dd", {}, h("b", {}, value), h("small", {}, detail)));
}

function describeParts({ parts, cost }: PlanView): string {
  const present = Object.entries(parts).filter(([, value]) => value !== 0);
  const asShares = present.every(([, value]) => value > 0);
  const size = (value: number): string => (asShares ? percent(value / cost) : headline(value));
  return present.map(([part, value]) => `${size(value)} ${PART_NAMES[part as keyof typeof parts]}`).join(", ");
}

/** How much more than `best` a plan costs. A share of a total that is not positive would mislead. */
export function excess(cost: number, best: number): string {
  const difference = Math.abs(cost - best) <= 1e-8 * Math.abs(best) ? 0 : cost - best;
  const size = best > 0 ? percent(Math.abs(difference) / best) : headline(Math.abs(difference));
  return difference === 0 ? "None" : `${size} ${difference > 0 ? "more" : "less"}`;
}

export function drawFigures(view: PlanView): void {
  const { cost, routesUsed, effect, placed } = view;
  fill(
    byId("figures"),
    figure("Total cost", headline(cost), describeParts(view)),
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
        `That plan would cost ${headline(effect.linearCost)}`,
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
