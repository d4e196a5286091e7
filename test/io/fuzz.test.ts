import { readFileSync } from "node:fs";
import fc from "fast-check";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import {
  InvalidFileError,
  parseSolution,
  readProblem,
  stringifyProblem,
  stringifySolution,
  TABLE_ROLES,
} from "hqot/io";
import { solve } from "hqot";
import { expect, test } from "vitest";
import { file } from "./helpers.js";
import { CODED, matrix, MINUTES, NAMED, NUMBERED, PROBLEM, SCHOOLS, TOWNS, trips } from "./planners.js";

const SETTINGS = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 400) };
const WORDS = [
  ...`, , ; ; \t | \n \n \r " "" [ ] { } : null [] {} 0 1 2 3 -1 1e999 1,234 1.234 0:12 $5 inf NA #N/A yes Total Subtotal`.split(
    " ",
  ),
  ..."from to id name cost size x y lat lon x1 x2 choice1 forbidden mustopen __proto__ constructor \u0000 \uD800 é".split(
    " ",
  ),
  ...["", " ", " - ", "1h 5m", "to/from", "OriginID", "---+---", ...TOWNS, ...SCHOOLS],
];
const point = (name, size) => ({
  type: "Feature",
  properties: { name, size },
  geometry: { type: "Point", coordinates: [size, 60] },
});
const layer = (names) => JSON.stringify({ type: "FeatureCollection", features: names.map(point) });
const CASES = [
  NAMED,
  {
    ...NAMED,
    cost: trips('"Name" "OriginID" "t"', (i, j, t) => `"${3 * i + j + 1}" "${TOWNS[i]} - ${SCHOOLS[j]}" 1 ${t}`),
  },
  { ...CODED, cost: matrix(`,${SCHOOLS}`, (line, i) => [TOWNS[i], ...line]), capacity: matrix("", String) },
  {
    ...NUMBERED,
    cost: JSON.stringify({ code: "Ok", durations: MINUTES }),
    forbidden: "1,2\n3,1",
    mustOpen: "id,keep\n1,yes",
  },
  { supply: layer(TOWNS), demand: layer(SCHOOLS) },
  {
    supply: "name,size,x,y\nAsh,1,2,3\nBirch,4,5,6",
    demand: "name,seats,x,y,min load\nNorth,7,8,9,1",
    minimumFlow: "Ash,North,2",
  },
  { supply: "Name,Choice 1,Choice 2\nAnn,North,East\nBo,East,", demand: NAMED.demand },
];

const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom(...WORDS)), { minLength: 1, maxLength: 4 });
const options = fc.record(
  {
    decimal: fc.constantFrom("point", "comma"),
    emptyCost: fc.constantFrom("forbidden", "zero"),
    skipTotals: fc.boolean(),
    metric: fc.constant("great-circle"),
    costColumn: fc.constantFrom(...WORDS),
  },
  { requiredKeys: [] },
);

/** Replaces a few words or signs of `text`. */
function mutate(text, changes) {
  const tokens = text.match(/[\w.]+|[^]/g) ?? [];
  for (const [at, length, word] of changes) tokens.splice(at % (tokens.length + 1), length, word);
  return tokens.join("");
}

async function readsOrRefuses(read) {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof InvalidFileError)) throw error;
    expect(error.message).not.toMatch(/\[object |undefined/);
  }
}

async function tablesAreReadOrRefused(tables, chosen) {
  const files = Object.entries(tables).map(([role, text]) => file(`${role}.txt`, text, role));
  const loaded = await readsOrRefuses(() => readProblem(files, chosen));
  if (!loaded) return;
  // Writing refuses NaN.
  expect(stringifyProblem(loaded)).not.toMatch(/(?<=[[ ])null(?=[,\]\n])/);
  expect(loaded.groupNames?.length ?? loaded.problem.supply.length).toBe(loaded.problem.supply.length);
}

test("changed tables give a problem or an InvalidFileError", async () => {
  const property = fc.asyncProperty(
    fc.constantFrom(...CASES),
    fc.nat(),
    edits,
    fc.oneof(fc.constant({}), options),
    (tables, pick, changes, chosen) => {
      const role = Object.keys(tables)[pick % Object.keys(tables).length];
      return tablesAreReadOrRefused({ ...tables, [role]: mutate(tables[role], changes) }, chosen);
    },
  );
  await fc.assert(property, SETTINGS);
});

test("so does any grid of words, or any JSON, in any role", async () => {
  const cells = fc.constantFrom(...WORDS.filter((word) => !/^[,;\t|\n\r"]/.test(word)));
  const grid = fc.array(fc.array(cells, { maxLength: 5 }), { maxLength: 6 }).map((rows) => rows.join("\n"));
  const keys = fc.constantFrom("type", "features", "durations", "sources_to_targets", "crs", "code", "name");
  const json = fc
    .oneof(fc.jsonValue(), fc.dictionary(keys, fc.oneof(fc.jsonValue(), fc.constant("Feature"))))
    .map((value) => JSON.stringify(value));
  const role = fc.oneof(fc.constantFrom("supply", "demand", "cost"), fc.constantFrom(...TABLE_ROLES));
  const property = fc.asyncProperty(fc.constantFrom(...CASES), role, fc.oneof(grid, grid, json), (tables, role, text) =>
    tablesAreReadOrRefused({ ...tables, [role]: text }, {}),
  );
  await fc.assert(property, SETTINGS);
});

test("so do changed problem and solution files", async () => {
  const problem = { ...PROBLEM, balance: "demand-at-most", forbidden: { from: [0], to: [1] } };
  const texts = [stringifyProblem({ problem, groupNames: TOWNS }), stringifySolution({ solution: solve(problem) })];
  const property = fc.asyncProperty(edits, async (changes) => {
    await readsOrRefuses(() => readProblem([file("p.json", mutate(texts[0], changes))]));
    await readsOrRefuses(() => readProblem([file("p.json", mutate(texts[0], changes)), file("cost.csv", NAMED.cost)]));
    await readsOrRefuses(() => parseSolution(mutate(texts[1], changes)));
  });
  await fc.assert(property, SETTINGS);
});

test("so do changed workbooks", async () => {
  const parts = unzipSync(readFileSync("examples/paper/example-4.4.xlsx"), {
    filter: ({ name }) => /workbook|sheet|Strings|styles/.test(name),
  });
  const property = fc.asyncProperty(fc.constantFrom(...Object.keys(parts)), edits, async (path, changes) => {
    const bytes = zipSync({ ...parts, [path]: strToU8(mutate(strFromU8(parts[path]), changes)) }, { level: 0 });
    await readsOrRefuses(() => readProblem([file("plan.xlsx", bytes)]));
  });
  await fc.assert(property, { ...SETTINGS, numRuns: SETTINGS.numRuns / 10 });
});
