import { expect, test } from "vitest";
import { bruteForce } from "../support/brute-force.js";
import { expectNear } from "../support/checks.js";
import { forAll, mapRows } from "../support/problems.js";
import { kernels } from "./kernels.js";
import { costOf, expectSolved, INFEASIBLE, noFlows, OPTIMAL, runOn, transports } from "./transport.js";

const repair = (problem, { flows = noFlows(problem), unit = 1, margin = 1 } = {}) =>
  runOn(problem, flows, (core, flow) => kernels.repair(core, flow, unit, margin));

test("finds the whole plan that brute force does, or that there is none", () => {
  const results = new Set();
  forAll(transports({ side: 3, flow: 3, integer: true }), 200, (problem) => {
    const { result, plan } = repair(problem);
    expectNear(result === INFEASIBLE ? Infinity : costOf(problem, plan), bruteForce(problem));
    results.add(result);
  });
  expect(results).toEqual(new Set([OPTIMAL, INFEASIBLE]));
});

test("whether a plan exists does not depend on the prices", () => {
  forAll(transports({ side: 3, flow: 3, integer: true }), 100, (problem) => {
    const { result } = runOn(problem, noFlows(problem), (core) => kernels.isFeasibleWithoutPrices(core));
    expect(Boolean(result)).toBe(bruteForce(problem) < Infinity);
  });
});

test.each([6, 1e6])("proves whole flows of up to %d optimal", (flow) => {
  forAll(transports({ flow, integer: true }), 100, (problem) => expectSolved(problem, repair(problem), 1, 1e-9 * flow));
});

test("mends flows that are neither whole nor sum", () => {
  forAll(transports({ integer: true }), 150, (problem) => {
    const flows = mapRows(problem.start, (x) => 0.7 * x);
    expectSolved(problem, repair(problem, { flows, margin: 100 }), 1);
  });
});

test("works in multiples of a finer unit", () => {
  const unit = 2 ** -20;
  forAll(transports({ integer: true }), 100, (problem) => expectSolved(problem, repair(problem, { unit }), unit));
});

test("admits routes and takes paths far beyond its first margin", () => {
  forAll(transports({ integer: true }), 100, (problem) => expectSolved(problem, repair(problem, { margin: 1e-9 }), 1));
});

const exchange = (problem) => runOn(problem, noFlows(problem), kernels.exchange);

test("exchanges find the whole plan that brute force does, and give up only where there is none", () => {
  const results = new Set();
  forAll(transports({ side: 3, flow: 3, integer: true }), 200, (problem) => {
    const { result, plan } = exchange(problem);
    expectNear(result ? costOf(problem, plan) : Infinity, bruteForce(problem));
    results.add(result);
  });
  expect(results.size).toBe(2);
});

test("exchanges give up on a row that is too far from its mass to round", () => {
  expect(exchange({ supply: [4000], demand: [2000, 2000], cost: [[1, 2]], congestion: [[1, 1]] }).result).toBeFalsy();
});
