import { solve, verify } from "hqot";
import { describe, expect, it } from "vitest";
import { expectNear, optimumOf, solveAndVerify } from "../support/checks.js";
import { asMatrix, cloud, generator, LAYOUTS, METRICS, ones, times } from "./clouds.js";

const axesOf = (metric) => (metric === "great-circle" ? [2] : [1, 2, 3, 4, 19]);

/** Some places' prices are raised, so that many routes gain. */
function expectSameBound(problem, seed) {
  const solution = solve(problem);
  const random = generator(seed);
  const nudge = (price) => price + (random() < 0.2 ? (0.1 * random() * solution.objective) / 400 : 0);
  const nudged = { ...solution, demandPrices: solution.demandPrices.map(nudge) };
  expectNear(verify(problem, nudged).lowerBound, verify(asMatrix(problem), nudged).lowerBound, 1e-8, 1e-6);
}

describe.each(Object.keys(METRICS))("%s distance", (metric) => {
  it.each(Object.keys(LAYOUTS))("gives points that are %s the optimum of their matrix", (layout) => {
    for (const axes of axesOf(metric)) {
      const problem = { ...cloud({ metric, layout, axes, seed: axes }), congestion: axes % 2 ? 0 : 0.5 };
      expectNear(optimumOf(problem), optimumOf(asMatrix(problem)), 1e-8, 1e-6);
    }
  });

  it.each([
    [150, 140],
    [40, 200],
  ])("obeys maxCost and forbidden, at %i by %i", (n, m) => {
    for (const axes of axesOf(metric)) {
      const free = cloud({ metric, axes, n, m });
      const { plan } = solve(free);
      const { cost } = asMatrix(free);
      const used = Array.from(plan.from, (i, k) => cost[i][plan.to[k]]).sort((x, y) => x - y);
      const maxCost = 1.000001 * used[Math.floor(0.9 * used.length)];
      const forbidden = { from: [...plan.from, plan.from[0]], to: [...plan.to, plan.to[0]] };
      const unserved = { unservedCost: 3 * maxCost, balance: "demand-at-most" };
      for (const rules of [{ maxCost }, { forbidden }, { maxCost, forbidden, ...unserved }]) {
        const optimum = optimumOf({ ...free, ...rules });
        expectNear(optimum, optimumOf(asMatrix({ ...free, ...rules })));
      }
    }
  });

  it("has verify find every route that gains, as it does in a matrix", () => {
    for (const layout of Object.keys(LAYOUTS)) {
      for (const axes of axesOf(metric).slice(-3)) {
        expectSameBound(cloud({ metric, layout, axes }), axes);
      }
    }
  });
});

it.each(["euclidean", "squared-euclidean", "manhattan"])(
  "has verify find every route that gains where boxes rule out none, by %s distance",
  (metric) => {
    const problem = cloud({ metric, axes: 15, n: 83, m: 601 });
    expectSameBound(problem, 1);
    const maxCost = 0.8 * asMatrix(problem).cost[0][0];
    expectSameBound({ ...problem, maxCost, unservedCost: 2 * maxCost, balance: "demand-at-most" }, 2);
  },
);

it("allows a route that costs exactly maxCost", () => {
  const line = (shift) => times(200, (k) => [10 * k + 3 * shift, 4 * shift + (k % 2)]);
  const problem = { supply: ones(200), demand: ones(200), points: { supply: line(0), demand: line(1) } };
  expect(optimumOf({ ...problem, maxCost: 5 })).toBe(1000);
  expect(optimumOf({ ...problem, maxCost: 4.999 })).toBe(Infinity);
});

it.each([1e-100, 1e100])("scans many coordinates of size %d", (unit) => {
  const problem = cloud({ metric: "euclidean", axes: 12 });
  const [supply, demand] = ["supply", "demand"].map((side) => problem.points[side].map((p) => p.map((x) => x * unit)));
  expectNear(optimumOf({ ...problem, points: { supply, demand } }) / unit, optimumOf(problem));
});

it("searches a tree in four dimensions, where there are enough points for one", () => {
  const supply = cloud({ metric: "squared-euclidean", axes: 4, n: 5000 }).points.supply;
  const points = { supply, demand: supply.map((p) => p.map((x) => x + 2)).reverse(), metric: "squared-euclidean" };
  expectNear(solveAndVerify({ supply: ones(5000), demand: ones(5000), points }).objective, 5000 * 16);
});
