import { solve, toDense, verify, weightedCongestion } from "hqot";
import { estimate, measureFit } from "hqot/estimate";
import { describe, expect, test } from "vitest";
import { sum } from "../support/problems.js";
import { town, TRUTH, weightsOf, worstError } from "./town.js";

const { supply, demand, cost, fee, narrow, truth, field, flowsOf, sample, bare, full } = town();
const exact = flowsOf(truth);
const counts = sample(exact);
const inRows = (flat) => Array.from(supply, (_, i) => Array.from(flat.subarray(8 * i, 8 * i + 8)));

describe("exact flows give their weights back", () => {
  test.each([
    [40, 8],
    [6, 30],
    [25, 25],
  ])("%i × %i", (rows, columns) => {
    const made = town(rows, columns, rows);
    const result = estimate({ ...made.full, observed: made.flowsOf(made.truth) });
    expect(worstError(result, TRUTH)).toBeLessThan(1e-7);
    expect(result.fit.srmse).toBeLessThan(1e-7);
    expect(result.costWeights.fee.standardError).toBeLessThan(1e-6);
    expect(result.warnings).toEqual([]);
  });

  test("with no features, Appendix A's ε", () => {
    const congestion = weightedCongestion({ supply, demand }, { epsilon: 50_000 });
    const result = estimate({ ...bare, observed: flowsOf({ congestion }) });
    expect(worstError(result, { epsilon: 50_000 })).toBeLessThan(1e-7);
    congestion.forEach((a, k) => expect(result.problem.congestion[k] / a).toBeCloseTo(1, 6));
  });

  test.each([0.5, 20])("entropy %f, and a cost weight", (entropy) => {
    const observed = flowsOf({ cost: truth.cost, entropy });
    const result = estimate({ ...bare, observed, costFeatures: { fee } }, { model: "entropic" });
    expect(worstError(result, { fee: TRUTH.fee, entropy })).toBeLessThan(1e-7);
    expect(result.congestionWeights).toEqual({});
    expect(verify(result.problem, solve(result.problem)).optimal).toBe(true);
    expect(result.problem.entropy).toBe(result.entropy.value);
  });

  test("features of either sign, on scales far apart", () => {
    const [tiny, huge] = [narrow.map((z) => 1e-8 * (z - 0.9)), fee.map((x) => -1e9 * x)];
    const features = { costFeatures: { huge }, congestionFeatures: { tiny, minus: -1e-3 } };
    const result = estimate({ ...bare, observed: counts, ...features });
    const plain = weightsOf(estimate({ ...full, observed: counts }));
    const minus = -1e3 * (plain.base.value + 0.9 * plain.narrow.value);
    expect(worstError(result, { huge: -1e-9 * plain.fee.value, tiny: 1e8 * plain.narrow.value, minus })).toBeLessThan(
      1e-6,
    );
  });

  test("some routes have no congestion at all", () => {
    const patch = field((i, j) => ((i + 2 * j) % 5 ? 1 : 0));
    const observed = flowsOf({ congestion: patch.map((z) => 0.3 * z) });
    expect(worstError(estimate({ ...bare, observed, congestionFeatures: { patch } }), { patch: 0.3 })).toBeLessThan(
      1e-6,
    );
  });
});

describe("inexact flows", () => {
  const moments = (flows) => [
    sum(fee.map((x, k) => x * flows[k])),
    sum(flows.map((flow) => flow * flow)),
    sum(narrow.map((z, k) => z * flows[k] ** 2)),
  ];

  test.each([
    ["counts", counts],
    ["counts with strays on every route", counts.map((count, k) => count + (k % 3))],
    ["the flows of another model", flowsOf({ cost: truth.cost, entropy: 8 })],
  ])("the fit matches the moments of %s, in a few steps", (_, observed) => {
    const { plan, stats } = estimate({ ...full, observed });
    const fitted = moments(toDense(plan).flat());
    moments(observed).forEach((moment, k) => expect(fitted[k] / moment).toBeCloseTo(1, 7));
    expect(stats.steps).toBeLessThanOrEqual(8);
  });

  test("the entropic fit matches the mean cost", () => {
    const { plan } = estimate({ ...bare, observed: counts }, { model: "entropic" });
    const costOf = (flows) => sum(cost.map((c, k) => c * flows[k]));
    expect(costOf(toDense(plan).flat()) / costOf(counts)).toBeCloseTo(1, 8);
  });

  test("ties between uncongested routes, where the loss has kinks, do not stop the fit short", () => {
    const made = town(60, 10, 2);
    const ranks = made.field(() => Math.floor(8 * made.random()));
    const patch = made.field(() => (made.random() < 0.7 ? made.random() : 0));
    const flows = made.flowsOf({ cost: ranks.map((c, k) => c + 3 * made.fee[k]), congestion: patch.map((z) => z / 2) });
    for (let draw = 0; draw < 3; draw++) {
      const observed = made.sample(flows);
      const { problem, plan } = estimate({ ...made.full, cost: ranks, observed, congestionFeatures: { patch } });
      const congestionOf = (flat) => sum(problem.congestion.map((a, k) => a * flat[k] ** 2));
      expect(congestionOf(toDense(plan).flat()) / congestionOf(observed)).toBeCloseTo(1, 4);
    }
  });
});

describe("every form of the input gives the same fit", () => {
  const allowed = Array.from(cost.keys()).filter((k) => counts[k] > 0 || k % 3);
  const masked = (values, filler) => values.map((value, k) => (allowed.includes(k) ? value : filler));
  const dense = estimate({
    ...full,
    observed: counts,
    cost: masked(cost, Infinity),
    costFeatures: { fee: masked(fee, NaN) },
  });
  const values = Object.fromEntries(Object.entries(weightsOf(dense)).map(([name, { value }]) => [name, value]));
  const listed = allowed.toReversed();
  const pick = (flat) => listed.map((k) => flat[k]);
  const routes = { from: listed.map((k) => Math.floor(k / 8)), to: listed.map((k) => k % 8) };
  const asList = {
    routes,
    cost: pick(cost),
    costFeatures: { fee: pick(fee) },
    congestionFeatures: { base: 1, narrow: pick(narrow) },
  };
  const plan = { rows: 40, columns: 8, ...routes, flow: pick(counts) };
  const asMatrix = { ...full, rows: undefined, columns: undefined, cost: masked(cost, Infinity) };

  test.each([
    ["rows", { ...asMatrix, observed: inRows(counts) }],
    ["a plan in any order", { ...asMatrix, observed: plan }],
    ["listed routes", { ...asList, observed: pick(counts) }],
    ["listed routes and a plan", { ...asList, observed: plan }],
    ["listed routes, and a group and a place with none", { ...asList, observed: pick(counts), rows: 41, columns: 9 }],
  ])("%s", (_, observations) => {
    const result = estimate(observations);
    expect(worstError(result, values)).toBeLessThan(1e-6);
    expect(result.fit.srmse).toBeCloseTo(dense.fit.srmse, 6);
    expect(solve(result.problem).objective / solve(dense.problem).objective).toBeCloseTo(1, 6);
  });
});

test("the problem reproduces the plan, and takes new sizes", () => {
  const { problem, plan } = estimate({ ...full, observed: exact });
  const again = toDense(solve(problem).plan).flat();
  toDense(plan)
    .flat()
    .forEach((flow, k) => expect(again[k]).toBeCloseTo(flow, 4));
  const next = demand.toReversed();
  const expected = solve({ supply, demand: next, ...truth }).objective;
  expect(solve({ ...problem, demand: next }).objective / expected).toBeCloseTo(1, 7);
});

test("a place that nobody used is congested all the same, should it fill", () => {
  const { problem } = estimate({ ...bare, observed: counts.map((count, k) => (k % 8 ? count : 0)) });
  expect(problem.demand[0]).toBe(0);
  expect(Math.min(...problem.congestion)).toBeGreaterThan(0);
});

test("the measures of fit are over the allowed routes", () => {
  const observations = {
    observed: [
      [4, 0, 2],
      [0, 3, 1],
    ],
    cost: [
      [1, Infinity, 1],
      [1, 1, 1],
    ],
  };
  const plan = { rows: 2, columns: 3, from: [0, 0, 1, 1], to: [0, 2, 0, 1], flow: [3, 3, 1, 3] };
  const { srmse, commonPart, rSquared } = measureFit(observations, plan);
  expect(srmse).toBeCloseTo(Math.sqrt(4 / 5) / 2, 12);
  expect([commonPart, rSquared]).toEqual([0.8, 0.6]);
  const result = estimate({ ...full, observed: counts });
  expect(measureFit({ ...full, observed: counts }, result.plan)).toEqual(result.fit);
  expect(() => measureFit(observations, { ...plan, rows: 3 })).toThrow("plan has 3 rows and 3 columns; use 2 and 3");
});

test("progress comes after each solve, and an error from it ends the fit", () => {
  const seen = [];
  const { stats } = estimate({ ...full, observed: counts }, { counts: "sampled", onProgress: (p) => seen.push(p) });
  expect(new Set(seen.map(({ solves }) => solves).filter(Boolean)).size).toBe(stats.solves);
  expect([seen[0].stage, seen.at(-1).stage]).toEqual(["fit", "bias"]);
  const onProgress = () => {
    throw new Error("enough");
  };
  expect(() => estimate({ ...full, observed: counts }, { onProgress })).toThrow("enough");
});
