import { weightedCongestion } from "hqot";
import { estimate } from "hqot/estimate";
import { expect, test } from "vitest";
import { sum } from "../support/problems.js";
import { town, TRUTH, weightsOf } from "./town.js";

const mean = (values) => sum(values) / values.length;

/** Over many fits: the worst bias of a weight, and the root mean square of error / standard error. */
function calibrate(fits, truth, fit) {
  const results = Array.from({ length: fits }, () => weightsOf(fit()));
  const names = Object.keys(truth);
  const scores = results.flatMap((r) => names.map((name) => (r[name].value - truth[name]) / r[name].standardError));
  return {
    bias: Math.max(...names.map((name) => Math.abs(mean(results.map((r) => r[name].value)) / truth[name] - 1))),
    spread: Math.sqrt(mean(scores.map((score) => score ** 2))),
  };
}

function expectCalibrated({ bias, spread }, mostBias) {
  expect(bias).toBeLessThan(mostBias);
  expect(spread).toBeGreaterThan(0.7);
  expect(spread).toBeLessThan(1.35);
}

test("sampled counts are corrected, and their standard errors are of the right size", () => {
  const { full, truth, flowsOf, sample } = town(60, 12);
  const flows = flowsOf(truth);
  const fit = (counts) => () => estimate({ ...full, observed: sample(flows) }, { counts });
  expectCalibrated(calibrate(30, TRUTH, fit("sampled")), 0.05);
  expect(calibrate(30, TRUTH, fit("exact")).bias).toBeGreaterThan(0.07);
});

test.each([
  ["one congestion", 0.1],
  ["Appendix A's congestion", 0.1],
])("groups of a few people, whose own sizes are noisy, are corrected under %s", (name, mostBias) => {
  const { bare, supply, demand, flowsOf, sample } = town(150, 8);
  const small = { supply: supply.map((x) => x / 20), demand: demand.map((x) => x / 20) };
  const [truth, congestion, congestionFeatures] = name.startsWith("one")
    ? [{ base: 4 }, 4, { base: 1 }]
    : [{ epsilon: 5000 }, weightedCongestion(small, { epsilon: 5000 }), undefined];
  const flows = flowsOf({ ...small, congestion });
  const fit = () => estimate({ ...bare, observed: sample(flows), congestionFeatures }, { counts: "sampled" });
  expectCalibrated(calibrate(20, truth, fit), mostBias);
});

test("the entropic model's standard errors are of the right size", () => {
  const { bare, fee, truth, flowsOf, sample } = town();
  const flows = flowsOf({ cost: truth.cost, entropy: 6 });
  const fit = () =>
    estimate({ ...bare, observed: sample(flows), costFeatures: { fee } }, { model: "entropic", counts: "sampled" });
  expectCalibrated(calibrate(60, { fee: TRUTH.fee, entropy: 6 }, fit), 0.04);
});

test("exact flows get their standard errors from the residuals", () => {
  const { full, truth, flowsOf, random } = town(60, 12);
  const flows = flowsOf(truth);
  const fit = () => estimate({ ...full, observed: flows.map((flow) => flow * (0.98 + 0.04 * random())) });
  expect(fit().noise).toBe("residual");
  expectCalibrated(calibrate(60, TRUTH, fit), 0.01);
});

test("counts that vary more than sampling would get wider errors, and a warning", () => {
  const { full, truth, flowsOf, sample } = town();
  const counts = sample(flowsOf(truth));
  const plain = estimate({ ...full, observed: counts }, { counts: "sampled" });
  const scaled = estimate({ ...full, observed: counts.map((count) => 100 * count) }, { counts: "sampled" });
  expect([plain.noise, plain.warnings, scaled.noise]).toEqual(["poisson", [], "residual"]);
  expect(scaled.warnings).toEqual([expect.stringContaining("times what sampling would give")]);
  // Poisson's would be a tenth.
  expect(scaled.costWeights.fee.standardError / plain.costWeights.fee.standardError).toBeGreaterThan(0.6);
});

test("a seed repeats its fit, and another differs by far less than the standard error", () => {
  const { full, truth, flowsOf, sample } = town();
  const observed = sample(flowsOf(truth));
  const [first, again, other] = [1, 1, 2].map(
    (seed) => estimate({ ...full, observed }, { counts: "sampled", seed }).congestionWeights.base,
  );
  expect(again).toEqual(first);
  expect(other.value).not.toBe(first.value);
  expect(Math.abs(other.value - first.value)).toBeLessThan(0.3 * first.standardError);
});

test("a correction that does not settle says so", () => {
  const { bare, supply, demand, flowsOf, sample } = town(100, 8);
  const small = { supply: supply.map((x) => x / 100), demand: demand.map((x) => x / 100) };
  const flows = flowsOf({ ...small, congestion: 30 });
  const fit = () =>
    estimate({ ...bare, observed: sample(flows), congestionFeatures: { base: 1 } }, { counts: "sampled" });
  expect(Array.from({ length: 6 }, fit).flatMap(({ warnings }) => warnings)).toContainEqual(
    expect.stringContaining("did not settle"),
  );
});

test("small counts that are taken as exact draw a warning, but a rounded plan, large counts and shares do not", () => {
  const { full, truth, flowsOf, sample } = town(60, 12);
  const flows = flowsOf({ ...truth, congestion: truth.congestion.map((a) => 5 * a) });
  const warns = (observed) => /use counts "sampled"/.test(estimate({ ...full, observed }).warnings.join());
  const counts = sample(flows);
  expect(warns(counts)).toBe(true);
  const others = [flows.map(Math.round), counts.map((x) => 100 * x), counts.map((x) => 1.01 * x)];
  expect(others.map(warns)).toEqual([false, false, false]);
});
