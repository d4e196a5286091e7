import type { NumberArray, PerRoute, Points, Problem } from "../index.js";
import type { Assignment } from "./study.js";

type WithPlan = Pick<Assignment, "plan">;

const EARTH_RADIUS_KM = 6371.0088;

/** A field's value on the route from a group to a place. */
type RouteValue = (group: number, place: number) => number;

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function valueFor(field: number | NumberArray | undefined, index: number): number {
  return typeof field === "object" ? field[index] : (field ?? 0);
}

/** How many people each group sends. */
export function sentOf({ plan }: WithPlan): Float64Array {
  return sumsBy(plan.from, plan.flow, plan.rows);
}

function sumsBy(ends: Int32Array, flows: Float64Array, count: number): Float64Array {
  const sums = new Float64Array(count);
  flows.forEach((flow, k) => (sums[ends[k]] += flow));
  return sums;
}

/** How many people each place receives. */
export function loadsOf({ plan }: WithPlan): Float64Array {
  return sumsBy(plan.to, plan.flow, plan.columns);
}

/** The fields of a problem that the solver has accepted, on the routes of a plan. An unlisted route costs Infinity. */
export function routeValues(
  problem: Problem,
  { plan }: WithPlan,
): Record<"cost" | "congestion" | "capacity" | "openingCost" | "minimumFlow", RouteValue> {
  const { routes, points, congestion } = problem;
  const width = problem.demand.length;
  const listedAt = new Map<number, number>();
  if (routes) {
    plan.flow.forEach((_, k) => listedAt.set(plan.from[k] * width + plan.to[k], -1));
    routes.from.forEach((group, k) => {
      const key = group * width + routes.to[k];
      if (listedAt.has(key)) listedAt.set(key, k);
    });
  }
  const reader = (field: PerRoute, unlisted = 0): RouteValue => {
    if (routes) {
      return (i, j) => {
        const k = listedAt.get(i * width + j) ?? -1;
        return k < 0 ? unlisted : valueFor(field as number | NumberArray, k);
      };
    }
    if (typeof field === "number") return () => field;
    if (typeof field[0] === "object") return (i, j) => (field as NumberArray[])[i][j];
    return (i, j) => (field as NumberArray)[i * width + j];
  };
  const cost = points ? distance(points, problem.supply.length) : reader(problem.cost ?? 0, Infinity);
  return {
    cost,
    congestion:
      typeof congestion !== "object" || "length" in congestion
        ? reader(congestion ?? 0)
        : (i, j) =>
            valueFor(congestion.perGroup, i) +
            valueFor(congestion.perPlace, j) +
            (congestion.perDistance ?? 0) * cost(i, j),
    capacity: reader(problem.capacity ?? Infinity, Infinity),
    minimumFlow: reader(problem.minimumFlow ?? 0),
    openingCost: reader(problem.openingCost ?? 0),
  };
}

/** Whether `forbidden` names a route. */
export function forbiddenRoutes({ forbidden, demand }: Problem): (group: number, place: number) => boolean {
  const keys = new Set(Array.from(forbidden?.from ?? [], (i, k) => i * demand.length + forbidden!.to[k]));
  return (i, j) => keys.has(i * demand.length + j);
}

/** Fewer people than this are rounding. */
export function noiseOf({ supply, integer }: Problem): number {
  return integer ? 1e-9 : 1e-9 * sum(supply);
}

export function distance({ supply, demand, metric }: Points, groups: number): RouteValue {
  const [from, to] = [supply, demand].map((points) => (Array.isArray(points) ? points.flat() : points) as NumberArray);
  const axes = from.length / groups;
  const radians = Math.PI / 180;
  return (i, j) => {
    const step = (axis: number): number => from[i * axes + axis] - to[j * axes + axis];
    if (metric === "great-circle") {
      const parallels = Math.cos(from[2 * i] * radians) * Math.cos(to[2 * j] * radians);
      const haversine = Math.sin((step(0) * radians) / 2) ** 2 + parallels * Math.sin((step(1) * radians) / 2) ** 2;
      return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(haversine)));
    }
    if (metric === "manhattan") return sum(Array.from({ length: axes }, (_, axis) => Math.abs(step(axis))));
    let squared = 0;
    for (let axis = 0; axis < axes; axis++) squared += step(axis) ** 2;
    return metric === "squared-euclidean" ? squared : Math.sqrt(squared);
  };
}

/** The terms of the objective, under the names of the fields that cause them. */
export type CostParts = Partial<
  Record<
    | "cost"
    | "congestion"
    | "fixedCost"
    | "openingCost"
    | "entropy"
    | "crowding"
    | "unservedCost"
    | "supplyPenalty"
    | "demandPenalty"
    | "placeOpeningCost",
    number
  >
>;

export const PART_LABELS: Record<keyof CostParts, string> = {
  cost: "linear cost",
  congestion: "congestion",
  fixedCost: "fixed costs",
  openingCost: "opening costs",
  entropy: "entropy",
  crowding: "crowding",
  unservedCost: "unserved people",
  supplyPenalty: "groups off target",
  demandPenalty: "places off target",
  placeOpeningCost: "opening places",
};

/** What the plan of `solution` costs under `problem`, which need not be the problem that it solves. */
export function costParts(problem: Problem, solution: Assignment): CostParts {
  const { from, to, flow } = solution.plan;
  const { cost, congestion, openingCost } = routeValues(problem, solution);
  const overRoutes = (term: (i: number, j: number, flow: number) => number): number =>
    flow.reduce((total, amount, k) => total + term(from[k], to[k], amount), 0);
  const offTarget = (loads: Float64Array, sizes: NumberArray, penalty: Problem["supplyPenalty"]): number =>
    sum(loads.map((load, k) => valueFor(penalty, k) * (load - sizes[k]) ** 2));
  const terms: Required<Record<keyof CostParts, () => number>> = {
    cost: () => overRoutes((i, j, x) => cost(i, j) * x),
    congestion: () => overRoutes((i, j, x) => congestion(i, j) * x * x),
    fixedCost: () => totalFixedCost(problem),
    openingCost: () => overRoutes(openingCost),
    entropy: () => (problem.entropy ?? 0) * overRoutes((_i, _j, x) => x * Math.log(x)),
    crowding: () => sum(loadsOf(solution).map((load, j) => valueFor(problem.crowding, j) * load * load)),
    unservedCost: () => sum(solution.unserved.map((left, i) => left && left * valueFor(problem.unservedCost, i))),
    supplyPenalty: () => offTarget(sentOf(solution), problem.supply, problem.supplyPenalty),
    demandPenalty: () => offTarget(loadsOf(solution), problem.demand, problem.demandPenalty),
    placeOpeningCost: () => sum(Array.from(solution.openPlaces ?? [], (j) => valueFor(problem.placeOpeningCost, j))),
  };
  const present = (Object.keys(terms) as (keyof CostParts)[]).filter(
    (name) => name === "cost" || problem[name] !== undefined,
  );
  return Object.fromEntries(present.map((name) => [name, terms[name]()]));
}

function totalFixedCost({ fixedCost = 0, routes, supply, demand }: Problem): number {
  if (typeof fixedCost === "number") return fixedCost * (routes?.from.length ?? supply.length * demand.length);
  return typeof fixedCost[0] === "object" ? sum((fixedCost as NumberArray[]).map(sum)) : sum(fixedCost as NumberArray);
}
