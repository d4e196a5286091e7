// Reduces a plan to what its map draws.
import type { NumberArray, Plan } from "../index.js";
import { loadsOf, noiseOf } from "./costs.js";
import type { Geography, Position } from "./geography.js";
import { flowAlong, mainRoutes } from "./routes.js";
import { type Assignment, openness, placeName, type Study } from "./study.js";

/** Routes that are drawn alike. */
export interface RouteBundle {
  /** An index into `FlowMap.thresholds`: the routes carry less than that one, or more than all. */
  band: number;
  /** Whether the baseline leaves these routes empty. */
  opened: boolean;
  /** x₁, y₁, x₂, y₂ for each route. */
  ends: number[];
}

/** The plan whose routes the map tells from the others: today's, or the one without congestion. */
export interface Baseline {
  kind: "today" | "linear";
  plan: Plan;
}

export interface FlowMap extends Pick<Geography, "bounds" | "outline" | "unit" | "axes"> {
  groups: Position[];
  /** The groups that have people without a place. */
  unserved: Position[];
  places: { index: number; name: string; at: Position; load: number; isOpen: boolean }[];
  thresholds: number[];
  bundles: RouteBundle[];
  routesShown: number;
  routesUsed: number;
  baseline?: Baseline["kind"];
}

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

export function flowMapOf(study: Study, geography: Geography, solution: Assignment, baseline?: Baseline): FlowMap {
  const { problem } = study;
  const earlier = baseline && flowAlong(solution.plan, baseline.plan);
  const { from, to, flow } = solution.plan;
  const thresholds = thresholdsOf(problem.supply);
  const bundles: RouteBundle[] = [true, false].flatMap((opened) =>
    [0, 1, 2, 3].map((band) => ({ band, opened, ends: [] })),
  );
  const groups = largest(problem.supply, MAX_DOTS);
  const routes = routesToDraw(solution.plan, problem.supply, groups);
  for (const k of routes) {
    const band = thresholds.filter((threshold) => flow[k] >= threshold).length;
    const opened = earlier?.[k] === 0;
    const bundle = bundles.find((other) => other.band === band && other.opened === opened)!;
    bundle.ends.push(...geography.groups[from[k]], ...geography.places[to[k]]);
  }
  const loads = loadsOf(solution);
  const open = openness(study, solution);
  const noise = noiseOf(problem);
  // A place without seats is drawn too.
  const sizes = Array.from(problem.demand, (seats) => seats || Number.MIN_VALUE);
  const places = largest(sizes, MAX_DOTS).sort((a, b) => sizes[b] - sizes[a]);
  return {
    bounds: geography.bounds,
    outline: geography.outline,
    unit: geography.unit,
    axes: geography.axes,
    groups: groups.map((i) => geography.groups[i]),
    unserved: groups.filter((i) => solution.unserved[i] > noise).map((i) => geography.groups[i]),
    places: places.map((j) => ({
      index: j,
      name: placeName(study, j),
      at: geography.places[j],
      load: loads[j],
      isOpen: open[j],
    })),
    thresholds,
    bundles: bundles.filter(({ ends }) => ends.length),
    routesShown: routes.length,
    routesUsed: flow.length,
    baseline: baseline?.kind,
  };
}
