import type { PlannedSolution, Problem } from "../index.js";
import { loadsOf, routeValues, sum, valueFor } from "./costs.js";

export interface SeatSavings {
  /** For each place, how far the objective falls with one more seat there, at the margin. */
  savings: Float64Array;
  /** Where every seat must be filled, a new seat displaces one: for each place, the place that best gives one up. */
  donors?: Int32Array;
}

export function seatSavings(problem: Problem, solution: PlannedSolution): SeatSavings {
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
    return { savings };
  }
  if (balance === "demand-at-most" || supplyPenalty !== undefined || sum(solution.unserved) > 0) {
    return { savings: prices.map((price) => denoise(-price)) };
  }

  const regions = linkedRegions(problem, solution);
  const dearest = new Map<number, number>();
  regions.forEach((region, j) => {
    if (prices[j] >= prices[dearest.get(region) ?? j]) dearest.set(region, j);
  });
  const donors = regions.map((region, j) => dearest.get(region) ?? j);
  return { savings: prices.map((price, j) => denoise(prices[donors[j]] - price)), donors };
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
