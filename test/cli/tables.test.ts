import { solve } from "hqot";
import { expect, test } from "vitest";
import { CODED, MINUTES, NAMED, PEOPLE, SEATS } from "../io/planners.js";
import { workspace } from "./helpers.js";

const { hqot, write } = workspace();
const tables = Object.entries({ ...NAMED, ...CODED }).map(([role, text]) => write(`${role}.csv`, text));
const SPARE = [...tables, "--balance", "demand-at-most"];
const PROBLEM = { supply: PEOPLE, demand: SEATS, cost: MINUTES, balance: "demand-at-most" };
write("closed.csv", "from,to\n03,101");
write("keep.csv", "school\nEast");
write("least.csv", "name,n\nEast,140");

test.concurrent("the summary says what was read, and so does a complaint about the totals", async () => {
  const reading = /Read as\n {2}supply.csv: name from "name", ID from "id", size from "students"\n/;
  expect(await hqot("solve", ...SPARE)).toMatchObject({ code: 0, stdout: expect.stringMatching(reading), stderr: "" });
  expect(await hqot("solve", ...tables)).toMatchObject({ code: 2, stderr: expect.stringMatching(reading) });
});

test.concurrent.each([
  [
    "--max-cost 13 --forbidden closed.csv --unserved-cost 99",
    { maxCost: 13, forbidden: { from: [2], to: [1] }, unservedCost: 99 },
  ],
  [
    "--minimum-load least.csv --supply-penalty 2 --demand-penalty 0.01",
    { minimumLoad: [0, 0, 140], supplyPenalty: 2, demandPenalty: 0.01 },
  ],
  ["--doubles-at 50", { congestion: MINUTES.map((row) => row.map((cost) => cost / 50)) }],
  ["--minimum-flow inf --unserved-cost 99", { minimumFlow: Infinity, unservedCost: 99 }],
  [
    "--place-opening-cost 9000 --must-open keep.csv --unserved-cost 30",
    { placeOpeningCost: 9000, mustOpen: [2], unservedCost: 30 },
  ],
  [
    "--max-open-places 2 --must-open East --must-open 100 --unserved-cost 30",
    { maxOpenPlaces: 2, mustOpen: [0, 2], unservedCost: 30 },
  ],
])("%s", async (flags, fields) => {
  const { stdout, stderr } = await hqot("solve", ...SPARE, "--json", ...flags.split(" "));
  expect(stderr).not.toContain("Error");
  expect(JSON.parse(stdout).objective).toBeCloseTo(solve({ ...PROBLEM, ...fields }).objective, 4);
});

test.concurrent("--doubles-at follows the metric, and replaces a file's congestion", async () => {
  const path = write("points.json", {
    supply: [10],
    demand: [10],
    points: { supply: [[0, 0]], demand: [[3, 4]] },
    congestion: 9,
  });
  const { stdout, stderr } = await hqot("solve", path, "--metric", "squared-euclidean", "--doubles-at", "10", "--json");
  expect(JSON.parse(stdout).objective).toBeCloseTo(2 * 25 * 10);
  expect(stderr).toContain("replaces the congestion");
});

test.concurrent.each([
  [["--doubles-at", "5", "--congestion", "1"], /--doubles-at.* cannot be used with .*--congestion/],
  [["--doubles-at", "0"], /--doubles-at is 0/],
  [
    [
      "--doubles-at",
      "5",
      "--cost",
      write("gains.csv", NAMED.cost.replace(",6", ",-6")),
      "--supply",
      "supply.csv",
      "--demand",
      "demand.csv",
    ],
    /cost from "Birch" to "East" is -6/,
  ],
  [["--must-open", "keep.csv", "--must-open", "North"], /either one file, or names/],
])("%j is refused", async (flags, message) => {
  const { code, stderr } = await hqot("solve", ...(flags.includes("--cost") ? [] : SPARE), ...flags);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test.concurrent("a solution that names the lists' IDs still belongs to them", async () => {
  const solution = JSON.parse((await hqot("solve", ...SPARE, "--json")).stdout);
  const path = write("by-id.json", { ...solution, placeNames: ["100", "101", "102"] });
  expect((await hqot("verify", ...SPARE, path)).code).toBe(0);
});
