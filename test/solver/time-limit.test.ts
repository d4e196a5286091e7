// The limit is read at each look at the clock, so a getter can end a solve at any of them, whatever the machine's speed.
import { solve, verify } from "hqot";
import { describe, expect, it } from "vitest";
import { pointProblem } from "../../bench/point-workloads.js";
import { shaped } from "../../bench/shapes.js";
import { pointWorkload } from "../../bench/workloads.js";

function solveForLooks(problem, allowed) {
  let looks = 0;
  const solution = solve(problem, {
    get timeLimit() {
      return ++looks > allowed ? 1e-9 : 1e9;
    },
  });
  return { solution, looks };
}

/** Solutions that were stopped at so many looks, spread over a whole solve. */
function stopsOf(problem, count) {
  const { solution, looks } = solveForLooks(problem, Infinity);
  const stops = Array.from({ length: count }, (_, k) => solveForLooks(problem, (looks * (k + 0.5)) / count).solution);
  return { optimum: solution.objective, stops: stops.filter(({ status }) => status !== "optimal") };
}

describe.each([
  ["a linear matrix", () => shaped("cities/none/1200x100")],
  ["whole numbers", () => ({ ...shaped("spare-seats/strong/1200x60"), integer: true })],
  ["forbidden routes", () => shaped("deadlines/patchy/1200x60")],
  ["unserved people", () => shaped("top-ten-or-unserved/weak/1200x60")],
  ["too few seats", () => shaped("short-of-seats/none/1200x60")],
  ["capacities", () => shaped("quotas/none/1200x60")],
  ["tied points", () => pointProblem("cloud/manhattan/1100/2")],
  ["congested points", () => pointWorkload("town/varied/0.1/1100x1100")],
])("a solve of %s", (_, make) => {
  it("can stop anywhere with true numbers", () => {
    const problem = make();
    const { optimum, stops } = stopsOf(problem, 10);
    expect(stops.length).toBeGreaterThan(5);
    for (const solution of stops) {
      expect(solution.status).toBe("time-limit");
      expect(solution.lowerBound).toBeLessThanOrEqual(optimum * (1 + 1e-9));
      expect(verify(problem, solution).faults.filter((fault) => !fault.includes("misses its marginals"))).toEqual([]);
    }
  });
});

// ConvexSolver.pivot
it("leaves prices at which no route gains, so that the bound takes one quick pass", () => {
  const problem = shaped("cities/none/600x300");
  const stops = stopsOf(problem, 6).stops.filter(({ stats }) => stats.method === "network-simplex");
  expect(stops.length).toBeGreaterThan(1);
  for (const { supplyPrices, demandPrices } of stops) {
    const gain = (cost, k) => supplyPrices[Math.floor(k / 300)] + demandPrices[k % 300] - cost;
    expect(problem.cost.reduce((most, cost, k) => Math.max(most, gain(cost, k)), 0)).toBeLessThan(1e-9);
  }
});

// coarseStart, pivotRoughly: a sample's prices would take two more passes to extend.
it.each(["none", "strong"])("prices no column once time is up in a sample (%s)", (congestion) => {
  const problem = shaped(`cities/${congestion}/1000x1000`);
  expect(new Set(solve(problem, { timeLimit: 1e-9 }).demandPrices).size).toBe(1);
});

// Start.findNew
it("places no more rows in a first plan once time is up", () => {
  const problem = { ...shaped("top-ten-or-unserved/none/2000x500"), unservedCost: 1e3 };
  const { plan } = solve(problem, { timeLimit: 1e-9 });
  expect(Math.max(0, ...plan.from)).toBeLessThan(512);
});
