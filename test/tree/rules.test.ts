import { solve, verify } from "hqot";
import { describe, expect, test } from "vitest";
import { expectBrackets, expectOptimum, optimumOf } from "./checks.js";
import { asRouteList } from "./problems.js";
import { enumerateOpenSets, enumeratePlans, solveWithHighs } from "./references.js";
import { rescale, type Ruled, ruledProblem, type Size } from "./rule-problems.js";

const TINY: Size = { groups: 4, places: 4, people: 5 };
const SMALL: Size = { groups: 6, places: 5, people: 20 };

function forSeeds(count: number, size: Size, check: (problem: Ruled, seed: number) => void) {
  for (let seed = 0; seed < count; seed++) {
    try {
      check(ruledProblem(seed, size), seed);
    } catch (cause) {
      throw new Error(`Seed ${seed}: ${cause}`, { cause });
    }
  }
}

test("names the groups that no flows between their minimums and capacities add up to", () => {
  const problem = { supply: [24, 25, 36, 13], demand: Array(9).fill(50), cost: 1, balance: "demand-at-most" } as const;
  const ruled = { ...problem, minimumFlow: 10, capacity: 12 };
  const solution = solve(ruled);
  expect(verify(ruled, solution)).toMatchObject({ faults: [], notes: [] });
  expect(solution).toMatchObject({ status: "infeasible", reason: "rules-conflict", groups: Int32Array.of(1, 3) });
  expect(solution.warnings.join()).toContain("groups 1, 3");
});

test("proves in a few rounds that there is no plan, where a bound would rise for ever", () => {
  // The two large groups need all five places, and no place keeps room for the group of 9.
  const sizes = { supply: [33, 29, 2, 9, 4], demand: Array(5).fill(16), balance: "demand-at-most" } as const;
  const points = { supply: [6, 7, 1, 4, 12, 9, 10, 4, 12, 7], demand: [10, 8, 13, 4, 6, 11, 2, 8, 9, 10] };
  const problem = { ...sizes, points, demandPenalty: 0.33, minimumFlow: 8, integer: true };
  expectOptimum(problem, Infinity, { maxIterations: 2000 });
});

test("verify blames the group that a minimum flow strands once it is rounded up", () => {
  const problem = { supply: [3], demand: [2, 2], cost: 1, balance: "demand-at-most", minimumFlow: 1.25, integer: true };
  const solution = solve(problem);
  expect(solution).toMatchObject({ reason: "rules-conflict", groups: Int32Array.of(0) });
  expect(verify(problem, solution)).toMatchObject({ faults: [], notes: [] });
});

test("verify quotes the search's own gap when that is too wide to be optimal", () => {
  const problem = { supply: [5], demand: [5, 5], cost: 2, balance: "demand-at-most", placeOpeningCost: 90 };
  expect(verify(problem, { ...solve(problem), lowerBound: 75 }).faults).toEqual([
    "The plan is called optimal, but its gap is 0.25.",
  ]);
});

test("a minimum load is met to within rounding even if all targets are 0", () => {
  const places = { demand: [1, 1, 0.4063957922626287, 1.774334620218724, 1], mustOpen: [3], maxOpenPlaces: 4 };
  const minimumLoad = [0.067, 0.089, 0.0096, 0.15305662761060942, 0.0155];
  const costs = { cost: [24, 23, 29, 17.5, 17.5], crowding: 1, supplyPenalty: 0.001 };
  const optimum = minimumLoad[3] * (17.5 + 1.001 * minimumLoad[3]);
  expectOptimum({ supply: [0], ...places, minimumLoad, ...costs, balance: "demand-at-most" }, optimum);
});

describe("any mix of rules", { timeout: 60_000 }, () => {
  test("in whole numbers matches enumeration, as a matrix and as a list", () => {
    forSeeds(250, TINY, (ruled) => {
      const problem = { ...ruled, integer: true };
      const optimum = enumeratePlans(problem);
      expectOptimum(problem, optimum);
      expectOptimum(asRouteList(problem), optimum);
    });
  });

  test("in real numbers matches the best of all sets of open places", () => {
    forSeeds(300, SMALL, (ruled) => {
      const problem = { ...ruled, minimumFlow: undefined, openingCost: undefined };
      expectOptimum(problem, enumerateOpenSets(problem));
    });
  });

  test("at a larger size matches highs", () => {
    // The last has penalties, whose large terms cancel in the core form.
    for (const seed of [...Array(15).keys(), 69]) {
      const problem = { ...ruledProblem(seed, { groups: 9, places: 7, people: 9 }), integer: true };
      expectOptimum(problem, solveWithHighs(problem));
    }
  });

  test("costs the same between points as with their distances", () => {
    forSeeds(150, SMALL, (ruled, seed) => {
      const { supply, demand, minimumFlow } = ruled;
      const perRoute = { cost: undefined, congestion: undefined, capacity: undefined, openingCost: undefined };
      const problem = { ...ruled, ...perRoute, minimumFlow: minimumFlow?.[0], integer: seed % 2 === 0 };
      const [homes, places] = [supply, demand].map((sizes) => sizes.map((size, k) => [(size * 7) % 13, k]));
      const cost = homes.flatMap(([x, y]) => places.map(([u, v]) => Math.hypot(x - u, y - v)));
      const between = { ...problem, points: { supply: homes, demand: places }, congestion: { perPlace: 0.2 } };
      expectOptimum(between, optimumOf({ ...problem, cost, congestion: 0.2 }));
    });
  });

  test("costs the same in other units, and among billions of whole people", () => {
    forSeeds(150, SMALL, (problem) => {
      const optimum = optimumOf(problem);
      expectOptimum(rescale(problem, 1e-7, 1e9), optimum * 1e9, {}, 1e9);
      expectOptimum(rescale(problem, 1e6 / 3, 1e-8), optimum * 1e-8, {}, 1e-8);
      expectOptimum({ ...rescale(problem, 1e9, 1), integer: true }, optimum);
    });
  });

  test("is proved under penalties so stiff that they are rules", () => {
    forSeeds(300, SMALL, (ruled) => {
      const { supply, demand, cost, congestion, capacity, minimumFlow } = ruled;
      const problem = { supply, demand, cost, congestion, capacity, minimumFlow, integer: true };
      const optimum = optimumOf({ ...problem, balance: "demand-at-most" });
      if (minimumFlow && optimum < Infinity)
        expectOptimum({ ...problem, balance: "demand-at-most", supplyPenalty: 1e9 + 0.1 }, optimum);
    });
  });

  test("keeps the slack of small lines beside limits that are vast", () => {
    const problem = { supply: [1, 2], demand: [3, 2, 3], cost: [0, 3, 2, 1, 0, 2], minimumFlow: Infinity };
    const penalties = { supplyPenalty: 1e-4, demandPenalty: [1e12, 1e12, 0], integer: true };
    expectOptimum({ ...problem, ...penalties }, 4e-4);
  });

  test("when stopped, has a true bound, and a plan that obeys the rules or a warning", () => {
    forSeeds(400, SMALL, (problem, seed) => {
      const optimum = optimumOf(problem);
      const stopped = solve(problem, { maxIterations: seed % 7 });
      if (stopped.status === "infeasible") return expect(optimum).toBe(Infinity);
      if (optimum < Infinity) expectBrackets(stopped, optimum);
      if (stopped.objective < Infinity) expect(verify(problem, stopped).faults).toEqual([]);
      else expect(stopped.warnings.join()).toContain("before it found a plan");
    });
  });

  test("has the warm start as its first plan", () => {
    forSeeds(400, SMALL, (ruled, seed) => {
      const problem = { ...ruled, integer: seed % 2 === 0 };
      const warmStart = solve(problem);
      if (warmStart.status === "infeasible") return;
      const stopped = solve(problem, { warmStart, timeLimit: 0 });
      expect(stopped).toMatchObject({ objective: expect.closeTo(warmStart.objective, 5) });
    });
  });

  test("is not misled by a warm start that breaks the rules", () => {
    forSeeds(300, SMALL, (problem) => {
      const { supply, demand, cost } = problem;
      const warmStart = solve({ supply, demand, cost, congestion: 5, balance: "demand-at-most", unservedCost: 500 });
      expectOptimum(problem, optimumOf(problem), { warmStart });
    });
  });
});
