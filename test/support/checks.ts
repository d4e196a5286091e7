import { solve, verify } from "hqot";
import { expect } from "vitest";

/** Solves, and requires an answer that `verify` confirms: a proved optimum or a proof of infeasibility. */
export function solveAndVerify(problem, options?) {
  const solution = solve(problem, options);
  expect(["optimal", "infeasible"]).toContain(solution.status);
  expect(verify(problem, solution).faults).toEqual([]);
  return solution;
}

/** The confirmed optimum, or Infinity where there is no plan. */
export function optimumOf(problem, options?): number {
  return solveAndVerify(problem, options).objective ?? Infinity;
}

/** Requires agreement relative to `expected`, or to `unit` if that is larger. */
export function expectNear(actual: number, expected: number, tolerance = 1e-8, unit = 1): void {
  if (!Number.isFinite(expected)) return expect(actual).toBe(expected);
  const error = Math.abs(actual - expected) / Math.max(Math.abs(expected), unit);
  expect(error, `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

export function expectAllNear(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance: number): void {
  expect(actual.length).toBe(expected.length);
  Array.from(actual).forEach((value, k) => expect(Math.abs(value - expected[k]), `entry ${k}`).toBeLessThan(tolerance));
}

/** The stats of a proved optimum. A plan that is found optimal only once the limit has stopped the solve fails. */
export function expectOptimalWithin(maxIterations, problem, options = {}) {
  const { status, stats } = solveAndVerify(problem, { maxIterations, ...options });
  expect(status).toBe("optimal");
  expect(stats.iterations).toBeLessThan(maxIterations);
  return stats;
}

export const expectOptimal = (problem) => expectOptimalWithin(1e5, problem);
