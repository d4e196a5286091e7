import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { installedProject, ROOT, run } from "./install.js";

const CONSUMER = `
import { InvalidProblemError, solve } from "hqot";
import { estimate, type Weight } from "hqot/estimate";

const observations = { observed: [[7, 3], [3, 7]], cost: [[1, 5], [5, 1]], congestionFeatures: { base: 1 } };
const { congestionWeights, problem } = estimate(observations);
const base: Weight = congestionWeights.base;
let refused = false;
try {
  // @ts-expect-error The types are real: they know the kinds of counts.
  estimate(observations, { counts: "guessed" });
} catch (error) {
  refused = error instanceof InvalidProblemError;
}
console.log(base.value.toFixed(6), solve({ ...problem, demand: [5, 15] }).status, refused);
`;

const folder = join(installedProject(), "estimate");
const dist = join(installedProject(), "node_modules/hqot/dist");
mkdirSync(folder, { recursive: true });

test("the packed package estimates, with types, and throws the core's class of error", async () => {
  writeFileSync(join(folder, "main.mts"), CONSUMER);
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  await run(process.execPath, [tsc, "--strict", "--target", "es2022", "--module", "nodenext", "main.mts"], folder);
  expect((await run(process.execPath, ["main.mjs"], folder)).trim()).toBe("0.500000 optimal true");
});

test("the packed command estimates", async () => {
  const flows = join(ROOT, "examples/austria/migration.csv");
  expect(await run(process.execPath, [join(dist, "cli.js"), "estimate", flows], folder)).toMatch(/entropic +0.379/);
});

test("the core holds none of the estimator, which holds no second solver", () => {
  const [core, estimator] = ["index.js", "estimate.js"].map((file) => readFileSync(join(dist, file), "utf8"));
  expect([core, estimator].map((code) => code.includes("congestionFeatures"))).toEqual([false, true]);
  expect([core, estimator].map((code) => code.includes("function solve("))).toEqual([true, false]);
});
