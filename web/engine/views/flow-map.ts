import type { NumberArray, Plan, PlannedSolution } from "hqot";
import { loadsOf } from "../../../src/cli/costs.js";
import type { Case } from "../case.js";
import type { FlowMap, RouteBundle } from "../protocol.js";
import { mainRoutes } from "./main-routes.js";

const MAX_ROUTES = 8000;
const MAX_DOTS = 3000;
/** The entropic plan puts a trace on every route. Below this share of its group, a route is not drawn. */
const LEAST_SHARE = 1e-3;

/** The indices of the `limit` largest positive values, in no order. */
function largest(values: NumberArray, limit: number): number[] {
  const sorted = new Float64Array(values).filter((value) => value > 0).sort();
  const cutoff = sorted.at(-limit) ?? 0;
  const [above, level]: number[][] = [[], []];
  values.forEach((value, k) => {
    if (value > cutoff) above.push(k);
    else if (value === cutoff && value > 0) level.push(k);
  });
  return above.concat(level).slice(0, limit);
}

/** Each drawn group's main route, so that no part of the map looks unserved, and then the largest of the others. */
function routesToDraw(plan: Plan, supply: NumberArray, groups: number[]): number[] {
  const least = new Float64Array(plan.rows).fill(Infinity);
  for (const i of groups) least[i] = LEAST_SHARE * supply[i];
  const priority = plan.flow.map((amount, k) => (amount >= least[plan.from[k]] ? amount : 0));
  const main = mainRoutes(plan);
  for (const i of groups) if (main[i] >= 0) priority[main[i]] = Infinity;
  return largest(priority, MAX_ROUTES);
}

/** Powers of ten up to the size of a large group. They depend on the case alone, so that maps compare. */
function thresholdsOf(supply: NumberArray): number[] {
  const large = new Float64Array(supply).sort()[Math.floor(0.9 * supply.length)] || 1;
  const exponent = Math.round(Math.log10(large));
  return [2, 1, 0].map((below) => 10 ** (exponent - below));
}

/** @param linearFlow What each route of the plan carries without congestion, if that is known. */
export function flowMapOf(shown: Case, solution: PlannedSolution, linearFlow?: Float64Array): FlowMap | undefined {
  const { problem, geography, placeNames } = shown;
  if (!geography) return undefined;
  const { from, to, flow } = solution.plan;
  const thresholds = thresholdsOf(problem.supply);
  const bundles: RouteBundle[] = [true, false].flatMap((opened) =>
    [0, 1, 2, 3].map((band) => ({ band, opened, ends: [] })),
  );
  const groups = largest(problem.supply, MAX_DOTS);
  const routes = routesToDraw(solution.plan, problem.supply, groups);
  for (const k of routes) {
    const band = thresholds.filter((threshold) => flow[k] >= threshold).length;
    const opened = linearFlow?.[k] === 0;
    const bundle = bundles.find((other) => other.band === band && other.opened === opened)!;
    bundle.ends.push(...geography.groups[from[k]], ...geography.places[to[k]]);
  }
  const loads = loadsOf(solution);
  const places = largest(problem.demand, MAX_DOTS).sort((a, b) => problem.demand[b] - problem.demand[a]);
  return {
    bounds: geography.bounds,
    outline: geography.outline,
    unit: geography.unit,
    groups: groups.map((i) => geography.groups[i]),
    places: places.map((j) => ({ name: placeNames[j], at: geography.places[j], load: loads[j] })),
    thresholds,
    bundles: bundles.filter(({ ends }) => ends.length),
    routesShown: routes.length,
    marksOpened: linearFlow !== undefined,
  };
}
