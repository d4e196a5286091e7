// A matrix with far more places than groups is transposed as it is copied, in tiles of 16 groups by 6,000 places.
import { solve } from "hqot";
import { expect, it } from "vitest";
import { workload } from "../../bench/workloads.js";
import { expectNear, optimumOf } from "../support/checks.js";

const [GROUPS, PLACES] = [33, 6001];
const problem = workload(`random/varied/0.1/${GROUPS}x${PLACES}`);
const asRows = (values) => Array.from({ length: GROUPS }, (_, i) => [...values.subarray(i * PLACES, (i + 1) * PLACES)]);

it("has one optimum as flat arrays and as rows", () => {
  const nested = { ...problem, cost: asRows(problem.cost), congestion: asRows(problem.congestion) };
  expectNear(optimumOf(nested), optimumOf(problem));
});

it.each([
  [15, 5999],
  [16, 6000],
  [32, 6000],
])("names a bad cost of group %i and place %i", (group, place) => {
  const cost = problem.cost.slice();
  cost[group * PLACES + place] = NaN;
  expect(() => solve({ ...problem, cost })).toThrow(`(group ${group}, place ${place})`);
  expect(() => solve({ ...problem, cost: asRows(cost) })).toThrow(`cost[${group}][${place}]`);
});

it("finds a NaN in any lane of the check", () => {
  for (let k = 0; k < 8; k++) {
    const cost = new Float64Array(8).map((_, place) => (place === k ? NaN : place));
    expect(() => solve({ supply: [4, 4], demand: [2, 2, 2, 2], cost })).toThrow(`cost[${k}]`);
  }
});
