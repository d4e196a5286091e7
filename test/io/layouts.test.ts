import { readFileSync } from "node:fs";
import { guessRole, parseProblem, planToCsv, readProblem, stringifyProblem } from "hqot/io";
import { describe, expect, test } from "vitest";
import { CLEAN, COST, file, read } from "./helpers.js";

const LONG = "Comas,Súr,6\nBreña,Norte,1.5\nBreña,Súr,2\nSan Martín,Norte,3\nSan Martín,Súr,4000\nComas,Norte,5\n";
const swapEnds = (text) => text.replace(/^(.*?),(.*?),/gm, "$2,$1,");

describe("a per-route table", () => {
  test.each(
    Object.entries({
      "in another order, case and accents": "km,SUR,norte\ncomas,6,5\nsan  martin,4000,3\nBRENA,2,1.5",
      transposed: ",Comas,Breña,San Martín\nSúr,6,2,4000\nNorte,5,1.5,3",
      bare: "1.5,2\n3,4000\n5,6",
      "bare under a title": "Distances\n1.5,2\n3,4000\n5,6",
      "with column names only": "Súr,Norte\n2,1.5\n4000,3\n6,5",
      "with row names only": "Comas,5,6\nBreña,1.5,2\nSan Martín,3,4000",
      "without a corner cell": COST.slice(1),
      "with a corner that says from": `from${COST}`,
      long: `from,to,cost\n${LONG}`,
      "long with its ends swapped": swapEnds(`Origin,Destination,km\n${LONG}`),
      "long with the lists' headings": swapEnds(`district,school,minutes\n${LONG}`),
      "long with unknown headings": `home,campus,km\n${LONG}`,
      "long without a header": LONG,
    }),
  )("%s", async (_, cost) => {
    expect(await read({ cost })).toMatchObject(CLEAN);
  });

  test("that lists some routes gives a sparse problem, which other tables follow", async () => {
    const { problem, notes } = await read({
      cost: "from,to,cost,opening cost\nComas,Norte,5,50\nBreña,Súr,2,20\nSan Martín,Norte,forbidden,",
      congestion: ",Norte,Súr\nBreña,,0.2\nSan Martín,,\nComas,0.5,9",
      capacity: "from,to,limit\nComas,Norte,70",
    });
    expect(problem).toMatchObject({
      routes: { from: Int32Array.of(0, 1, 2), to: Int32Array.of(1, 0, 0) },
      cost: Float64Array.of(2, Infinity, 5),
      openingCost: Float64Array.of(20, 0, 50),
      congestion: Float64Array.of(0.2, 0, 0.5),
      capacity: Float64Array.of(Infinity, Infinity, 70),
    });
    expect(notes).toEqual(["capacity.csv leaves out 2 of 3 routes: their capacity is unlimited."]);
  });

  test("of routes picks its costs from a matrix", async () => {
    const { problem } = await read({ routes: "from,to\nComas,Súr\nBreña,Norte" });
    expect(problem.routes).toEqual({ from: Int32Array.of(0, 2), to: Int32Array.of(0, 1) });
    expect(problem.cost).toEqual(Float64Array.of(1.5, 6));
  });

  test.each([",2,1\n2,4,3\n1,2,1", "id,2,1\n2,4,3\n1,2,1", "1,2\n3,4", "from,to,c\n2,2,4\n2,1,3\n1,2,2\n1,1,1"])(
    "works where names are numbers: %j",
    async (cost) => {
      const list = "id,size\n1,10\n2,20";
      expect((await read({ supply: list, demand: list, cost })).problem.cost).toEqual(Float64Array.of(1, 2, 3, 4));
    },
  );

  test("has groups in its rows where both sides share their names", async () => {
    const list = "A,10\nB,20";
    const { problem } = await read({ supply: list, demand: list, cost: ",B,A\nA,2,1\nB,4,3" });
    expect(problem.cost).toEqual(Float64Array.of(1, 2, 3, 4));
  });

  test("lends its labels to lists without names", async () => {
    expect(await read({ supply: "1200\n34.5\n60", demand: "1000,294.5" })).toMatchObject(CLEAN);
  });

  test("tells apart names that differ only in accents", async () => {
    const { problem } = await read({ supply: "Peña,1\nPena,2", cost: ",Norte,Súr\npena,3,4\npeña,1,2" });
    expect(problem.cost).toEqual(Float64Array.of(1, 2, 3, 4));
  });
});

describe("a list", () => {
  test.each([
    "Breña,1200\nSan Martín,34.5\nComas,60",
    "zona,matrícula\nBreña,1200\nSan Martín,34.5\nComas,60",
    "district,2025\nBreña,1200\nSan Martín,34.5\nComas,60",
    "id,region,name,area,Population (2025)\n1,L,Breña,3,1200\n2,L,San Martín,36,34.5\n3,L,Comas,48,60",
    "Breña,San Martín,Comas\n1200,34.5,60",
  ])("%j", async (supply) => {
    expect(await read({ supply })).toMatchObject(CLEAN);
  });

  test("keeps a record that resembles a header", async () => {
    const { placeNames } = await read({ demand: "sede,n\nHospital,2000\nClinic,500", cost: "1,2\n3,4\n5,6" });
    expect(placeNames).toEqual(["Hospital", "Clinic"]);
  });

  test("between commas reads 1.234 as a fraction, and says so", async () => {
    const { problem, notes } = await read({ demand: "Norte,1.234\nSúr,5" });
    expect(problem.demand).toEqual([1.234, 5]);
    expect(notes).toEqual([expect.stringContaining('"1.234" in row 1 was read as 1.234. If it means 1234')]);
  });

  test("carries penalties and congestion in columns or in tables of their own", async () => {
    const { problem } = await read(
      {
        supply: "name,size,unserved cost,congestion\nBreña,1,7,10\nSan Martín,2,8,20\nComas,3,9,30",
        crowding: "school,b\nSúr,0.2\nNorte,0.1",
        congestionPerPlace: "1\n2",
      },
      { constants: { congestionPerDistance: 2 } },
    );
    expect(problem).toMatchObject({ unservedCost: [7, 8, 9], crowding: [0.1, 0.2] });
    expect(problem.congestion).toEqual(Float64Array.of(14, 16, 27, 8022, 41, 44));
  });

  test("takes coordinates from tables of their own", async () => {
    const { problem } = await read(
      {
        cost: undefined,
        supplyPoints: "name,y,x\nComas,6,5\nBreña,2,1\nSan Martín,4,3",
        demandPoints: "x,y\n0,0\n9,8",
      },
      { metric: "squared-euclidean" },
    );
    expect(JSON.stringify(problem.points)).toBe(
      '{"supply":[[1,2],[3,4],[5,6]],"demand":[[0,0],[9,8]],"metric":"squared-euclidean"}',
    );
  });
});

test("the Peru tables hold the Peru problem", async () => {
  const files = ["towns.csv", "hospitals.csv"].map((name) => file(name, readFileSync(`examples/peru/${name}`)));
  const { problem, groupNames, placeNames } = parseProblem(readFileSync("examples/peru/problem.json", "utf8"));
  expect(await readProblem(files, { constants: { congestionPerDistance: 2e-5 } })).toEqual({
    problem: { ...problem, balance: undefined, integer: undefined },
    groupNames,
    placeNames,
    notes: [],
    readings: [
      'towns.csv: name from "town", size from "population", latitude from "latitude", longitude from "longitude"',
      expect.stringContaining('size from "capacity"'),
    ],
  });
});

test("tables and constants replace fields of a JSON problem", async () => {
  const files = [file("p.json", stringifyProblem(CLEAN)), file("more.csv", "Súr,5\nNorte,2000", "demand")];
  const { problem } = await readProblem(files, { constants: { congestion: 3 } });
  expect(problem).toEqual({
    supply: [1200, 34.5, 60],
    demand: [2000, 5],
    cost: [...CLEAN.problem.cost],
    congestion: 3,
  });
});

test("a file's name can state its role", () => {
  const names = ["data/Supply.CSV", "opening costs 2025.csv", "fixedCost.csv", "a.csv", "supply and demand.csv"];
  expect(names.map(guessRole)).toEqual(["supply", "openingCost", "fixedCost", undefined, undefined]);
});

test("a plan's CSV has exact flows, and no name in it is a formula", () => {
  const groupNames = ["=1+1", " @SUM(A1)", "-2\n3", "a;=1", 'Breña, "A"'];
  const plan = { rows: 5, columns: 1, from: Int32Array.of(0, 1, 2, 3, 4), to: new Int32Array(5) };
  expect(planToCsv({ ...plan, flow: Float64Array.of(1 / 3, 2, 3, 4, 5) }, { groupNames }).split("\r\n")).toEqual([
    "\uFEFFfrom,to,flow",
    `"'=1+1",1,0.3333333333333333`,
    `"' @SUM(A1)",1,2`,
    `"'-2\n3",1,3`,
    "a;'=1,1,4",
    '"Breña, ""A""",1,5',
    "",
  ]);
});
