// Searches that are cut short by counting iterations, so that they do the same on any machine.
import { expect, test } from "vitest";
import { locationWorkload, withCapacities, withSeats } from "../../bench/search-workloads.js";
import { sum } from "../../bench/workloads.js";
import { solveValid } from "./checks.js";

const together = { minimumFlow: Infinity, integer: true };

test.each([
  ["places to open", locationWorkload("town/varied/0.1/300x40", 3, 10), 0.01],
  ["at most so many places", { ...withSeats("town/same/0/300x60", 10), maxOpenPlaces: 8 }, 0.001],
  ["places for whole groups", { ...locationWorkload("town/varied/0.1/200x20", 3, 10), ...together }, 0.01],
  ["whole groups", { ...withSeats("town/varied/0.1/400x20", 1.05), ...together }, 0.01],
  [
    "whole groups and targets",
    { ...withSeats("town/varied/0.1/400x20", 1), ...together, balance: undefined, demandPenalty: 0.1 },
    0.01,
  ],
  [
    "minimum flows and few spare seats",
    { ...withCapacities(withSeats("town/varied/0.1/160x60", 1.003), 10, 60), minimumFlow: 10 },
    0.003,
  ],
  [
    "minimum flows where the nearest routes are too narrow to add up to a group",
    { ...withCapacities(withSeats("town/varied/0.1/160x60", 1.003, 2), 10, 16), minimumFlow: 10, integer: true },
    0.01,
  ],
  [
    "minimum flows under strong congestion",
    { ...withSeats("town/varied/10/160x60", 1.003), minimumFlow: 10, integer: true },
    0.04,
  ],
])(
  "a few rounds settle %s",
  (_, problem, tolerance) => expect(solveValid(problem, { tolerance, maxIterations: 150 }).status).toBe("optimal"),
  60_000,
);

test("a wide tolerance does not hide the better choices of places", () => {
  const excesses = Array.from({ length: 16 }, (_, k) => {
    const problem = { ...withSeats("town/varied/0.1/200x50", 12, k + 1), maxOpenPlaces: 6 };
    return solveValid(problem, { tolerance: 0.02 }).objective / solveValid(problem).objective - 1;
  });
  expect(sum(excesses) / excesses.length).toBeLessThan(0.0038);
});

test.each([0, 20_000])("the search of places goes on depth-first with %d bytes for its tree", (treeMemory) => {
  const problem = locationWorkload("town/varied/0.1/60x25", 3, 10);
  const full = solveValid(problem);
  expect(full.stats.nodes).toBeGreaterThan(20);
  expect(solveValid(problem, { treeMemory })).toMatchObject({
    status: "optimal",
    objective: expect.closeTo(full.objective, 3),
  });
});

test.each([
  ["places", {}],
  ["places and routes", { minimumFlow: 30 }],
  ["places, routes and targets", { minimumFlow: 30, balance: undefined, demandPenalty: 0.01 }],
])(
  "a search of %s reports a falling cost and a rising bound",
  (_, rules) => {
    const reports = [];
    const problem = { ...locationWorkload("town/varied/0.1/24x10", 3, 10), ...rules };
    const { objective: optimum } = solveValid(problem, { onProgress: (progress) => reports.push(progress) });
    const rounding = 1e-9 * optimum;
    reports.forEach(({ objective, lowerBound }, k) => {
      expect(objective).toBeGreaterThanOrEqual(optimum - rounding);
      expect(lowerBound).toBeLessThanOrEqual(optimum + rounding);
      if (k === 0) return;
      expect(objective).toBeLessThanOrEqual(reports[k - 1].objective + rounding);
      expect(lowerBound).toBeGreaterThanOrEqual(reports[k - 1].lowerBound - rounding);
    });
  },
  60_000,
);
