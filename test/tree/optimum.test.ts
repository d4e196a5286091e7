import fc from "fast-check";
import { solve, verify } from "hqot";
import { describe, expect, test } from "vitest";
import { expectOptimum, optimumOf } from "./checks.js";
import { asRouteList, type Flat, problems } from "./problems.js";
import { enumerateOpenSets, enumeratePlans, solveWithHighs } from "./references.js";
import { rescale } from "./rule-problems.js";

function forAll(cases: fc.Arbitrary<Flat>, runs: number, check: (problem: Flat) => void) {
  fc.assert(fc.property(cases, check), { seed: 3, numRuns: runs });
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
    forAll(problems(3, 30), 150, (problem) => expectOptimum(problem, enumerateOpenSets(problem)));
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
