import { solve, verify } from "hqot";
import { describe, expect, it } from "vitest";
import { expectNear, optimumOf, solveAndVerify } from "../support/checks.js";
import { sum } from "../support/problems.js";
import { asMatrix, generator, masses, METRICS, ones, times } from "./clouds.js";

const LINES = {
  "on one axis": (t) => [t],
  "on a slanted road far from the origin": (t) => [5e5 + 0.6 * t, 8e6 - 0.8 * t],
  "in seven dimensions": (t) => times(7, (axis) => axis + t * Math.cos(axis)),
};
const ARCS = { "on a meridian": (t) => [t - 20, 33], "on the equator, across the date line": (t) => [0, 150 + t] };

function along(place, metric, { n = 60, m = 45, seed = 1, position = (random) => 100 * random() } = {}) {
  const random = generator(seed);
  const [supply, demand] = [n, m].map((count) => times(count, () => place(position(random))));
  return { ...masses(random, n, m), points: { supply, demand, metric } };
}

function expectSorted(problem, matrix = asMatrix(problem)) {
  const { stats, objective } = solveAndVerify(problem);
  expect(stats.method).toBe("sorting");
  expectNear(objective, optimumOf(matrix));
}

describe.each(Object.keys(METRICS))("%s distance", (metric) => {
  it.each(Object.entries(metric === "great-circle" ? ARCS : LINES))("sorts points %s", (_, place) => {
    for (let seed = 1; seed <= 4; seed++) {
      const problem = along(place, metric, { seed });
      const [supply, demand] = [problem.supply, problem.demand].map((sizes) => sizes.map((size) => size / 7));
      expectSorted({ ...problem, integer: true });
      expectSorted({ ...problem, supply, demand });
      expectSorted(along(place, metric, { seed, n: 20, m: 70, position: (random) => Math.floor(5 * random()) }));
    }
  });
});

it("sorts single people, whose congestion is a cost", () => {
  const problem = {
    ...along(LINES["on one axis"], "squared-euclidean", { m: 60 }),
    supply: ones(60),
    demand: ones(60),
  };
  const whole = { ...problem, integer: true, congestion: 2 };
  expectSorted(whole);
});

it.each([
  ["congestion", { congestion: 1 }],
  ["a capacity", { capacity: 1 }],
  ["spare seats", { balance: "demand-at-most", demand: times(45, () => 9) }],
  ["a forbidden pair", { forbidden: { from: times(60, (i) => i), to: times(60, () => 0) }, unservedCost: undefined }],
  ["a short maxCost", { maxCost: 1 }],
])("does not sort where %s would make that wrong", (_, fields) => {
  const problem = { ...along(LINES["on one axis"], "euclidean"), ...fields };
  expect(solve(problem).stats.method).not.toBe("sorting");
  expectNear(optimumOf(problem), optimumOf(asMatrix(problem)));
});

it.each([
  ["a road with a bend", (t) => [t, Math.abs(t - 50) / 100], "euclidean"],
  ["the whole equator", (t) => [0, 3.6 * t], "great-circle"],
  ["a parallel", (t) => [40, t], "great-circle"],
])("does not take %s for a line", (_, place, metric) => {
  const problem = along(place, metric);
  expect(solve(problem).stats.method).not.toBe("sorting");
  expectNear(optimumOf(problem), optimumOf(asMatrix(problem)));
});

// Reading the tied pairs, a billion or so, would not end within the test's time.
it.each([
  ["euclidean", (t) => [t]],
  ["euclidean", (t) => [0.6 * t, 0.8 * t]],
  ["manhattan", (t) => [0.25 * t, -0.75 * t]],
])("proves and verifies %s distance between 50,000 samples a side, though most pairs tie", (metric, place) => {
  const random = generator(1);
  const [x, y] = [0, 0.5].map((shift) => Float64Array.from(times(50000, () => shift + random())));
  const points = { supply: Array.from(x, place), demand: Array.from(y, place), metric };
  const problem = { supply: ones(50000), demand: ones(50000), points };
  const { objective, gap } = solveAndVerify(problem);
  y.sort();
  expectNear(objective, sum(x.sort().map((t, k) => Math.abs(t - y[k]))), 1e-12);
  expect(gap).toBeLessThan(1e-11);
});

it("has verify read the ties where passing over them would cost the proof", () => {
  const line = (shift) => times(400, (k) => [k + shift]);
  const problem = { supply: ones(400), demand: ones(400), points: { supply: line(0), demand: line(1.5) } };
  const solution = solve(problem);
  const supplyPrices = solution.supplyPrices.map((price) => price - 1.5 * 0.99e-9);
  const lowered = { ...solution, supplyPrices, lowerBound: 600 * (1 - 0.99e-9) };
  expect(verify(problem, lowered).optimal).toBe(true);
});
