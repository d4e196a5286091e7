import fc from "fast-check";
import { sensitivity, solve, toDense } from "hqot";
import { expect, it } from "vitest";
import { expectAllNear, expectNear } from "../support/checks.js";
import { forAll, hundredths, list } from "../support/problems.js";
import { ruledProblems } from "./problems.js";

const FIELDS = ["supply", "demand", "minimumLoad", "supplyPenalty", "demandPenalty"];
const STEP = 1e-5;

it("follows the rules as finite differences do", () => {
  const met = new Set();
  forAll(fc.tuple(ruledProblems({ side: 4, curved: true }), list(hundredths(-1, 1), 20)), 500, ([problem, rates]) => {
    const solveAt = (direction, step) => {
      const moved = Object.entries(direction).map(([field, rate]) => [
        field,
        problem[field].map((x, k) => x + step * rate[k]),
      ]);
      return solve({ ...problem, ...Object.fromEntries(moved) }, { tolerance: 1e-12 });
    };
    const solution = solveAt({}, 0);
    if (solution.status !== "optimal" || problem.minimumLoad?.some((x, j) => !x || x === problem.demand[j])) return;
    const given = FIELDS.filter((field) => problem[field]);
    const direction = Object.fromEntries(
      given.map((field, f) => [field, problem[field].map((_, k) => rates[4 * f + k])]),
    );
    const { change, gradient, degenerate } = sensitivity(problem, solution, direction);
    if (degenerate) return;
    const [before, after] = [-STEP, STEP].map((step) => solveAt(direction, step));
    const slope = (read) => read(after).map((x, k) => (x - read(before)[k]) / (2 * STEP));
    const { from, to } = solution.plan;
    expectNear(change.objective, slope(({ objective }) => [objective])[0], 1e-3);
    expectAllNear(
      change.flow,
      slope(({ plan }) => Array.from(from, (i, r) => toDense(plan)[i][to[r]])),
      2e-3,
    );
    for (const idle of ["unserved", "spare"])
      expectAllNear(
        change[idle],
        slope((at) => at[idle]),
        2e-3,
      );
    for (const field of given) if (gradient[field].some((rate) => Math.abs(rate) > 0.01)) met.add(field);
  });
  expect([...met].sort()).toEqual(FIELDS.toSorted());
});

it.each([{ maxOpenPlaces: 1 }, { placeOpeningCost: 1 }, { minimumFlow: 1 }])("refuses %o by name", (fields) => {
  const problem = { supply: [1], demand: [2], cost: 1, balance: "demand-at-most", ...fields };
  expect(() => sensitivity(problem, solve(problem))).toThrow(Object.keys(fields)[0]);
});
