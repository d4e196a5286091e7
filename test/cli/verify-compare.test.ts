import { readFileSync } from "node:fs";
import { toDense } from "hqot";
import { parseSolution } from "hqot/io";
import { beforeAll, describe, expect, test } from "vitest";
import { SCHOOLS, workspace } from "./helpers.js";

const { hqot, read, write } = workspace();

describe("verify", () => {
  beforeAll(() => hqot("solve", SCHOOLS, "--out", "solution.json"));
  const edited = (change) => write("edited.json", change(JSON.parse(read("solution.json"))));

  test("accepts a saved optimum", async () => {
    const { code, stdout } = await hqot("verify", SCHOOLS, "solution.json", "--json");
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ valid: true, optimal: true });
  });

  test("refutes a changed objective, or a changed problem", async () => {
    const cheaper = edited((solution) => ({ ...solution, objective: 1 }));
    expect(await hqot("verify", SCHOOLS, cheaper)).toMatchObject({
      code: 5,
      stdout: expect.stringMatching(/NOT verified.*Fault: objective/s),
    });
    expect((await hqot("verify", SCHOOLS, "solution.json", "--congestion", "1")).code).toBe(5);
  });

  test("refuses a solution whose names are in another order", async () => {
    const reordered = edited((solution) => ({ ...solution, placeNames: solution.placeNames.reverse() }));
    expect(await hqot("verify", SCHOOLS, reordered)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("placeNames[0]"),
    });
  });

  test("confirms infeasibility", async () => {
    await hqot("solve", SCHOOLS, "--capacity", "10", "--out", "infeasible.json");
    const result = await hqot("verify", SCHOOLS, "infeasible.json", "--capacity", "10");
    expect(result).toMatchObject({ code: 3, stdout: expect.stringContaining("Verified: the problem is infeasible") });
  });
});

describe("compare", () => {
  test("sets the paper's plans of example 4.4 side by side", async () => {
    const { code, stdout } = await hqot("compare", SCHOOLS, "--homogeneous", "1");
    expect(code).toBe(0);
    expect(stdout).toMatch(/linear +homogeneous +heterogeneous +entropic/);
    expect(stdout).toMatch(/Top students +Top school +40.0000 +33.0833 +19.0952/);
    expect(stdout).toMatch(/Total cost +14,520.00 .* 9,559.55/);
  });

  test("--json gives each solution, and the entropic one has Gibbs form", async () => {
    const models = JSON.parse(
      (await hqot("compare", SCHOOLS, "--entropy", "50", "--models", "entropic", "--json")).stdout,
    );
    expect(Object.keys(models)).toEqual(["entropic"]);
    const plan = toDense(parseSolution(JSON.stringify(models.entropic.solution)).solution.plan);
    const { cost } = JSON.parse(readFileSync(SCHOOLS, "utf8"));
    const crossRatio = (plan[0][0] * plan[1][1]) / (plan[0][1] * plan[1][0]);
    expect(50 * Math.log(crossRatio)).toBeCloseTo(cost[0][1] + cost[1][0] - cost[0][0] - cost[1][1], 5);
  });

  test("has all four plans for coordinates too", async () => {
    const problem = { supply: [5, 7], demand: [4, 8], points: { supply: [0, 3], demand: [1, 6] }, congestion: 1 };
    const { stdout } = await hqot("compare", write("points.json", problem));
    expect(stdout).toMatch(/Status( +optimal){4}/);
  });

  test("says why a model is left out", async () => {
    const { stdout } = await hqot("compare", SCHOOLS, "--congestion", "0");
    expect(stdout).toContain("No homogeneous plan: There is no congestion to match. Set --homogeneous.");
  });
});
