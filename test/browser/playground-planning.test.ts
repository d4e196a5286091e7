import { readFileSync } from "node:fs";
import { join } from "node:path";
import { solve, toDense } from "hqot";
import { stringifyProblem } from "hqot/io";
import type { Page } from "playwright-core";
import readWorkbook from "read-excel-file/node";
import { expect, test } from "vitest";
import { installedProject, ROOT, run } from "../package/install.js";
import { choose, download, drop, numbersIn, save, settled, usePlayground } from "./playground-page.js";

const open = usePlayground();

const shownPlan = (page: Page) => numbersIn(page, "#heatmap td");
const textOf = (page: Page, selector: string) => expect.poll(() => page.innerText(selector), { timeout: 60_000 });

async function enter(page: Page, selector: string, text: string) {
  await page.fill(selector, text);
  await page.keyboard.press("Enter");
  await settled(page);
}

async function press(page: Page, name: string) {
  await page.getByRole("button", { name, exact: true }).click();
  await settled(page);
}

/** Travel times beside coordinates. */
const TOWNS = {
  "towns.csv": "town,people,latitude,longitude\nAsh,20,-12,-77\nBirch,20,-12.1,-77.1\n",
  "schools.csv": "school,seats,latitude,longitude\nA,12,-11.9,-77\nB,28,-12.2,-77\n",
  "costs.csv": ",A,B\nAsh,24,48\nBirch,16,24\n",
};
const TODAY = "from,to,people\nAsh,B,20\nBirch,A,20\n";

test("today's assignment is compared on the page and in each download, with a map beside travel times", async () => {
  const page = await open();
  await drop(page, { ...TOWNS, "today.csv": TODAY });
  await settled(page);
  await enter(page, "#unit", "minutes");
  await enter(page, "#within", "24");
  expect(await page.textContent("#map")).toContain("New route");
  expect(await page.locator("#figures b").allTextContents()).toEqual([
    "28.8 minutes",
    "48 minutes",
    "80%",
    "1,152 minutes",
  ]);
  expect(await page.innerText("#verdict")).toMatch(/saves 128 minutes \(10%\).* moves 32 people/);
  expect(await page.innerText("#changes")).toContain("More people than seats: A (20 for 12 seats)");
  expect(await page.innerText("#today-remarks")).toContain('flow from "people"');

  const sheets = await readWorkbook(await save(page, "xlsx"));
  expect(sheets.find(({ sheet }) => sheet === "Routes")!.data[1]).toEqual(["Ash", "A", 12, 0, 24]);
  const { features } = JSON.parse((await save(page, "geojson")).toString());
  expect(features[0].geometry.coordinates.flat()).toEqual([-77, -12, -77, -11.9]);

  const html = (await save(page, "html")).toString();
  const report = await page.context().newPage();
  await report.setContent(html);
  expect(await report.innerText("main")).toMatch(/Within 24 minutes\s+80%.*saves 128 minutes.*Every seat is filled/s);
  for (const width of [1000, 340]) {
    await report.setViewportSize({ width, height: 800 });
    expect(await report.locator("svg:visible").count()).toBe(2);
    expect(await report.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBe(0);
  }

  await drop(page, { "today.csv": "from,to,people\nAsh,B,many\n" });
  await textOf(page, "#today-fault").toContain("today.csv");
  await settled(page);
  expect([await page.isVisible("#figures"), await page.isVisible("#verdict")]).toEqual([true, false]);
  await choose(page, "paper/example-4.4");
  expect([await page.isVisible("#today-chosen"), await page.isVisible("#download-geojson")]).toEqual([false, false]);
  await drop(page, { "today.csv": "from,to\nTop students,Top school\n" });
  await textOf(page, "#changes").toContain("People without a place: Middle students");
});

test("the map names a closed place, and places that stand in a row", async () => {
  const page = await open();
  await drop(page, {
    "barrios.csv": "barrio,alumnos,x,y\nAlto,20,0,100\nBajo,10,100,0\n",
    "colegios.csv": "centro,plazas,x,y\nCervantes,10,45,50\nLorca,5,50,50\nMachado,15,55,50\n",
  });
  await settled(page);
  expect(await page.innerText("#notes")).toContain("colegios.csv was taken for the places");
  await press(page, "Close Lorca");
  const labels = await page.locator("#map svg text").allTextContents();
  expect(labels).toEqual(expect.arrayContaining(["Cervantes", "Lorca", "Machado"]));
});

test("the installed command's report shows its map and its trips, and fetches nothing", async () => {
  const project = installedProject();
  const args = ["solve", "node_modules/hqot/examples/peru/problem.json", "-o", "peru.html", "-o", "peru.xlsx"];
  await run(join(project, "node_modules/.bin/hqot"), args, project);
  const report = await (await open()).context().newPage();
  await report.setContent(readFileSync(join(project, "peru.html"), "utf8"));
  expect(await report.locator("svg:visible").allTextContents()).toEqual([
    expect.stringContaining("Iquitos"),
    expect.stringContaining("Trip (km)"),
  ]);
});

test("a click closes and reopens a place, and a longest trip is obeyed or explained", async () => {
  const page = await open();
  await press(page, "Use this plan");
  await textOf(page, "#verdict").toContain("moves nobody");
  await settled(page);
  const label = (await page.locator("#map svg text", { hasText: "Iquitos" }).boundingBox())!;
  const clickIquitos = async () => {
    await page.mouse.click(label.x + label.width + 8, label.y + label.height / 2);
    await settled(page);
  };
  await clickIquitos();
  expect(await page.innerText("#place-choices")).toContain("Iquitos hospital is closed");
  expect((await download(page)).some(({ to }) => to === "Iquitos hospital")).toBe(false);
  expect(await page.innerText("#changes")).toContain("People at a closed place: Iquitos hospital");

  await enter(page, "#longest", "450");
  expect(await page.innerText("#failure")).toMatch(/“Iquitos”.*Allow trips longer than 450 km, reopen a place/);
  await press(page, "Undo: Iquitos hospital is closed");
  const [, longest] = await numbersIn(page, "#figures b");
  expect(longest).toBeGreaterThan(300);
  expect(longest).toBeLessThanOrEqual(450);
});

test("closing a place works under every rule on places", async () => {
  const page = await open();
  const base = { supply: [10, 20], demand: [30, 30], cost: [1, 4, 4, 2] };
  const load = async (fields: object) => {
    await drop(page, { "case.json": stringifyProblem({ problem: { ...base, ...fields } }) });
    await settled(page);
  };
  await load({ demand: [10, 20], minimumLoad: 5 });
  await press(page, "Close Place 1");
  expect(await shownPlan(page)).toEqual([0, 0, 0, 20]);
  expect(await page.innerText("#notes")).toContain("leaves 10 people without a place");
  await press(page, "Open Place 1");
  expect(await shownPlan(page)).toEqual([10, 0, 0, 20]);

  await load({ demandPenalty: 0.001 });
  await press(page, "Close Place 1");
  expect(await shownPlan(page)).toEqual([0, 10, 0, 20]);

  await load({ balance: "demand-at-most", placeOpeningCost: 100 });
  expect(await shownPlan(page)).toEqual([0, 10, 0, 20]);
  await press(page, "Open Place 1");
  expect(await shownPlan(page)).toEqual([10, 0, 20, 0]);

  await load({ demand: [15, 15], minimumFlow: Infinity });
  expect(await page.innerText("#failure")).toContain("fewest people on a route. “Group 2” can be placed nowhere");
  await load({ balance: "demand-at-most", minimumLoad: 15, maxCost: 3 });
  expect(await page.innerText("#failure")).toContain("“Place 1”, which misses the minimum load there by 5");
});

test("congestion can be stated in plain words, and fitted again from the plan that it gave", async () => {
  const page = await open();
  const problem = { supply: [40, 60, 20], demand: [40, 40, 40], cost: [2, 6, 12, 5, 2, 6, 12, 7, 2] };
  await drop(page, { "case.json": stringifyProblem({ problem }) });
  await settled(page);
  await enter(page, "#doubles-at", "5");
  const expected = toDense(solve({ ...problem, congestion: problem.cost.map((cost) => cost / 5) }).plan).flat();
  expect(await shownPlan(page)).toEqual(expected.map((flow) => expect.closeTo(flow, 1)));

  await drop(page, { "flows.csv": (await save(page, "csv")).toString() });
  await page.check("#fitted");
  await textOf(page, "#today-remarks").toContain("twice as long when 5 people share it. It places 100%");
  await settled(page);
  expect(await page.inputValue("#doubles-at")).toBe("");
  expect(await shownPlan(page)).toEqual(expected.map((flow) => expect.closeTo(flow, 1)));

  await drop(page, {
    "flows.csv": "from,to,flow\nGroup 1,Place 1,40\nGroup 2,Place 2,40\nGroup 2,Place 3,20\nGroup 3,Place 3,20",
  });
  await textOf(page, "#today-fault").toContain("No congestion could be fitted");
});

test("observed flows with their costs make a case of their own", async () => {
  const page = await open();
  await drop(page, { "migration.csv": readFileSync(join(ROOT, "examples/austria/migration.csv"), "utf8") });
  await textOf(page, "#today-remarks").toMatch(/large groups and large places. It places 88.7%/);
  expect(await page.innerText("#readings")).toContain('cost from "distance"');

  await drop(page, { "flows.csv": ",A,B\nAsh,7,13\nBirch,5,15\n", "costs.csv": TOWNS["costs.csv"] });
  await textOf(page, "#case-size").toContain("40 people in 2 groups");
  await settled(page);
  expect(await shownPlan(page)).toEqual([7, 13, 5, 15]);
  await press(page, "Remove costs.csv");
  expect(await page.innerText("#failure")).toContain("has flows, but no costs");
});
