// Which fields and options exist, and which of them combine.
import type { Method, Problem, SolveOptions } from "../types.js";
import { checkChoice, checkFields, checkNumber, refuse, refuseValue, type Rule } from "./faults.js";

const FIELDS = [
  "supply",
  "demand",
  "cost",
  "congestion",
  "fixedCost",
  "capacity",
  "openingCost",
  "routes",
  "points",
  "integer",
  "entropy",
  "balance",
  "crowding",
  "unservedCost",
  "maxCost",
  "forbidden",
  "minimumLoad",
  "supplyPenalty",
  "demandPenalty",
  "placeOpeningCost",
  "maxOpenPlaces",
  "mustOpen",
  "minimumFlow",
] satisfies (keyof Problem)[];

const OPTIONS = [
  "tolerance",
  "method",
  "timeLimit",
  "maxIterations",
  "treeMemory",
  "warmStart",
  "onProgress",
] satisfies (keyof SolveOptions)[];

/** In the kernel's order. */
export const METHODS: Method[] = ["auto", "coordinate-ascent", "branch-and-bound"];

/** The fields that make a problem non-convex, so that only branch-and-bound solves it. */
const BRANCHING = ["openingCost", "placeOpeningCost", "maxOpenPlaces", "minimumFlow"] as const;

const EXCLUDES: [keyof Problem, (keyof Problem)[]][] = [
  ["points", ["cost", "routes", "openingCost"]],
  ["entropy", ["congestion", "integer", "capacity", "crowding", ...BRANCHING]],
  ["entropy", ["minimumLoad", "supplyPenalty", "demandPenalty"]],
];

const ENTROPY: Rule = { least: Number.MIN_VALUE, greatest: 1e300, remedy: "use a number above 0 and at most 1e300" };
/** Doubles cannot prove a smaller gap. */
const TOLERANCE: Rule = { least: 1e-13, greatest: 1, remedy: "use a number from 1e-13 to 1" };
const LIMIT: Rule = { least: 0, greatest: Infinity, remedy: "use a number that is 0 or more" };

/** Whether a field is given and says more than its default does. */
function isSet(problem: Problem, field: keyof Problem): boolean {
  const value = problem[field];
  if (value === 0) return field !== "congestion" && field !== "minimumFlow" && field !== "minimumLoad";
  return value !== undefined && value !== false && value !== "exact";
}

/** The first field of the problem that needs branch-and-bound, if any. */
export function branchingField(problem: Problem): keyof Problem | undefined {
  return BRANCHING.find((field) => isSet(problem, field));
}

export function checkProblemFields(problem: Problem): void {
  checkFields("The problem", problem, FIELDS);
  checkChoice("integer", problem.integer, [true, false]);
  checkChoice("balance", problem.balance, ["exact", "demand-at-most", "supply-at-most"]);
  if (problem.entropy !== undefined) checkNumber("entropy", problem.entropy, ENTROPY);
  if (problem.cost === undefined && problem.points === undefined) refuse("cost is missing; give cost or points.");
  for (const [field, excluded] of EXCLUDES) {
    const other = isSet(problem, field) && excluded.find((name) => isSet(problem, name));
    if (other) refuse(`${field} cannot be combined with ${other}; leave one of them out.`);
  }
}

export function checkOptions(problem: Problem, options: SolveOptions): void {
  checkFields("options", options, OPTIONS);
  const { method, tolerance, onProgress } = options;
  checkChoice("method", method, METHODS);
  if (tolerance !== undefined) checkNumber("tolerance", tolerance, TOLERANCE);
  for (const limit of ["timeLimit", "maxIterations", "treeMemory"] as const) {
    if (options[limit] !== undefined) checkNumber(limit, options[limit], LIMIT);
  }
  if (onProgress !== undefined && typeof onProgress !== "function") {
    refuseValue("onProgress", onProgress, "use a function");
  }
  if (method === undefined || method === "auto") return;

  const branching = method === "branch-and-bound";
  const nonConvex = branchingField(problem);
  const excluded = branching ? (nonConvex ? [] : ["points" as const]) : BRANCHING;
  const clash = (["entropy", ...excluded] as const).find((field) => isSet(problem, field));
  if (clash) refuse(`method "${method}" cannot be combined with ${clash}; use method "auto".`);
  if (branching && !problem.integer && !nonConvex) {
    refuse(`method "${method}" has nothing to branch on; set integer or openingCost, or use method "auto".`);
  }
}
