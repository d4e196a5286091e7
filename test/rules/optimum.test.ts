import { describe, it } from "vitest";
import { expectNear, optimumOf, solveAndVerify } from "../support/checks.js";
import { forAll, toSparse } from "../support/problems.js";
import { costUnit, ruledOptimum, ruledProblems } from "./problems.js";

describe.each([false, true])("integer: %s", (integer) => {
  it("proves every answer", () => {
    forAll(ruledProblems({ side: 10, size: 30, integer }), 400, solveAndVerify);
  });

  it("agrees with HiGHS, as a matrix and as a list", () => {
    forAll(ruledProblems({ side: 4, size: 5, integer }), 80, (problem) => {
      const optimum = ruledOptimum(problem);
      for (const form of [problem, toSparse(problem)]) expectNear(optimumOf(form), optimum, 1e-6, costUnit(problem));
    });
  });
});
