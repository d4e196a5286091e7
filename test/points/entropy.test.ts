import { solve, verify } from "hqot";
import { expect, it } from "vitest";
import { expectNear, optimumOf, solveAndVerify } from "../support/checks.js";
import { asMatrix, cloud, METRICS, ones, times } from "./clouds.js";

it.each(Object.keys(METRICS))("gives %s points the entropic optimum and bound of their matrix", (metric) => {
  for (const axes of metric === "great-circle" ? [2] : [1, 2, 19]) {
    const points = cloud({ metric, axes, n: 70, m: 60 });
    const usualCost = optimumOf(points) / 175;
    for (const entropy of [1e-3 * usualCost, usualCost]) {
      const problem = { ...points, entropy };
      const solution = solveAndVerify(problem);
      expectNear(solution.objective, optimumOf(asMatrix(problem)), 1e-8);
      // Raised prices give weight to routes that the plan leaves out.
      const raised = { ...solution, supplyPrices: solution.supplyPrices.map((price) => price + 8 * entropy) };
      expectNear(verify(problem, raised).lowerBound, verify(asMatrix(problem), raised).lowerBound, 1e-8);
    }
  }
});

// Reading all 1.6 billion pairs, or bounding the prices anew for each row, would not end within the test's time.
it("solves and verifies a little entropy between 40,000 points a side", () => {
  const grid = (shift) => times(40000, (k) => [(k % 200) + shift, Math.floor(k / 200)]);
  const points = { supply: grid(0), demand: grid(0.125), metric: "squared-euclidean" };
  const problem = { supply: ones(40000), demand: ones(40000), points, entropy: 0.01 };
  const solution = solve(problem, { timeLimit: 30 });
  expect(verify(problem, solution).optimal).toBe(true);
  expectNear(solution.objective, 40000 / 64, 1e-8);
});
