import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { solve } from "hqot";
import { DOMParser } from "linkedom";
import { expect, onTestFinished, test } from "vitest";
import { costOf, town } from "../../examples/scenarios/town.js";

/** Runs an example, and checks that the manual quotes its output as it is. */
function runExample(name) {
  const folder = mkdtempSync(join(tmpdir(), "hqot-scenarios-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const args = ["--import", "tsx", `examples/scenarios/${name}.ts`, folder];
  const output = execFileSync(process.execPath, args, { encoding: "utf8" }).replace(/^Wrote .*\n/gm, "");
  expect(readFileSync("docs/scenarios.md", "utf8")).toContain(output);
  const parse = (file) => new DOMParser().parseFromString(readFileSync(join(folder, file), "utf8"), "image/svg+xml");
  return {
    lines: output
      .trim()
      .split("\n")
      .map((line) => line.match(/\d+(?![\d%])/g).map(Number)),
    plots: Object.fromEntries(readdirSync(folder).map((file) => [file, parse(file)])),
  };
}

const countMarks = (plot, mark) => plot.querySelectorAll(`g[aria-label="${mark}"] > *`).length;

test("the examples price a plan as the solver does", () => {
  const { plan, objective } = solve(town);
  expect(costOf(plan, town)).toBeCloseTo(objective, 6);
});

test("random costs: knowing the scenario lowers the mean and every quantile", () => {
  const {
    lines: [fixed, informed, [value, standardError]],
    plots,
  } = runExample("random-costs");
  informed.forEach((cost, k) => expect(cost).toBeLessThan(fixed[k]));
  expect(Math.abs(fixed[0] - informed[0] - value)).toBeLessThanOrEqual(1);
  expect(value).toBeGreaterThan(3 * standardError);
  // The shocks have mean 1, so the fixed plan costs about what the town's own optimum does.
  expect(fixed[0] / solve(town).objective).toBeCloseTo(1, 1);
  expect(countMarks(plots["random-costs.svg"], "line")).toBe(2);
  expect(countMarks(plots["random-flows.svg"], "dot")).toBe(15);
});

test("Markov congestion: each gain in knowledge lowers the cost", () => {
  const {
    lines: [periods, [fixed], [forecast], [informed]],
    plots,
  } = runExample("markov-congestion");
  expect(periods.reduce((total, count) => total + count)).toBe(120);
  expect(fixed).toBeGreaterThan(forecast);
  expect(forecast).toBeGreaterThan(informed);
  // The other regimes only add congestion to the calm town.
  expect(informed).toBeGreaterThan(solve(town).objective);
  expect(countMarks(plots["markov-congestion.svg"], "line")).toBe(2);
  expect(countMarks(plots["markov-congestion.svg"], "rect")).toBe(120);
});
