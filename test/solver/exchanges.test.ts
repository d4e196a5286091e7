// Whole numbers for many groups and a few places.
import fc from "fast-check";
import { solve } from "hqot";
import { expect, it } from "vitest";
import { shaped } from "../../bench/shapes.js";
import { solveAndVerify } from "../support/checks.js";
import { forAll, whole, withMassesTimes } from "../support/problems.js";

const tall = (name, seed = 1) => ({ ...shaped(name, seed), integer: true });

it("proves plans optimal with ties, capacities and forbidden routes, over several blocks of rows", () => {
  const shapes = fc.constantFrom("cities", "one-road", "whole-minutes", "quotas", "top-five-or-penalty", "deadlines");
  const methods = [];
  forAll(fc.tuple(shapes, whole(200, 1300), whole(7, 16), whole(1, 99)), 40, ([shape, rows, columns, seed]) => {
    const { status, stats } = solveAndVerify(tall(`${shape}/strong/${rows}x${columns}`, seed));
    expect(["optimal", "infeasible"]).toContain(status);
    methods.push(stats.method);
  });
  expect(methods.filter((method) => method === "shortest-paths").length).toBeGreaterThan(20);
});

it("mends the columns along shortest paths where most rows tie", () => {
  const { status, stats } = solveAndVerify(tall("one-road/strong/6000x40", 5));
  expect([status, stats.method]).toEqual(["optimal", "shortest-paths"]);
});

it("stops at the iteration limit with whole flows and a close bound", () => {
  const problem = tall("one-road/strong/6000x40", 5);
  const best = solveAndVerify(problem);
  const maxIterations = best.stats.iterations - 2;
  const { status, stats, plan, lowerBound } = solve(problem, { maxIterations });
  expect([status, stats.iterations]).toEqual(["iteration-limit", maxIterations]);
  expect(plan.flow.every(Number.isInteger)).toBe(true);
  expect(lowerBound).toBeLessThanOrEqual(best.objective);
  expect(lowerBound).toBeGreaterThan((1 - 1e-6) * best.objective);
});

it("leaves vast masses to the simplex method", () => {
  const vast = withMassesTimes(77450, tall("one-road/by-length/750x30"));
  const congestion = vast.congestion.map((a) => (1 / 77450) * a);
  expect(solveAndVerify({ ...vast, congestion }).stats.iterations).toBeLessThan(38);
});

// levelSlack
it("moves people to and from spare seats, whose routes have no congestion", () => {
  expect(solveAndVerify(tall("spare-seats/strong/8000x20")).stats.method).toBe("shortest-paths");
});
