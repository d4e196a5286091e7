import { readdirSync, readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { build } from "esbuild";
import fc from "fast-check";
import { parseProblem, parseSolution, readProblem, stringifyProblem, stringifySolution } from "hqot/io";
import { expect, test } from "vitest";
import { file } from "./helpers.js";

const matchesSchema = new Ajv({ strictRequired: false }).compile(
  JSON.parse(readFileSync("schema/problem.schema.json", "utf8")),
);
const stats = { method: "newton", iterations: 3, scans: 2, nodes: 0, time: 0.25 };
const STOPPED = {
  status: "time-limit",
  objective: 0.1 + 0.2,
  lowerBound: -Infinity,
  gap: Infinity,
  marginalError: 5e-324,
  plan: { rows: 2, columns: 1, from: Int32Array.of(1), to: Int32Array.of(0), flow: Float64Array.of(1 / 3) },
  supplyPrices: Float64Array.of(-0, 1e300),
  demandPrices: Float64Array.of(0),
  unserved: Float64Array.of(1, 0),
  spare: Float64Array.of(0),
  warnings: ["a warning"],
  stats,
};

test("any problem comes back bit for bit", () => {
  const numbers = fc.array(fc.double({ noNaN: true }), { minLength: 2, maxLength: 2 });
  const groupNames = fc.uniqueArray(fc.string({ unit: "binary" }), { minLength: 2, maxLength: 2 });
  const problem = fc.record({ supply: numbers, demand: numbers, cost: fc.tuple(numbers, numbers), capacity: numbers });
  fc.assert(
    fc.property(fc.record({ problem, groupNames, description: fc.string() }), (named) => {
      expect(parseProblem(stringifyProblem(named))).toEqual(named);
    }),
    { seed: 1 },
  );
});

test("every field is written as the schema says", () => {
  const problem = {
    supply: Int32Array.of(1),
    demand: [1],
    cost: [Float64Array.of(Infinity)],
    congestion: { perGroup: Float32Array.of(0.5), perPlace: 1, perDistance: 2 },
    fixedCost: -1,
    capacity: Infinity,
    openingCost: [1],
    routes: { from: Int32Array.of(0), to: [0] },
    points: { supply: [[1, 2]], demand: [1, 2], metric: "great-circle" },
    integer: true,
    entropy: 1,
    balance: "exact",
    crowding: 1,
    unservedCost: [2],
  };
  const text = stringifyProblem({ problem });
  expect(matchesSchema(JSON.parse(text))).toBe(true);
  expect(matchesSchema({ ...JSON.parse(text), congestion: -1 })).toBe(false);
  expect(stringifyProblem(parseProblem(text))).toBe(text);
});

test("the shipped examples match the schema", () => {
  const paths = readdirSync("examples/paper").filter((name) => name.endsWith(".json"));
  for (const path of [...paths.map((name) => `paper/${name}`), "peru/problem.json"]) {
    expect(matchesSchema(JSON.parse(readFileSync(`examples/${path}`, "utf8"))), path).toBe(true);
  }
});

test("solutions come back bit for bit", () => {
  const blocked = { reason: "groups-unplaced", groups: Int32Array.of(1), places: new Int32Array(), shortfall: 2 };
  for (const solution of [STOPPED, { status: "infeasible", ...blocked, warnings: [], stats }]) {
    const named = { solution, groupNames: ["a", "b"], placeNames: ["c"] };
    expect(parseSolution(stringifySolution(named))).toEqual(named);
  }
});

test("NaN is not written", () => {
  expect(() => stringifyProblem({ problem: { supply: [1], demand: [1], cost: [NaN] } })).toThrow("cost holds NaN");
});

test.each([
  ['"cost": [[null]]', /p.json: cost\[0\]\[0\] is null.*"Infinity"/],
  ['"cost": ["1"]', /cost\[0\] is "1"/],
  ['"cost": Infinity', /not valid JSON.*"Infinity" in double quotes/],
  ['"cost": 1,', /p.json, line 2, column 11: this is not valid JSON/],
  ['"cost": 1, "cost": 2', /line 2, column 12: "cost" is given twice/],
  ['"costs": 1', /"costs" is not a field/],
  ['"version": 2', /version is 2.*upgrade/],
  ['"groupNames": ["a", "b"]', /groupNames has 2 names for 1/],
])("a problem with %s is refused", (fields, message) => {
  expect(() => parseProblem(`{"supply": [1], "demand": [1],\n${fields}}`, "p.json")).toThrow(message);
});

test.each([
  ['"from": [1]', '"from": [0.5]', /plan.from\[0\] is 0.5.*from 0 to 1/],
  ['"spare": [0]', '"spare": []', /spare is \[\].*array of 1 numbers/],
  ['"status"', '"state"', /status is missing/],
])("a solution with %s changed is refused", (from, to, message) => {
  expect(() => parseSolution(stringifySolution({ solution: STOPPED }).replace(from, to))).toThrow(message);
});

test("JSON is known by its content, also in UTF-16", async () => {
  const bytes = Buffer.from('\uFEFF{ "supply": [1], "demand": [1], "cost": 2 }', "utf16le");
  expect((await readProblem([file("input", bytes)])).problem).toEqual({ supply: [1], demand: [1], cost: 2 });
});

test("hqot/io bundles for browsers without any Node module", async () => {
  const { metafile } = await build({
    entryPoints: ["dist/io.js"],
    bundle: true,
    format: "esm",
    write: false,
    metafile: true,
  });
  expect(Object.values(metafile.outputs).flatMap(({ imports }) => imports)).toEqual([]);
});

test.each([
  ["empty arrays and objects", () => "[],".repeat(1_000_001)],
  ["levels of nesting", () => "[".repeat(64)],
  ["keys in one object", () => `{${Array.from({ length: 100_001 }, (_, k) => `"${k}":0`)}`],
  ["arrays", () => "[0]".repeat(8_500_000)],
  ["objects", () => "{0}".repeat(3_000_000)],
  ["values", () => ",".repeat(90_000_001)],
  ["strings", () => '""'.repeat(16_000_000)],
])("too many %s are refused before parsing", (what, text) => {
  expect(() => parseProblem(`{"supply": [${text()}`)).toThrow(new RegExp(`over the limit of \\d+ ${what}`));
});
