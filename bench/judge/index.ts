// Judges any solver's answer from the problem's definition. It shares no code with the solver, nor with `verify`.

import { sum } from "../workloads.js";
import { networkOf, type Workload } from "./networks.js";

export type Case = Workload & { integer?: boolean; entropy?: number; openingCost?: Float64Array };

export interface Flows {
  from: ArrayLike<number>;
  to: ArrayLike<number>;
  flow: ArrayLike<number>;
}

export interface Prices {
  supplyPrices: Float64Array;
  demandPrices: Float64Array;
}

export interface Verdict {
  /** What the plan costs; NaN if it has a flow that the problem forbids. */
  objective: number;
  /** Σ|marginal error| / Σμ. */
  marginalError: number;
  /** |objective − lower bound|, relative to the objective. */
  gap: number;
}

/** The tolerance of `solve`, with 1% more for sums that round differently here. */
export const PROVED = 1.01e-9;

/** For each row, the least that its entropic routes can cost at these column prices. */
function entropicBound(problem: Case, entropy: number, demandPrices: Float64Array): number {
  const visitRow = networkOf(problem).gainful(demandPrices);
  const gains = new Float64Array(demandPrices.length);
  const rowBounds = problem.supply.map((mass, i) => {
    gains.fill(-Infinity);
    visitRow(i, Infinity, (j, cost) => (gains[j] = demandPrices[j] - cost));
    const best = gains.reduce((most, gain) => Math.max(most, gain));
    const weight = sum(gains.map((gain) => Math.exp((gain - best) / entropy)));
    return mass > 0 ? mass * (entropy * Math.log(mass / weight) - best) : 0;
  });
  return sum(rowBounds);
}

function quadraticBound(problem: Case, { supplyPrices, demandPrices }: Prices): number {
  const { supply, demand, integer } = problem;
  const visitRow = networkOf(problem).gainful(demandPrices);
  const rowBounds = supply.map((mass, i) => {
    let bound = mass * supplyPrices[i];
    visitRow(i, supplyPrices[i], (j, cost, congestion) => {
      const gain = supplyPrices[i] + demandPrices[j] - cost;
      const best = Math.min(gain / (2 * congestion), mass, demand[j]);
      const flow = integer ? Math.round(best) : best;
      bound += (congestion * flow - gain) * flow;
    });
    return bound;
  });
  return sum(rowBounds);
}

/** The Lagrangian bound over every route: no plan costs less, whoever found the prices. */
export function lowerBound(problem: Case, prices: Prices): number {
  const { demandPrices } = prices;
  const rows = problem.entropy
    ? entropicBound(problem, problem.entropy, demandPrices)
    : quadraticBound(problem, prices);
  return rows + sum(problem.demand.map((mass, j) => mass * demandPrices[j]));
}

export function judge(problem: Case, { from, to, flow }: Flows, bound: number): Verdict {
  const { integer, entropy, openingCost } = problem;
  const network = networkOf(problem);
  const [unsent, unfilled] = [problem.supply.slice(), problem.demand.slice()];
  const rowCosts = new Float64Array(unsent.length);
  const outlawed = { objective: NaN, marginalError: NaN, gap: NaN };
  for (let k = 0; k < flow.length; k++) {
    const [i, j, x] = [from[k], to[k], flow[k]];
    const route = i in unsent && j in unfilled ? network.route(i, j) : undefined;
    // A route that is listed twice would dodge part of its congestion.
    const inOrder = k === 0 || i > from[k - 1] || (i === from[k - 1] && j > to[k - 1]);
    if (!route || !inOrder || !(x > 0) || (integer && !Number.isInteger(x))) return outlawed;
    unsent[i] -= x;
    unfilled[j] -= x;
    rowCosts[i] += x * (route.cost + route.congestion * x + (entropy ? entropy * Math.log(x) : 0));
    if (openingCost) rowCosts[i] += openingCost[i * unfilled.length + j];
  }
  const objective = sum(rowCosts);
  return {
    objective,
    marginalError: (sum(unsent.map(Math.abs)) + sum(unfilled.map(Math.abs))) / sum(problem.supply),
    gap: objective === bound ? 0 : Math.abs(objective - bound) / Math.abs(objective),
  };
}

export const within = ({ marginalError, gap }: Verdict, tolerance: number): boolean =>
  marginalError <= tolerance && gap <= tolerance;

/** "marginal error / gap". */
export function accuracy({ marginalError, gap }: Verdict): string {
  if (Number.isNaN(marginalError)) return "invalid plan";
  return [marginalError, gap].map((error) => (error === 0 ? "0" : error.toExponential(0))).join(" / ");
}

/** The entries of a row-major matrix that are not zero. */
export function flowsOf(matrix: Float64Array, columns: number): Flows {
  const used = [...matrix.keys()].filter((k) => matrix[k] !== 0);
  return {
    from: used.map((k) => Math.floor(k / columns)),
    to: used.map((k) => k % columns),
    flow: used.map((k) => matrix[k]),
  };
}
