import { InvalidProblemError, verify } from "hqot";
import { describe, expect, it } from "vitest";

// Every solution here is worked out on paper, so these tests do not rest on the solver.

function answer(dense, supplyPrices, demandPrices, objective, rest = {}) {
  const routes = dense.flatMap((row, i) => row.map((x, j) => [i, j, x])).filter(([, , x]) => x);
  return {
    status: "optimal",
    objective,
    lowerBound: objective,
    gap: 0,
    marginalError: 0,
    plan: {
      rows: dense.length,
      columns: dense[0].length,
      from: Int32Array.from(routes, ([i]) => i),
      to: Int32Array.from(routes, ([, j]) => j),
      flow: Float64Array.from(routes, ([, , x]) => x),
    },
    supplyPrices: Float64Array.from(supplyPrices),
    demandPrices: Float64Array.from(demandPrices),
    unserved: new Float64Array(dense.length),
    spare: new Float64Array(dense[0].length),
    warnings: [],
    ...rest,
  };
}

/** The rows of a matrix with two columns. */
const pairs = (...entries) => entries.filter((_, k) => k % 2 === 0).map((x, i) => [x, entries[2 * i + 1]]);

const example = { supply: [20, 20], demand: [12, 28], cost: pairs(24, 48, 16, 24), congestion: 2 };
const optimum = (rest = {}) => answer(pairs(7, 13, 5, 15), [100, 84], [-48, 0], 2168, rest);
const faultsOf = (problem, solution, options?) => verify(problem, solution, options).faults.join(" ");

describe("true solutions", () => {
  it("recomputes every number", () => {
    expect(verify(example, optimum())).toEqual({
      valid: true,
      optimal: true,
      objective: 2168,
      lowerBound: 2168,
      gap: 0,
      marginalError: 0,
      faults: [],
      notes: [],
    });
  });

  const one = { supply: [4], demand: [4] };
  const quarterCircle = (6371.0088 * Math.PI) / 2;
  const spread = Math.log(2) + 1;
  it.each([
    ["flat typed costs", { ...example, cost: Int32Array.of(24, 48, 16, 24) }, optimum()],
    [
      "listed routes",
      { ...example, routes: { from: [1, 0, 1, 0], to: [1, 0, 0, 1] }, cost: [24, 24, 16, 48] },
      optimum(),
    ],
    ["demand off by rounding", { ...example, demand: [12 * (1 + 1e-7), 28 * (1 + 1e-7)] }, optimum()],
    [
      "fixed costs on forbidden routes",
      { supply: [1], demand: [1, 0], cost: [[2, Infinity]], fixedCost: 5 },
      answer([[1, 0]], [2], [0, 0], 12),
    ],
    [
      "fixed costs on listed routes",
      { supply: [1], demand: [1, 0], routes: { from: [0], to: [0] }, cost: 2, fixedCost: 5 },
      answer([[1, 0]], [2], [0, 0], 7),
    ],
    [
      "a capacity",
      { supply: [2, 2], demand: [2, 2], cost: pairs(0, 1, 1, 0), capacity: 1.5 },
      answer(pairs(1.5, 0.5, 0.5, 1.5), [1, 1], [0, 0], 1),
    ],
    [
      "a floored capacity",
      { supply: [2, 2], demand: [2, 2], cost: pairs(0, 1, 1, 0), capacity: 1.5, integer: true },
      answer(pairs(1, 1, 1, 1), [1, 1], [0, 0], 2),
    ],
    [
      "whole numbers",
      { supply: [1, 1], demand: [1, 1], cost: 0, congestion: 1, integer: true },
      answer(pairs(1, 0, 0, 1), [1, 1], [0, 0], 2),
    ],
    [
      "crowding",
      { supply: [4], demand: [9, 9], cost: 0, crowding: [1, 3], balance: "demand-at-most" },
      answer([[3, 1]], [6], [-6, -6], 12, { spare: [6, 8] }),
    ],
    [
      "too few places",
      { supply: [4, 4], demand: [5], cost: [[1], [2]], balance: "supply-at-most" },
      answer([[4], [1]], [-1, 0], [2], 6, { unserved: [0, 3] }),
    ],
    [
      "a price on the unserved",
      { ...one, cost: 0, congestion: 1, unservedCost: 2, balance: "demand-at-most" },
      answer([[1]], [2], [0], 7, { unserved: [3], spare: [3] }),
    ],
    [
      "entropy",
      { supply: [4], demand: [2, 2], cost: 0, entropy: 1 },
      answer([[2, 2]], [spread], [0, 0], 4 * Math.log(2)),
    ],
    [
      "points",
      {
        ...one,
        points: { supply: [[0, 0]], demand: [3, 4] },
        congestion: { perGroup: 1, perPlace: [2], perDistance: 0.2 },
      },
      answer([[4]], [37], [0], 84),
    ],
    [
      "squared distance",
      { ...one, points: { supply: [1], demand: [4], metric: "squared-euclidean" } },
      answer([[4]], [9], [0], 36),
    ],
    [
      "great circles",
      { ...one, points: { supply: [[0, 30]], demand: [[90, 0]], metric: "great-circle" } },
      answer([[4]], [quarterCircle], [0], 4 * quarterCircle),
    ],
    [
      "an optimum of 0",
      { supply: [1, 1], demand: [1, 1], cost: pairs(0, 1, 1, 0) },
      answer(pairs(1, 0, 0, 1), [-1e-15, 0], [0, 0], 0),
    ],
    ["nobody at all", { supply: [0], demand: [0], cost: 1 }, answer([[0]], [0], [0], 0)],
  ])("proves %s optimal", (_, problem, solution) => {
    expect(verify(problem, solution)).toMatchObject({ optimal: true, faults: [] });
  });

  it("accepts a stopped solve's feasible plan without calling it optimal", () => {
    const stopped = answer(pairs(12, 8, 0, 20), [0, 0], [0, 0], 2368, { status: "time-limit", lowerBound: 0 });
    expect(verify(example, stopped)).toMatchObject({
      valid: true,
      optimal: false,
      gap: 1,
      notes: [expect.stringContaining("time-limit")],
    });
  });

  it("says that prices do not prove a plan with opening costs", () => {
    const problem = { supply: [4], demand: [1, 3], cost: 0, congestion: 1, openingCost: 5 };
    const solution = answer([[1, 3]], [6], [-4, 0], 20);
    expect(verify(problem, solution)).toMatchObject({
      valid: true,
      optimal: false,
      objective: 20,
      lowerBound: 16,
      notes: [expect.stringContaining("not proved")],
    });
    expect(faultsOf(problem, { ...solution, lowerBound: 21 })).toContain("lowerBound");
    expect(faultsOf(problem, { ...solution, lowerBound: 18 })).toContain("called optimal");
  });
});

describe("false solutions", () => {
  const withPlan = (change) => optimum({ plan: { ...optimum().plan, ...change } });
  it.each([
    ["a wrong objective", optimum({ objective: 2100 }), "objective is reported"],
    ["a NaN objective", optimum({ objective: NaN }), "objective is reported"],
    ["an unproved bound", optimum({ lowerBound: 2200 }), "lowerBound is reported"],
    ["a NaN bound", optimum({ lowerBound: NaN }), "lowerBound is reported"],
    ["a wrong marginal error", optimum({ marginalError: 0.1 }), "marginalError is reported"],
    ["NaN prices", optimum({ supplyPrices: [NaN, 84] }), "supplyPrices"],
    ["infinite prices", optimum({ demandPrices: [-Infinity, 0] }), "demandPrices"],
    ["missing prices", optimum({ demandPrices: undefined }), "demandPrices"],
    ["prices that overflow", optimum({ supplyPrices: [1e308, 1e308], demandPrices: [1e308, 0] }), "called optimal"],
    ["poor prices", optimum({ supplyPrices: [101, 84] }), "called optimal"],
    ["people said to be unserved", optimum({ unserved: [1, 0] }), "unserved[0]"],
    ["seats said to be spare", optimum({ spare: [1, 0] }), "spare[0]"],
    ["an unknown status", optimum({ status: "fine" }), "status"],
    ["another shape", withPlan({ rows: 3 }), "3 × 2"],
    ["no plan", optimum({ plan: undefined }), "The plan is"],
    ["a short array", withPlan({ to: [0, 1, 0] }), "one length"],
    ["a repeated route", withPlan({ to: [0, 0, 0, 1] }), "repeated"],
    ["a route out of range", withPlan({ to: [0, 1, 0, 2] }), "out of range"],
    ["a fractional index", withPlan({ to: [0, 0.5, 0, 1] }), "out of range"],
    ["a negative flow", withPlan({ flow: [-1, 21, 13, 7] }), "positive"],
    ["a NaN flow", withPlan({ flow: [NaN, 13, 5, 15] }), "positive"],
    ["missed marginals", withPlan({ flow: [7, 13, 5, 14] }), "marginals"],
    ["no solution", null, "status"],
  ])("finds %s", (_, solution, fault) => {
    expect(verify(example, solution)).toMatchObject({ valid: false, optimal: false });
    expect(faultsOf(example, solution)).toContain(fault);
  });

  it.each([
    [{ cost: pairs(24, Infinity, 16, 24) }, "(0, 1) is forbidden"],
    [{ routes: { from: [0, 0, 1], to: [0, 1, 1] }, cost: [24, 48, 24] }, "(1, 0) is forbidden"],
    [{ capacity: 14 }, "above its capacity"],
  ])("finds a flow that the problem does not allow: %j", (change, fault) => {
    expect(faultsOf({ ...example, ...change }, optimum())).toContain(fault);
  });

  it("finds fractions in a whole-number plan", () => {
    expect(faultsOf({ ...example, integer: true }, withPlan({ flow: [7.5, 12.5, 4.5, 15.5] }))).toContain(
      "whole number",
    );
  });

  it.each(["euclidean", "squared-euclidean", "great-circle"])(
    "finds the unused pair that is cheaper, by %s distance",
    (metric) => {
      const problem = {
        supply: [1, 1],
        demand: [1, 1],
        points: { supply: pairs(0, 0, 0, 1), demand: pairs(0, 0, 0, 1), metric },
      };
      const cost = verify(problem, answer(pairs(0, 1, 1, 0), [0, 0], [0, 0], 0)).objective;
      const crossed = answer(pairs(0, 1, 1, 0), [cost / 2, cost / 2], [0, 0], cost);
      expect(verify(problem, crossed)).toMatchObject({ valid: false, lowerBound: 0 });
    },
  );

  it.each([1e17, 1e32, 1e150, 1e305])("is not fooled by prices of %d that cancel", (huge) => {
    const problem = { supply: [1, 1], demand: [1, 1], cost: pairs(1, 2, 2, 1) };
    expect(verify(problem, answer(pairs(0, 1, 1, 0), [huge, huge], [-huge, -huge], 4)).valid).toBe(false);
    expect(verify(problem, answer(pairs(0, 1, 1, 0), [huge, 2], [0, 0], 4)).valid).toBe(false);
  });

  it("is not fooled by huge prices on masses that balance only up to rounding", () => {
    const supply = [1, 1, 2 ** -60];
    const problem = { supply, demand: [1, 1], cost: pairs(1, 2, 2, 1, 0, 0) };
    const shift = 2 ** 62;
    const report = verify(problem, answer(pairs(0, 1, 1, 0, 0, 0), [shift, shift, shift], [-shift, -shift], 4));
    expect(report).toMatchObject({ objective: 4, lowerBound: 4, valid: false });
  });

  it("is not fooled by a prohibitive price earned back on a group that is over-served", () => {
    const problem = { supply: [1, 1], demand: [1, 1], cost: pairs(1, 2, 2, 1), unservedCost: 2 ** 41 };
    const report = verify(problem, answer(pairs(0, 1 + 2 ** -40, 1, 0), [1, 1], [0, 0], 2));
    expect(report).toMatchObject({ objective: expect.closeTo(2, 9), lowerBound: 2, valid: false });
  });

  it("takes a tolerance", () => {
    const rough = optimum({ supplyPrices: [100.01, 84], lowerBound: 2167.99 });
    expect(verify(example, rough).optimal).toBe(false);
    expect(verify(example, rough, { tolerance: 1e-5 }).optimal).toBe(true);
  });
});

describe("infeasible results", () => {
  const narrow = { supply: [3, 1], demand: [2, 2], cost: pairs(1, Infinity, 1, 1) };
  const claim = (rest = {}) => ({
    status: "infeasible",
    reason: "groups-unplaced",
    groups: [0],
    places: [0],
    shortfall: 1,
    ...rest,
  });

  it("accepts a set that is short", () => {
    expect(verify(narrow, claim())).toMatchObject({ valid: true, optimal: false, faults: [] });
    expect(verify({ ...narrow, cost: 1, capacity: 1 }, claim({ places: [] })).valid).toBe(true);
    const unfilled = claim({ reason: "places-unfilled", groups: [1], places: [1] });
    expect(verify({ ...narrow, balance: "supply-at-most" }, unfilled).valid).toBe(true);
  });

  it.each([
    [{ cost: 1 }, {}, "not short"],
    [{}, { groups: [1, 1, 1, 1, 1] }, "not short"],
    [{}, { groups: [] }, "not short"],
    [{}, { groups: [2] }, "out of range"],
    [{}, { places: [] }, "Place 0 is open"],
    [{}, { shortfall: 2 }, "short by 1"],
    [{}, { shortfall: NaN }, "short by 1"],
    [{ unservedCost: 5 }, {}, "stay unserved"],
    [{ balance: "demand-at-most" }, { reason: "places-unfilled", groups: [1], places: [1] }, "part empty"],
  ])("rejects %j with %j", (change, wrong, fault) => {
    expect(faultsOf({ ...narrow, ...change }, claim(wrong))).toContain(fault);
  });
});

it.each([
  [{ cost: pairs(24, NaN, 16, 24) }, "cost[0][1] is NaN"],
  [{ congestion: [2, 2, -1, 2] }, "congestion[2] is -1"],
  [{ cost: [[24, 48], [16]] }, "cost[1] has 1 entries"],
  [{ congestoin: 1 }, "congestoin"],
  [{ demand: [12, 29] }, "balance"],
  [{ routes: { from: [0, 1, 0], to: [0, 1, 0] }, cost: 1 }, "repeated"],
])("refuses the problem with %j", (change, message) => {
  expect(() => verify({ ...example, ...change }, optimum())).toThrow(InvalidProblemError);
  expect(() => verify({ ...example, ...change }, optimum())).toThrow(message);
});
