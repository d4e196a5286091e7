// Says what filled the memory, and what would make the problem fit.
import type { Shape } from "../problem/size.js";
import type { Problem } from "../types.js";

/** About what a solve takes for each group or place, however few routes its plan uses. */
const BYTES_PER_LINE = 1000;

function hasPositive(field: unknown): boolean {
  if (typeof field !== "object" || field === null) return (field as number) > 0;
  return (Symbol.iterator in field ? (field as unknown[]) : Object.values(field)).some(hasPositive);
}

/** `inputBytes` is what the copy of the problem took, or `Infinity` if that did not fit. */
export function blameMemory(problem: Problem, shape: Shape, inputBytes: number, availableBytes: number): string {
  const { groups, places, routes, listed, branching } = shape;
  if (BYTES_PER_LINE * (groups + places) > availableBytes / 2)
    return `Most of it goes to its ${groups + places} groups and places; merge some.`;
  if (inputBytes > availableBytes / 2) {
    if (problem.points) return "Most of it goes to the coordinates; use fewer points, or fewer coordinates a point.";
    return `Most of it goes to the numbers of its ${routes} routes; ${listed ? "list fewer" : "use routes or points"}.`;
  }
  if (branching) return `Branch-and-bound keeps numbers for all ${routes} routes; list fewer, or lower treeMemory.`;
  const spreading = (["entropy", "congestion"] as const).find((field) => hasPositive(problem[field]));
  return spreading
    ? `Its ${spreading} spreads the plan over too many routes; lower that, set maxCost, or merge groups.`
    : "Too many routes are in use, or tie with those that are; set maxCost, or merge groups.";
}
