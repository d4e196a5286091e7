import { guessRole, readProblem } from "hqot/io";
import { describe, expect, test } from "vitest";
import { file, workbook } from "./helpers.js";
import { CODED, load, matrix, NAMED, NUMBERED, PEOPLE, SCHOOLS, schools, SEATS, TOWNS, towns } from "./planners.js";

describe.each([
  ["minimumLoad", "min_load", "demand"],
  ["demandPenalty", "Demand penalty", "demand"],
  ["placeOpeningCost", "place-opening-cost", "demand"],
  ["supplyPenalty", "penalización de oferta", "supply"],
])("%s", (field, heading, side) => {
  const [list, names, sizes] = side === "supply" ? [towns, TOWNS, PEOPLE] : [schools, SCHOOLS, SEATS];
  const values = sizes.map((_, k) => k + 5);
  const own = `name,x\n${names
    .map((name, k) => [name, values[k]])
    .reverse()
    .join("\n")}`.replace("name,x", "name,n");

  test("is a column, a file, a sheet or one number", async () => {
    const withColumn = { [side]: list(`name,${heading},size`, (size, k) => [names[k], values[k], size]) };
    const expected = { problem: { [side]: sizes, [field]: values }, notes: [] };
    expect(await load(withColumn)).toMatchObject(expected);
    expect(await load({ [field]: own })).toMatchObject(expected);
    expect(await readProblem([file("plan.xlsx", workbook({ ...NAMED, [heading]: own }))])).toMatchObject(expected);
    expect((await load(withColumn, { constants: { [field]: 2 } })).problem[field]).toBe(2);
    expect(guessRole(`${heading} 2026.csv`)).toBe(field);
  });

  test("is never the size", async () => {
    const tables = { [side]: list(`name,${heading}`, (_, k) => [names[k], values[k]]) };
    for (const constants of [{}, { [field]: 2 }]) {
      expect((await load(tables, { constants })).problem[side]).toEqual(sizes.map(() => 1));
    }
  });

  test("is not negative", async () => {
    await expect(load({ [field]: own.replace("5", "-5") })).rejects.toThrow("must be 0 or more");
  });
});

test("a place without a minimum load or an opening cost has 0, but each needs its penalty", async () => {
  const demand = "name,seats,minimum load\nNorth,200,\nCentral,180,30\nEast,150,NA";
  expect(await load({ demand, placeOpeningCost: 'school,opening cost\nEast,"$1,500.00"' })).toMatchObject({
    problem: { minimumLoad: [0, 30, 0], placeOpeningCost: [0, 0, 1500] },
    notes: [
      expect.stringContaining("empty minimum load was read as 0"),
      expect.stringContaining("leaves out 2 of 3 places"),
    ],
  });
  await expect(load({ demandPenalty: "name,n\nEast,1" })).rejects.toThrow('no row for "North", "Central"');
});

test("a list's column of opening costs is not applied, and the note says how to", async () => {
  const { problem, notes } = await load({
    demand: schools("name,seats,opening cost", (size, j) => [SCHOOLS[j], size, 9]),
  });
  expect(problem.placeOpeningCost).toBeUndefined();
  expect(notes).toContainEqual(expect.stringContaining('"place opening cost"'));
});

describe("forbidden routes", () => {
  test.each([
    [{}, "from,to\nAsh,East\nDamson,North"],
    [{}, "Ash,East\nDamson,North"],
    [{}, "East;Ash\nNorth;Damson"],
    [{}, "a,b\nAsh,East\nDamson,North"],
    [{}, "motivo,destino,origen\nrío,East,Ash\nobras,North,Damson"],
    [{}, "from,to,forbidden\nAsh,East,yes\nAsh,North,no\nDamson,North,TRUE"],
    [{}, "from,to,allowed\nAsh,East,0\nAsh,North,1\nDamson,North,0"],
    [CODED, "origin_id,destination_id\n01,102\n04,100"],
    [CODED, "01,102\n04,100"],
    [NUMBERED, "1,3\n4,1"],
  ])("%#: %s", async (lists, forbidden) => {
    const { problem } = await load({ ...lists, cost: matrix("", String), forbidden });
    expect(problem.forbidden).toEqual({ from: [0, 3], to: [2, 0] });
  });

  test("say so if a first row that names nobody is left out", async () => {
    expect((await load({ forbidden: "Ahs,Eats\nBirch,East" })).notes).toEqual([
      "forbidden.csv: row 1 was taken as the header.",
    ]);
  });

  test("may be none", async () => {
    expect((await load({ forbidden: "from,to\n" })).problem.forbidden).toEqual({ from: [], to: [] });
  });

  test.each([
    ["from,to\nAsh,Eats", /row 2, column B: "Eats" is not among the places/],
    ["Ahs,East\nBirch,East", /row 1, column A: "Ahs" is not among the groups/],
    ["from,to,forbidden\nAsh,East,maybe", /"maybe" is neither yes nor no/],
    ["East\nNorth", /needs two columns/],
  ])("%j is refused", async (forbidden, message) => {
    await expect(load({ forbidden })).rejects.toThrow(message);
  });
});

describe("places that must open", () => {
  test.each([
    [{ mustOpen: "North\nEast" }],
    [{ mustOpen: "North,East" }],
    [{ mustOpen: "school\nnorth\nEast" }],
    [{ mustOpen: "Must open\n100\n102" }],
    [{ mustOpen: "name,keep\nNorth,sí\nCentral,no\nEast,Sí" }],
    [{ mustOpen: "North,1\nCentral,0\nEast,1" }],
    [{ mustOpen: "rural,id,must_open\n1,100,x\n1,101,\n0,102,x" }],
    [{ demand: "name,mustOpen,seats\nNorth,1,200\nCentral,0,180\nEast,1,150" }],
    [{ demand: "debe abrir,name,seats\nsí,North,200\n,Central,180\nsí,East,150" }],
    [{ mustOpen: "Central" }, { mustOpen: ["north, 102"] }],
    [{}, { mustOpen: ["North", "East", "East"] }],
  ])("%j %j", async (tables, options = {}) => {
    expect((await load({ ...CODED, ...tables }, options)).problem).toMatchObject({ demand: SEATS, mustOpen: [0, 2] });
  });

  test.each([
    [{ mustOpen: "Nroth\nEast" }, {}, /row 1, column A: "Nroth" is not among/],
    [{}, { mustOpen: ["North,Eats"] }, /must open, "Eats" is not among the places of demand.csv: "East"/],
    [{ mustOpen: "name,a,b\nNorth,yes,no" }, {}, /several columns hold yes or no/],
    [{ mustOpen: "name,keep\nNorth,yes\nCentral,no\nEast,perhaps" }, {}, /row 4, column B: "perhaps" is neither/],
    [{ demand: "name,seats,must open\nNorth,200,perhaps" }, {}, /row 2, column C: "perhaps" is neither/],
  ])("%j %j is refused", async (tables, options, message) => {
    await expect(load(tables, options)).rejects.toThrow(message);
  });
});

test("a minimum flow is given as any field of routes", async () => {
  const expected = new Float64Array(12).with(0, Infinity).with(4, 10);
  for (const tables of [
    { minimumFlow: "from,to,n\nAsh,North,inf\nBirch,Central,10" },
    { minimumFlow: "inf,0,0\n0,10,0\n0,0,0\n0,0,0" },
    {
      cost: NAMED.cost
        .trim()
        .split("\n")
        .map((line, k) => `${line},${k ? expected[k - 1] : "minimum flow"}`)
        .join("\n"),
    },
  ]) {
    expect((await load(tables)).problem.minimumFlow).toEqual(expected);
  }
});
