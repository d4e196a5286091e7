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

// Whole blocks of 8 groups are checked as they are transposed.
it.each([
  ["cost", NaN],
  ["cost", -Infinity],
  ["congestion", -1],
  ["congestion", Infinity],
])("finds a %s of %d anywhere in a block", (field, value) => {
  const small = workload("random/varied/0.1/11x45");
  for (let k = 0; k < 11 * 45; k += 2) {
    const values = small[field].slice();
    values[k] = value;
    expect(() => solve({ ...small, [field]: values })).toThrow(`${field}[${k}]`);
  }
});

it("does not take costs whose sum overflows beside a forbidden route for NaN", () => {
  const small = workload("random/same/0/8x45");
  const cost = small.cost.map((c, k) => (k === 0 ? Infinity : k % 45 === 2 ? -1e308 : c));
  const outcome = (problem) => {
    try {
      return solve(problem).status;
    } catch (error) {
      return error.message.replace(/\[.*?\) /, " ");
    }
  };
  const turned = cost.map((_, k) => cost[(k % 8) * 45 + (k >> 3)]);
  expect(outcome({ ...small, cost })).toBe(outcome({ supply: small.demand, demand: small.supply, cost: turned }));
});

it("finds a NaN in any lane of the check", () => {
  for (let k = 0; k < 8; k++) {
    const cost = new Float64Array(8).map((_, place) => (place === k ? NaN : place));
    expect(() => solve({ supply: [4, 4], demand: [2, 2, 2, 2], cost })).toThrow(`cost[${k}]`);
  }
});
