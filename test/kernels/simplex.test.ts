import { expect, test } from "vitest";
import { bruteForce } from "../support/brute-force.js";
import { expectAllNear, expectNear } from "../support/checks.js";
import { forAll, mapRows } from "../support/problems.js";
import { kernels } from "./kernels.js";
import { costOf, expectSolved, INFEASIBLE, noFlows, OPTIMAL, runOn, transports } from "./transport.js";

const pivot = (problem, { flows = noFlows(problem), rounded = false, finestShare = 0 } = {}) =>
  runOn(problem, flows, (core, flow) => kernels.pivot(core, flow, problem.integer, rounded, finestShare));

const linear = (problem) => ({ ...problem, congestion: mapRows(problem.cost, () => 0) });

test("solves linear problems, or finds that there is no plan", () => {
  const results = new Set();
  forAll(transports().map(linear), 200, (problem) => {
    const answer = pivot(problem);
    expectSolved(problem, answer, 0);
    results.add(answer.result);
  });
  expect(results).toEqual(new Set([OPTIMAL, INFEASIBLE]));
});

test("ends on a vertex, even from flows that tie on every route", () => {
  const flows = Array(6).fill(Array(6).fill(1));
  const problem = linear({ supply: Array(6).fill(6), demand: Array(6).fill(6), cost: flows });
  const answer = pivot(problem, { flows });
  expectSolved(problem, answer, 0);
  expect(answer.plan.flat().filter((x) => x > 0).length).toBeLessThan(12);
});

test("refines its segments until the prices fit the parabolas", () => {
  forAll(transports(), 200, (problem) => expectSolved(problem, pivot(problem, { finestShare: 1e-10 }), 0, 1e-6));
});

test.each([1e-2, 1e-5, 1e-10])("segments of %d of a line put flows that close to the best", (finestShare) => {
  // With x on the diagonal, the plan costs 2x² + 2(1 − x) + 4(1 − x)², which is least at x = 5/6.
  const cost = mapRows(Array(2).fill([0, 0]), (_, i, j) => Number(i !== j));
  const problem = { supply: [1, 1], demand: [1, 1], cost, congestion: mapRows(cost, (c) => 1 + c) };
  expectAllNear(pivot(problem, { finestShare }).plan.flat(), [5 / 6, 1 / 6, 1 / 6, 5 / 6], 2 * finestShare);
});

test("finds the whole plan that brute force does", () => {
  forAll(transports({ side: 3, flow: 3, integer: true }), 200, (problem) => {
    const { result, plan } = pivot(problem);
    expectNear(result === INFEASIBLE ? Infinity : costOf(problem, plan), bruteForce(problem));
  });
});

test.each([6, 1e6])("proves whole flows of up to %d optimal", (flow) => {
  forAll(transports({ flow, integer: true }), 100, (problem) => expectSolved(problem, pivot(problem), 1, 1e-9 * flow));
});

test("mends whole flows that do not sum", () => {
  forAll(transports({ integer: true }), 200, (problem) => {
    expectSolved(problem, pivot(problem, { flows: problem.start, rounded: true }), 1);
  });
});
