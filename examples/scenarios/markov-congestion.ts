// Congestion switches between regimes by a Markov chain. What does planning anew each period save?

import { lineY, rect, text } from "@observablehq/plot";
import { solve, solveMany, type Plan } from "hqot";
import { savePlot } from "./save-plot.js";
import { costOf, mean, optimal, seededRandom, town } from "./town.js";

const PERIODS = 120;

/** Each regime multiplies the congestion of some routes. */
const REGIMES = [
  { name: "calm", colour: "white", factor: () => 1 },
  { name: "flood", colour: "#d5e8f7", factor: (i: number, j: number) => (i >= 3 && j === 2 ? 6 : 1) },
  { name: "roadworks", colour: "#fbe8c8", factor: (i: number, j: number) => (i <= 1 && j === 1 ? 4 : 1) },
];
/** Row r: the chances of each regime in the period after regime r. */
const TRANSITIONS = [
  [0.85, 0.07, 0.08],
  [0.25, 0.7, 0.05],
  [0.15, 0.05, 0.8],
];

/** The town with its expected congestion. Cost is linear in a, so its optimum has the least expected cost. */
function townUnder(chances: number[]): typeof town {
  const expected = (i: number, j: number): number =>
    chances.reduce((sum, p, r) => sum + p * REGIMES[r].factor(i, j), 0);
  return { ...town, congestion: town.congestion.map((row, i) => row.map((a, j) => a * expected(i, j))) };
}

const random = seededRandom(2025);
function regimeAfter(regime: number): number {
  let draw = random();
  return TRANSITIONS[regime].findIndex((p) => (draw -= p) < 0);
}
/** Period 0 is calm, and is only the past of period 1. */
const path = [0];
while (path.length <= PERIODS) path.push(regimeAfter(path.at(-1)!));

const actual = path.slice(1).map((regime) => townUnder(REGIMES.map((_, r) => Number(r === regime))));
const forecasts = path.slice(0, -1).map((regime) => townUnder(TRANSITIONS[regime]));

async function planEach(periods: (typeof town)[]): Promise<Plan[]> {
  const plans: Plan[] = [];
  for await (const result of solveMany(periods)) plans.push(optimal(result).plan);
  return plans;
}

let longRun = TRANSITIONS[0];
for (let step = 0; step < 200; step++)
  longRun = longRun.map((_, next) => longRun.reduce((sum, p, r) => sum + p * TRANSITIONS[r][next], 0));

const policies = [
  {
    name: "One plan for the long run",
    colour: "#b3401f",
    plans: Array<Plan>(PERIODS).fill(optimal(solve(townUnder(longRun))).plan),
  },
  { name: "Re-planned from last period's regime", colour: "#3a6fb0", plans: await planEach(forecasts) },
  { name: "Re-planned knowing the regime", colour: "#222", plans: await planEach(actual) },
].map((policy) => ({ ...policy, costs: policy.plans.map((plan, t) => costOf(plan, actual[t])) }));

const counts = REGIMES.map(({ name }, r) => `${name} ${path.slice(1).filter((regime) => regime === r).length}`);
console.log(`Periods: ${counts.join(", ")}`);
for (const { name, costs } of policies) console.log(`${name}: mean cost ${mean(costs).toFixed(0)}`);

const least = policies[2].costs;
savePlot("markov-congestion.svg", {
  height: 340,
  x: { label: "Period (blue: flood; orange: roadworks; white: calm)" },
  y: { label: "Cost so far, beyond that of knowing the regime", grid: true },
  marks: [
    rect(path.slice(1), { x1: (_, t) => t, x2: (_, t) => t + 1, fill: (regime) => REGIMES[regime].colour }),
    policies.slice(0, 2).map(({ name, colour, costs }, k) => {
      let total = 0;
      return [
        lineY([0, ...costs.map((cost, t) => (total += cost - least[t]))], { stroke: colour, strokeWidth: 2 }),
        text([name], { frameAnchor: "top-left", dx: 10, dy: 10 + 18 * k, fill: colour }),
      ];
    }),
  ],
});
