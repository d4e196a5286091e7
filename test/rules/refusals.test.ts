import { InvalidProblemError, solve, verify } from "hqot";
import { describe, expect, it } from "vitest";
import { solveAndVerify } from "../support/checks.js";

const BASE = {
  supply: [4, 6],
  demand: [8, 5, 3],
  cost: [
    [1, 5, 9],
    [6, 2, 7],
  ],
  balance: "demand-at-most",
};
const POINTS = { cost: undefined, points: { supply: [0, 1], demand: [0, 1, 2] } };

it.each([
  [{ maxCost: NaN }, "maxCost is NaN", "Infinity for no limit"],
  [{ maxCost: [1, 2] }, "maxCost is an array", "one finite number"],
  [{ forbidden: [[0, 1]] }, "forbidden is an array", "from, to"],
  [{ forbidden: { from: [0], to: [] } }, "forbidden.to", "length 1"],
  [{ forbidden: { from: [0], to: [3] } }, "forbidden.to[0] is 3", "from 0 to 2"],
  [{ forbidden: { from: [0.5], to: [1] } }, "forbidden.from[0] is 0.5", "whole number"],
  [{ minimumLoad: -1 }, "minimumLoad is -1", "0 or more"],
  [{ minimumLoad: [1, 1] }, "minimumLoad", "length 3"],
  [{ minimumLoad: [1, 6, 1] }, "minimumLoad[1] is 6", "raise demand[1]"],
  [{ minimumLoad: 4 }, "place 2 has only 3 seats", "one for each place"],
  [{ supplyPenalty: [1, -2] }, "supplyPenalty[1] is -2", "0 or more"],
  [{ demandPenalty: Infinity }, "demandPenalty is Infinity", "finite"],
  [{ balance: undefined, supplyPenalty: [1, 0], demandPenalty: 0 }, "0 for group 1", "raise the penalties"],
  [{ placeOpeningCost: [1, -1, 1] }, "placeOpeningCost[1] is -1", "0 or more"],
  [{ placeOpeningCost: 1, balance: undefined }, "placeOpeningCost lets places close", '"demand-at-most"'],
  [{ maxOpenPlaces: 1, balance: "supply-at-most" }, "maxOpenPlaces lets places close", "unservedCost"],
  [{ maxOpenPlaces: 1.5 }, "maxOpenPlaces is 1.5", "whole number"],
  [{ maxOpenPlaces: 1, mustOpen: [0, 2] }, "mustOpen names 2 places", "raise maxOpenPlaces"],
  [{ mustOpen: [3] }, "mustOpen[0] is 3", "from 0 to 2"],
  [{ mustOpen: 1 }, "mustOpen is 1", "array of place indices"],
  [{ minimumFlow: -1 }, "minimumFlow is -1", "keep each group together"],
  [{ minimumFlow: [1, 2] }, "minimumFlow", "2 rows of 3"],
  [{ ...POINTS, minimumFlow: [1, 1, 1, 1, 1, 1] }, "minimumFlow for each route", "one number"],
  [{ entropy: 1, minimumLoad: 1 }, "entropy cannot be combined with minimumLoad", "leave one"],
  [{ entropy: 1, demandPenalty: 1 }, "entropy cannot be combined with demandPenalty", "leave one"],
  [{ entropy: 1, maxOpenPlaces: 2 }, "entropy cannot be combined with maxOpenPlaces", "leave one"],
])("refuses %o by name, with a remedy", (fields, ...words) => {
  const attempt = () => solve({ ...BASE, ...fields });
  expect(attempt).toThrow(InvalidProblemError);
  for (const phrase of words) expect(attempt).toThrow(phrase);
});

describe("an infeasible result points to the rule", () => {
  it.each([
    [
      { maxCost: 2 },
      "groups-unplaced",
      [1],
      [1],
      1,
      /1 of the people in group 1 .* place 1 in reach .* raise maxCost above 2/,
    ],
    [
      { forbidden: { from: [0, 0, 0], to: [0, 1, 2] } },
      "groups-unplaced",
      [0],
      [],
      4,
      /no place in reach under forbidden/,
    ],
    [{ minimumLoad: [8, 3, 0] }, "minimum-unmet", [0, 1], [0, 1], 1, /minimumLoad of places 0, 1 is missed by 1/],
    [{ minimumLoad: [0, 0, 2], maxCost: 6 }, "minimum-unmet", [], [2], 2, /no group in reach under maxCost/],
    [{ minimumLoad: [5, 0, 0], maxCost: 5, unservedCost: 9 }, "minimum-unmet", [0], [0], 1, /lower minimumLoad/],
    [{ balance: undefined, supplyPenalty: 1, maxCost: 6 }, "places-unfilled", [], [2], 3, /seats at place 2/],
    [{ balance: undefined, demandPenalty: 1, maxCost: 1 }, "groups-unplaced", [1], [], 6, /maxCost/],
  ])("with %o", (fields, reason, groups, places, shortfall, words) => {
    const solution = solveAndVerify({ ...BASE, ...fields });
    expect({ ...solution, groups: [...solution.groups], places: [...solution.places] }).toMatchObject({
      reason,
      groups,
      places,
      shortfall,
    });
    expect(solution.warnings).toEqual([expect.stringMatching(words)]);
  });

  it.each([
    [{ minimumFlow: Infinity, demand: [5, 5, 3] }, [1], [], 6, /group 1 can be placed nowhere.* lower minimumFlow/],
    [{ maxOpenPlaces: 1 }, [], [0], 2, /2 of the people have no seat even in place 0.* maxOpenPlaces above 1/],
    [{ maxOpenPlaces: 2, mustOpen: [2], supply: [6, 6] }, [], [0, 2], 1, /even in places 0, 2/],
    [{ minimumFlow: Infinity, supply: [6, 6] }, [], [], 0, /no plan obeys minimumFlow/],
  ])("in a conflict of %o", (fields, groups, places, shortfall, words) => {
    const problem = { ...BASE, ...fields };
    const solution = solveAndVerify(problem);
    expect([[...solution.groups], [...solution.places], solution.shortfall]).toEqual([groups, places, shortfall]);
    expect(solution.warnings).toEqual([expect.stringMatching(words)]);
    expect(verify(problem, solution).notes).toEqual(shortfall ? [] : [expect.stringMatching("not proved")]);
  });

  it("but not to one that has no part in it", () => {
    expect(solveAndVerify({ ...BASE, supply: [40, 6], maxCost: 100 }).warnings).toEqual([]);
  });
});

describe("verify finds a plan that breaks", () => {
  // Group 0 goes to place 0, and group 1 sends 5 to place 1 and 1 to place 0.
  const solution = solve(BASE);
  it.each([
    [{ maxCost: 5 }, /Route \(1, 0\) .* maxCost/],
    [{ forbidden: { from: [1], to: [1] } }, /Route \(1, 1\) is forbidden/],
    [{ minimumLoad: [0, 0, 1] }, /Place 2 has 0 people, below its minimumLoad of 1/],
    [{ minimumLoad: [6, 0, 0], placeOpeningCost: 0 }, /Place 0 has 5 people/],
    [{ minimumFlow: 2 }, /Route \(1, 0\) carries 1, below its minimumFlow of 2/],
    [{ maxOpenPlaces: 1 }, /2 places are open/],
    [{ maxOpenPlaces: 2, mustOpen: [2] }, /3 places are open/],
    [{ maxOpenPlaces: 2 }, /openPlaces does not agree/],
    [{ placeOpeningCost: 10 }, /objective is reported as 20, but is 40/],
    [{ demandPenalty: 1 }, /objective is reported as 20, but is 38/],
  ])("%o", (fields, words) => {
    expect(verify({ ...BASE, ...fields }, solution).faults).toContainEqual(expect.stringMatching(words));
  });

  it("no minimum by the rounding of far more people than the groups' targets", () => {
    const problem = { supply: [0], demand: [9], cost: 1, balance: "demand-at-most", supplyPenalty: 1, minimumLoad: 6 };
    const solved = solve(problem);
    const plan = { ...solved.plan, flow: Float64Array.of(6 - 1e-12) };
    expect(verify(problem, { ...solved, plan }).faults).toEqual([]);
  });

  it("no rule in one that only a search could prove", () => {
    const checked = verify(
      { ...BASE, maxOpenPlaces: 2, minimumLoad: 3 },
      { ...solution, openPlaces: Int32Array.of(0, 1) },
    );
    expect(checked.faults).toEqual([]);
  });

  it("or a claim that does not hold", () => {
    const claim = { status: "infeasible", groups: Int32Array.of(0, 1), places: Int32Array.of(0), shortfall: 1 };
    expect(verify({ ...BASE, minimumLoad: 3 }, { ...claim, reason: "minimum-unmet" }).faults[0]).toMatch("not short");
    expect(verify(BASE, { ...claim, reason: "rules-conflict" }).valid).toBe(false);
    expect(verify({ ...BASE, minimumFlow: 9 }, { ...claim, reason: "rules-conflict" }).faults[0]).toMatch("groups");
  });
});
