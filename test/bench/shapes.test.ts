import { solve } from "hqot";
import { afterEach, expect, it } from "vitest";
import { judgeShape } from "../../bench/judge/shapes.js";
import { balanced } from "../../bench/peers/balanced.js";
import { FURTHER_SHAPES, shaped, SHAPES, underEachCongestion } from "../../bench/shapes.js";

afterEach(() => void (process.exitCode = undefined));

it.each([...SHAPES, ...FURTHER_SHAPES])("%s is proved under every congestion, in real and whole numbers", (shape) => {
  for (const [congestion, real] of underEachCongestion(shape, "41x23")) {
    expect(real).toEqual(shaped(`${shape}/${congestion}/41x23`));
    for (const integer of [false, true]) {
      const problem = { ...real, integer };
      expect(judgeShape(problem, solve(problem)), `${congestion}, ${integer}`).toMatchObject({ proved: true });
    }
  }
});

it.each(["cities", "spare-seats"])("a false optimum of %s fails the run", (shape) => {
  const wrong = solve(shaped(`${shape}/none/41x23`));
  expect(judgeShape(shaped(`${shape}/strong/41x23`), wrong).accuracy).toContain("WRONG");
  expect(process.exitCode).toBe(1);
});

it.each(SHAPES)("the balanced form of %s, if it has one, has the same optimum", (shape) => {
  const problem = shaped(`${shape}/none/41x23`);
  const form = balanced(problem);
  expect(!form).toBe(["quotas", "crowded-places"].includes(shape));
  if (form) expect(solve(form).objective / solve(problem).objective).toBeCloseTo(1, 8);
});

it("an optimum of 0 counts as proved", () => {
  const problem = shaped("yes-or-no/none/41x23");
  const free = { ...problem, cost: problem.cost.map(() => 0) };
  expect(judgeShape(free, solve(free))).toMatchObject({ objective: 0, gap: 0, proved: true });
});
