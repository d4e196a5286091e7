import fc from "fast-check";
import { solve, toDense, verify, type PlannedSolution, type Problem, type SolveOptions } from "hqot";
import { describe, expect, it } from "vitest";
import { generator, sparseWorkload, workload } from "../../bench/workloads.js";

const table = <T>(n: number, m: number, value: (i: number, j: number) => T): T[][] =>
  Array.from({ length: n }, (_, i) => Array.from({ length: m }, (_, j) => value(i, j)));

function entropic(kind: string, size: string, entropy: number, seed = 1) {
  return { ...workload(`${kind}/same/0/${size}`, seed), congestion: undefined, entropy };
}

function proved(problem: Problem, options: SolveOptions = {}): PlannedSolution {
  const solution = solve(problem, options);
  expect(solution.status).toBe("optimal");
  expect(verify(problem, solution, { tolerance: options.tolerance })).toMatchObject({ optimal: true, faults: [] });
  return solution as PlannedSolution;
}

function expectPlan({ plan }: PlannedSolution, expected: ArrayLike<number>[], digits = 6): void {
  toDense(plan).forEach((row, i) => row.forEach((flow, j) => expect(flow).toBeCloseTo(expected[i][j], digits)));
}

/** The textbook iteration, for a kernel that does not underflow. */
function plainSinkhorn(supply: number[], demand: number[], cost: number[][], entropy: number): number[][] {
  const plan = cost.map((row) => row.map((c) => Math.exp(-c / entropy)));
  for (let sweep = 0; sweep < 3000; sweep++) {
    plan.forEach((row, i) => {
      const sent = row.reduce((total, flow) => total + flow);
      row.forEach((flow, j) => (row[j] = (flow * supply[i]) / sent));
    });
    demand.forEach((size, j) => {
      const load = plan.reduce((total, row) => total + row[j], 0);
      for (const row of plan) row[j] *= size / load;
    });
  }
  return plan;
}

const SMALL = { supply: [3, 5, 4], demand: [2, 6, 1, 3], cost: table(3, 4, (i, j) => (3 * i + 5 * j * j + i * j) % 7) };

describe("the entropic plan", () => {
  it.each([0.5, 2, 100])("is the textbook iteration's at α = %d", (entropy) => {
    const solution = proved({ ...SMALL, entropy, fixedCost: 2 });
    const expected = plainSinkhorn(SMALL.supply, SMALL.demand, SMALL.cost, entropy);
    expectPlan(solution, expected);
    const costs = SMALL.cost.flat();
    const objective = expected.flat().reduce((total, x, k) => total + 2 + x * (costs[k] + entropy * Math.log(x)), 0);
    expect(solution.objective / objective).toBeCloseTo(1, 8);
    expect(solution.stats.method).toBe("sinkhorn");
  });

  it("follows from the prices, of which the largest place's is 0", () => {
    const solution = proved({ ...SMALL, entropy: 0.7 });
    const { supplyPrices, demandPrices } = solution;
    const flow = (i: number, j: number) => Math.exp((supplyPrices[i] + demandPrices[j] - SMALL.cost[i][j]) / 0.7 - 1);
    expectPlan(solution, table(3, 4, flow), 7);
    expect(demandPrices[1]).toBe(0);
  });

  it.each([1e12, 1e200])("ignores costs at α = %d", (entropy) => {
    expectPlan(
      proved({ ...SMALL, entropy }),
      table(3, 4, (i, j) => (SMALL.supply[i] * SMALL.demand[j]) / 12),
    );
  });

  it.each([1e-10, 1e-30, Number.MIN_VALUE])("costs what the linear plan does at α = %d", (entropy) => {
    const problem = entropic("town", "30x25", entropy);
    const linear = solve({ ...problem, entropy: undefined }) as PlannedSolution;
    expect(proved(problem).objective / linear.objective).toBeCloseTo(1, 8);
  });

  it.each([-1000, 1e9])("is the same with %d added to every cost", (offset) => {
    const shifted = { ...SMALL, cost: SMALL.cost.map((row) => row.map((c) => c + offset)), entropy: 0.5 };
    expectPlan(proved(shifted), toDense(proved({ ...SMALL, entropy: 0.5 }).plan), 5);
  });

  it("is the same whether routes are forbidden, priced out or not listed", () => {
    const allowed = table(3, 4, (i, j) => [i, j])
      .flat()
      .filter(([i, j]) => i !== j)
      .reverse();
    const priced = (ban: number) => table(3, 4, (i, j) => (i === j ? ban : SMALL.cost[i][j]));
    const expected = plainSinkhorn(SMALL.supply, SMALL.demand, priced(Infinity), 1);
    for (const ban of [Infinity, 1e32, 1e9]) expectPlan(proved({ ...SMALL, cost: priced(ban), entropy: 1 }), expected);
    const routes = { from: allowed.map(([i]) => i), to: allowed.map(([, j]) => j) };
    expectPlan(proved({ ...SMALL, routes, cost: allowed.map(([i, j]) => SMALL.cost[i][j]), entropy: 1 }), expected);
  });

  it("gives a tiny place its own size", () => {
    const { plan } = proved({ ...SMALL, demand: [2, 7, 1e-30, 3], entropy: 0.3 });
    expect(toDense(plan).reduce((load, row) => load + row[2], 0) / 1e-30).toBeCloseTo(1, 3);
  });
});

describe("convergence", () => {
  const shapes = ["200x200", "1500x12", "12x1500", "1x50", "50x1"];
  const cases = ["town", "random", "ranks"].flatMap((kind) => shapes.map((size) => [kind, size]));

  it.each(cases)("holds on %s costs, %s, from large α to small", (kind, size) => {
    for (const entropy of [100, 1, 0.1, 1e-4])
      expect(proved(entropic(kind, size, entropy)).stats.iterations).toBeLessThan(300);
  });

  it.each([1, 0.01])("holds on a route list at α = %d", (entropy) => {
    proved({ ...sparseWorkload("town/same/0/2000x500", 6), congestion: undefined, entropy });
  });

  it("holds for equal masses, where only faint flows tie the prices together", () => {
    const ones = new Float64Array(150).fill(1);
    proved({ ...entropic("town", "150x150", 0.01), supply: ones, demand: ones });
  });

  it.each([Infinity, 1e32, 1e9])("holds where most allowed routes must stay empty, the rest costing %d", (ban) => {
    const random = generator(3);
    const masses = new Array(40).fill(3);
    const cost = table(40, 40, (i, j) => (j >= i ? random() : ban));
    expectPlan(
      proved({ supply: masses, demand: masses, cost, entropy: 0.01 }),
      table(40, 40, (i, j) => (i === j ? 3 : 0)),
    );
  });

  it.each([1e-3, 1e-6])("holds between two bell curves, whose tails are all but empty, at α = %d", (entropy) => {
    const bell = (mean: number, width: number) => {
      const [density] = table(1, 150, (_, k) => Math.exp(-(((k / 150 - mean) / width) ** 2) / 2));
      const total = density.reduce((sum, mass) => sum + mass);
      return density.map((mass) => mass / total);
    };
    const cost = table(150, 150, (i, j) => ((i - j) / 150) ** 2);
    expect(proved({ supply: bell(0.3, 0.03), demand: bell(0.6, 0.08), cost, entropy }).stats.iterations).toBeLessThan(
      300,
    );
  });

  it("holds where a route of 1e32 must be used, and warns", () => {
    const cost = table(2, 2, (i, j) => (i === j ? 1 : 1e32));
    const { objective, warnings } = proved({ supply: [3, 1], demand: [2, 2], cost, entropy: 0.1 });
    expect(objective / 1e32).toBeCloseTo(1, 8);
    expect(warnings[0]).toContain("1e+32");
  });

  it("holds where the optimum is 0", () => {
    expect(proved({ supply: [0, 0], demand: [0], cost: 1, entropy: 1 }).plan.flow).toHaveLength(0);
    expect(proved({ supply: [1], demand: [1], cost: 0, entropy: 1 }).objective).toBe(0);
    const cost = table(2, 2, (i, j) => Number(i !== j));
    expect(proved({ supply: [1, 1], demand: [1, 1], cost, entropy: 1e-3 }).objective).toBeCloseTo(0, 12);
  });

  it.each([0.05, 1e-3, 1e-9])("holds where each of many people has a free place, at α = %d", (entropy) => {
    const random = generator(5);
    const ones = new Float64Array(30).fill(1);
    proved({ supply: ones, demand: ones, cost: table(30, 30, (i, j) => (i === j ? 0 : 0.1 + random())), entropy });
  });

  it("claims no proof that only a scale far above α would allow", () => {
    const cost = [
      [0, 0, 1e32],
      [0.5, 0.25, 0.25],
      [1e32, 0.75, 0],
    ];
    const problem = { supply: [0.02, 1e-12, 2e-10], demand: [0.015, 0.005 + 6.1e-11, 1.4e-10], cost, entropy: 1e-20 };
    expect(verify(problem, solve(problem)).faults).toEqual([]);
  });

  it("holds on random problems, in any units, with empty lines and separate regions", () => {
    const choices = fc.record({
      n: fc.integer({ min: 1, max: 16 }),
      m: fc.integer({ min: 1, max: 16 }),
      seed: fc.nat(),
      regions: fc.integer({ min: 1, max: 3 }),
      openShare: fc.constantFrom(1, 0.4),
      ban: fc.constantFrom(Infinity, 1e32),
      decades: fc.constantFrom(0, 3, 40),
      entropy: fc.constantFrom(10, 0.1, 1e-3, 1e-6),
      costUnit: fc.constantFrom(1, 1e-80, 1e80),
      massUnit: fc.constantFrom(1, 1e-80, 1e80),
    });
    const property = fc.property(
      choices,
      ({ n, m, seed, regions, openShare, ban, decades, entropy, costUnit, massUnit }) => {
        const random = generator(seed);
        const open = table(n, m, (i, j) => i % regions === j % regions && random() < openShare);
        const plan = open.map((row) =>
          row.map((is) => (is && random() < 0.4 ? massUnit * 10 ** (-decades * random()) : 0)),
        );
        proved({
          supply: plan.map((row) => row.reduce((total, flow) => total + flow)),
          demand: plan[0].map((_, j) => plan.reduce((total, row) => total + row[j], 0)),
          cost: open.map((row) => row.map((is) => costUnit * (is ? random() - 0.2 : ban))),
          entropy: entropy * costUnit,
        });
      },
    );
    fc.assert(property, { seed: 1, numRuns: 400 });
  });
});

describe("other outcomes and options", () => {
  const problem = entropic("town", "120x100", 0.05);

  it("names the groups that cannot be placed", () => {
    const blocked = { ...SMALL, cost: table(3, 4, (i, j) => (i === 1 && j % 2 ? Infinity : 1)), entropy: 1 };
    const solution = solve(blocked);
    expect(solution).toMatchObject({ status: "infeasible", groups: Int32Array.of(1), shortfall: 2 });
    expect(verify(blocked, solution).valid).toBe(true);
  });

  it.each([1e-3, 1e-12])("meets a tolerance of %d", (tolerance) => {
    proved(problem, { tolerance });
  });

  it.each([
    [{ maxIterations: 0 }, "iteration-limit"],
    [{ maxIterations: 9 }, "iteration-limit"],
    [{ timeLimit: 0 }, "time-limit"],
  ])("returns a true bound when stopped by %o", (options, status) => {
    const stopped = solve(problem, options) as PlannedSolution;
    const checked = verify(problem, stopped);
    expect(stopped.status).toBe(status);
    expect(stopped.lowerBound).toBeGreaterThan(-Infinity);
    expect(stopped.lowerBound).toBeLessThanOrEqual(checked.lowerBound);
    expect(stopped.objective / checked.objective).toBeCloseTo(1, 10);
    expect(stopped.marginalError).toBeCloseTo(checked.marginalError, 10);
  });

  it("reports each iteration", () => {
    const errors: number[] = [];
    const { stats } = proved(problem, { onProgress: ({ marginalError }) => errors.push(marginalError) });
    expect(errors).toHaveLength(stats.iterations);
    expect(errors.at(-1)).toBeLessThan(1e-4 * errors[0]);
  });

  it("saves iterations with a good warm start, and survives a bad one", () => {
    const cold = proved(problem);
    expect(proved(problem, { warmStart: cold }).stats.iterations).toBeLessThan(2);
    const nearby = proved({ ...problem, entropy: 0.052 }, { warmStart: cold });
    expect(nearby.stats.iterations).toBeLessThan(cold.stats.iterations / 2);
    for (const size of [100, 1e30, 1.7e308]) {
      proved(problem, { warmStart: { ...cold, demandPrices: cold.demandPrices.map((_, j) => size * Math.sin(j)) } });
    }
  });

  it("refuses an entropy at which prices overflow, and has no NaN just below it", () => {
    expect(() => solve({ ...SMALL, entropy: Number.MAX_VALUE })).toThrow(/entropy.*at most 1e300/);
    const solution = solve({ ...SMALL, entropy: 1e300 }) as PlannedSolution;
    const { objective, lowerBound, gap, marginalError, supplyPrices, demandPrices, plan } = solution;
    expect([objective, lowerBound, gap, marginalError, ...supplyPrices, ...demandPrices, ...plan.flow]).not.toContain(
      NaN,
    );
  });
});
