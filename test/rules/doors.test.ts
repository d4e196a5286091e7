// The rules reach the workers, the JSON format and the command.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import Ajv from "ajv";
import { solve, solveAsync } from "hqot";
import { parseProblem, parseSolution, stringifyProblem, stringifySolution } from "hqot/io";
import { expect, it } from "vitest";
import { workspace } from "../cli/helpers.js";

const { hqot, write } = workspace();
const NAMES = { groupNames: ["Ana", "Beto"], placeNames: ["North", "South", "East"] };
const BASE = {
  supply: [4, 6],
  demand: [8, 6, 3],
  cost: [
    [1, 5, 9],
    [6, 2, 7],
  ],
  balance: "demand-at-most",
};
const RULED = {
  ...BASE,
  maxCost: 8,
  forbidden: { from: [0], to: [1] },
  minimumLoad: [2, 0, 0],
  supplyPenalty: 4,
  demandPenalty: [0.5, 0.25, 0],
  placeOpeningCost: [1, 2, 3],
  maxOpenPlaces: 2,
  mustOpen: [1],
  minimumFlow: Infinity,
};
const report = async (fields) =>
  (await hqot("solve", write("p.json", { ...BASE, ...NAMES, ...fields }))).stdout.replace(/\s+/g, " ");

it("a worker gives the same answer", async () => {
  const expected = solve(RULED);
  expect([...expected.openPlaces]).toEqual([0, 1]);
  expect(await solveAsync(RULED)).toEqual({ ...expected, stats: expect.anything() });
});

it("a file holds every rule, as the schema describes it", () => {
  const text = stringifyProblem({ problem: RULED });
  expect(parseProblem(text).problem).toEqual(RULED);
  const fits = new Ajv().compile(JSON.parse(readFileSync("schema/problem.schema.json", "utf8")));
  expect(fits(JSON.parse(text))).toBe(true);
  const points = { supply: [[1, 2, 3, 4, 5]], demand: [[5, 4, 3, 2, 1]] };
  expect(fits({ supply: [1], demand: [1], points })).toBe(true);
  expect(fits({ ...JSON.parse(text), demandPenalty: -1 })).toBe(false);
});

it.each([RULED, { ...BASE, minimumLoad: [8, 3, 0] }])("a file holds the whole solution", (problem) => {
  const solution = solve(problem);
  expect(parseSolution(stringifySolution({ solution })).solution).toEqual(solution);
});

it.each([
  [{ maxCost: 1 }, /allowed by --max-cost 1 .* Beto 6 The places open to them: none .* higher --max-cost/],
  [{ minimumLoad: [0, 0, 2], maxCost: 6 }, /miss their --minimum-load by at least 2 .* East 2 The groups .*: none/],
  [{ demandPenalty: 0.25, balance: "exact", demand: [1, 1, 1] }, /places off target .* Loads above target: .* South/],
  [{ placeOpeningCost: 5 }, /opening places 10 .* Open places: 2 of 3 North 4 of 8 South 6 of 6/],
])("the command reports %o in the user's names", async (fields, words) => {
  expect(await report(fields)).toMatch(words);
});

it("the command compares four plans for Peru", async () => {
  const { stdout } = await hqot("compare", resolve("examples/peru/problem.json"));
  expect(stdout).toMatch(/Status( +optimal){4}/);
});
