import fc from "fast-check";
import { InvalidProblemError, sensitivity, solve, toDense } from "hqot";
import { describe, expect, it } from "vitest";
import { workload } from "../../bench/workloads.js";
import { expectAllNear, expectNear } from "../support/checks.js";
import { forAll, hundredths, list, mapRows, matrix, problems, sum, toSparse } from "../support/problems.js";

const example = { supply: [20, 20], demand: [12, 28], cost: [24, 48, 16, 24], congestion: 2 };

/** `field` + step × `rate`, for numbers, arrays and objects of them. */
function moved(field, rate, step) {
  if (rate === undefined) return field;
  if (typeof field === "number") return field + step * rate;
  if (field.map) return field.map((entry, k) => moved(entry, rate[k], step));
  return Object.fromEntries(Object.entries(field).map(([key, entry]) => [key, moved(entry, rate[key], step)]));
}

/** Compares the derivative with central differences. Returns false at a degenerate point. */
function matchesDifferences(problem, direction, step = 1e-5, tolerance = 1e-3): boolean {
  const solution = solve(problem, { tolerance: 1e-12 });
  if (solution.status === "infeasible") return false;
  const { change, degenerate } = sensitivity(problem, solution, direction);
  if (degenerate) return false;
  const [ahead, behind] = [step, -step].map((t) => solve(moved(problem, direction, t), { tolerance: 1e-12 }));
  const amounts = (plan, { unserved, spare }) => [...toDense(plan).flat(), ...unserved, ...spare];
  const before = amounts(behind.plan, behind);
  const differences = amounts(ahead.plan, ahead).map((after, k) => (after - before[k]) / (2 * step));
  expectAllNear(amounts({ ...solution.plan, flow: change.flow }, change), differences, tolerance);
  expectNear(change.objective, (ahead.objective - behind.objective) / (2 * step), tolerance);
  return true;
}

/** A problem and a direction that keeps its totals equal, its empty ends empty and its zero congestions zero. */
const withDirection = (arbitrary) =>
  arbitrary.chain((problem) => {
    const { supply, demand } = problem;
    const rates = matrix(hundredths(-1, 1), supply.length, demand.length);
    return list(rates, 3).map(([cost, congestion, flow]) => {
      const shift = mapRows(flow, (x, i, j) => (supply[i] && demand[j] && problem.cost[i][j] < Infinity ? x : 0));
      const masses = { supply: shift.map(sum), demand: demand.map((_, j) => sum(shift.map((row) => row[j]))) };
      return [problem, { cost, congestion: mapRows(congestion, (x, i, j) => x * problem.congestion[i][j]), ...masses }];
    });
  });

it("gives the envelope derivatives and the plan's derivative of Example 3.3", () => {
  const { gradient, change, degenerate, notes } = sensitivity(example, solve(example), { cost: [1, 0, 0, 0] });
  expect([degenerate, notes]).toEqual([false, []]);
  expectAllNear(gradient.cost, [7, 13, 5, 15], 1e-6);
  expectAllNear(gradient.congestion, [49, 169, 25, 225], 1e-5);
  expectAllNear([...gradient.supply, ...gradient.demand], [100, 84, -48, 0], 1e-5);
  // The one free variable moves by −1 / 2Σa.
  expectAllNear(change.flow, [-1 / 16, 1 / 16, 1 / 16, -1 / 16], 1e-12);
  expect(sensitivity(example, solve(example)).change).toBeUndefined();
});

describe("against finite differences", () => {
  it.each([false, true])("on matrices, with planning fields: %s", (planning) => {
    let compared = 0;
    forAll(
      withDirection(problems({ planning })),
      250,
      ([problem, direction]) => (compared += +matchesDifferences(problem, direction)),
    );
    expect(compared).toBeGreaterThan(80);
  });

  it("with entropy", () => {
    forAll(
      withDirection(
        problems({ side: 5 }).map((problem) => ({ ...problem, cost: mapRows(problem.cost, (c) => Math.min(c, 50)) })),
      ),
      30,
      ([{ supply, demand, cost }, direction]) => {
        fc.pre(sum(supply) > 0);
        expect(matchesDifferences({ supply, demand, cost, entropy: 10 }, { ...direction, congestion: undefined })).toBe(
          true,
        );
      },
    );
  });

  it.each([
    ["more seats", { demand: [1, 0.5, -2] }],
    ["more people", { supply: [1, 2] }],
  ])("with %s, where totals need not balance", (_, direction) => {
    const problem = {
      supply: [30, 25],
      demand: [12, 40, 30],
      cost: [2, 30, 26, 1, 24, 40],
      congestion: 0.5,
      crowding: 0.2,
    };
    expect(matchesDifferences({ ...problem, balance: "demand-at-most" }, direction)).toBe(true);
    expect(matchesDifferences({ ...problem, balance: "demand-at-most", unservedCost: [45, 70] }, direction)).toBe(true);
  });

  it("on listed routes", () => {
    const dense = { supply: [5, 6, 7], demand: [4, 8, 6], cost: [1, 2, Infinity, 3, 1, 2, Infinity, 2, 1] };
    const problem = toSparse({ ...dense, cost: [0, 3, 6].map((k) => dense.cost.slice(k, k + 3)) });
    const rates = [1, -2, 3, 0, 1, 2, -1];
    const direction = { cost: rates, congestion: rates, supply: [1, 0, 0], demand: [0, 0, 1] };
    expect(matchesDifferences({ ...problem, congestion: [1, 2, 1, 0, 1, 3, 1] }, direction)).toBe(true);
  });

  it("on points", () => {
    const problem = {
      supply: [5, 6, 7],
      demand: [10, 8],
      points: { supply: [0, 0, 1, 2, 4, 1], demand: [1, 1, 3, 3] },
      congestion: { perGroup: [1, 0.5, 2], perPlace: [0, 1], perDistance: 0.3 },
    };
    const congestion = { perGroup: [1, 0, -1], perPlace: [0, 2], perDistance: 1 };
    expect(matchesDifferences(problem, { congestion, supply: [0, 1, 0], demand: [1, 0] })).toBe(true);
  });

  it.each(["town/varied/0.1/150x120", "town/wild/0.1/150x120"])("on %s", (name) => {
    const problem = workload(name);
    const direction = { cost: problem.cost.map((_, k) => Math.sin(k)), congestion: problem.congestion };
    expect(matchesDifferences(problem, direction, 1e-6, 0.02)).toBe(true);
  });
});

it.each([1e-30, 1e-12, 0])("keeps its digits beside a congestion of %d", (tiny) => {
  const problem = { ...example, cost: 0, congestion: [tiny, 1, 1, tiny], demand: [25, 15] };
  const inside = { ...problem, cost: [30, 0, 0, 0] };
  const { change } = sensitivity(inside, solve(inside), { cost: [1, 0, 0, 0] });
  expectAllNear(change.flow, [-0.25, 0.25, 0.25, -0.25], 1e-9);
});

describe("degenerate points", () => {
  const report = (problem, direction = { cost: [1, 0, 0, 0] }) => sensitivity(problem, solve(problem), direction);

  it("names a route that is about to open, or to leave its capacity", () => {
    expect(report({ ...example, cost: [136, 48, 16, 24] })).toMatchObject({
      degenerate: true,
      notes: [expect.stringContaining("Route (0, 0)")],
    });
    expect(report({ ...example, capacity: 15 })).toMatchObject({
      degenerate: true,
      notes: [expect.stringContaining("Route (1, 1)")],
    });
  });

  it("gives no change of masses between parts that no used route joins", () => {
    const corner = { supply: [10, 10], demand: [10, 10], cost: [200, 2, 2, 200], congestion: 2 };
    expect(report(corner).notes.join(" ")).toContain("prices are not unique");
    expectAllNear(report(corner, { supply: [1, 0], demand: [0, 1] }).change.flow, [1, 0], 1e-12);
    expect(report(corner, { supply: [1, 0], demand: [1, 0] })).not.toHaveProperty("change");
  });

  it("does not count separate regions as degenerate", () => {
    expect(report({ ...example, demand: [20, 20], cost: [1, Infinity, Infinity, 1] }).degenerate).toBe(false);
  });

  it("gives no derivative of a plan that is not unique", () => {
    const flat = { supply: [2, 2], demand: [2, 2], cost: 1 };
    const plan = { rows: 2, columns: 2, from: [0, 0, 1, 1], to: [0, 1, 0, 1], flow: [1, 1, 1, 1] };
    const result = sensitivity(flat, { ...solve(flat), plan }, { cost: [1, 0, 0, 0] });
    expect(result.notes.join(" ")).toContain("plan is not unique");
    expect(result.change).toBeUndefined();
  });
});

it.each([
  [{ integer: true }, {}, "integer"],
  [{ openingCost: 1 }, {}, "openingCost"],
  [{ congestion: 3 }, {}, "this problem's optimum"],
  [{}, { supply: [1, 0] }, "direction.supply totals 1"],
  [{}, { cost: [1, NaN, 0, 0] }, "direction.cost[1] is NaN"],
  [{}, { capacity: 1 }, "capacity"],
])("refuses %j with the direction %j", (change, direction, message) => {
  const attempt = () => sensitivity({ ...example, ...change }, solve(example), direction);
  expect(attempt).toThrow(InvalidProblemError);
  expect(attempt).toThrow(message);
});
