import { resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { town, TRUTH, worstError } from "../estimate/town.js";
import { workspace } from "./helpers.js";

const { hqot, read, write } = workspace();
const [ROWS, COLUMNS] = [20, 5];
const { cost, fee, narrow, truth, flowsOf, sample } = town(ROWS, COLUMNS);
const flow = flowsOf(truth);
const [groupOf, placeOf] = [(k) => `Town ${Math.floor(k / COLUMNS)}`, (k) => `School ${"ABCDE"[k % COLUMNS]}`];

function long(name, columns, isListed = (_k) => true) {
  const rows = [...cost.keys()]
    .filter(isListed)
    .map((k) => [groupOf(k), placeOf(k), ...Object.values(columns).map((c) => c[k])]);
  return write(name, [["from", "to", ...Object.keys(columns)], ...rows].join("\n"));
}

function matrix(name, values) {
  const row = (i) => [groupOf(i * COLUMNS), ...values.subarray(i * COLUMNS, (i + 1) * COLUMNS)];
  const header = ["", ...Array.from({ length: COLUMNS }, (_, j) => placeOf(j))];
  return write(name, [header, ...Array.from({ length: ROWS }, (_, i) => row(i))].join("\n"));
}

const table = long("flows.csv", { pupils: flow, minutes: cost, fee, narrow });
const features = (fee, narrow) => ["--cost-feature", fee, "--congestion-feature", "1", "--congestion-feature", narrow];

describe.concurrent("hqot estimate", () => {
  test("prints weights and three models' fit, and saves a problem that solve runs", async () => {
    const { code, stdout } = await hqot(
      "estimate",
      table,
      ...features("fee", "narrow"),
      "-o",
      "fitted.json",
      "-o",
      "plan.csv",
    );
    expect(code).toBe(0);
    for (const line of [
      /flow from "pupils"/,
      /cost from "minutes"/,
      /cost +fee +3 /,
      /congestion +base +0.2 /,
      /congestion +narrow +0.4 /,
      /quadratic +0.000 +100.0%/,
      /entropic +0.\d+ /,
      /linear +\d.\d+ /,
    ])
      expect(stdout).toMatch(line);
    const solved = JSON.parse((await hqot("solve", "fitted.json", "--json")).stdout);
    expect(solved.placeNames[1]).toBe("School B");
    const used = flow.filter((people) => people > 0);
    used.forEach((people, k) => expect(solved.plan.flow[k]).toBeCloseTo(people, 4));
    expect(read("plan.csv").trim().split("\n")).toHaveLength(used.length + 1);
  });

  test.each([
    [
      "matrices",
      () => [
        matrix("m.csv", flow),
        "--cost",
        matrix("c.csv", cost),
        ...features(matrix("fee.csv", fee), `narrow=${long("z.csv", { value: narrow })}`),
      ],
      "",
    ],
    [
      "only the used routes, beside all costs",
      () => [
        long("used.csv", { flow }, (k) => flow[k] > 0),
        "--cost",
        long("d.csv", { minutes: cost }),
        ...features(`fee=${long("x.csv", { fee })}`, matrix("narrow.csv", narrow)),
      ],
      "no flow will count as unused",
    ],
    [
      "a table that leaves routes out",
      () => [long("some.csv", { flow, cost, fee, narrow }, (k) => flow[k] > 0), ...features("FEE", "narrow")],
      "no cost will be forbidden",
    ],
  ])("reads %s", async (_, args, note) => {
    const { stdout, stderr } = await hqot("estimate", ...args(), "--json");
    expect(stderr).toContain(note);
    const result = JSON.parse(stdout);
    expect(worstError(result, TRUTH)).toBeLessThan(1e-6);
    expect(result.otherModels.linear.fit.srmse).toBeGreaterThan(0.1);
  });

  test("fits the entropic model to Austria", async () => {
    const { stdout } = await hqot(
      "estimate",
      resolve("examples/austria/migration.csv"),
      "--model",
      "entropic",
      "--json",
    );
    const { entropy, otherModels } = JSON.parse(stdout);
    expect(1 / entropy.value).toBeCloseTo(0.00791533, 8);
    expect(otherModels.quadratic.fit.srmse).toBeCloseTo(0.313, 3);
  });

  test("corrects sampled counts, and names the columns that it left", async () => {
    const counts = long("counts.csv", { flow: sample(flow), cost, fee, narrow });
    const { stdout, stderr } = await hqot(
      "estimate",
      counts,
      "--cost-feature",
      "fee",
      "--congestion-feature",
      "1",
      "--counts",
      "sampled",
    );
    expect(stdout).toContain("independent Poisson count");
    expect(stderr).toContain('not used: "narrow"');
  });

  test("asks about stays that were not counted, and can forbid them", async () => {
    const moves = write("moves.csv", ",A,B,C,D\nA,0,60,25,10\nB,55,0,40,20\nC,30,35,0,50\nD,12,22,45,0");
    const km = write("km.csv", ",A,B,C,D\nA,0,10,20,30\nB,10,0,12,22\nC,20,12,0,11\nD,30,22,11,0");
    expect((await hqot("estimate", moves, "--cost", km)).stderr).toContain("add --forbid-stays");
    const { stdout } = await hqot("estimate", moves, "--cost", km, "--forbid-stays", "--json");
    expect(JSON.parse(stdout).fit.commonPart).toBeGreaterThan(0.9);
  });

  const first = flow.findIndex((people) => people > 0);
  const route = `${groupOf(first)} to ${placeOf(first)}`;
  const without = (values, filler) => Array.from(values).with(first, filler);
  test.each([
    [
      () => [table, "--cost", "minutes", "--cost-feature", "narrow"],
      "cost feature narrow is a term for the group plus a term for the place",
    ],
    [() => [table, "--cost", "minutes", "--cost-feature", "toll"], 'no column of numbers "toll"'],
    [
      () => [table, "--cost", "minutes", "--cost-feature", "fee", "--cost-feature", "fee=narrow"],
      'Two cost features are called "fee"',
    ],
    [
      () => [table, "--cost", "minutes", "--counts", "sampled"],
      /The flow from Town \d+ to School \w is [\d.]+; sampled counts are whole/,
    ],
    [
      () => [long("shut.csv", { flow, cost: without(cost, "forbidden") })],
      `on the route from ${route}, which is forbidden`,
    ],
    [
      () => [long("gap.csv", { flow, cost, fee: without(fee, "") }), "--cost-feature", "fee"],
      `"fee" has no number for ${route}`,
    ],
    [() => [long("two.csv", { a: flow, b: flow, cost })], '"a", "b" could each be the flow. Give --flow-column'],
    [() => [matrix("bare.csv", flow)], "no column for the cost. Give --cost"],
    [() => [long("linear.csv", { flow: flowsOf({}), cost })], "The best congestion is 0"],
    [() => [table, "--cost", "minutes", "-o", table], "it is one of the input files"],
  ])("refusal %# names its cause", async (args, message) => {
    const { code, stdout, stderr } = await hqot("estimate", ...args());
    expect([code, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(message);
  });
});
