import fc from "fast-check";
import { solve, toDense } from "hqot";
import { expect, it } from "vitest";
import { workload } from "../../bench/workloads.js";
import { ruledProblems } from "../rules/problems.js";
import { expectAllNear, expectNear, solveAndVerify } from "../support/checks.js";
import { forAll, mapRows, sum } from "../support/problems.js";

/** Sinkhorn's iteration with each scaling capped where its side may fall short. */
function cappedSinkhorn({ supply, demand, cost, entropy, balance, unservedCost }) {
  const kernel = mapRows(cost, (c) => Math.exp(-c / entropy - 1));
  const mayStay = balance === "supply-at-most" || unservedCost !== undefined;
  const rowCap = mayStay ? Math.exp((unservedCost ?? 0) / entropy) : Infinity;
  const columnCap = balance === "demand-at-most" ? 1 : Infinity;
  let [u, v] = [supply.map(() => 1), demand.map(() => 1)];
  for (let sweep = 0; sweep < 3000; sweep++) {
    u = supply.map((size, i) => Math.min(rowCap, size / sum(kernel[i].map((k, j) => k * v[j]))));
    v = demand.map((size, j) => Math.min(columnCap, size / sum(kernel.map((row, i) => row[j] * u[i]))));
  }
  return mapRows(kernel, (k, i, j) => u[i] * k * v[j]);
}

const COST = [
  [1, 4, 6],
  [5, 2, 7],
  [3, 9, 1],
  [8, 8, 4],
];

it.each([
  { demand: [9, 3, 20], balance: "demand-at-most" },
  { demand: [9, 3, 1e30], balance: "demand-at-most" },
  { demand: [4, 3, 2], balance: "supply-at-most" },
  { demand: [4, 3, 2], unservedCost: 5 },
  { demand: [9, 1, 4], balance: "demand-at-most", unservedCost: 6 },
  { demand: [0, 0, 0], balance: "demand-at-most", unservedCost: 6 },
])("is the capped iteration's plan for %o", (fields) => {
  const problem = { supply: [6, 4, 1, 5], cost: COST, entropy: 2, ...fields };
  expectAllNear(toDense(solveAndVerify(problem).plan).flat(), cappedSinkhorn(problem).flat(), 1e-6);
});

it("proves every answer in few iterations", () => {
  const entropies = fc.constantFrom(1e-3, 0.1, 1, 300);
  forAll(fc.tuple(ruledProblems({ side: 10, size: 20 }), entropies), 600, ([fields, entropy]) => {
    const { supply, demand, cost, unservedCost, maxCost, forbidden, balance = "demand-at-most" } = fields;
    const { stats } = solveAndVerify({ supply, demand, cost, unservedCost, maxCost, forbidden, balance, entropy });
    expect(stats.iterations).toBeLessThan(150);
  });
});

it("raises a full place's price together with one that is about to have seats to spare", () => {
  const cost = [
    [6.42, 19.05, 3.78, 0.08, 12.95, -0.02],
    [19.52, -1.61, 0.09, 15.5, 9.26, 11.02],
    [2.06, 5.61, -0.08, 9.05, -0.51, 0.07],
  ];
  const masses = { supply: [0.07, 15.38, 5.97], demand: [9.3, 13.94, 5.68, 18.88, 1.82, 9.34] };
  const { stats } = solveAndVerify({ ...masses, cost, balance: "demand-at-most", entropy: 1e-3 });
  expect(stats.iterations).toBeLessThan(150);
});

it("solves a town that is short of seats, and again from its own answer", () => {
  const town = workload("town/same/0/150x60");
  const problem = { ...town, congestion: 0, demand: town.demand.map((seats) => 0.9 * seats), entropy: 0.1 };
  Object.assign(problem, { balance: "demand-at-most", unservedCost: 1e4, maxCost: 15 });
  const cold = solveAndVerify(problem);
  expect(solveAndVerify(problem, { warmStart: cold }).stats.iterations).toBeLessThan(cold.stats.iterations / 3);
});

it.each([{}, { balance: "demand-at-most", unservedCost: 20, maxCost: 30 }])(
  "gives points the plan of their matrix, with %o",
  (fields) => {
    const spread = (count, step) => Array.from({ length: count }, (_, k) => [(k * step) % 97, (k * k * step) % 89]);
    const points = { supply: spread(90, 31), demand: spread(60, 17) };
    const cost = points.supply.map(([x, y]) => points.demand.map(([u, v]) => Math.hypot(x - u, y - v)));
    for (const entropy of [0.05, 20]) {
      const base = { supply: Array(90).fill(2), demand: Array(60).fill(3), entropy, ...fields };
      const [ofPoints, ofMatrix] = [solveAndVerify({ ...base, points }), solve({ ...base, cost })];
      expectNear(ofPoints.objective, ofMatrix.objective);
      expectAllNear(toDense(ofPoints.plan).flat(), toDense(ofMatrix.plan).flat(), 1e-5);
    }
  },
);
