import { type PlannedSolution, type Problem, type Progress, solve, type SolveOptions, verify } from "hqot";
import { expect } from "vitest";

/** `optimum` is Infinity if there is no plan. `unit` is the size of a cost that counts as small. */
export function expectOptimum(problem: Problem, optimum: number, options?: SolveOptions, unit = 1) {
  const solution = solve(problem, options);
  expect(solution.status).toBe(optimum < Infinity ? "optimal" : "infeasible");
  expect(verify(problem, solution).faults).toEqual([]);
  if (solution.status === "infeasible") return;
  const leeway = 1e-8 * (unit + Math.abs(optimum));
  expect(Math.abs(solution.objective - optimum)).toBeLessThanOrEqual(leeway);
  expect(solution.lowerBound).toBeLessThanOrEqual(optimum + leeway / 10);
}

export function optimumOf(problem: Problem): number {
  const solution = solve(problem);
  return solution.status === "infeasible" ? Infinity : solution.objective;
}

export function solveValid(problem: Problem, options?: SolveOptions): PlannedSolution {
  const solution = solve(problem, options) as PlannedSolution;
  expect(verify(problem, solution, { tolerance: options?.tolerance }).faults).toEqual([]);
  expect(solution.marginalError).toBeLessThan(1e-12);
  return solution;
}

export function expectBrackets({ lowerBound, objective }: Progress | PlannedSolution, optimum: number) {
  const leeway = 1e-9 * (1 + Math.abs(optimum));
  expect(lowerBound).toBeLessThanOrEqual(optimum + leeway);
  expect(objective).toBeGreaterThanOrEqual(optimum - leeway);
}
