import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { estimate } from "hqot/estimate";
import { DOMParser } from "linkedom";
import { expect, onTestFinished, test } from "vitest";
import { fitLevel, MODELS, readMigration, RULES } from "../../examples/austria/models.js";

const austria = readMigration();

test("the entropic fit has the coefficient and the SRMSE in spint's tests", () => {
  const { entropy, fit } = estimate(austria, { model: "entropic" });
  expect(1 / entropy.value).toBeCloseTo(0.00791533, 8);
  expect(fit.srmse).toBeCloseTo(0.37925654532618808, 6);
});

test("bisection under each model's own rule agrees with estimate", () => {
  const { entropy } = estimate(austria, { model: "entropic" });
  expect(fitLevel(austria, MODELS[0], RULES.distance) / entropy.value).toBeCloseTo(1, 5);
  const { base } = estimate({ ...austria, congestionFeatures: { base: 1 } }).congestionWeights;
  expect(fitLevel(austria, MODELS[2], RULES.concentration) / base.value).toBeCloseTo(1, 5);
});

test("the example's page quotes its output, and its plot has every route of every model", () => {
  const folder = mkdtempSync(join(tmpdir(), "hqot-austria-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const args = ["--import", "tsx", "examples/austria/compare.ts", folder];
  const output = execFileSync(process.execPath, args, { encoding: "utf8" }).replace(/^Wrote .*\n/m, "");
  expect(readFileSync("examples/austria/README.md", "utf8")).toContain(output);
  const plot = new DOMParser().parseFromString(readFileSync(join(folder, "fitted-flows.svg"), "utf8"), "image/svg+xml");
  expect(plot.querySelectorAll("circle").length).toBe(MODELS.length * 3 * 72);
});
