import fc from "fast-check";
import { type Problem, solve, type SolveOptions, verify } from "hqot";
import { describe, expect, test } from "vitest";
import { asRouteList, type Flat, problems } from "./problems.js";
import { enumerateOpenRoutes, enumeratePlans, solveWithHighs } from "./references.js";

function forAll(cases: fc.Arbitrary<Flat>, runs: number, check: (problem: Flat) => void) {
  fc.assert(fc.property(cases, check), { seed: 3, numRuns: runs });
}

function expectOptimum(problem: Problem, optimum: number, options?: SolveOptions, unit = 1) {
  const solution = solve(problem, options);
  expect(solution.status).toBe(optimum < Infinity ? "optimal" : "infeasible");
  expect(verify(problem, solution).faults).toEqual([]);
  if (solution.status === "infeasible") return;
  const leeway = 1e-8 * (unit + Math.abs(optimum));
  expect(Math.abs(solution.objective - optimum)).toBeLessThanOrEqual(leeway);
  expect(solution.lowerBound).toBeLessThanOrEqual(optimum + leeway / 10);
}

function optimumOf(problem: Problem): number {
  const solution = solve(problem);
  return solution.status === "infeasible" ? Infinity : solution.objective;
}

/** The same problem with masses and money in other units. */
function rescale(problem: Flat, mass: number, money: number): Flat {
  const times = (values: number[], factor: number) => values.map((x) => x * factor);
  return {
    ...problem,
    supply: times(problem.supply, mass),
    demand: times(problem.demand, mass),
    capacity: times(problem.capacity, mass),
    cost: times(problem.cost, money / mass),
    congestion: times(problem.congestion, money / mass ** 2),
    openingCost: problem.openingCost && times(problem.openingCost, money),
    crowding: problem.crowding && times(problem.crowding, money / mass ** 2),
    unservedCost: problem.unservedCost && times(problem.unservedCost, money / mass),
  };
}

describe("opening costs", { timeout: 60_000 }, () => {
  test("whole-number plans match enumeration, as a matrix and as a list", () => {
    forAll(problems(4, 11), 500, (problem) => {
      const optimum = enumeratePlans(problem);
      expectOptimum({ ...problem, integer: true }, optimum);
      expectOptimum({ ...asRouteList(problem), integer: true }, optimum);
    });
  });

  test("real plans match the best of all sets of open routes", () => {
    forAll(problems(3, 30), 150, (problem) => expectOptimum(problem, enumerateOpenRoutes(problem)));
  });

  test("larger whole-number plans match highs", () => {
    forAll(problems(8, 50), 20, ({ supply, demand, cost, congestion, capacity, openingCost, balance }) => {
      fc.pre(balance === undefined);
      const problem = { supply, demand, cost, congestion, capacity, openingCost, integer: true };
      expectOptimum(problem, solveWithHighs(problem));
    });
  });

  test.each([
    [0.1, 1],
    [1e-7, 1e9],
    [1e6 / 3, 1e-8],
  ])("masses × %d and money × %d change nothing", (mass, money) => {
    forAll(problems(6, 50), 150, (problem) => {
      expectOptimum(rescale(problem, mass, money), optimumOf(problem) * money, {}, money);
    });
  });

  test("billions of whole people cost what real numbers do", () => {
    forAll(problems(5, 40), 150, (problem) => {
      expectOptimum({ ...rescale(problem, 1e9, 1), integer: true }, optimumOf(problem));
    });
  });

  test("a tiny group pays to open its route, and its huge price spoils no proof", () => {
    const problem = { supply: [64, 2 ** -35], demand: [64 + 2 ** -35 - 2 ** -21, 2 ** -21], openingCost: 68 };
    expectOptimum({ ...problem, cost: [-22, 29, -39, -43] }, 3 * 68 - 22 * 64 + 51 * 2 ** -21);
  });

  test.each([true, false])("1e32 acts as a forbidden route (integer: %s)", (integer) => {
    forAll(problems(6, 50), 200, (flat) => {
      const problem = { ...flat, integer };
      const optimum = optimumOf(problem);
      fc.pre(optimum < Infinity);
      const isForbidden = (k: number) => problem.cost[k] === Infinity;
      expectOptimum({ ...problem, cost: problem.cost.map((c, k) => (isForbidden(k) ? 1e32 : c)) }, optimum);
      const cost = problem.cost.map((c, k) => (isForbidden(k) ? 1 : c));
      const openingCost = problem.openingCost?.map((f, k) => (isForbidden(k) ? 1e32 : f));
      expectOptimum({ ...problem, cost, openingCost }, optimum);
    });
  });
});

describe("the paper's whole-number model", { timeout: 60_000 }, () => {
  const method = "branch-and-bound";

  test("matches enumeration", () => {
    forAll(problems(4, 11), 300, (flat) => {
      const problem = { ...flat, openingCost: undefined, integer: true };
      expectOptimum(problem, enumeratePlans(problem), { method });
    });
  });

  test.each([1, 1e9])("agrees with the default path, and its prices are a proof (masses × %d)", (mass) => {
    forAll(problems(14, 400), 150, (flat) => {
      const problem = { ...rescale(flat, mass, 1), openingCost: undefined, integer: true };
      const optimum = optimumOf(problem);
      expectOptimum(problem, optimum, { method });
      expect(verify(problem, solve(problem, { method })).optimal).toBe(optimum < Infinity);
    });
  });
});
