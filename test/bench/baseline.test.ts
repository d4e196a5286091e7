import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { branchAndBound } from "../../bench/baseline/branch-and-bound.js";
import { coordinateAscent } from "../../bench/baseline/coordinate-ascent.js";
import { judge, lowerBound, PROVED, within } from "../../bench/judge/index.js";
import { loadHighs, unitPieces } from "../../bench/peers/highs.js";
import { entry, openingWorkload, smallOpeningWorkload, workload } from "../../bench/workloads.js";

/** The least cost over every whole-number plan. */
function enumerate({ supply, demand, cost, congestion, openingCost }) {
  const [unsent, unfilled] = [[...supply], [...demand]];
  const from = (k) => {
    if (k === cost.length) return 0;
    const [i, j] = [Math.floor(k / demand.length), k % demand.length];
    let least = Infinity;
    for (let x = j === demand.length - 1 ? unsent[i] : 0; x <= Math.min(unsent[i], unfilled[j]); x++) {
      unsent[i] -= x;
      unfilled[j] -= x;
      least = Math.min(least, (x > 0 ? openingCost[k] : 0) + (cost[k] + entry(congestion, k) * x) * x + from(k + 1));
      unsent[i] += x;
      unfilled[j] += x;
    }
    return least;
  };
  return from(0);
}

const tinyProblems = fc
  .tuple(
    fc.constantFrom("town/varied/1", "random/wild/1", "ranks/same/1", "ranks/same/0", "town/same/0"),
    fc.constantFrom("1x3", "2x5", "3x3", "4x3"),
    fc.constantFrom(0, 3, 60),
    fc.nat(),
  )
  .map(([kind, size, level, seed]) => ({ ...openingWorkload(`${kind}/${size}`, level, seed, 5), integer: true }));

describe("coordinate ascent in TypeScript", () => {
  it.each(["random/same/10/40x25", "town/varied/0.1/25x40", "ranks/varied/1/30x30", "town/varied/1/2x400"])(
    "proves %s",
    (name) => {
      const problem = workload(name);
      const solution = coordinateAscent(problem);
      const verdict = judge(problem, solution.plan, lowerBound(problem, solution));
      expect(solution.status).toBe("optimal");
      expect(within(verdict, PROVED)).toBe(true);
      expect(solution.objective / verdict.objective).toBeCloseTo(1, 12);
    },
  );

  it("reports progress and stops at its time limit", () => {
    const onProgress = vi.fn();
    const solution = coordinateAscent(workload("town/varied/0.1/50x50"), { timeLimit: 0, onProgress });
    expect(solution).toMatchObject({ status: "time-limit", iterations: 1 });
    expect(onProgress).toHaveBeenCalledOnce();
  });

  it("refuses a route without congestion", () => {
    expect(() => coordinateAscent(workload("town/wild/1/9x9"))).toThrow(/congestion above 0/);
  });
});

describe("branch-and-bound in TypeScript", () => {
  it("agrees with enumeration", () => {
    const agrees = fc.property(tinyProblems, (problem) => {
      const { optimal, plan, bound } = branchAndBound(problem);
      const verdict = judge(problem, plan, bound);
      expect(optimal && within(verdict, PROVED)).toBe(true);
      expect(verdict.objective / enumerate(problem)).toBeCloseTo(1, 8);
    });
    fc.assert(agrees, { seed: 1, numRuns: 200 });
  });

  it.each(["town/varied/1/4x5", "town/same/0/5x5"])("agrees with the unit-piece model in highs on %s", async (name) => {
    const problem = { ...smallOpeningWorkload(name), integer: true };
    const answers = [branchAndBound(problem), unitPieces(await loadHighs(), problem, 50)()];
    const [plain, highs] = answers.map(({ plan, bound }) => judge(problem, plan, bound));
    expect(within(highs, 1e-8)).toBe(true);
    expect(plain.objective / highs.objective).toBeCloseTo(1, 8);
  });

  it("returns a plan and a true bound when it is stopped", () => {
    const problem = { ...smallOpeningWorkload("town/varied/1/8x8"), integer: true };
    const stopped = branchAndBound(problem, 0);
    expect(stopped.optimal).toBe(false);
    expect(judge(problem, stopped.plan, stopped.bound).marginalError).toBe(0);
    expect(stopped.bound).toBeLessThan(branchAndBound(problem).bound);
  });
});
