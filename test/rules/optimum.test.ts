import { describe, it } from "vitest";
import { expectAllNear, expectNear, optimumOf, solveAndVerify } from "../support/checks.js";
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

it("gives Example 5.1 of the paper on penalisation", () => {
  const { plan, objective } = solveAndVerify({
    supply: [100, 50, 20],
    demand: [90, 40, 40],
    cost: [1, 50, 20, 50, 1, 20, 20, 10, 1],
    congestion: [1, 5, 10, 5, 1, 2, 10, 5, 1],
    supplyPenalty: 0.3,
    demandPenalty: 0.3,
  });
  expectNear(objective, 4561.822919293764);
  expectAllNear(plan.flow, [34.7802, 0.19412, 1.65935, 0.10148, 15.6978, 3.41038, 0.883807, 0.905689, 9.65139], 1e-4);
});
