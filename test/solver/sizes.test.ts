// Paths that only larger or odder shapes reach.
import { describe, expect, it } from "vitest";
import { filled, pointWorkload, workload } from "../../bench/workloads.js";
import { solveAndVerify } from "../support/checks.js";

function expectOptimal(problem) {
  expect(solveAndVerify(problem).status).toBe("optimal");
}

describe.each([false, true])("integer: %s", { timeout: 60_000 }, (integer) => {
  it.each([7, 31, 32, 33, 63, 64, 65, 129])("scans rows of %d routes to their end", (places) => {
    expectOptimal({ ...workload(`town/varied/1/70x${places}`), integer });
  });

  it.each(["town/varied/0.1/3000x20", "town/wild/0.1/3000x21"])("solves the tall %s", (name) => {
    expectOptimal({ ...workload(name), integer });
  });

  it("solves a broad problem with a thin plan", () => {
    expectOptimal({ ...pointWorkload("even/varied/0.001/3000x3000"), integer });
  });

  it("solves ties with one congestion for all routes", () => {
    expectOptimal({ ...workload("ranks/same/1/200x200"), integer });
  });

  it.each([1, 2, 3, 4, 5, 6, 7, 8])("solves ties where some routes are free and others very stiff, seed %d", (seed) => {
    expectOptimal({ ...workload("ranks/wild/100000/120x90", seed), integer });
  });
});

// A partition around the ends' keys would split off two rows at a time, and overflow the stack.
it("orders many groups whose costs to each place fall and then rise", () => {
  const [groups, places] = [40000, 10];
  const cost = filled(groups * places, (k) => Math.abs(Math.floor(k / places) / groups - (k % places) / places));
  expectOptimal({ supply: filled(groups, () => 1), demand: filled(places, () => groups / places), cost });
});
