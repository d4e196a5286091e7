import { afterEach, describe, expect, it } from "vitest";
import { flowsOf, judge, lowerBound } from "../../bench/judge/index.js";
import { judgeSolution } from "../../bench/judge/solution.js";
import { generator, pointWorkload, sparseWorkload } from "../../bench/workloads.js";

const numbers = (...values) => Float64Array.from(values);
const planOf = (...flows) => flowsOf(numbers(...flows), 2);

// With x on the diagonal the cost is 2(x + x²) + 2(3(2 − x) + (2 − x)²): least at x = 1.5, where it is 11.
const square = { supply: numbers(2, 2), demand: numbers(2, 2), cost: numbers(1, 3, 3, 1), congestion: 1 };
const prices = { supplyPrices: numbers(4, 4), demandPrices: numbers(0, 0) };

describe("the benchmark's judge", () => {
  afterEach(() => void (process.exitCode = undefined));

  it("finds no gap at the optimum, and one beside it", () => {
    const bound = lowerBound(square, prices);
    expect(judge(square, planOf(1.5, 0.5, 0.5, 1.5), bound)).toEqual({ objective: 11, marginalError: 0, gap: 0 });
    expect(judge(square, planOf(1, 1, 1, 1), bound)).toEqual({ objective: 12, marginalError: 0, gap: 1 / 12 });
  });

  it("measures missed marginals, whole-number bounds and opening costs", () => {
    expect(judge(square, planOf(2, 0, 0, 1), 0).marginalError).toBe(0.5);
    expect(lowerBound({ ...square, integer: true }, prices)).toBe(12);
    expect(judge({ ...square, openingCost: numbers(10, 20, 30, 40) }, planOf(2, 0, 0, 2), 0).objective).toBe(62);
  });

  it("bounds the entropic model", () => {
    const problem = { ...square, congestion: 0, entropy: 2 };
    const x = 2 / (1 + Math.exp(-1));
    expect(judge(problem, planOf(x, 2 - x, 2 - x, x), lowerBound(problem, prices)).gap).toBeLessThan(1e-14);
  });

  it.each([
    ["a negative flow", square, planOf(3, -1, -1, 3)],
    ["a fractional flow", { ...square, integer: true }, planOf(1.5, 0.5, 0.5, 1.5)],
    ["a repeated route", square, { from: [0, 0, 1], to: [0, 0, 1], flow: [1, 1, 2] }],
    ["a place that does not exist", square, { from: [0], to: [2], flow: [1] }],
  ])("rejects %s", (_, problem, plan) => {
    expect(judge(problem, plan, 0).objective).toBeNaN();
  });

  it('fails the run on a false "optimal"', () => {
    const answer = { status: "optimal", plan: planOf(1, 1, 1, 1), objective: 12, ...prices };
    expect(judgeSolution(square, answer)).toMatchObject({ proved: false, accuracy: expect.stringContaining("WRONG") });
    expect(process.exitCode).toBe(1);
  });

  it("gives points and route lists the bound of their dense form", () => {
    const [n, m] = [40, 90];
    const random = generator(5);
    const [supplyPrices, demandPrices] = [n, m].map((length) => Float64Array.from({ length }, () => 6 * random()));
    const bound = (problem) => lowerBound(problem, { supplyPrices, demandPrices });

    const { points, congestion, ...masses } = pointWorkload(`town/same/0.1/${n}x${m}`);
    const cost = new Float64Array(n * m).map((_, k) => {
      const [i, j] = [2 * Math.floor(k / m), 2 * (k % m)];
      return Math.hypot(points.supply[i] - points.demand[j], points.supply[i + 1] - points.demand[j + 1]);
    });
    expect(bound({ ...masses, points, congestion })).toBeCloseTo(bound({ ...masses, cost, congestion: 0.1 }), 6);

    const { routes, ...listed } = sparseWorkload(`town/same/0.1/${n}x${m}`, 7);
    cost.fill(Infinity);
    listed.cost.forEach((c, k) => (cost[routes.from[k] * m + routes.to[k]] = c));
    expect(bound({ ...listed, routes })).toBeCloseTo(bound({ ...listed, cost }), 6);
  });
});
