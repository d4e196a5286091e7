import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { solve } from "hqot";
import { parseProblem, parseSolution } from "hqot/io";
import { expect, test } from "vitest";
import { SCHOOLS, workspace } from "./helpers.js";

const { hqot, runWithInput, read, write, folder } = workspace();
const SMALL = { supply: [20, 20], demand: [12, 28], cost: [24, 48, 16, 24], congestion: 2 };
const NAMES = { groupNames: ["Breña", "=Comas"], placeNames: ["Norte", "Sur"] };
const small = write("small.json", { ...SMALL, ...NAMES });

const number = (text) => Number(text.replaceAll(",", ""));
/** The objective and its parts, as the summary prints them. */
function printedCosts(summary) {
  const [, objective, parts] = /Objective +(\S+)\n(.*?)\n {2}Lower bound/s.exec(summary);
  return {
    objective: number(objective),
    parts: parts.split("\n").map((line) => number(/ (-?[\d,.]+)( |$)/.exec(line)[1])),
  };
}

test("the summary gives the status, the objective's parts, the routes and the worth of a seat", async () => {
  const { code, stdout, stderr } = await hqot("solve", small);
  expect([code, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/Status: optimal.*\n +Objective +2,168\n +linear cost +1,232 +56.8%\n +congestion +936/);
  expect(stdout).toMatch(/Congestion each\n +=Comas +Sur +15 +24 +30\n +Breña +Sur +13/);
  // Breña's last person costs 24 + 4 × 7 at Norte and 48 + 4 × 13 at Sur.
  expect(stdout).toMatch(/Norte +12 +48 +Sur\n$/);
});

test("--json prints only the solution, and --out saves it and the plan", async () => {
  const args = ["solve", "-", "--integer", "--json", "--out", "plan.csv", "-o", "solution.json"];
  const { stdout } = await runWithInput(read(small), ...args);
  expect(parseSolution(stdout)).toMatchObject({ ...NAMES, solution: { status: "optimal", objective: 2168 } });
  expect(read("solution.json")).toBe(stdout);
  expect(read("plan.csv")).toBe(
    `\uFEFFfrom,to,flow\r\nBreña,Norte,7\r\nBreña,Sur,13\r\n"'=Comas",Norte,5\r\n"'=Comas",Sur,15\r\n`,
  );
  expect((await hqot("solve", small, "--warm-start", "solution.json", "--tolerance", "1e-6")).code).toBe(0);
});

test.each([
  [
    "--capacity 14 --fixed-cost 3 --crowding 0.5 --unserved-cost 90 --balance demand-at-most",
    { capacity: 14, fixedCost: 3, crowding: 0.5, unservedCost: 90, balance: "demand-at-most" },
  ],
  ["--opening-cost 300 --integer --method branch-and-bound --tree-memory 1e7", { openingCost: 300, integer: true }],
  ["--congestion 0 --entropy 5 --time-limit 60", { congestion: 0, entropy: 5 }],
])("%s solves what the API solves, and the parts add up", async (flags, fields) => {
  const { objective, parts } = printedCosts((await hqot("solve", small, ...flags.split(" "))).stdout);
  expect(objective).toBeCloseTo(solve({ ...SMALL, ...fields }).objective, 3);
  expect(parts.reduce((a, b) => a + b)).toBeCloseTo(objective, 3);
});

test("the parts add up for listed routes and for points", async () => {
  const supply = write("towns.csv", "name,size,x,y\nA,5,0,0\nB,7,3,4");
  const demand = write("schools.csv", "name,size,x,y\nP,4,1,1\nQ,8,6,8");
  const routes = write("links.csv", "from,to,cost,congestion,fixed cost\nB,Q,3,1,10\nA,P,1,2,10\nA,Q,2,3,10");
  const sparse = await hqot("solve", "--supply", supply, "--demand", demand, "--routes", routes);
  expect(printedCosts(sparse.stdout)).toEqual({ objective: 141, parts: [27, 84, 30] });

  const flags =
    "--metric squared-euclidean --congestion-per-group 1 --congestion-per-place 2 --congestion-per-distance 0.1";
  const { objective, parts } = printedCosts((await hqot("solve", supply, demand, ...flags.split(" "))).stdout);
  const dense = { supply: [5, 7], demand: [4, 8], cost: [2, 100, 13, 25], congestion: [3.2, 13, 4.3, 5.5] };
  expect(objective).toBeCloseTo(solve(dense).objective, 3);
  expect(parts[0] + parts[1]).toBeCloseTo(objective, 3);
});

test("a seat's saving under crowding is what adding it saves", async () => {
  const problem = { ...SMALL, demand: [12, 40], crowding: 0.25, balance: "demand-at-most" };
  const { stdout } = await hqot("solve", write("crowded.json", problem));
  const saved = (solve(problem).objective - solve({ ...problem, demand: [12.001, 40] }).objective) / 0.001;
  expect(number(/Saving\n +place 1 +12 +(\S+)\n$/.exec(stdout)[1])).toBeCloseTo(saved, 1);
});

test("an infeasible problem is explained with its names, and writes no plan", async () => {
  const blocked = write("blocked.json", { ...SMALL, ...NAMES, cost: [1, "Infinity", 1, 1] });
  const { code, stdout } = await hqot("solve", blocked, "--out", "none.csv");
  expect(code).toBe(3);
  expect(stdout).toMatch(/at least 8 .*cannot all be placed\n +Breña +20\n.*open to them\n +Norte +12\n/s);
  expect(existsSync(join(folder, "none.csv"))).toBe(false);
});

test("a solve that a limit stops says so", async () => {
  const { code, stdout } = await hqot("solve", SCHOOLS, "--max-iterations", "1");
  expect(code).toBe(4);
  expect(stdout).toContain("NOT proved optimal: stopped by --max-iterations");
});

test.each([
  [[], /Name a JSON problem/],
  [["absent.json"], /Cannot read absent.json: no such file/],
  [[small, "--congestoin", "1"], /Did you mean --congestion/],
  [[small, "--congestion", "0,5"], /decimal point/],
  [[small, "--out", "plan.pdf"], /end the name in .csv .* .xlsx .* or .html for a report/],
  [[small, "--out", "plan.geojson"], /there are no coordinates/],
  [[small, "--current", write("now.csv", "from,to\nBreña,Sur"), "--out", "now.csv"], /one of the input files/],
  [[small, "--current", write("odd.csv", "from,to,flow\nBreña,Sur,-3")], /odd.csv, row 2/],
  [[small, "--out", "absent/plan.csv"], /Cannot write absent\/plan.csv/],
  [[small, "--out", `./${small}`], /one of the input files/],
  [[small, "--supply", write("big.csv", 'Breña,"1,234"\n=Comas,1')], /big.csv, row 1, column B.*\nOption: --decimal/],
  [[small, "--supply", write("few.csv", "Breña,1\n=Comas,1")], /Option: --balance demand-at-most/],
  [[small, "--supply", write("half.csv", "Breña,20.5\n=Comas,19.5"), "--integer"], /supply\[0\] \(Breña\) is 20.5/],
])("solve %j is invalid", async (args, message) => {
  expect(await hqot("solve", ...args)).toEqual({ code: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("names cannot send control codes to the terminal", async () => {
  const named = write("codes.json", { ...SMALL, description: "\x1b[2J", groupNames: ["\x1b[31mred", "a\rb"] });
  const { stdout } = await hqot("solve", named);
  expect(stdout).toContain("[31mred");
  expect(stdout).not.toMatch(/[^\P{Cc}\n]/u);
});

test("npm start solves the Peru case, says what is assumed and compares with the linear plan", () => {
  const summary = execFileSync("npm", ["start"], { encoding: "utf8" });
  expect(summary).toMatch(/CC BY 4.0.*Capacities and congestion are ASSUMED.*Status: optimal.*Moved from linear/s);
  const { objective, parts } = printedCosts(summary);
  const { problem } = parseProblem(readFileSync("examples/peru/problem.json", "utf8"));
  expect(objective / solve(problem).objective).toBeCloseTo(1, 7);
  expect((parts[0] + parts[1]) / objective).toBeCloseTo(1, 7);
});
