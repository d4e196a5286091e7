import fc from "fast-check";
import { expect, test } from "vitest";
import { forAll, hundredths, mapRows, matrix, sum, transpose, whole } from "../support/problems.js";
import { kernels } from "./kernels.js";
import { runOn } from "./transport.js";

function problemOf(flows, capacity?) {
  const zeros = mapRows(flows, () => 0);
  const supply = flows.map((row) => Math.round(sum(row)));
  return { supply, demand: transpose(flows).map(sum), cost: zeros, congestion: zeros, capacity };
}

const round = (flows, carry, capacity?) =>
  runOn(problemOf(flows, capacity), flows, (core, flow) => kernels.roundRows(core, flow, carry)).plan;
const driftOf = (flows) => runOn(problemOf(flows), flows, kernels.measureDrift).result;

/** Real flows whose rows have whole sums. */
const plans = fc
  .tuple(whole(1, 12), whole(1, 12))
  .chain(([n, m]) => matrix(fc.oneof(hundredths(0, 5), whole(0, 2)), n, m))
  .map((rows) => rows.map((row) => [...row, Math.floor(sum(row)) + 1 - sum(row)]));

test("rounds each flow up or down, and keeps each row's sum", () => {
  forAll(fc.tuple(plans, fc.constantFrom(0, 0.1, 1)), 200, ([flows, carry]) => {
    const rounded = round(flows, carry);
    expect(rounded.map(sum)).toEqual(problemOf(flows).supply);
    const isNeighbour = (x, i, j) => x === Math.floor(flows[i][j]) || x === Math.ceil(flows[i][j]);
    expect(mapRows(rounded, isNeighbour).flat()).not.toContain(false);
  });
});

test("with no carry, a row rounds up its largest fractions, even if all are below a half", () => {
  expect(round([[0.2, 1.4, 0.1, 2.3]], 0)).toEqual([[0, 2, 0, 2]]);
  expect(round([[0.6, 1.9, 0.8, 2.7]], 0)).toEqual([[0, 2, 1, 3]]);
});

test("rounds no flow up beyond its capacity", () => {
  expect(round([[1.6, 0.3, 0.1]], 0, [[1.8, 1, 1]])).toEqual([[1, 1, 0]]);
});

test("a carry keeps the columns' sums where tied rows would all round alike", () => {
  const flows = Array(200).fill([0.4, 0.3, 0.2, 0.1]);
  expect(transpose(round(flows, 0)).map(sum)).toEqual([200, 0, 0, 0]);
  const misses = transpose(round(flows, 0.1)).map((column, j) => Math.abs(sum(column) - 200 * flows[0][j]));
  expect(Math.max(...misses)).toBeLessThan(3);
});

test("the drift is the columns' mean miss with no carry", () => {
  forAll(plans, 100, (flows) => {
    const { demand } = problemOf(flows);
    const misses = transpose(round(flows, 0)).map((column, j) => Math.abs(sum(column) - demand[j]));
    expect(driftOf(flows)).toBeCloseTo(sum(misses) / demand.length, 9);
  });
});

test("a maximum flow makes every column sum too, and moves no flow by a whole person", () => {
  /** The mean of some whole plans with the same sums: the same people, sent to shuffled places. */
  const blends = fc.tuple(whole(1, 12), whole(1, 12), whole(1, 60)).chain(([n, m, count]) =>
    fc.array(fc.tuple(fc.nat(n - 1), fc.nat(m - 1)), { minLength: count, maxLength: count }).chain((people) => {
      const shuffle = fc.shuffledSubarray(people, { minLength: count });
      return fc.tuple(shuffle, shuffle, shuffle, shuffle).map((shuffles) => {
        const flows = Array.from({ length: n }, () => Array(m).fill(0));
        for (const places of shuffles) people.forEach(([i], k) => (flows[i][places[k][1]] += 0.25));
        return flows;
      });
    }),
  );
  forAll(blends, 200, (flows) => {
    const { supply, demand } = problemOf(flows);
    const { plan } = runOn(problemOf(flows), flows, kernels.roundSums);
    expect([plan.map(sum), transpose(plan).map(sum)]).toEqual([supply, demand]);
    const isNeighbour = (x, i, j) => x === Math.floor(flows[i][j]) || x === Math.ceil(flows[i][j]);
    expect(mapRows(plan, isNeighbour).flat()).not.toContain(false);
  });
});

test("exchanges are chosen only if their tables fit the memory that is left", () => {
  const flows = Array(2000).fill(Array(20).fill(1.5));
  const chosenWithin = (bytes) =>
    runOn(problemOf(flows), flows, (core, flow) => kernels.choosesExchanges(core, flow, bytes)).result;
  expect([chosenWithin(4e6), chosenWithin(1e6)]).toEqual([1, 0]);
});
