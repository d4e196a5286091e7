// A matrix that forbids nearly all its routes is solved as a list: see assembly/boundary/allowed.ts.
import { solve } from "hqot";
import { describe, expect, it } from "vitest";
import { shaped } from "../../bench/shapes.js";
import { generator } from "../../bench/workloads.js";
import { expectNear, optimumOf, solveAndVerify } from "../support/checks.js";
import { mapRows, toSparse } from "../support/problems.js";

const table = (n, m, entry) => Array.from({ length: n }, () => Array.from({ length: m }, entry));

/** One route in twenty is allowed, and anyone may stay unserved. */
function mostlyForbidden(n, m) {
  const random = generator(1);
  const upTo = (most) => Math.floor((most + 1) * random());
  return {
    supply: table(1, n, () => upTo(9))[0],
    demand: table(1, m, () => upTo(9))[0],
    cost: table(n, m, () => (random() < 0.05 ? upTo(20) : Infinity)),
    congestion: table(n, m, () => upTo(2)),
    capacity: table(n, m, () => upTo(5)),
    balance: "demand-at-most",
    unservedCost: 30,
  };
}

describe.each([
  [60, 50],
  [20, 150],
])("%i groups and %i places", (n, m) => {
  const problem = mostlyForbidden(n, m);

  it.each([false, true])("have the optimum of their list (integer: %s)", (integer) => {
    expectNear(optimumOf({ ...problem, integer }), optimumOf({ ...toSparse(problem), integer }), 1e-8, 1);
  });

  it("obey maxCost, which may be what forbids the routes", () => {
    const cost = mapRows(problem.cost, (c) => Math.min(c, 21));
    expectNear(optimumOf({ ...problem, cost, maxCost: 20 }), optimumOf(problem), 1e-8, 1);
  });

  it("obey forbidden pairs", () => {
    const { from, to } = solveAndVerify(problem).plan;
    const cost = structuredClone(problem.cost);
    from.forEach((i, k) => (cost[i][to[k]] = Infinity));
    expectNear(optimumOf({ ...problem, forbidden: { from, to } }), optimumOf({ ...problem, cost }), 1e-8, 1);
  });

  it.each([NaN, -Infinity, null, "3"])("name a last cost of %s", (bad) => {
    const cost = structuredClone(problem.cost);
    cost[n - 1][m - 1] = bad;
    expect(() => solve({ ...problem, cost })).toThrow(`cost[${n - 1}][${m - 1}]`);
  });

  it("stay a matrix if the last groups may go anywhere", () => {
    const open = { ...problem, cost: problem.cost.map((row, i) => (i < 0.8 * n ? row : row.map((_, j) => j % 9))) };
    expectNear(optimumOf(open), optimumOf(toSparse(open)), 1e-8, 1);
  });

  it("keep a penalty apart from the other costs", () => {
    const cost = mapRows(problem.cost, (c) => (c > 15 ? c + 1e9 : c));
    const penalised = { ...problem, cost, unservedCost: 1e12, integer: true };
    expect(optimumOf(penalised)).toBe(optimumOf(toSparse(penalised)));
  });

  it("are blamed if they have no plan", () => {
    expect(solveAndVerify({ ...problem, unservedCost: undefined }).status).toBe("infeasible");
  });
});

it("takes no samples of such a matrix", () => {
  expect(solveAndVerify(shaped("top-ten-or-unserved/none/500x500")).stats.scans).toBeLessThan(10);
});
