import fc from "fast-check";
import { checkTopChoices, solve, toDense, weightedCongestion } from "hqot";
import { describe, expect, it } from "vitest";
import { bruteForce } from "../support/brute-force.js";
import { readCases } from "../support/cases.js";
import { expectAllNear, expectNear, optimumOf } from "../support/checks.js";
import { forAll, mapRows, matrix, sum, toSparse, whole } from "../support/problems.js";

const paperCase = (name) => readCases("paper").find((item) => item.name === name);

describe("Theorem 3.5", () => {
  // prettier-ignore
  const counterexample = { supply: [1, 1], demand: [1, 1], cost: [[1, 7], [7, 1]], congestion: [[10, 1], [1, 10]], integer: true };

  it("is false as stated: all three assumptions hold, and its plan costs 22 where 16 is possible", () => {
    expect(checkTopChoices(counterexample)).toEqual({
      equalSizes: true,
      distinctChoices: true,
      paperMargin: true,
      correctedMargin: false,
    });
    expect(optimumOf(counterexample)).toBe(16);
    expect(optimumOf({ ...counterexample, capacity: [1, 0, 0, 1] })).toBe(22);
  });

  it("gives the plan of Example 3.6, from a matrix or from listed routes", () => {
    const { problem, expected } = paperCase("example 3.6");
    for (const form of [problem, toSparse(problem)]) {
      const check = checkTopChoices(form);
      expect(check).toMatchObject({
        equalSizes: true,
        distinctChoices: true,
        paperMargin: true,
        correctedMargin: true,
      });
      expect(toDense(check.plan)).toEqual(expected.plan);
    }
  });

  it.each([
    [{ supply: [1, 2], demand: [1, 2] }, "equalSizes"],
    [{ supply: [1], demand: [1], cost: 1 }, "equalSizes"],
    [{ cost: [1, 7, 1, 7] }, "distinctChoices"],
    [{ cost: [1, 1, 7, 1] }, "distinctChoices"],
    [{ cost: [Infinity, Infinity, 7, 1] }, "distinctChoices"],
  ])("with %j, finds that %s fails", (change, assumption) => {
    const check = checkTopChoices({ ...counterexample, congestion: 0, ...change });
    expect(check[assumption]).toBe(false);
    expect(check.plan).toBeUndefined();
  });

  it("gives only optimal plans, and gives one whenever the paper does for sizes of 4 or more", () => {
    const met = { plans: 0, large: 0 };
    const cases = whole(2, 3).chain((n) =>
      fc.tuple(whole(1, 5), matrix(whole(1, 40), n, n), matrix(whole(0, 3), n, n)),
    );
    forAll(cases, 400, ([size, distance, congestion]) => {
      const sizes = distance.map(() => size);
      const cost = mapRows(distance, (c, i, j) => (i === j ? 0 : c));
      const problem = { supply: sizes, demand: sizes, cost, congestion };
      const { plan, paperMargin } = checkTopChoices(problem);
      if (paperMargin && size >= 4) {
        met.large++;
        expect(plan).toBeDefined();
      }
      if (!plan) return;
      met.plans++;
      expect(sum(mapRows(toDense(plan), (x, i, j) => x * (cost[i][j] + congestion[i][j] * x)).flat())).toBe(
        bruteForce(problem),
      );
    });
    expect(Math.min(met.plans, met.large)).toBeGreaterThan(10);
  });

  it("refuses by name what the theorem does not cover", () => {
    expect(() => checkTopChoices({ ...counterexample, capacity: 1 })).toThrow("capacity");
    expect(() => checkTopChoices({ ...counterexample, supply: [0.5, 1.5] })).toThrow("supply[0]");
  });
});

it("solves P_Q as the projection of −c/ε on the plans", () => {
  // Where every route is used, the projection is an even spread less the doubly centred costs over ε.
  const { supply, demand, cost } = paperCase("example 4.4").problem;
  const epsilon = 10;
  const mean = (values) => sum(values) / values.length;
  const centred = mapRows(cost, (c, i, j) => c - mean(cost[i]) - mean(cost.map((row) => row[j])) + mean(cost.flat()));
  const { plan } = solve({ supply, demand, cost, congestion: epsilon / 2 });
  expectAllNear(
    toDense(plan).flat(),
    centred.flat().map((c) => 40 / 3 - c / epsilon),
    1e-6,
  );
});

describe("Appendix A", () => {
  const masses = { supply: [1, 4, 0], demand: [2, 3] };

  it("builds (ε/2) w / (μν), with 0 where an end is empty", () => {
    const weight = [6, 12, 24, 48, 1, 1];
    expect([...weightedCongestion(masses, { epsilon: 4, weight })]).toEqual([6, 8, 6, 8, 0, 0]);
    const routes = { from: [1, 0], to: [0, 0] };
    expect([...weightedCongestion({ ...masses, routes }, { epsilon: 4 })]).toEqual([0.25, 1]);
  });

  it("keeps the optimum when a group is split in two", () => {
    const optimum = (problem) => optimumOf({ ...problem, congestion: weightedCongestion(problem, { epsilon: 30 }) });
    const split = { ...masses, supply: [1, 1.5, 2.5], cost: [1, 5, 4, 2, 4, 2] };
    expectNear(optimum(split), optimum({ ...masses, cost: [1, 5, 4, 2, 9, 9] }));
  });

  it.each([
    [masses, { epsilon: -1 }, "epsilon is -1"],
    [masses, { epsilon: 1, weight: [1, 2] }, "weight has 2 entries"],
    [masses, { epsilon: 1, weights: 1 }, "weights"],
    [{ supply: [1e-200], demand: [1e-200] }, { epsilon: 1 }, "too small"],
  ])("refuses %j with %j", (problem, options, message) => {
    expect(() => weightedCongestion(problem, options)).toThrow(message);
  });
});
