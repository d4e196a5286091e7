import { type Plan, solve } from "hqot";
import { estimate, type EstimateOptions } from "hqot/estimate";
import { duration, percent, times } from "../harness/format.js";
import { TIME_LIMIT } from "../harness/ours.js";
import { atMost, provided, type Suite } from "../harness/suite.js";
import { time } from "../harness/timing.js";
import { generator, workload } from "../workloads.js";

const SIDE = 1000;
const TRUTH: Record<string, number> = { fee: 3, toll: 1, base: 0.2, narrow: 0.4, rough: 0.1 };
const LIMIT_SECONDS = 3;
/** A fit counts only if each weight is within this many standard errors of the truth, or within rounding. */
const MOST_ERRORS = 4;

function sample(plan: Plan): Plan {
  const random = generator(3);
  function poisson(mean: number): number {
    let count = 0;
    for (let clock = -Math.log(1 - random()); clock < mean; clock -= Math.log(1 - random())) count++;
    return count;
  }
  return { ...plan, flow: plan.flow.map(poisson) };
}

export default {
  title: "Fitting five weights to 1000×1000 flows",
  columns: ["Workload", "Counts", "Fit", "Solves", "Of one cold solve", "Worst weight off by"],
  run(report) {
    for (const costs of ["town", "random"]) {
      const { supply, demand, cost } = workload(`${costs}/same/0/${SIDE}x${SIDE}`);
      const random = generator(2);
      const narrowness = demand.map(random);
      const costFeatures = { fee: cost.map(() => Math.round(random())), toll: cost.map(() => 5 * random()) };
      const [narrow, rough] = [cost.map((_, k) => narrowness[k % SIDE]), cost.map(random)];
      const problem = {
        supply,
        demand,
        cost: cost.map((c, k) => c + TRUTH.fee * costFeatures.fee[k] + TRUTH.toll * costFeatures.toll[k]),
        congestion: cost.map((_, k) => TRUTH.base + TRUTH.narrow * narrow[k] + TRUTH.rough * rough[k]),
      };
      const cold = time(() => solve(problem, { timeLimit: TIME_LIMIT }));
      if (cold.result.status !== "optimal") throw new Error(`The true plan ended ${cold.result.status}.`);
      const { plan } = cold.result;
      const cases: [string, Plan, EstimateOptions][] = [
        ["exact", plan, {}],
        ["sampled", sample(plan), { counts: "sampled" }],
      ];
      for (const [counts, observed, options] of cases) {
        const congestionFeatures = { base: 1, narrow, rough };
        const { seconds, result } = time(() => estimate({ observed, cost, costFeatures, congestionFeatures }, options));
        const weights = Object.entries({ ...result.costWeights, ...result.congestionWeights });
        const right = weights.every(
          ([name, { value, standardError }]) => Math.abs(value - TRUTH[name]) <= MOST_ERRORS * standardError + 1e-7,
        );
        const worst = Math.max(...weights.map(([name, { value }]) => Math.abs(value / TRUTH[name] - 1)));
        const off = worst < 1e-4 ? worst.toExponential(0) : percent(worst);
        report.row(
          [costs, counts, duration(seconds), `${result.stats.solves}`, times(seconds / cold.seconds), off],
          provided(right, atMost(seconds, LIMIT_SECONDS, " s")),
        );
      }
    }
  },
} satisfies Suite;
