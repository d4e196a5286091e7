import fc from "fast-check";
import { solve, verify } from "hqot";
import { expect, test } from "vitest";
import { compareWithToday } from "../../src/report/today.js";
import { ruledProblems } from "../rules/problems.js";
import { report } from "./helpers.js";

const NEAREST = [
  [10, 0],
  [0, 20],
];
const MIXED = [
  [4, 6],
  [15, 5],
];

test("a plan set against itself breaks no rule, costs its objective and moves nobody", () => {
  const property = fc.property(fc.oneof(ruledProblems(), ruledProblems({ integer: true })), (problem) => {
    const solution = solve(problem);
    fc.pre(solution.status === "optimal");
    const { broken, cost, moved } = compareWithToday({ problem }, solution.plan, solution);
    expect(broken).toEqual([]);
    expect(cost).toBeCloseTo(solution.objective, 4);
    expect(moved.some(Boolean)).toBe(false);
  });
  fc.assert(property, { seed: 2, numRuns: 150 });
});

test("an assignment breaks a rule just when verify finds it infeasible", () => {
  const verdicts = new Set();
  const property = fc.property(ruledProblems({ integer: true }), fc.nat(), (problem, pick) => {
    // Without its penalty, a place could not hold a minimum above its size.
    problem.minimumLoad &&= problem.minimumLoad.map((minimum, j) => Math.min(minimum, problem.demand[j]));
    const rules = Object.keys(problem).slice(5);
    fc.pre(rules.length > 0);
    const eased = { ...problem, [rules[pick % rules.length]]: undefined };
    const other = solve({
      ...eased,
      unservedCost: eased.unservedCost ?? (pick % 2 ? 9 : undefined),
      balance: eased.balance ?? "demand-at-most",
    });
    fc.pre(other.status === "optimal");
    const isFeasible = verify(problem, other).marginalError === 0;
    const { broken } = compareWithToday({ problem }, other.plan, other);
    expect(broken.length === 0, broken.join()).toBe(isFeasible);
    verdicts.add(isFeasible);
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
  expect(verdicts.size).toBe(2);
});

test.each([
  { supply: [1.5, 1.5], demand: [1, 2.000001], cost: [1, 2, 3, 4] },
  { supply: [7e9, 5e9, 9e9], demand: [6e9, 8e9, 7e9], cost: [1, 2, 3, 5, 4, 1, 2, 9, 3], congestion: 1e-8 },
])("rounding breaks no rule: %j", (problem) => {
  const solution = solve(problem);
  const flow = solution.plan.flow.map((people) => people * (1 + 1e-10));
  expect(compareWithToday({ problem }, { ...solution.plan, flow }, solution).broken).toEqual([]);
});

test("it says what is saved, who moves, and who gains and loses", () => {
  const { changes, costs } = report({}, MIXED, { unit: "km" });
  expect(costs.rows.at(-1)).toEqual(["Total", 104, 50]);
  expect(changes.verdict).toEqual([
    "The plan saves 54 km (51.9%) against today's assignment.",
    "It moves 21 people to another place: 70% of those placed today.",
  ]);
  expect(changes.gainers.rows).toEqual([
    ["Ash", 10, 3.4, 1],
    ["Birch", 20, 3.5, 2],
  ]);

  const tight = report({ demand: [20, 15] }, NEAREST).changes;
  expect(tight.verdict[0]).toBe(
    "The plan costs 10 (20%) more than today's assignment, which breaks rules that the plan obeys.",
  );
  expect(tight.losers.rows).toEqual([["Birch", 20, 2, 2.5]]);
});

test("leaving people out for free is not called a saving", () => {
  const short = { demand: [10, 5], balance: "supply-at-most" };
  expect(report(short, NEAREST).changes.verdict[0]).toBe(
    "The plan costs 30 (60%) less than today's assignment, but it places fewer people.",
  );
  expect(report({ ...short, unservedCost: 1 }, NEAREST).changes.verdict[0]).toContain("The plan saves 15");
});

test("people who get or lose a place are not counted as moving", () => {
  const today = [
    [0, 0],
    [0, 20],
  ];
  expect(report({ unservedCost: [9, 1] }, today).changes.verdict.slice(1)).toEqual([
    "The totals differ in who they cover: 20 people placed today, and 10 people in the plan.",
    "It moves nobody to another place.",
    "It finds a place for another 10 people, from Ash.",
    "It takes away the place of 20 people, from Birch.",
  ]);
});

test.each([
  [{ cost: [1, Infinity, 4, 2] }],
  [{ routes: { from: [0, 1, 1], to: [0, 0, 1] }, cost: [1, 4, 2], congestion: [0, 0, 0], capacity: [99, 99, 99] }],
])("a route without a cost is named, and no saving is claimed: %j", (fields) => {
  const { changes, costs } = report(fields, MIXED);
  expect(changes.verdict[0]).toMatch(/cannot be compared.* 6 people on routes that have no cost/);
  expect(changes.broken).toEqual(["People on a forbidden route: Ash to South (6)."]);
  expect(costs.rows.at(-1)).toEqual(["Total", 74, 50]);
});

test.each([
  [{ supply: [12, 20] }, "People without a place: Ash (10 placed of 12)."],
  [{ supply: [8, 20] }, "More people than the group has: Ash (10 placed of 8)."],
  [{ demand: [18, 20] }, "More people than seats: North (19 for 18 seats)."],
  [
    { supply: [20, 20], balance: "supply-at-most", demand: [19, 12] },
    "Empty seats, where all must be filled: South (11 for 12 seats).",
  ],
  [{ maxCost: 4 }, "Trips above the limit of 4: Ash to South (6 at 5)."],
  [{ forbidden: { from: [1], to: [0] } }, "People on a forbidden route: Birch to North (15)."],
  [{ capacity: 14 }, "Routes over their capacity: Birch to North (15 for a capacity of 14)."],
  [{ minimumLoad: 12 }, "Below the minimum load: South (11 of 12)."],
  [{ maxOpenPlaces: 1, demand: [30, 30] }, "Too many open places: 2, for a limit of 1."],
  [{ minimumFlow: 5 }, "Routes below their minimum flow: Ash to North (4 of 5)."],
])("under %j it lists the broken rule", (fields, line) => {
  const { changes, costs } = report(fields, MIXED);
  expect(changes.broken).toEqual([line]);
  expect(costs.rows.flat().slice(1)).not.toContain(Infinity);
});

test("today pays for its open places, and an empty place need not meet its minimum", () => {
  const today = [
    [10, 0],
    [20, 0],
  ];
  const { changes, costs } = report({ demand: [30, 30], placeOpeningCost: [7, 9], minimumLoad: 5 }, today);
  expect(changes.broken).toEqual([]);
  expect(costs.rows[1]).toEqual(["Opening places", 7, 16]);
});

test("fractions break whole numbers", () => {
  const today = [
    [9.5, 0.5],
    [0, 19.5],
  ];
  expect(report({ integer: true, unservedCost: 9 }, today).changes.broken).toEqual([
    expect.stringMatching(/^Fractions of a person: Ash to North \(9.5\)/),
  ]);
});
