import fc from "fast-check";
import { solve, toDense, verify } from "hqot";
import { describe, expect, it } from "vitest";
import { expectAllNear, expectNear, solveAndVerify } from "../support/checks.js";
import { forAll, hundredths, list, mapRows, matrix, sum, toSparse, whole } from "../support/problems.js";
import { exactCost, exactOptimum, penalisedProblems } from "./penalties.js";

const HUGE = [1e9, 1e15, Number.MAX_SAFE_INTEGER, 1e30];
const isWarned = ({ warnings }) => warnings.some((warning) => warning.includes("dwarf"));
const ones = (count) => Array(count).fill(1);

function solveWithoutDoubt(problem, options?) {
  const solution = solveAndVerify(problem, options);
  expect(isWarned(solution)).toBe(false);
  return solution;
}

describe.each([false, true])("integer: %s", (integer) => {
  it.each(HUGE)("serves as many as possible, then the cheapest, at %d for the unserved", (unservedCost) => {
    const cost = [
      [Infinity, Infinity],
      [Infinity, 2],
      [Infinity, 8],
    ];
    const problem = { supply: [1, 1, 1], demand: [1, 1], balance: "demand-at-most", integer, cost, unservedCost };
    expect([...solveWithoutDoubt(problem).unserved]).toEqual([1, 0, 1]);
  });

  it.each([
    [1e-9, 1e6],
    [1e-15, 1],
  ])("does so in any unit: costs of %d, and a penalty of %d", (unit, penalty) => {
    const [supply, cost] = [ones(3), [9, 2, 8].map((c) => c * unit)];
    const unserved = solveWithoutDoubt({ supply, demand: [1], integer, cost, unservedCost: penalty }).unserved;
    expect([...unserved]).toEqual([1, 0, 1]);
    const onRoutes = { supply, demand: [1, 2], integer, cost: cost.map((c) => [c, penalty]), congestion: unit };
    expectAllNear(toDense(solveWithoutDoubt(onRoutes).plan).flat(), [0, 1, 1, 0, 0, 1], 1e-8);
  });

  it("finds the exact optimum or warns, and seldom warns", () => {
    let [solved, warned] = [0, 0];
    // Without congestion, the optimum in real numbers is a whole plan too.
    forAll(fc.tuple(penalisedProblems({ curved: integer }), fc.boolean()), 400, ([base, listed]) => {
      const problem = { ...base, integer };
      const given = listed ? toSparse(problem) : problem;
      const solution = solve(given);
      expect(verify(given, solution).faults).toEqual([]);
      solved++;
      if (solution.status === "infeasible") return expect(exactOptimum(problem)).toBeUndefined();
      if (solution.status !== "optimal" || isWarned(solution)) return warned++;
      expect(exactCost(problem, solution)).toBe(exactOptimum(problem));
    });
    expect(warned).toBeLessThan(0.04 * solved);
  });

  it("gives the plan of a penalty that is just large enough", () => {
    const cases = fc.tuple(whole(2, 8), whole(1, 6)).chain(([n, m]) =>
      fc.tuple(
        fc.record({
          supply: list(whole(1, 20), n),
          demand: list(whole(1, 20), m),
          cost: matrix(fc.oneof(hundredths(1, 9), fc.constant(Infinity)), n, m),
          congestion: matrix(hundredths(0.25, 1), n, m),
          crowding: list(hundredths(0, 0.25), m),
        }),
        list(whole(1, 3), n),
        fc.constantFrom(...HUGE),
      ),
    );
    forAll(cases, 100, ([fields, priority, huge]) => {
      const at = (unit) => ({
        ...fields,
        integer,
        balance: "demand-at-most",
        unservedCost: priority.map((p) => p * unit),
      });
      const [moderate, dwarfing] = [solve(at(2000), { tolerance: 1e-12 }), solveWithoutDoubt(at(huge))];
      const rest = ({ plan }) => {
        const flows = toDense(plan);
        const loads = fields.demand.map((_, j) => sum(flows.map((row) => row[j])));
        const onRoutes = mapRows(flows, (x, i, j) => x && x * (fields.cost[i][j] + fields.congestion[i][j] * x));
        return sum(onRoutes.flat()) + sum(loads.map((load, j) => fields.crowding[j] * load * load));
      };
      const weighted = ({ unserved }) => sum(priority.map((p, i) => p * unserved[i]));
      expectNear(weighted(dwarfing), weighted(moderate), 1e-7);
      expectNear(rest(dwarfing), rest(moderate), 1e-7);
    });
  });

  it("takes a detour far longer than any one cost to serve one more", () => {
    // Group i likes place i, but serving the last group moves each of the others on by one.
    const n = 600;
    const steps = [...Array(n).keys()];
    const routes = { from: [...steps, ...steps, n, n + 1], to: [...steps, ...steps.map((i) => i + 1), 0, 0] };
    const cost = [...Array(n).fill(0), ...Array(n).fill(9), 3, 2];
    const problem = { supply: ones(n + 2), demand: ones(n + 1), balance: "demand-at-most", integer, routes, cost };
    const { unserved } = solveWithoutDoubt({ ...problem, unservedCost: 1e15 });
    expect([sum(unserved), unserved[n]]).toEqual([1, 1]);
  });
});

it("pays a huge cost on the routes where that costs least besides", () => {
  const cost = [
    [1e15 + 1, 1e15 + 3],
    [1e15 + 2, 1e15 + 4.5],
  ];
  const problem = { supply: [5, 5], demand: [5, 5], cost, congestion: 1 };
  // Each person who swaps to the diagonal costs 0.25 more on average.
  expectAllNear(toDense(solveWithoutDoubt(problem).plan).flat(), [2.4375, 2.5625, 2.5625, 2.4375], 1e-7);
});

it("does not let a warm start at the penalties' scale hide the rest", () => {
  const problem = { supply: [1, 1, 1], demand: [1], cost: [[9], [2], [8]], congestion: 1, unservedCost: 1e30 };
  expectAllNear(solveWithoutDoubt(problem, { warmStart: solve(problem) }).unserved, [1, 0, 1], 1e-9);
});

it("counts the rounding of equal totals as nobody unserved", () => {
  const problem = { supply: [0.1, 0.2], demand: [0.3], cost: [[1], [2]], congestion: 1, unservedCost: 1e30 };
  expectNear(solveWithoutDoubt(problem).objective, 0.55);
});

it.each([{}, { entropy: 1 }, { demand: [1, 0.5], unservedCost: 1e15 }])(
  "does not take the rounding of a zero for a tier of costs, with %o",
  (fields) => {
    const cost = [1e-13, Math.PI, Math.E, Math.SQRT2];
    expect(solveAndVerify({ supply: [1, 1], demand: [1, 1], cost, ...fields }).warnings).toEqual([]);
  },
);

it("measures the other costs without the routes that are banned", () => {
  const problem = { supply: ones(4), demand: [1], cost: [9, 2, 8, 1e14], congestion: 1, unservedCost: 1e15 };
  for (const ban of [{ maxCost: 1e13 }, { forbidden: { from: [3], to: [0] } }]) {
    expectAllNear(solveWithoutDoubt({ ...problem, ...ban }).unserved, [1, 0, 1, 1], 1e-9);
  }
});

describe("where the rest cannot be proved, a warning says so", () => {
  const base = { supply: [1, 1, 1], demand: [1, 1, 1] };
  it("with penalties that share no unit", () => {
    const [a, b, c, d] = [2, 3, 5, 7].map((k) => 1e18 * Math.sqrt(k));
    expect(
      isWarned(
        solve({
          ...base,
          cost: [
            [a, b, c],
            [1, 2, d],
            [4, 3, c],
          ],
        }),
      ),
    ).toBe(true);
  });

  it("with a search", () => {
    const problem = { ...base, demand: [1], cost: [[9], [2], [8]], unservedCost: 1e18, openingCost: 1 };
    expect(isWarned(solve(problem))).toBe(true);
    expect(isWarned(solve({ ...problem, demand: [3] }))).toBe(false);
  });

  it("but not where all costs are merely in a small unit", () => {
    const cost = mapRows(
      [
        [2, 3, 5],
        [7, 11, 13],
        [17, 19, 23],
      ],
      (k) => 1e8 * Math.sqrt(k),
    );
    expect(solve({ ...base, cost, congestion: 1e-3 }).warnings).toEqual([]);
  });
});
