import type { PlannedSolution, Problem } from "../index.js";
import { branchingField } from "../problem/fields.js";
import { loadsOf, noiseOf, routeValues, sum, valueFor } from "./costs.js";

export const PRICE_MEANINGS = {
  "added-seat": "The price is about what one more seat here would save.",
  "moved-seat": "The price is about what moving a seat here, from the least wanted place linked to it, would save.",
  "added-person":
    "Seats are short, so one more seat serves one more person. The price is about what that would add to the cost.",
  none: "There are no prices before a plan is proved optimal, nor with opening costs, a limit on open places or a minimum flow.",
};

export interface SeatPrices {
  meaning: keyof typeof PRICE_MEANINGS;
  /** For each place, at the margin. */
  prices: Float64Array;
  /** Where every seat must be filled, a new seat displaces one: for each place, the place that best gives one up. */
  donors?: Int32Array;
}

/** What one more seat is worth at each place. */
export function seatPrices(problem: Problem, solution: PlannedSolution): SeatPrices {
  // Prices mean nothing before the optimum, nor once a rule makes the problem non-convex.
  if (solution.status !== "optimal" || branchingField(problem)) {
    return { meaning: "none", prices: new Float64Array(problem.demand.length) };
  }
  const prices = loadsOf(solution).map(
    (load, j) => solution.demandPrices[j] + 2 * valueFor(problem.crowding, j) * load,
  );
  // Differences this far below the prices themselves are rounding.
  const noise = 1e-7 * prices.reduce((most, price) => Math.max(most, Math.abs(price)), 0);
  const denoise = (saving: number): number => (saving > noise ? saving : 0);
  const { balance, demand, demandPenalty, supplyPenalty } = problem;
  if (demandPenalty !== undefined) {
    // A seat more moves the target, and where the seats are a limit too and all taken, it lets one more person in.
    const savings = loadsOf(solution).map((load, j) => {
      const byTarget = 2 * valueFor(demandPenalty, j) * (load - demand[j]);
      return denoise(balance === "demand-at-most" ? Math.max(byTarget, -prices[j]) : byTarget);
    });
    return { meaning: "added-seat", prices: savings };
  }
  const isShort = sum(solution.unserved) > noiseOf(problem);
  // Leaving people out is free here, so no seat saves anything, however much it is needed.
  if (isShort && problem.unservedCost === undefined && supplyPenalty === undefined) {
    return { meaning: "added-person", prices };
  }
  if (balance === "demand-at-most" || supplyPenalty !== undefined || isShort) {
    return { meaning: "added-seat", prices: prices.map((price) => denoise(-price)) };
  }

  const regions = linkedRegions(problem, solution);
  const dearest = new Map<number, number>();
  regions.forEach((region, j) => {
    if (prices[j] >= prices[dearest.get(region) ?? j]) dearest.set(region, j);
  });
  const donors = regions.map((region, j) => dearest.get(region) ?? j);
  return { meaning: "moved-seat", prices: prices.map((price, j) => denoise(prices[donors[j]] - price)), donors };
}

/** Labels the places so that those joined by routes that can gain and lose flow agree. Only their prices compare. */
function linkedRegions(problem: Problem, solution: PlannedSolution): Int32Array {
  const { rows, columns, from, to, flow } = solution.plan;
  const { capacity } = routeValues(problem, solution);
  const parent = new Int32Array(columns + rows).map((_, node) => node);
  const root = (node: number): number => {
    while (parent[node] !== node) node = parent[node] = parent[parent[node]];
    return node;
  };
  flow.forEach((amount, k) => {
    if (amount < capacity(from[k], to[k]) * (1 - 1e-9)) parent[root(columns + from[k])] = root(to[k]);
  });
  return new Int32Array(columns).map((_, place) => root(place));
}
