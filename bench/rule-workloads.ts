// Problems of a million routes with one convex rule each, beside the same problem without it. Every rule binds.
import { type Problem, solve } from "hqot";
import { routeValues } from "../src/report/costs.js";
import { planned } from "./judge/solution.js";
import { generator, pointWorkload, sparseWorkload, sum, workload } from "./workloads.js";

export interface RuleWorkload {
  name: string;
  ruled: Problem;
  plain: Problem;
}

type Base = Problem & { supply: Float64Array; demand: Float64Array };

const BASES: Record<string, () => Base> = {
  "town/varied/0.1/1000x1000": () => workload("town/varied/0.1/1000x1000"),
  "the same, whole": () => ({ ...workload("town/varied/0.1/1000x1000"), integer: true }),
  "random/varied/0.1/1000x1000": () => workload("random/varied/0.1/1000x1000"),
  "town/varied/0.1/10000x100": () => workload("town/varied/0.1/10000x100"),
  "town/same/0/1000x1000": () => workload("town/same/0/1000x1000"),
  "50000x2000, 20 listed routes each": () => sparseWorkload("town/varied/0.1/50000x2000", 20),
  "1000x1000 points": () => pointWorkload("town/varied/0.1/1000x1000"),
};

export function* ruleWorkloads(): Generator<RuleWorkload> {
  for (const [name, build] of Object.entries(BASES)) {
    const exact = build();
    const seats = exact.demand.map((size) => Math.ceil(1.1 * size));
    const roomy: Problem = { ...exact, demand: seats, balance: "demand-at-most" };
    const solution = planned(solve(roomy));
    const { from, to } = solution.plan;
    const { cost } = routeValues(roomy, solution);
    const costs = Array.from(from, (group, k) => cost(group, to[k]));
    const sorted = costs.toSorted((a, b) => a - b);
    // Either ban takes away one used route in twenty, which may strand people.
    const lenient: Problem = { ...roomy, unservedCost: 2 * sorted[sorted.length - 1] };
    const random = generator(3);
    const banned = costs.map(() => random() < 0.05);
    const forbidden = { from: from.filter((_, k) => banned[k]), to: to.filter((_, k) => banned[k]) };
    // A tenth of the mean group or place off target costs, at the margin, what the median route does.
    const penaltyOf = (sizes: Float64Array): number => (5 * sorted[sorted.length >> 1] * sizes.length) / sum(sizes);
    const [supplyPenalty, demandPenalty] = [exact.supply, exact.demand].map(penaltyOf);
    const rules: [Problem, Partial<Problem>][] = [
      [lenient, { maxCost: sorted[Math.floor(0.95 * sorted.length)] }],
      [lenient, { forbidden }],
      [roomy, { minimumLoad: exact.demand.map((size) => Math.floor(0.8 * size)) }],
      [exact, { supplyPenalty }],
      [exact, { demandPenalty }],
      [exact, { supplyPenalty, demandPenalty }],
    ];
    for (const [plain, rule] of rules) {
      yield { name: `${name}: ${Object.keys(rule).join(", ")}`, ruled: { ...plain, ...rule }, plain };
    }
  }
}
