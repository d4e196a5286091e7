import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { solve } from "hqot";
import { parseHTML } from "linkedom";
import readWorkbook from "read-excel-file/node";
import { expect, test } from "vitest";
import { workspace } from "./helpers.js";

const { hqot, read, write, folder } = workspace();
const sheetsOf = async (name) =>
  Object.fromEntries((await readWorkbook(join(folder, name))).map(({ sheet, data }) => [sheet, data]));

const lists = [
  write("towns.csv", "id,town,people,latitude,longitude\n01,Ash,10,-12,-77\n02,Birch,25,-12.1,-77.1"),
  write("schools.csv", "school,seats,latitude,longitude\nNorth,20,-11.9,-77\nSouth,10,-12.2,-77\nWest,30,-12,-77.3"),
];
const minutes = write("costs.csv", ",North,South,West\nAsh,5,20,40\nBirch,15,10,70");
const today = write("today.csv", "from,to,people\nAsh,West,10\nBirch,South,25");
const CASE = [...lists, minutes, "--unit", "minutes", "--balance", "demand-at-most", "--unserved-cost", "30"];

test("the summary speaks in people and trips, and against today", async () => {
  const { code, stdout } = await hqot("solve", ...CASE, "--current", today, "--within", "10");
  expect(code).toBe(0);
  expect(stdout).toContain('today.csv: routes from "from" to "to", flow from "people"');
  expect(stdout).toContain("Costs are in minutes");
  // 10 people travel 5 minutes, 10 travel 10 and 10 travel 15; five stay out.
  expect(stdout).toMatch(
    /Trips \(minutes\)\n +Today +Plan\n +Mean +18.57 +10\n +Median +10.00 +10\n +90th percentile +40.00 +15\n +Longest +40.00 +15\n +People within 10 minutes +71.4% +57.1%/,
  );
  expect(stdout).toMatch(/furthest\n.*\n +Birch +North +10 +15\n/);
  expect(stdout).toMatch(/saves 200 minutes \(30.8%\).*It moves 20 people/s);
  expect(stdout).toContain("More people than seats: South (25 for 10 seats).");
  expect(stdout).toMatch(/Who gains most.*\n.*\n +Ash +10 +40 +5\n\nWho loses most.*\n.*\n +Birch +25 +10 +12.5/);
});

test("great-circle costs are in km, and another unit does not convert them", async () => {
  const args = ["solve", ...lists, "--balance", "demand-at-most"];
  expect((await hqot(...args)).stdout).toContain("Trips (km)");
  expect((await hqot(...args, "--unit", "miles")).stderr).toContain("converts nothing");
});

test("where seats are short, it says what one more would do", async () => {
  const problem = {
    supply: [100, 160],
    demand: [60, 40],
    cost: [1, 2, 3, 7],
    congestion: 0.1,
    balance: "supply-at-most",
  };
  const { stdout } = await hqot("solve", write("short.json", problem));
  expect(stdout).toMatch(/with 160 people unserved, each extra seat .* would serve one more/);
  const added = (solve({ ...problem, demand: [60.001, 40] }).objective - solve(problem).objective) / 0.001;
  expect(Number(/Added cost\n +place 1 +60 +(\S+)/.exec(stdout)[1])).toBeCloseTo(added, 2);
  expect((await hqot("solve", "short.json", "--unserved-cost", "50")).stdout).toContain("one more seat saves most");
  expect((await hqot("solve", "short.json", "--unserved-cost", "1")).stdout).toMatch(/even with 160 people unserved/);
});

test.each([
  [["--congestion", "1.3"], true],
  [["--congestion", "1.3", "--integer"], false],
  [["--entropy", "5"], false],
  [[], false],
])("with %j, --integer is suggested: %s", async (flags, isSuggested) => {
  expect((await hqot("solve", ...CASE, ...flags)).stdout.includes("Add --integer")).toBe(isSuggested);
});

test("the workbook has the summary, the routes, the groups and the places", async () => {
  expect((await hqot("solve", ...CASE, "--current", today, "--out", "plan.xlsx")).code).toBe(0);
  const { Summary, Routes, Groups, Places, ...others } = await sheetsOf("plan.xlsx");
  expect(others).toEqual({});
  expect(Summary.map((row) => row.slice(0, 3))).toContainEqual(["Total", 650, 450]);
  expect(Routes).toEqual([
    ["From", "From ID", "To", "People", "People today", "Trip (minutes)"],
    ["Ash", "01", "North", 10, 0, 5],
    ["Ash", "01", "West", 0, 10, 40],
    ["Birch", "02", "North", 10, 0, 15],
    ["Birch", "02", "South", 10, 25, 10],
  ]);
  expect(Groups[0].slice(0, 5)).toEqual(["Group", "ID", "People", "Placed", "Unserved"]);
  expect(Groups[2]).toEqual(["Birch", "02", 25, 20, 5, 12.5, 15, 10, 0, 10]);
  expect(Places).toEqual([
    ["Place", "Status", "Seats", "Load", "Load today", "Spare seats", "Seats filled", "Price (minutes)"],
    ["North", "open", 20, 20, 0, 0, 1, expect.closeTo(15)],
    ["South", "open", 10, 10, 25, 0, 1, expect.closeTo(20)],
    ["West", "open", 30, 0, 10, 30, 0, 0],
  ]);
});

test("every file shows which places close", async () => {
  await hqot("solve", ...CASE, "--max-open-places", "1", "-o", "one.xlsx", "-o", "one.geojson", "-o", "one.html");
  const { Places } = await sheetsOf("one.xlsx");
  expect(Places.map(([, status]) => status)).toEqual(["Status", "open", "closed", "closed"]);
  expect(JSON.parse(read("one.geojson")).features.at(-1).properties).toMatchObject({ status: "closed", spare: 0 });
  expect(read("one.html")).toContain("Closed: South and West.");
});

test("the GeoJSON has lines and points, longitude first, also beside a table of costs", async () => {
  await hqot("solve", ...CASE, "--out", "plan.geojson");
  const { features } = JSON.parse(read("plan.geojson"));
  expect(features.map(({ properties }) => properties.kind).join()).toBe(
    "route,route,route,group,group,place,place,place",
  );
  expect(features[0]).toEqual({
    type: "Feature",
    properties: { kind: "route", from: "Ash", from_id: "01", to: "North", people: 10, trip: 5, unit: "minutes" },
    geometry: {
      type: "LineString",
      coordinates: [
        [-77, -12],
        [-77, -11.9],
      ],
    },
  });
  expect(features[4].properties).toMatchObject({ name: "Birch", unserved: 5 });
});

test("a route across the date line is cut there, and plane coordinates are kept with a note", async () => {
  const points = { supply: [[-16, 179]], demand: [[-19, -178]] };
  const fiji = write("fiji.json", { supply: [1], demand: [1], points });
  const geometry = () => JSON.parse(read("fiji.geojson")).features[0].geometry.coordinates;
  expect((await hqot("solve", fiji, "-o", "fiji.geojson")).stderr).toContain("x and y as given");
  expect(geometry()).toEqual([...points.supply, ...points.demand]);
  await hqot("solve", fiji, "--metric", "great-circle", "-o", "fiji.geojson");
  expect(geometry().flat(2)).toEqual([179, -16, 180, -17, -180, -17, -178, -19]);
});

test("users' text stays text in the page, the workbook and the GeoJSON", async () => {
  const markup = '</title></style></svg><script>leak()</script><img src=x onerror="leak()">&amp;';
  const groupNames = [markup, "=1+1", "constructor"];
  const placeNames = ["<b>x", "__proto__"];
  const points = { supply: [0, 0, 9, 1, 4, 4], demand: [3, 5, 6, 9] };
  const problem = { supply: [1, 2, 3], demand: [3, 3], points, groupNames, placeNames, description: markup };
  const outs = ["text.html", "text.xlsx", "text.geojson"].flatMap((name) => ["-o", name]);
  expect((await hqot("solve", write("text.json", problem), "--unit", markup, ...outs)).code).toBe(0);

  const { document } = parseHTML(read("text.html"));
  expect(document.querySelectorAll("script, img, svg b, [onerror], [href], [src]").length).toBe(0);
  expect([...document.querySelectorAll("th")].map((cell) => cell.textContent)).toEqual(
    expect.arrayContaining(groupNames),
  );
  const { Groups, Places } = await sheetsOf("text.xlsx");
  expect([...Groups.slice(1), ...Places.slice(1)].map(([name]) => name)).toEqual([...groupNames, ...placeNames]);
  const parts = Object.values(unzipSync(readFileSync(join(folder, "text.xlsx"))));
  expect(parts.map((part) => strFromU8(part)).join()).not.toContain("<f>");
  expect(JSON.parse(read("text.geojson")).features.map(({ properties }) => properties.name)).toContain(markup);
});

test("a name too long for a cell is cut, not left to damage the workbook", async () => {
  const problem = { supply: [1], demand: [1], cost: 1, groupNames: ["n".repeat(40_000)] };
  await hqot("solve", write("long.json", problem), "-o", "long.xlsx", "--json");
  expect((await sheetsOf("long.xlsx")).Groups[1][0].length).toBe(32_767);
});

test("a plan too large for a workbook is refused, and the other files are still written", async () => {
  const side = Array(720).fill(1);
  const dense = write("dense.json", { supply: side, demand: side, cost: 1, entropy: 1 });
  const { code, stdout, stderr } = await hqot("solve", dense, "-o", "dense.xlsx", "-o", "dense.html");
  expect([code, stdout.includes("Status: optimal")]).toEqual([1, true]);
  expect(stderr).toMatch(/Cannot write dense.xlsx. The workbook would have [\d,]+ cells.* Save the plan as CSV/);
  expect(read("dense.html")).toContain("the 200 fullest of 720");
});

test("a limit on open places that leaves too few seats is explained", async () => {
  const { stdout } = await hqot("solve", ...lists, "--balance", "demand-at-most", "--max-open-places", "1");
  expect(stdout).toMatch(/at least 5 people .*most seats that may open\n +West +30\n\nRaise --max-open-places/s);
});

test("an unproved plan says so in its report, and no plan leaves the files as they were", async () => {
  await hqot("solve", resolve("examples/paper/example-4.4.json"), "--max-iterations", "1", "-o", "early.html");
  expect(read("early.html")).toContain("Not proved optimal");

  const apart = { supply: [4, 4, 4], demand: [6, 6], cost: [1, 2, 2, 1, 1, 1], minimumFlow: "Infinity" };
  const outs = ["-o", write("kept.csv", "earlier"), "-o", "none.html", "-o", "none.xlsx"];
  const { code, stdout } = await hqot("solve", write("apart.json", apart), "--max-iterations", "0", ...outs);
  expect([code, stdout.includes("No plan yet"), read("kept.csv")]).toEqual([4, true, "earlier"]);
  expect(["none.html", "none.xlsx"].some((name) => existsSync(join(folder, name)))).toBe(false);
});
