import { InvalidProblemError, solve } from "hqot";
import { describe, expect, it } from "vitest";
import { workload } from "../../bench/workloads.js";
import { expectNear, optimumOf } from "../support/checks.js";

const example = { supply: [20, 20], demand: [12, 28], cost: [24, 48, 16, 24], congestion: 2 };
const onPoints = (change) => ({ cost: undefined, points: { supply: [0, 0, 1, 1], demand: [2, 2, 3, 3], ...change } });

function expectRefusal(attempt, words): void {
  expect(attempt).toThrow(InvalidProblemError);
  for (const word of words) expect(attempt).toThrow(word);
  expectNear(optimumOf(example), 2168);
}

describe("bad input is refused by name, and the next solve works", () => {
  it.each([
    [{ supply: [20, NaN] }, "supply[1]", "NaN"],
    [{ supply: [Infinity, 20] }, "supply[0]", "Infinity"],
    [{ demand: [-12, 52] }, "demand[0]", "-12"],
    [{ supply: ["20", 20] }, "supply[0]"],
    [{ supply: [40, null] }, "supply[1]"],
    [{ supply: undefined }, "supply"],
    [{ supply: 40 }, "supply"],
    [{ supply: BigInt64Array.of(20n, 20n) }, "supply"],
    [{ supply: [], demand: [], cost: [] }, "supply"],
    [{ demand: [12, 29] }, "balance"],
    [{ cost: undefined }, "cost"],
    [{ cost: "1" }, "cost"],
    [{ cost: [24, 48, 16] }, "cost", "3"],
    [{ cost: [[24, 48], [16]] }, "cost[1]"],
    [{ cost: [[24, 48], null] }, "cost[1]"],
    [{ cost: [24, 48, NaN, 24] }, "cost", "NaN"],
    [{ cost: [24, 48, "16", 24] }, "cost"],
    [{ cost: [24, 48, null, 24] }, "cost"],
    [{ cost: Float64Array.of(24, 48, 16, -Infinity) }, "cost", "-Infinity"],
    [{ supply: [0, 40], cost: Float64Array.of(NaN, 48, 16, 24) }, "cost", "NaN"],
    [{ congestion: -1 }, "congestion", "-1"],
    [{ congestion: Float64Array.of(2, 2, 2, NaN) }, "congestion", "NaN"],
    [{ congestion: [2, Infinity, 2, 2] }, "congestion", "Infinity"],
    [{ congestion: { perGroup: 1 } }, "congestion"],
    [{ capacity: [9, -1, 9, 9] }, "capacity", "-1"],
    [{ capacity: NaN }, "capacity", "NaN"],
    [{ fixedCost: [0, 0, NaN, 0] }, "fixedCost", "NaN"],
    [{ openingCost: -1 }, "openingCost", "-1"],
    [{ crowding: [1, -1] }, "crowding[1]"],
    [{ crowding: [1, 1, 1] }, "crowding"],
    [{ unservedCost: NaN }, "unservedCost"],
    [{ entropy: 0, congestion: undefined }, "entropy"],
    [{ entropy: 1, congestion: undefined, integer: true }, "entropy", "integer"],
    [{ balance: "loose" }, "balance", "loose"],
    [{ integer: "yes" }, "integer"],
    [{ integer: true, supply: [20.5, 19.5] }, "supply[0]", "20.5"],
    [{ integer: true, supply: [2 ** 53, 2], demand: [2, 2 ** 53] }, "supply"],
    [{ costs: 1 }, "costs"],
    [{ routes: { from: [0, 0, 1, 0], to: [0, 1, 1, 0] } }, "routes"],
    [{ routes: { from: [0, 0, 1, 2], to: [0, 1, 1, 0] } }, "routes.from[3]"],
    [{ routes: { from: [0, 0, 1, 1], to: [0, 1, 1, 0.5] } }, "routes.to[3]"],
    [{ routes: { from: [0, 0, 1, 1], to: [0, 1, 1] } }, "routes"],
    [{ routes: { from: [0, 0, 1], to: [0, 1, 1] } }, "cost"],
    [{ ...onPoints({}), cost: 1 }, "points", "cost"],
    [onPoints({ metric: "chebyshev" }), "metric", "chebyshev"],
    [onPoints({ demand: [2, 3] }), "points"],
    [onPoints({ supply: [0, NaN, 1, 1] }), "points.supply", "NaN"],
    [onPoints({ supply: [91, 0, 1, 1], metric: "great-circle" }), "points.supply", "91"],
    [{ ...onPoints({}), congestion: { perRoute: 1 } }, "perRoute"],
    [{ ...onPoints({}), congestion: { perPlace: [1, -1] } }, "perPlace[1]"],
  ])("%o", (change, ...words) => expectRefusal(() => solve({ ...example, ...change }), words));

  it.each([null, undefined, 7, "problem"])("the problem %o", (problem) => expectRefusal(() => solve(problem), []));

  it.each([
    [{ tolerance: -1 }, "tolerance"],
    [{ tolerance: NaN }, "tolerance"],
    [{ timeLimit: -1 }, "timeLimit"],
    [{ maxIterations: "9" }, "maxIterations"],
    [{ method: "simplex" }, "method"],
    [{ onProgress: true }, "onProgress"],
    [{ warmStart: {} }, "warmStart"],
    [{ timelimit: 1 }, "timelimit"],
  ])("the options %o", (options, word) => expectRefusal(() => solve(example, options), [word]));

  it("a warm start of another shape", () => {
    const warmStart = solve({ supply: [1], demand: [1], cost: 1 });
    expectRefusal(() => solve(example, { warmStart }), ["warmStart"]);
  });

  it("a problem past the size limit, before it takes the memory", () => {
    const masses = new Float64Array(50_000).fill(1);
    const cost = new Array(masses.length).fill(masses);
    const before = process.memoryUsage().rss;
    expectRefusal(() => solve({ supply: masses, demand: masses, cost }), ["routes"]);
    expect(process.memoryUsage().rss - before).toBeLessThan(100e6);
  });
});

it("rescales demand that is off by rounding, and says so", () => {
  expect(solve(example).warnings).toEqual([]);
  expect(solve({ ...example, demand: [12, 28.00001] }).warnings.join(" ")).toContain("demand");
});

it.each([{}, { integer: true }, { balance: "demand-at-most", crowding: Float64Array.of(1, 0, 2, 1) }])(
  "leaves its input unchanged, and returns plain data that later solves do not touch: %o",
  (fields) => {
    const problem = { ...workload("town/varied/0.1/9x4"), ...fields };
    const warmStart = solve(problem);
    const original = structuredClone({ problem, warmStart });
    const solution = solve(problem, { warmStart });
    const copy = structuredClone(solution);
    solve(workload("random/varied/1/200x200"));
    expect({ problem, warmStart }).toEqual(original);
    expect(solution).toEqual(copy);
    expect(solution.plan.flow.buffer.byteLength).toBeLessThan(4096);
  },
);
