import { expect, test } from "vitest";
import { kernels } from "./kernels.js";
import { noFlows, runOn } from "./transport.js";

const SIDE = 100;

/**
 * All routes tie, but for those into the first few columns. Each of these has one route in use, of the given congestion,
 * and the rest just too dear. A step that sees only the one raises the column far past all the others.
 */
function withWeakColumns(weak) {
  const each = (entry) => Array.from({ length: SIDE }, (_, i) => Array.from({ length: SIDE }, (_, j) => entry(i, j)));
  return {
    supply: Array(SIDE).fill(1),
    demand: Array.from({ length: SIDE }, (_, j) => (j % 2 ? 1.3 : 0.7)),
    cost: each((i, j) => (j >= weak.length ? 0 : i === j ? -1 : 0.05)),
    congestion: each((i, j) => (j < weak.length && i === j ? weak[j] : 1)),
  };
}

function errorLeft(problem) {
  return runOn(problem, noFlows(problem), (core) => kernels.stepOnce(core)).result;
}

// curbFloods
test("a column that floods does not cut the step short for the rest", () => {
  expect(errorLeft(withWeakColumns([1000]))).toBeLessThan(0.3);
});

test("nor do the floods that it hides", () => {
  expect(errorLeft(withWeakColumns([10000, 1000, 100]))).toBeLessThan(0.3);
});
