import { solve, verify } from "hqot";
import { expect, it } from "vitest";
import { generator } from "../../bench/workloads.js";
import { expectNear, solveAndVerify } from "../support/checks.js";

/** Points on a 3 × 3 grid, and the same problem as a matrix. */
function repeated(count, seed) {
  const random = generator(seed);
  const side = () => Array.from({ length: count }, () => [Math.floor(3 * random()), Math.floor(3 * random())]);
  const points = { supply: side(), demand: side() };
  const cost = points.supply.map(([x, y]) => points.demand.map(([u, v]) => Math.hypot(x - u, y - v)));
  const supply = points.supply.map(() => Math.floor(4 * random()));
  return { sizes: { supply, demand: supply.toReversed() }, points, cost, random };
}

it.each([
  ["nothing", () => ({})],
  ["whole numbers", () => ({ integer: true })],
  ["fractions", ({ supply, demand }) => ({ supply: supply.map((x) => x / 7), demand: demand.map((x) => x / 7) })],
  ["spare seats", ({ demand }) => ({ balance: "demand-at-most", demand: demand.map((x) => x + 1) })],
  ["a longest trip", () => ({ balance: "demand-at-most", unservedCost: 3, maxCost: 1 })],
  [
    "prices for the unserved that differ at one site",
    ({ supply }, random) => ({ balance: "demand-at-most", unservedCost: supply.map(() => 2 * random()) }),
  ],
  [
    "forbidden pairs",
    ({ supply }) => ({
      forbidden: {
        from: supply.flatMap((_, i) => Array(100).fill(i)),
        to: supply.flatMap((_, i) => [...Array(100).keys()].map((k) => (i + k) % 200)),
      },
    }),
  ],
])("agrees with a matrix, with %s", (_, fields) => {
  for (const seed of [1, 2, 3]) {
    const { sizes, points, cost, random } = repeated(200, seed);
    const problem = { ...sizes, ...fields(sizes, random) };
    expectNear(solveAndVerify({ ...problem, points }).objective, solve({ ...problem, cost }).objective, 1e-9);
  }
});

it("takes no more pivots than the sites need", () => {
  const { sizes, points } = repeated(1500, 1);
  expect(solveAndVerify({ ...sizes, points }).stats.iterations).toBe(0);
});

it("is checked at every point of a site, not only the first", () => {
  const { sizes, points } = repeated(400, 1);
  const problem = { ...sizes, points };
  const solution = solve(problem);
  for (let i = 0; i < 40; i++) {
    // A higher price raises the bound, unless the routes that it makes gain are found.
    const supplyPrices = solution.supplyPrices.map((price, k) => price + (k === i ? 5 : 0));
    expect(verify(problem, { ...solution, supplyPrices }).lowerBound).toBeLessThan(solution.objective + 1e-9);
  }
});
