import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { solve, type Problem, type Solution } from "hqot";
import { CHROMIUM_MISSING, findChromium, launchChromium } from "../../test/browser/chromium.js";
import { serveFolder } from "../../test/browser/server.js";
import { duration, times } from "../harness/format.js";
import { MILLION_ROUTES } from "../harness/names.js";
import { onOneCore } from "../harness/one-core.js";
import { TIME_LIMIT } from "../harness/ours.js";
import { Absent, atMost, provided, type Report, type Suite } from "../harness/suite.js";
import { geometricMean, median } from "../harness/timing.js";
import { PROVED } from "../judge/index.js";
import { judgeSolution, planned } from "../judge/solution.js";
import { workload } from "../workloads.js";

const WARM_UPS = 4;
const SAMPLES = 21;

interface Subject {
  solve: (problem: Problem) => Solution;
  problem: Problem;
}

/** Runs on both sides, so it may use nothing from outside itself. */
function timeOne({ solve, problem }: Subject): { seconds: number; optimum: number } {
  const began = performance.now();
  const solution = solve(problem);
  const seconds = (performance.now() - began) / 1000;
  return { seconds, optimum: solution.status === "optimal" ? solution.objective : NaN };
}

async function compare(report: Report, pinned: boolean): Promise<void> {
  const entryPoints = [fileURLToPath(new URL("../workloads.ts", import.meta.url))];
  const [workloads] = buildSync({ entryPoints, bundle: true, format: "esm", write: false }).outputFiles;
  const files = { "/index.html": "<!doctype html>", "/workloads.js": workloads.text };
  const browser = await launchChromium();
  const server = await serveFolder(fileURLToPath(new URL("../../dist", import.meta.url)), { files });
  try {
    report.version(`Chromium ${browser.version()}`);
    const page = await browser.newPage();
    await page.goto(server.url);
    const ratios: number[] = [];
    for (const name of MILLION_ROUTES) {
      const problem = workload(name);
      const { proved, objective } = judgeSolution(problem, planned(solve(problem, { timeLimit: TIME_LIMIT })));
      const subject = await page.evaluateHandle<Subject>(`(async () => ({
          solve: (await import("/hqot.browser.js")).solve,
          problem: (await import("/workloads.js")).workload("${name}"),
        }))()`);
      const pairs = [];
      while (pairs.length < WARM_UPS + SAMPLES)
        pairs.push([timeOne({ solve, problem }), await page.evaluate(timeOne, subject)]);
      await subject.dispose();

      const samples = pairs.slice(WARM_UPS);
      const [node, chromium] = [0, 1].map((side) => median(samples.map((pair) => pair[side].seconds)));
      const agreed = pairs.flat().every(({ optimum }) => Math.abs(optimum / objective - 1) <= 2 * PROVED);
      ratios.push(chromium / node);
      report.row(
        [name, duration(node), duration(chromium), times(chromium / node)],
        provided(proved && agreed, atMost(chromium / node, 1.25)),
      );
    }
    report.row(["Geometric mean", "", "", times(geometricMean(ratios))]);
    report.note(
      `Medians of ${SAMPLES} calls of \`solve\`, taken in turns${pinned ? " on one core" : ""}, after ${WARM_UPS} to warm up.`,
    );
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
}

export default {
  title: "Chromium against Node",
  columns: ["Workload", "Node", "Chromium", "Ratio"],
  async run(report) {
    if (!findChromium()) throw new Absent(CHROMIUM_MISSING);
    await onOneCore((pinned) => compare(report, pinned));
  },
} satisfies Suite;
