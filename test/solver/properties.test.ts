import fc from "fast-check";
import { solve, toDense } from "hqot";
import { describe, expect, it } from "vitest";
import { bruteForce } from "../support/brute-force.js";
import { expectAllNear, expectNear, optimumOf, solveAndVerify } from "../support/checks.js";
import { highsOptimum } from "../support/highs.js";
import { forAll, hundredths, list, mapRows, matrix, problems, sum, transpose, whole } from "../support/problems.js";

/** The size of a plan's cost, against which an optimum near 0 is compared. */
const costUnit = ({ supply }) => 1 + sum(supply);

describe.each([false, true])("integer: %s", (integer) => {
  it.each([false, true])("proves every answer, with planning fields: %s", (planning) => {
    forAll(problems({ side: 12, integer, planning, wild: true }), 300, solveAndVerify);
  });

  it("does not depend on the order of groups and places", () => {
    const shuffled = (sizes) => fc.shuffledSubarray([...sizes.keys()], { minLength: sizes.length });
    const cases = problems({ integer, wild: true }).chain((p) =>
      fc.tuple(fc.constant(p), shuffled(p.supply), shuffled(p.demand)),
    );
    forAll(cases, 150, ([problem, groups, places]) => {
      const reorder = (rows) => groups.map((i) => places.map((j) => rows[i][j]));
      const reordered = {
        integer,
        supply: groups.map((i) => problem.supply[i]),
        demand: places.map((j) => problem.demand[j]),
        cost: reorder(problem.cost),
        congestion: reorder(problem.congestion),
      };
      expectNear(optimumOf(reordered), optimumOf(problem), 1e-8, costUnit(problem));
    });
  });

  it("does not depend on which side is the supply", () => {
    forAll(problems({ integer, wild: true }), 150, (problem) => {
      const { supply, demand, cost, congestion } = problem;
      const swapped = {
        integer,
        supply: demand,
        demand: supply,
        cost: transpose(cost),
        congestion: transpose(congestion),
      };
      expectNear(optimumOf(swapped), optimumOf(problem), 1e-8, costUnit(problem));
    });
  });

  it("does not depend on units", () => {
    const unit = whole(-12, 12).map((power) => 10 ** power);
    forAll(
      fc.tuple(problems({ integer, wild: true }), unit, integer ? fc.constant(1) : unit),
      150,
      ([problem, money, mass]) => {
        const scaled = {
          integer,
          supply: problem.supply.map((size) => size * mass),
          demand: problem.demand.map((size) => size * mass),
          cost: mapRows(problem.cost, (c) => (c * money) / mass),
          congestion: mapRows(problem.congestion, (a) => (a * money) / mass / mass),
        };
        // Rounding may leave whole totals unequal, which is an error by design.
        fc.pre(sum(scaled.supply) === sum(scaled.demand) || mass < 1);
        expectNear(optimumOf(scaled) / money, optimumOf(problem), 1e-8, costUnit(problem));
      },
    );
  });

  it.each([false, true])("agrees with HiGHS, with planning fields: %s", (planning) => {
    forAll(problems({ side: 5, flow: 3, integer, planning }), 100, (problem) => {
      expectNear(optimumOf(problem), highsOptimum(problem), 1e-6, costUnit(problem));
    });
  });
});

it.each([false, true])("agrees with brute force in whole numbers, with planning fields: %s", (planning) => {
  forAll(problems({ side: 3, flow: planning ? 1 : 3, integer: true, planning }), 300, (problem) => {
    expectNear(optimumOf(problem), bruteForce(problem), 1e-11);
  });
});

it("finds the 2 × 2 closed form, corners included", () => {
  const met = new Set();
  const cases = fc.tuple(
    list(hundredths(1, 30), 2),
    hundredths(0, 1),
    matrix(hundredths(-50, 200), 2, 2),
    matrix(hundredths(0.25, 5), 2, 2),
  );
  forAll(cases, 300, ([supply, share, c, a]) => {
    const first = share * sum(supply);
    const planAt = (t) => [t, supply[0] - t, first - t, supply[1] - first + t];
    // With t = π₁₁ the objective is a parabola, and π ≥ 0 keeps t in an interval.
    const slopeAtZero = sum(planAt(0).map((x, k) => [1, -1, -1, 1][k] * (c.flat()[k] + 2 * a.flat()[k] * x)));
    const vertex = -slopeAtZero / (2 * sum(a.flat()));
    const t = Math.min(Math.max(vertex, 0, first - supply[1]), supply[0], first);
    met.add(Math.sign(t - vertex));
    const { plan } = solveAndVerify({ supply, demand: [first, sum(supply) - first], cost: c, congestion: a });
    expectAllNear(toDense(plan).flat(), planAt(t), 1e-6);
  });
  expect(met.size).toBe(3);
});

it("gives a vertex where there is no congestion", () => {
  forAll(problems({ side: 12 }), 150, (problem) => {
    const { plan } = solveAndVerify({ ...problem, congestion: 0 });
    fc.pre(plan !== undefined);
    // The routes of a vertex form a forest.
    const part = [...Array(plan.rows + plan.columns).keys()];
    const root = (node) => (part[node] === node ? node : root(part[node]));
    plan.from.forEach((i, k) => {
      expect(root(i)).not.toBe(root(plan.rows + plan.to[k]));
      part[root(i)] = root(plan.rows + plan.to[k]);
    });
  });
});

it("gives prices from which the plan follows, with the largest place at 0", () => {
  forAll(problems(), 150, (problem) => {
    const congestion = mapRows(problem.congestion, (a) => a + 0.25);
    const { plan, supplyPrices, demandPrices } = solve({ ...problem, congestion });
    fc.pre(plan !== undefined);
    const implied = mapRows(
      problem.cost,
      (c, i, j) => Math.max(0, supplyPrices[i] + demandPrices[j] - c) / (2 * congestion[i][j]),
    );
    expectAllNear(toDense(plan).flat(), implied.flat(), 1e-5);
    expect(Math.abs(demandPrices[problem.demand.indexOf(Math.max(...problem.demand))])).toBe(0);
  });
});
