import { solve } from "hqot";
import { describe, expect, it, vi } from "vitest";
import { withSection } from "../../bench/harness/page.js";
import { Results } from "../../bench/harness/results.js";
import { tryRow } from "../../bench/harness/suite.js";
import { judgeSolution, planned } from "../../bench/judge/solution.js";
import { pointWorkload, sparseWorkload, workload } from "../../bench/workloads.js";

describe("workloads", () => {
  it.each([
    ["dense", workload("town/wild/0.1/60x50")],
    ["points", pointWorkload("town/varied/0.1/300x40")],
    ["nearest-neighbour", sparseWorkload("town/varied/0.1/200x150", 5)],
    ["random sparse", sparseWorkload("random/varied/0.1/150x200", 3)],
  ])("%s ones are valid and feasible, in whole numbers too", (_, base) => {
    for (const problem of [base, { ...base, integer: true }]) {
      expect(judgeSolution(problem, planned(solve(problem))).proved).toBe(true);
    }
  });

  it("keep the problem whose optimum LEMON confirms", () => {
    const problem = { ...workload("town/varied/0.1/300x300"), integer: true };
    expect(planned(solve(problem)).objective).toBeCloseTo(545520.34356, 4);
  });

  it("explain a name that is not one", () => {
    expect(() => workload("city/same/1/3x3")).toThrow("random|town|ranks/same|varied|wild/LEVEL/ROWSxCOLUMNS");
  });
});

describe("a row that throws", () => {
  it("shows as a miss with its cause, fails the run, and keeps the later rows", ({ onTestFinished }) => {
    const silenced = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => {
      silenced.mockRestore();
      process.exitCode = undefined;
    });
    const results = new Results("a", { title: "A", columns: ["Problem", "Time"], run() {} });
    tryRow(results, "huge", () => {
      throw new Error("Out of memory.");
    });
    tryRow(results, "small", () => results.row(["small", "1 s"]));
    expect(results.markdown()).toMatch(/huge +\| failed.*\*\*no\*\*.*small +\| 1 s.*huge failed: Out of memory\./s);
    expect(process.exitCode).toBe(1);
  });
});

describe("the performance page", () => {
  const section = (name, body) => `<!-- bench:${name} -->\n\n${body}\n\n<!-- /bench:${name} -->`;

  it("changes only between a suite's markers", () => {
    const page = (body) => `Before\n${section("a", body)}\nBetween\n${section("b", "kept")}`;
    expect(withSection(page("old"), "a", "A", "new $&")).toBe(page("new $&"));
  });

  it("gains a section for a new suite", () => {
    expect(withSection("Text\n", "a", "A", "new")).toBe(`Text\n\n## A\n\n${section("a", "new")}\n`);
  });

  it("is left alone if a marker is missing", () => {
    expect(() => withSection("<!-- bench:a -->\nText", "a", "A", "new")).toThrow("<!-- /bench:a -->");
  });
});
