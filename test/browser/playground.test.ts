import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type PlannedSolution, solve, toDense } from "hqot";
import { parseProblem, stringifyProblem } from "hqot/io";
import type { Page } from "playwright-core";
import { createServer } from "vite";
import { describe, expect, test } from "vitest";
import { openingWorkload } from "../../bench/workloads.js";
import { ROOT } from "../package/install.js";
import { choose, download, drop, numbersIn, settled, usePlayground } from "./playground-page.js";

const open = usePlayground();

const example = (path: string) => parseProblem(readFileSync(join(ROOT, "examples", path), "utf8"));
const status = (page: Page) => page.innerText("#status");
const shownPlan = (page: Page) => numbersIn(page, "#heatmap td");
const routesInUse = async (page: Page) => (await numbersIn(page, "#effects b"))[0];
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 1));
const textOf = (page: Page, selector: string) => expect.poll(() => page.innerText(selector), { timeout: 60_000 });

const TABLES = {
  "supply.csv": "group,people\nNorth,20\nSouth,20\n",
  "demand.csv": "place,seats\nA,12\nB,28\n",
  "cost.csv": ",A,B\nNorth,24,48\nSouth,16,24\n",
};

describe("cases", () => {
  test("opens on Peru, solved and drawn, and downloads that plan", async () => {
    const page = await open();
    const { problem, groupNames, placeNames } = example("peru/problem.json");
    const { plan } = solve(problem) as PlannedSolution;
    expect(await status(page)).toMatch(/^Proved optimal .*gap .*solved in/);
    expect(await routesInUse(page)).toBe(plan.flow.length);
    expect(await page.textContent("#map svg")).toContain("Iquitos");
    expect(await page.locator("#heatmap svg image").count()).toBe(1);
    expect(await download(page)).toEqual(
      Array.from(plan.flow, (flow, k) => ({
        from: groupNames![plan.from[k]],
        to: placeNames![plan.to[k]],
        flow: expect.closeTo(flow, 0),
      })),
    );

    await page.fill("#places-search", "huanuco");
    expect(await page.locator("#places th").allTextContents()).toEqual(["Huánuco hospital"]);
    await page.selectOption("#map-zoom", { label: "Tacna hospital" });
    expect(await page.textContent("#map svg")).not.toContain("Iquitos");
  });

  test("offers every example of the paper, with the solver's plan", async () => {
    const page = await open();
    for (const file of readdirSync(join(ROOT, "examples/paper")).filter((name) => name.endsWith(".json"))) {
      await choose(page, `paper/${file.replace(".json", "")}`);
      const { plan } = solve(example(`paper/${file}`).problem) as PlannedSolution;
      expect(await shownPlan(page), file).toEqual(near(toDense(plan).flat()));
    }
  });

  test("solves a 2000×2000 town off the page's thread, and bins its heatmap", async () => {
    const page = await open();
    await page.evaluate(() => Object.assign(globalThis, { WebAssembly: undefined }));
    await choose(page, "town/2000/2000");
    expect(await status(page)).toContain("Proved optimal");
    expect(await page.innerText("#case-size")).toMatch(/2,000 groups.*2,000 places/);
    expect(await page.innerText("#heatmap")).toContain("Each row adds up 20 groups");
    expect(await page.locator("#results *").count()).toBeLessThan(4000);

    await page.fill("#town-groups", "7");
    await page.fill("#town-places", "1");
    await page.keyboard.press("Enter");
    await settled(page);
    expect(await routesInUse(page)).toBe(7);
  });

  test("follows edits, and explains impossible ones by name", async () => {
    const page = await open();
    await choose(page, "paper/example-4.4");
    const cost = (place: number) => page.getByLabel(`Cost from group 1 to place ${place}`);
    await cost(2).fill("");
    await cost(3).fill("");
    await textOf(page, "#heatmap td >> nth=0").toBe("40");
    await page.getByLabel("Seats at place 1").fill("30");
    await textOf(page, "#notes").toContain("People outnumber seats by 10");
    await page.getByLabel("Seats at place 2").fill("50");
    await textOf(page, "#failure").toContain("“Top students” can only go to “Top school”, which leaves 10 of them");
    expect(await page.isVisible("#answer")).toBe(false);
    await page.getByLabel("Congestion from group 2 to place 3").fill("-1");
    await textOf(page, "#failure").toContain("The congestion from “Middle students” to “Other school” is -1");

    await choose(page, "table");
    await page.getByRole("button", { name: "Add a place" }).click();
    await textOf(page, "#heatmap").toContain("Place 4");
    expect(await page.isVisible("#failure")).toBe(false);
  });
});

describe("controls", () => {
  test("the slider, the switch and the tabs work by keyboard", async () => {
    const page = await open();
    await choose(page, "paper/example-4.3");
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
      await settled(page);
    };
    expect(await shownPlan(page)).toEqual([4.8, 7.6, 7.6, 7.6, 4.8, 7.6, 7.6, 7.6, 4.8]);
    await page.focus("#case");
    await press("Tab", "Tab", "Home");
    expect(await shownPlan(page)).toEqual([20, 0, 0, 0, 20, 0, 0, 0, 20]);

    // A burst of moves ends on the plan for the last of them.
    await press(...Array(23).fill("ArrowRight"));
    expect(await page.innerText("#strength-value")).toBe("×2");
    expect(await shownPlan(page)).toEqual([4.4, 7.8, 7.8, 7.8, 4.4, 7.8, 7.8, 7.8, 4.4]);
    expect(await status(page)).toContain("from the last plan");

    expect(await page.innerText("#integer-hint")).toContain("may carry a fraction");
    await press("Tab", "Tab", "Space");
    expect(await page.innerText("#integer-hint")).toContain("a whole number of people");
    expect((await download(page)).map(({ flow }) => flow)).toEqual([4, 8, 8, 8, 4, 8, 8, 8, 4]);

    await page.focus("#plan-tab");
    await press("ArrowRight");
    expect(await page.isVisible("#models")).toBe(true);
  });

  test("sets four models side by side, of which the heterogeneous costs least", async () => {
    const page = await open();
    await page.click("#models-tab");
    await settled(page);
    expect(await page.locator("#models article svg").count()).toBe(4);
    expect(await page.locator("#models dt", { hasText: "Proved optimal" }).count()).toBe(4);

    await choose(page, "paper/example-4.2");
    const planOf = (model: string) => numbersIn(page, `article[aria-label=${model}] td`);
    expect(await planOf("Homogeneous")).toEqual(Array(9).fill(3.33));
    expect(await planOf("Entropic")).toEqual(Array(9).fill(3.33));
    expect((await planOf("Heterogeneous"))[8]).toBe(8.72);
    const [linear, homogeneous, heterogeneous, entropic] = await numbersIn(page, "#models dl > :first-child dd");
    expect(heterogeneous).toBeLessThan(Math.min(linear, homogeneous, entropic));
  });

  test("a long solve shows progress, can be cancelled, and the next one works", async () => {
    const page = await open();
    await drop(page, { "hard.json": stringifyProblem({ problem: openingWorkload("town/varied/0.1/80x80", 300) }) });
    await textOf(page, "#progress-text").toMatch(/best [\d,]+, bound [\d,]+/);
    expect(await page.isDisabled("#race-start")).toBe(true);
    await page.click("#cancel");
    expect(await status(page)).toContain("Cancelled");
    expect(await page.isVisible("#downloads")).toBe(false);

    await page.click("#resume");
    await page.waitForSelector("#cancel");
    await choose(page, "paper/example-3.3");
    expect(await shownPlan(page)).toEqual([7, 13, 5, 15]);
  });

  test("the race verifies all three answers, and can be cancelled", async () => {
    const page = await open();
    await page.selectOption("#race-course", "town/varied/0.1/2000x2000");
    await page.click("#race-start");
    await page.getByRole("button", { name: "Cancel the race" }).click();
    expect(await page.innerText("#race-verdict")).toContain("cancelled");

    await page.selectOption("#race-course", "town/varied/0.1/100x100");
    await page.click("#race-start");
    await textOf(page, "#race-verdict").toMatch(/hqot was [\d.,]+ times as \w+ as plain TypeScript/);
    const costs = (await page.innerText("#race-lanes")).match(/Verified optimal, cost [\d,]+/g);
    expect(costs).toEqual(Array(3).fill(costs![0]));
  });
});

describe("the visitor's files", () => {
  test("dropped tables are solved, and one more joins them", async () => {
    const page = await open();
    await drop(page, TABLES);
    await settled(page);
    expect(await shownPlan(page)).toEqual([12, 8, 0, 20]);
    expect(await page.innerText("#readings")).toContain('demand.csv: name from "place", size from "seats"');
    expect(await page.innerText("#strength-hint")).toContain("no congestion of its own");
    await drop(page, { "congestion.csv": ",A,B\nNorth,2,2\nSouth,2,2\n" });
    await settled(page);
    expect(await shownPlan(page)).toEqual([7, 13, 5, 15]);
    // Both routes of North are used, so the prices differ as their marginal costs do: (48 + 52) − (24 + 28).
    expect(await numbersIn(page, "#places td:nth-child(4)")).toEqual([48, 0]);
  });

  test("many groups without coordinates are binned by their main place", async () => {
    const page = await open();
    const cost = Array.from({ length: 200 }, (_, i) => (i % 2 ? [0, 1] : [1, 0]));
    await drop(page, {
      "many.json": stringifyProblem({ problem: { supply: Array(200).fill(1), demand: [100, 100], cost } }),
    });
    await settled(page);
    await page.locator("#heatmap svg image").hover({ position: { x: 100, y: 1 } });
    await expect
      .poll(() => page.textContent("#heatmap [aria-label=tip]"), { timeout: 60_000 })
      .toMatch(/Group 2 and others.*Place 1.*2 people/);
  });

  test("a workbook is read, too", async () => {
    const page = await open();
    await page.setInputFiles("#file-input", join(ROOT, "examples/paper/example-4.4.xlsx"));
    await settled(page);
    expect((await shownPlan(page)).slice(0, 3)).toEqual([19.1, 14.89, 6.02]);
  });

  test("a doubt about them is named, and settled on the page", async () => {
    const page = await open();
    await drop(page, {
      "supply.csv": TABLES["supply.csv"],
      "demand.csv": "place,seats\nA,20\nB,28\n",
      "km.csv": ",A,B\nNorth,24,\nSouth,16,24\n",
    });
    await textOf(page, "#failure").toContain("km.csv");
    await page.getByLabel("What km.csv holds").selectOption("cost");
    await textOf(page, "#failure").toContain("the cost is empty");
    await page.selectOption("#reading [aria-invalid=true]", "forbidden");
    await textOf(page, "#failure").toContain("40 people and 48 seats");
    await page.selectOption("#reading [aria-invalid=true]", "demand-at-most");
    await settled(page);
    expect(await shownPlan(page)).toEqual([20, 0, 0, 20]);
  });

  test("what was read, and doubted, is shown beside totals that differ", async () => {
    const page = await open();
    await drop(page, { "supply.csv": "name,grade,x,y\nAnn,7,0,0", "demand.csv": "name,seats,x,y\nNorth,7,1,1" });
    await settled(page);
    expect(await page.innerText("#failure")).toContain("do not add up");
    expect(await page.innerText("#readings")).toMatch(/size from "seats"[^]*If "grade" holds the sizes/);
    expect(await page.innerText("#integer-hint")).toContain("may carry a fraction");
  });

  test("names stay text, on the page and in the download", async () => {
    const page = await open();
    const markup = "<img src=x id=leak>";
    const problem = { supply: [10, 10], demand: [10, 10], congestion: 1 };
    const named = {
      description: markup,
      groupNames: [markup, "=1+1"],
      placeNames: [markup, "<script>leak()</script>"],
    };
    const points = {
      supply: [
        [0, 0],
        [9, 1],
      ],
      demand: [
        [3, 5],
        [6, 9],
      ],
    };
    await page.setInputFiles("#file-input", {
      name: `${markup}.json`,
      mimeType: "application/json",
      buffer: Buffer.from(stringifyProblem({ ...named, problem: { ...problem, points } })),
    });
    await settled(page);
    for (const part of [
      "#map svg",
      "#map-zoom",
      "#heatmap",
      "#places",
      "#gains",
      "#furthest",
      "#file-list",
      "#case-description",
    ]) {
      expect(await page.textContent(part), part).toContain(markup);
    }
    expect(await page.locator("#leak").count()).toBe(0);
    expect((await download(page)).at(-1)!.from).toContain("'=1+1");

    await drop(page, {
      "closed.json": stringifyProblem({
        ...named,
        problem: {
          ...problem,
          cost: [
            [Infinity, Infinity],
            [1, 1],
          ],
        },
      }),
    });
    await textOf(page, "#failure").toContain(`No route is open to “${markup}”`);
    expect(await page.getByLabel("Name of group 1").inputValue()).toBe(markup);
    expect(await page.locator("#leak").count()).toBe(0);
  });
});

test("nothing spills sideways on a phone, and the slider stays in reach", async () => {
  const page = await open({ width: 340 });
  const spill = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  expect(await spill()).toBe(0);
  expect((await page.locator("#choose-files").boundingBox())!.y).toBeLessThan(300);
  await page.locator("#heatmap").scrollIntoViewIfNeeded();
  expect((await page.locator(".slider").boundingBox())!.y).toBe(0);
  await choose(page, "paper/example-3.6");
  expect(await spill()).toBe(0);
  await page.click("#models-tab");
  await drop(
    page,
    Object.fromEntries(Object.entries(TABLES).map(([name, text]) => [name, text.replace("North", "N".repeat(200))])),
  );
  await settled(page);
  expect(await status(page)).toContain("Proved optimal");
  expect(await spill()).toBe(0);
});

test("the development server runs the same page", async () => {
  const server = await createServer({
    root: join(ROOT, "web"),
    logLevel: "error",
    server: { host: "127.0.0.1", port: 0 },
  });
  try {
    const page = await open({ url: (await server.listen()).resolvedUrls!.local[0] });
    expect(await status(page)).toContain("Proved optimal");
    await page.close();
  } finally {
    await server.close();
  }
});
