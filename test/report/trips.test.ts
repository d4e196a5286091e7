import fc from "fast-check";
import { expect, test } from "vitest";
import { histogramOf, Trips } from "../../src/report/trips.js";
import { matrix, sum, whole } from "../support/problems.js";
import { planOf, report } from "./helpers.js";

test("the measures are those of a list with one entry a person", () => {
  const property = fc.property(matrix(whole(-3, 30), 4, 3), matrix(whole(0, 5), 4, 3), (cost, flows) => {
    const each = flows
      .flatMap((row, i) => row.flatMap((flow, j) => Array(flow).fill(cost[i][j])))
      .sort((a, b) => a - b);
    fc.pre(each.length > 0);
    const trips = new Trips({ supply: flows.map(sum), demand: [0, 0, 0], cost }, planOf(flows));
    expect(trips.mean()).toBeCloseTo(sum(each) / each.length, 9);
    expect(trips.quantile(0.5)).toBe(each[Math.ceil(each.length / 2) - 1]);
    expect(trips.quantile(0.9)).toBe(each[Math.ceil((9 * each.length) / 10) - 1]);
    expect(trips.longest).toBe(each.at(-1));
    expect(trips.peopleWithin(7)).toBe(each.filter((trip) => trip <= 7).length);
    const { start, step, plan } = histogramOf(trips, undefined, 7);
    const upTo = (bin: number) => each.filter((trip) => trip <= start + (bin + 1) * step + 1e-9).length;
    expect(plan).toEqual(plan.map((_, bin) => upTo(bin) - (bin && upTo(bin - 1))));
    expect(sum(plan)).toBe(each.length);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("the trace that entropy leaves on every route is nobody's trip", () => {
  const { figures, furthest } = report({ entropy: 0.1, demand: [100, 100] });
  expect(figures.longest.value).toBe("2");
  expect(furthest.rows.map(([group, place]) => [group, place])).toEqual([
    ["Birch", "South"],
    ["Ash", "North"],
  ]);
});

test("people without a place are not within the limit", () => {
  const { figures, cautions, unserved } = report({ demand: [10, 5], balance: "supply-at-most" }, undefined, {
    within: 100,
    unit: "minutes",
  });
  expect(figures.within).toEqual({ label: "Within 100 minutes", value: "50%", detail: "of 30 people" });
  expect(cautions).toEqual([expect.stringMatching(/leaves 15 people without a place. That costs nothing/)]);
  expect(unserved.rows).toEqual([["Birch", 15, 20]]);
});

test.each([
  [26, 42, "Within 30"],
  [26, 90, "Within 50"],
  [0.61, 0.9, "Within 0.7"],
])("trips of mostly %d and at most %d are counted %s", (usual, longest, label) => {
  expect(report({ supply: [1, 20], cost: [longest, 99, 99, usual] }).figures.within.label).toBe(label);
});

test("a plan that places nobody has no trips", () => {
  const findings = report({ unservedCost: 0.5, congestion: 1 });
  expect(findings.figures.mean.value).toBe("None");
  expect(findings.furthest.rows).toEqual([]);
  expect(JSON.stringify(findings)).not.toMatch(/NaN|Infinity|undefined/);
});

test.each([
  [{ congestion: [0.02, 0.1, 0.08, 0.04] }, "twice as long when 50 people share"],
  [{ congestion: 0.01 }, "adds 0.01 to the trip"],
  [{ crowding: [0.1, 0.2] }, "costs 0.1 to 0.2 × x²"],
  [{ capacity: 18 }, "most people on one route: 18"],
  [{ fixedCost: 3 }, "costs 3, whether it is used or not"],
  [{ openingCost: 3 }, "in use costs 3 to open"],
  [{ entropy: 2 }, "entropy weight of 2"],
  [{ unservedCost: 9 }, "at a cost of 9 each"],
  [{ maxCost: 4 }, "No trip is longer than 4"],
  [{ forbidden: { from: [0], to: [1] } }, "Forbidden: 1 route"],
  [{ minimumLoad: 12 }, "fewest people at an open place: 12"],
  [{ supplyPenalty: 2 }, "A group's size is a target"],
  [{ demandPenalty: 3 }, "missing it by x people costs 3 × x²"],
  [{ placeOpeningCost: [5, 7] }, "Each open place costs 5 to 7"],
  [{ maxOpenPlaces: 2, mustOpen: [1] }, "may be open: 2. Kept open: South"],
  [{ minimumFlow: 4 }, "unless it carries the whole group: 4"],
  [{ minimumFlow: Infinity }, "Each group stays together"],
])("the assumptions state %j", (fields, words) => {
  expect(report(fields).assumptions.join(" ")).toContain(words);
});
