import { spawn } from "node:child_process";
import { once } from "node:events";
import { join, resolve } from "node:path";
import { solve, type SolveOptions, verify } from "hqot";
import { parseSolution, stringifyProblem } from "hqot/io";
import { expect, test } from "vitest";
import { smallOpeningWorkload } from "../../bench/workloads.js";
import { workspace } from "../cli/helpers.js";

const { folder, hqot, read, write } = workspace();
/** Far too hard to prove. */
const hard = smallOpeningWorkload("town/same/0/100x100");
write("hard.json", stringifyProblem({ problem: hard }));
// Standard error passes for a terminal, so that the progress line is drawn.
write("terminal.cjs", "Object.assign(process.stderr, { isTTY: true, cursorTo() {}, clearLine() {}, moveCursor() {} })");

/** Starts a search, and returns once it shows a gap. */
async function startSearch(...flags: string[]) {
  const command = ["-r", join(folder, "terminal.cjs"), resolve("dist/cli.js"), "solve", "hard.json", ...flags];
  const env = { PATH: process.env.PATH, TERM: "xterm" };
  const child = spawn(process.execPath, [...command, "--time-limit", "40"], { cwd: folder, env });
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (text) => (output.stdout += text));
  child.stderr.on("data", (text) => (output.stderr += text));
  await expect.poll(() => output.stderr, { timeout: 30_000 }).toMatch(/gap [\d.]+%, best [\d,.]+, bound [\d,.]+/);
  return { child, output };
}

test("the command shows the gap, and Ctrl-C reports and saves the best plan", async () => {
  const { child, output } = await startSearch("--out", "best.json");
  child.kill("SIGINT");
  child.kill("SIGINT");
  expect(await once(child, "close")).toEqual([130, null]);
  expect(output.stdout + output.stderr).toContain("interrupted; this is the best plan");
  const { solution } = parseSolution(read("best.json"));
  expect(verify(hard, solution).faults).toEqual([]);
  expect(solution.stats.time).toBeLessThan(40);
}, 60_000);

test("SIGTERM ends a search at once, and restores the cursor", async () => {
  const { child, output } = await startSearch();
  child.kill("SIGTERM");
  expect(await once(child, "close")).toEqual([null, "SIGTERM"]);
  expect(output.stderr).toContain("\u001B[?25h");
}, 60_000);

test("a search's refusal reaches the user as invalid input", async () => {
  const { code, stderr } = await hqot("solve", "hard.json", "--max-open-places", "3");
  expect(code).toBe(2);
  expect(stderr).toContain("maxOpenPlaces");
}, 60_000);

test("lowering timeLimit ends a search with its best plan", () => {
  const options: SolveOptions = { onProgress: ({ iterations }) => iterations > 3 && (options.timeLimit = 0) };
  const solution = solve(hard, { ...options, maxIterations: 4 });
  options.timeLimit = undefined;
  expect(solve(hard, options)).toMatchObject({ status: "time-limit", plan: solution.plan });
});
