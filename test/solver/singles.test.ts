import { describe, expect, it } from "vitest";
import { generator, pointWorkload, workload } from "../../bench/workloads.js";
import { expectNear, optimumOf, solveAndVerify } from "../support/checks.js";

const PLANNING = [{}, { balance: "demand-at-most", crowding: 0.3, unservedCost: 40 }];

describe.each(PLANNING)("groups of one person, with %o", (planning) => {
  const shared = { supply: Array(120).fill(1), demand: Array(60).fill(2), integer: true, ...planning };
  // This method keeps the congestion, and so checks the linear form.
  const congested = { method: "coordinate-ascent" };

  it.each(["town/varied/5", "ranks/same/1", "random/wild/1"])("have the congested optimum on %s", (kind) => {
    const problem = { ...workload(`${kind}/120x60`), ...shared };
    expectNear(optimumOf(problem), optimumOf(problem, congested));
  });

  it.each([1, 2, 3])("have it on points, seed %d", (seed) => {
    const random = generator(seed);
    const parts = (count) => Array.from({ length: count }, () => 10 * random());
    const congestion = { perGroup: parts(120), perPlace: parts(60), perDistance: random() };
    const problem = { ...pointWorkload("town/same/0/120x60", seed), ...shared, congestion };
    expectNear(optimumOf(problem), optimumOf(problem, congested));
  });
});

it("solves places of one seat as a linear problem", () => {
  const problem = { supply: [2, 1], demand: [1, 1, 1], cost: 1, congestion: [5, 1, 1, 1, 5, 5], integer: true };
  expect(solveAndVerify(problem)).toMatchObject({ objective: 6, stats: { method: "network-simplex" } });
});

it("proves points whose congestion dwarfs their distances", () => {
  for (let seed = 1; seed <= 300; seed++) {
    solveAndVerify({
      ...pointWorkload("even/wild/10/4x4", seed),
      supply: [1, 1, 1, 1],
      demand: [1, 1, 1, 1],
      integer: true,
    });
  }
});
