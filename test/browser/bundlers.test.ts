import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import webpack from "webpack";
import { installedProject } from "../package/install.js";
import { EXAMPLE, EXAMPLE_OBJECTIVE } from "../parallel/fixtures.js";
import { launchChromium } from "./chromium.js";
import { serveFolder } from "./server.js";

const MAIN = `
import { solve, solveAsync, solveMany } from "hqot";

const problem = ${JSON.stringify(EXAMPLE)};
const calls = [solve, solveAsync, (problem) => solveMany([problem]).next().then(({ value }) => value)];
Promise.all(calls.map((call) => Promise.resolve(problem).then(call).then(({ objective }) => Math.round(objective), String)))
  .then((outcomes) => (document.querySelector("output").textContent = outcomes.join()));
`;

const app = join(installedProject(), "bundled-app");
const entry = join(app, "main.js");
let browser;

beforeAll(async () => {
  mkdirSync(app, { recursive: true });
  writeFileSync(entry, MAIN);
  browser = await launchChromium();
});
afterAll(() => browser.close());

/** Neither the page nor its server declares a charset. */
async function expectSolvesWithoutCharset(bundle) {
  const files = { "/index.html": `<!doctype html><output></output><script src="${bundle}"></script>` };
  const server = await serveFolder(app, { files, headers: { "Content-Type": "text/html" } });
  const page = await browser.newPage();
  onTestFinished(() => page.close().then(() => server.close()));
  await page.goto(server.url);
  expect(await page.evaluate(() => document.characterSet)).toBe("windows-1252");
  expect(await page.locator("output:not(:empty)").textContent()).toBe(Array(3).fill(EXAMPLE_OBJECTIVE).join());
}

test("webpack's production build solves, with no warning", async () => {
  const output = { path: app, filename: "webpack.js" };
  // The hint about size counts bytes before compression.
  const stats = await promisify(webpack)({ mode: "production", entry, output, performance: false });
  expect([...stats.compilation.errors, ...stats.compilation.warnings]).toEqual([]);
  await expectSolvesWithoutCharset(output.filename);
});

test.each([
  ["keep-names", { keepNames: true }],
  ["old-target", { target: "es2017", supported: { "dynamic-import": true } }],
  ["utf8", { charset: "utf8" }],
])("esbuild's minified build solves: %s", async (name, options) => {
  await build({ entryPoints: [entry], outfile: join(app, `${name}.js`), bundle: true, minify: true, ...options });
  await expectSolvesWithoutCharset(`${name}.js`);
});
