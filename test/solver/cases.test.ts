import { InvalidProblemError, solve, toDense } from "hqot";
import { describe, expect, it } from "vitest";
import { readCases } from "../support/cases.js";
import { expectAllNear, expectNear, solveAndVerify } from "../support/checks.js";

describe.each(["paper", "continuous", "integer", "planning", "entropic", "opening"])("%s", (group) => {
  it.each(readCases(group))("$name", ({ problem, expected }) => {
    if (expected.error) {
      expect(() => solve(problem)).toThrow(InvalidProblemError);
      expect(() => solve(problem)).toThrow(expected.error);
      return;
    }
    const solution = solveAndVerify(problem);
    expect(solution.status).toBe(expected.status);
    if (expected.objective !== undefined) expectNear(solution.objective, expected.objective, 1e-7, 0);
    if (expected.plan) expectAllNear(toDense(solution.plan).flat(), expected.plan.flat(), 1e-4);
  });
});
