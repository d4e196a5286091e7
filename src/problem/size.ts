import type { Problem } from "../types.js";
import { checkFields, countPairs, isList, refuse, refuseValue } from "./faults.js";

// WebAssembly addresses 4 GiB, and these limits leave the solver room to work.
const MAX_LINES = 4e6;
const MAX_LISTED_ROUTES = 4e7;
const MAX_STORED_VALUES = 3.6e8;
/** The entropic plan uses every route, and the search tree keeps several numbers for each. */
const MAX_ENTROPIC_ROUTES = 4e7;
const MAX_BRANCHING_ROUTES = 4e6;

export interface Shape {
  groups: number;
  places: number;
  routes: number;
  /** Whether the routes are given as a list, not a matrix. */
  listed: boolean;
  /** Whether branch-and-bound is to solve it. */
  branching: boolean;
}

function countOf(field: string, masses: unknown): number {
  if (isList(masses) && masses.length > 0) return masses.length;
  refuseValue(field, masses, "use an array of at least one number");
}

function checkLimit(count: number, limit: number, what: string, remedy: string): void {
  if (count > limit) refuse(`The problem is too large: it has ${count} ${what}, and the limit is ${limit}; ${remedy}.`);
}

/** Looks at lengths alone, so that an oversized problem is refused before anything is read or allocated. */
export function checkSize(problem: Problem, branching: boolean): Shape {
  const groups = countOf("supply", problem.supply);
  const places = countOf("demand", problem.demand);
  checkLimit(groups + places, MAX_LINES, "entries in supply and demand", "merge some groups");

  let routes = groups * places;
  const listed = problem.routes !== undefined;
  if (problem.routes !== undefined) {
    checkFields("routes", problem.routes, ["from", "to"]);
    routes = countPairs("routes", problem.routes);
    checkLimit(routes, MAX_LISTED_ROUTES, "routes", "list fewer, or use points");
  } else if (problem.points === undefined) {
    const { congestion, capacity, openingCost, minimumFlow } = problem;
    const matrices = 1 + [congestion, capacity, openingCost, minimumFlow].filter(isList).length;
    checkLimit(matrices * routes, MAX_STORED_VALUES, "numbers in cost and its other matrices", "use routes or points");
  }
  if (problem.entropy !== undefined && problem.points === undefined)
    checkLimit(routes, MAX_ENTROPIC_ROUTES, "routes with entropy", "list fewer routes");
  if (branching) checkLimit(routes, MAX_BRANCHING_ROUTES, "routes for branch-and-bound", "list fewer routes");
  return { groups, places, routes, listed, branching };
}
