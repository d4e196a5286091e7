// In a file of its own, so that the solver's memory is still small, and must grow while the matrix is turned.
import { expect, it } from "vitest";
import { solveAndVerify } from "../support/checks.js";

it("obeys maxCost in a wide problem that is the first to be solved", () => {
  const places = 100000;
  const cost = new Float64Array(2 * places).fill(9);
  cost[0] = cost[places] = 1;
  const problem = { supply: [1, 1], demand: Array(places).fill(1), balance: "demand-at-most", cost, maxCost: 5 };
  expect(solveAndVerify(problem)).toMatchObject({ status: "infeasible", shortfall: 1 });
});
