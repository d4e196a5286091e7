import { execFileSync } from "node:child_process";
import { solve, verify } from "hqot";
import { describe, expect, it } from "vitest";
import { workload } from "../../bench/workloads.js";
import { expectNear, optimumOf, solveAndVerify } from "../support/checks.js";

const town = workload("town/varied/0.01/120x100");
const KINDS = {
  congested: town,
  linear: { ...town, congestion: 0 },
  integer: { ...town, integer: true },
  planning: {
    ...town,
    demand: town.demand.map((seats) => seats + 9),
    balance: "demand-at-most",
    capacity: 60,
    crowding: 0.01,
  },
};

describe.each(Object.entries(KINDS))("%s", (_, problem) => {
  it.each([
    [{ maxIterations: 1 }, "iteration-limit"],
    [{ timeLimit: 1e-9 }, "time-limit"],
  ])("stops at %o with true numbers", (options, status) => {
    const solution = solve(problem, options);
    expect(solution.status).toBe(status);
    expect(solution.stats.iterations).toBeLessThanOrEqual(1);
    expect(solution.lowerBound).toBeLessThanOrEqual(optimumOf(problem));
    expect(verify(problem, solution).faults.filter((fault) => !fault.includes("misses its marginals"))).toEqual([]);
  });

  it("reports progress in order", () => {
    const reports = [];
    solveAndVerify(problem, { onProgress: (progress) => reports.push(progress) });
    expect(reports.length).toBeGreaterThan(0);
    reports.forEach(({ iterations, time, marginalError }, k) => {
      expect(iterations).toBeGreaterThanOrEqual(reports[k - 1]?.iterations ?? 0);
      expect(time).toBeGreaterThanOrEqual(reports[k - 1]?.time ?? 0);
      expect(marginalError).toBeGreaterThanOrEqual(0);
    });
  });

  it("passes on a throw from onProgress, and stays usable", () => {
    const expected = optimumOf(problem);
    const error = new Error("enough");
    const onProgress = () => {
      throw error;
    };
    expect(() => solve(problem, { onProgress })).toThrow(error);
    expect(optimumOf(problem)).toBe(expected);
  });

  it("allows a solve inside onProgress", () => {
    const other = workload("random/varied/1/30x40");
    const inner = new Set();
    expect(optimumOf(problem, { onProgress: () => inner.add(optimumOf(other)) })).toBe(optimumOf(problem));
    expect([...inner]).toEqual([optimumOf(other)]);
  });

  it("needs fewer iterations from the answer to a nearby problem", () => {
    const nearby = { ...problem, cost: problem.cost.map((c, k) => c + 1e-3 * Math.sin(k)) };
    const cold = solveAndVerify(nearby);
    const warm = solveAndVerify(nearby, { warmStart: solve(problem) });
    expectNear(warm.objective, cold.objective);
    expect(warm.stats.iterations).toBeLessThan(cold.stats.iterations);
  });

  it("reaches the optimum from any warm start", () => {
    const unrelated = solve(workload("random/wild/100/120x100"));
    const starts = [
      unrelated,
      {
        ...unrelated,
        supplyPrices: unrelated.supplyPrices.map((_, i) => 1e30 * Math.sin(i)),
        demandPrices: unrelated.demandPrices.map((_, j) => 1e30 * Math.cos(j)),
      },
      solve(problem, { maxIterations: 1 }),
      solve({ ...town, capacity: 0 }),
    ];
    for (const warmStart of starts) expectNear(optimumOf(problem, { warmStart }), optimumOf(problem));
  });
});

it("stops sooner at a looser tolerance, and meets it", () => {
  const rough = solve(town, { tolerance: 1e-3 });
  expect(verify(town, rough, { tolerance: 1e-3 }).optimal).toBe(true);
  expect(rough.stats.iterations).toBeLessThan(solve(town).stats.iterations);
});

it("uses coordinate ascent alone when asked", () => {
  const problem = workload("town/varied/10/60x50");
  const solution = solveAndVerify(problem, { method: "coordinate-ascent" });
  expect(solution.stats.method).toBe("coordinate-ascent");
  expectNear(solution.objective, optimumOf(problem));
});

it("takes about as many iterations for groups of billions as for groups of hundreds", () => {
  const grow = (sizes) => sizes.map((size) => size * 1e7);
  const billions = {
    ...KINDS.integer,
    supply: grow(town.supply),
    demand: grow(town.demand),
    congestion: town.congestion.map((a) => a / 1e7),
  };
  expect(solveAndVerify(billions).stats.iterations).toBeLessThan(3 * solve(KINDS.integer).stats.iterations);
});

it("does not grow memory over 10,000 solves, failed ones among them", () => {
  // A process of its own can collect garbage on demand. WebAssembly memory counts as external.
  const script = `
    import { solve } from "hqot";
    const problem = { supply: [20, 20, 5], demand: [12, 28, 5], cost: [24, 48, 9, 16, 24, 3, 7, 1, 8], congestion: 2 };
    const kinds = [{}, { integer: true }, { congestion: 0 }, { capacity: 1 }, { cost: new Float64Array(9).fill(NaN) }];
    let optimal = 0;
    function memoryAfter(solves) {
      for (let k = 0; k < solves; k++) {
        try {
          const options = k % 1000 === 0 ? { onProgress: () => solve(null) } : {};
          optimal += solve({ ...problem, ...kinds[k % 5] }, options).status === "optimal";
        } catch (error) {
          if (error.name !== "InvalidProblemError") throw error;
        }
      }
      gc();
      gc();
      return process.memoryUsage().external + process.memoryUsage().heapUsed;
    }
    const before = memoryAfter(3000);
    console.log(JSON.stringify({ growth: memoryAfter(10000) - before, optimal }));`;
  const output = execFileSync(process.execPath, ["--expose-gc", "--input-type=module", "-e", script], {
    encoding: "utf8",
  });
  const { growth, optimal } = JSON.parse(output);
  expect(optimal).toBeGreaterThan(7700);
  expect(growth).toBeLessThan(500_000);
});
