import type { Plan, PlannedSolution } from "./types.js";

/** The plan as an array of rows, zeros included. */
export function toDense({ rows, columns, from, to, flow }: Plan): number[][] {
  const dense = Array.from({ length: rows }, () => new Array<number>(columns).fill(0));
  flow.forEach((amount, k) => (dense[from[k]][to[k]] = amount));
  return dense;
}

/** Whether a search stopped before it had a plan that obeys the rules. */
export function holdsNoPlan({ objective, plan }: PlannedSolution): boolean {
  return objective === Infinity && plan.flow.length === 0;
}
