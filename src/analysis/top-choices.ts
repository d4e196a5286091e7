import type { Plan, Problem } from "../types.js";
import { refuse } from "./fields.js";
import { readModel, refuseFields } from "./model.js";

/** The conditions of the paper's Theorem 3.5. A group's top choice ζ is the place with its least c. */
export interface TopChoiceCheck {
  /** Assumption 1: n = m > 1, and all groups and places have one size μ > 0. */
  equalSizes: boolean;
  /** Assumption 2: each group has a single top choice, and no two share one. */
  distinctChoices: boolean;
  /** Assumption 3: c > c(ζ) + a(ζ) μ² (1 − 1/m) on each group's other routes. It does not suffice. */
  paperMargin: boolean;
  /** What does suffice in its place: c + a ≥ c(ζ) + a(ζ) (2μ − 1) on each group's other routes. */
  correctedMargin: boolean;
  /** Each group at its top choice, where Assumptions 1 and 2 and the corrected margin prove that optimal. */
  plan?: Plan;
}

/** Checks whether sending each group to its cheapest place is the optimum in whole numbers. */
export function checkTopChoices(problem: Problem): TopChoiceCheck {
  const { n, m, supply, demand, cost, congestion, routesOf } = readModel(problem);
  refuseFields("checkTopChoices", problem, [
    "capacity",
    "openingCost",
    "entropy",
    "balance",
    "crowding",
    "unservedCost",
    "supplyPenalty",
    "demandPenalty",
    "placeOpeningCost",
    "maxOpenPlaces",
  ]);
  const fractional = supply.findIndex((size) => size % 1 > 0);
  if (fractional >= 0) refuse(`supply[${fractional}] is ${supply[fractional]}; the theorem needs whole numbers.`);
  const isSameSize = (size: number): boolean => size > 0 && size === supply[0];
  const check = {
    equalSizes: n === m && n > 1 && supply.every(isSameSize) && demand.every(isSameSize),
    distinctChoices: true,
    paperMargin: true,
    correctedMargin: true,
  };
  const to = new Int32Array(n).fill(-1);
  supply.forEach((size, i) => {
    let [topCost, topCongestion] = [Infinity, 0];
    routesOf(i, (_, j, k) => {
      if (cost(i, j, k) < topCost) [to[i], topCost, topCongestion] = [j, cost(i, j, k), congestion(i, j, k)];
    });
    routesOf(i, (_, j, k) => {
      if (j === to[i]) return;
      const margin = cost(i, j, k) - topCost;
      check.distinctChoices &&= margin > 0;
      check.paperMargin &&= margin * m > topCongestion * size * size * (m - 1);
      check.correctedMargin &&= margin + congestion(i, j, k) >= topCongestion * (2 * size - 1);
    });
  });
  check.distinctChoices &&= !to.includes(-1) && new Set(to).size === n;
  if (!(check.equalSizes && check.distinctChoices && check.correctedMargin)) return check;
  return { ...check, plan: { rows: n, columns: m, from: to.map((_, i) => i), to, flow: supply } };
}
