import { availableParallelism } from "node:os";
import { solve, solveMany, type Solution, type FailedScenario } from "hqot";
import { duration, times } from "../harness/format.js";
import { atLeast, provided, type Suite } from "../harness/suite.js";
import { median } from "../harness/timing.js";
import { judgeSolution, planned } from "../judge/solution.js";
import { type DenseWorkload, generator, sum, workload } from "../workloads.js";

const SCENARIOS = 1000;
const CHANGE = 0.01;
const WORKERS = 2;
const ROUNDS = 3;
/** No further round starts after this many seconds on a workload. */
const REPEAT_WITHIN = 15;
const WORKLOADS = ["town/varied/0.1/300x300", "random/varied/0.1/300x300"];

type Results = Iterable<Solution> | AsyncIterable<Solution | FailedScenario>;

function perturbations(base: DenseWorkload): DenseWorkload[] {
  const random = generator(7);
  const perturbed = (masses: Float64Array): Float64Array => masses.map((x) => x * (1 + CHANGE * (2 * random() - 1)));
  return Array.from({ length: SCENARIOS }, () => {
    const [supply, demand] = [perturbed(base.supply), perturbed(base.demand)];
    const scale = sum(supply) / sum(demand);
    return { ...base, supply, demand: demand.map((x) => x * scale) };
  });
}

function* loop(problems: DenseWorkload[]): Iterable<Solution> {
  for (const problem of problems) yield solve(problem);
}

/** Every answer is judged, after the clock has stopped. */
async function timeSweep(problems: DenseWorkload[], results: Results): Promise<{ seconds: number; proved: boolean }> {
  const solutions: Solution[] = [];
  const began = performance.now();
  for await (const result of results) {
    if (result.status === "error") throw result.error;
    solutions.push(result);
  }
  const seconds = (performance.now() - began) / 1000;
  return { seconds, proved: problems.every((problem, k) => judgeSolution(problem, planned(solutions[k])).proved) };
}

export default {
  title: "Many scenarios",
  columns: ["Workload", "Sweep", "Time", "Against the row above"],
  async run(report) {
    for (const name of WORKLOADS) {
      const problems = perturbations(workload(name));
      const sweeps = [
        { label: "a loop of `solve`", start: () => loop(problems) },
        {
          label: "`solveMany`, cold",
          start: () => solveMany(problems, { workers: WORKERS, warmStart: false }),
          least: 1.7,
        },
        { label: "`solveMany`, warm", start: () => solveMany(problems, { workers: WORKERS }), least: 2 },
      ];
      const runs = sweeps.map(() => ({ seconds: [] as number[], proved: true }));
      const began = performance.now();
      // The sweeps take turns, so that a change in the machine's speed falls on all of them.
      for (let round = 0; round < ROUNDS && performance.now() - began < 1000 * REPEAT_WITHIN; round++) {
        for (const [k, { start }] of sweeps.entries()) {
          const { seconds, proved } = await timeSweep(problems, start());
          runs[k].seconds.push(seconds);
          runs[k].proved &&= proved;
        }
      }
      sweeps.forEach(({ label, least }, k) => {
        const seconds = median(runs[k].seconds);
        if (!least) return report.row([name, label, duration(seconds)]);
        const ratio = median(runs[k - 1].seconds) / seconds;
        report.row(["", label, duration(seconds), times(ratio)], provided(runs[k].proved, atLeast(ratio, least)));
      });
    }
    report.note(
      `Each sweep solves ${SCENARIOS} copies of the workload with every mass moved by up to ${100 * CHANGE}%. ` +
        `Times are medians of up to ${ROUNDS} sweeps, with ${WORKERS} workers on ${availableParallelism()} cores.`,
    );
  },
} satisfies Suite;
