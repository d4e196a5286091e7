import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { installedProject, ROOT } from "../package/install.js";
import { EXAMPLE, EXAMPLE_OBJECTIVE } from "../parallel/fixtures.js";
import { launchChromium } from "./chromium.js";
import { serveFolder } from "./server.js";

const MAIN = `
import { solve, solveAsync, solveMany } from "hqot";
import { parseProblem } from "hqot/io";

const { problem } = parseProblem('${JSON.stringify(EXAMPLE)}');
Promise.all([solve(problem), solveAsync(problem), solveMany([problem]).next().then(({ value }) => value)])
  .then((solutions) => solutions.map(({ objective }) => Math.round(objective)).join(), String)
  .then((text) => (document.querySelector("output").textContent = text));
`;

const app = join(installedProject(), "vite-app");
let browser;

beforeAll(async () => {
  mkdirSync(app, { recursive: true });
  writeFileSync(
    join(app, "index.html"),
    `<!doctype html><output></output><script type="module" src="/main.js"></script>`,
  );
  writeFileSync(join(app, "main.js"), MAIN);
  browser = await launchChromium();
});
afterAll(() => browser.close());

/** Vite's own command, with no configuration file. */
function startVite(...args) {
  const env = { ...process.env, NODE_ENV: undefined };
  const child = spawn(process.execPath, [join(ROOT, "node_modules/vite/bin/vite.js"), ...args], { cwd: app, env });
  const vite = { output: "", warnings: "", closed: once(child, "close") };
  child.stdout.on("data", (text) => (vite.output += stripVTControlCharacters(`${text}`)));
  child.stderr.on("data", (text) => (vite.warnings += text));
  onTestFinished(() => void child.kill());
  return vite;
}

async function expectPageSolves(url) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.goto(url);
  expect(await page.locator("output:not(:empty)").textContent()).toBe(Array(3).fill(EXAMPLE_OBJECTIVE).join());
}

test("the packed package solves under Vite's dev server, with no warning", async () => {
  const vite = startVite("--host", "127.0.0.1", "--port", "0");
  const address = /http:\/\/127\.0\.0\.1:\d+\//;
  await expect.poll(() => vite.output, { timeout: 60_000 }).toMatch(address);
  await expectPageSolves(address.exec(vite.output)[0]);
  expect(vite.warnings).toBe("");
});

test.each([
  ["by default", []],
  ["with relative paths and an older target", ["--base", "./", "--target", "es2020"]],
])("the packed package solves in Vite's build %s, with no warning", async (_, flags) => {
  const vite = startVite("build", ...flags);
  expect([(await vite.closed)[0], vite.warnings]).toEqual([0, ""]);
  const server = await serveFolder(join(app, "dist"));
  onTestFinished(() => server.close());
  await expectPageSolves(server.url);
});
