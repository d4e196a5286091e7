import { type Progress, solve } from "hqot";
import { describe, expect, test } from "vitest";
import { openingWorkload, smallOpeningWorkload, workload } from "../../bench/workloads.js";
import { expectBrackets, solveValid } from "./checks.js";

describe.each([true, false])("a search with integer: %s", { timeout: 60_000 }, (integer) => {
  const problem = { ...smallOpeningWorkload("town/varied/1/20x20"), integer };
  const full = solveValid(problem);

  test("is proved, counts its nodes and repeats itself", () => {
    expect(full.status).toBe("optimal");
    expect(full.stats.method).toBe("branch-and-bound");
    expect(full.stats.nodes).toBeGreaterThan(20);
    expect(solveValid(problem).plan).toEqual(full.plan);
  });

  test("reports a falling cost and a rising bound", () => {
    const reports: Progress[] = [];
    solve(problem, { onProgress: (progress) => reports.push(progress) });
    expect(reports.length).toBeGreaterThanOrEqual(full.stats.nodes);
    reports.forEach((report, k) => {
      expectBrackets(report, full.objective);
      const earlier = reports[Math.max(0, k - 1)];
      expect(report.objective).toBeLessThanOrEqual(earlier.objective!);
      expect(report.lowerBound).toBeGreaterThanOrEqual(earlier.lowerBound!);
    });
  });

  test.each([0, 0.02, 0.3, 0.9])("stopped after %d of its iterations, has a plan and a true bound", (share) => {
    const maxIterations = Math.floor(share * full.stats.iterations);
    const solution = solveValid(problem, { maxIterations });
    expect(solution.status).toBe("iteration-limit");
    expect(solution.stats.iterations).toBe(maxIterations);
    expectBrackets(solution, full.objective);
  });

  test("given no time, has a plan and a true bound", () => {
    const solution = solveValid(problem, { timeLimit: 0 });
    expect(solution.status).toBe("time-limit");
    expectBrackets(solution, full.objective);
  });

  test("stops sooner at a wide tolerance", () => {
    const solution = solveValid(problem, { tolerance: 0.05 });
    expect(solution.status).toBe("optimal");
    expect(solution.gap).toBeLessThanOrEqual(0.05);
    expect(solution.stats.nodes).toBeLessThan(full.stats.nodes);
    expectBrackets(solution, full.objective);
  });

  test.each([0, 2000])("goes on depth-first with %d bytes for its tree", (treeMemory) => {
    const solution = solveValid(problem, { treeMemory });
    expect(solution.status).toBe("optimal");
    expect(solution.objective).toBeCloseTo(full.objective, 5);
  });

  test("is not misled by rounding at a huge cost for the unserved", () => {
    const solution = solveValid({ ...problem, balance: "demand-at-most", unservedCost: 1e9 });
    expect(solution.status).toBe("optimal");
    expect(solution.objective).toBeCloseTo(full.objective, 5);
  });

  test("is not misled by a warm start", () => {
    const warmStart = solve(smallOpeningWorkload("random/same/0/20x20", 7));
    expect(solveValid(problem, { warmStart }).objective).toBeCloseTo(full.objective, 5);
  });

  test.each([26, 28])("stopped after %d iterations on a large problem, meets the marginals", (maxIterations) => {
    const large = { ...openingWorkload("town/varied/0.1/200x200", 500), integer };
    expect(solveValid(large, { maxIterations }).status).toBe("iteration-limit");
  });

  test("ends at its time limit on a problem far too large to prove", () => {
    const large = { ...openingWorkload("town/varied/0.1/200x200", 500), integer };
    const solution = solveValid(large, { timeLimit: 0.2 });
    expect(solution.status).toBe("time-limit");
    expect(solution.lowerBound).toBeLessThan(solution.objective);
  });
});

test("among ties in real numbers, the best plan never gets worse", () => {
  const { supply, demand } = openingWorkload("town/same/1/14x14", 1, 1, 6);
  const costs: number[] = [];
  const onProgress = ({ objective }: Progress) => costs.push(objective!);
  solveValid({ supply, demand, cost: 1, congestion: 0.5, openingCost: 10 }, { maxIterations: 800, onProgress });
  expect(costs.filter((cost, k) => cost > costs[k - 1])).toEqual([]);
}, 60_000);

test("a problem that the convex solver starts is proved too", () => {
  const problem = { ...smallOpeningWorkload("random/varied/1/72x72"), integer: true };
  const convex = solveValid({ ...problem, openingCost: undefined }).objective;
  expect(solveValid({ ...problem, openingCost: 0 }).objective).toBeCloseTo(convex, 4);
  const branched = solveValid({ ...problem, openingCost: undefined }, { method: "branch-and-bound" });
  expect(branched.status).toBe("optimal");
  expect(branched.objective).toBeCloseTo(convex, 4);
  expect(solveValid(problem, { tolerance: 0.02 }).status).toBe("optimal");
}, 60_000);

test("the paper's model is searched by branching, and a stopped search has a whole plan", () => {
  const problem = { ...workload("town/varied/1/20x20"), integer: true };
  const method = "branch-and-bound";
  const full = solveValid(problem, { method });
  expect(full.stats.nodes).toBeGreaterThan(1);
  expect(full.objective).toBeCloseTo(solveValid(problem).objective, 6);
  const stopped = solveValid(problem, { method, maxIterations: 3 });
  expect(stopped.status).toBe("iteration-limit");
  expectBrackets(stopped, full.objective);
});
