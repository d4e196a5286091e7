// Travel times are uncertain. What does one plan, fixed in advance, lose against a plan made for each scenario?

import { dot, lineY, ruleY, text } from "@observablehq/plot";
import { solve, solveMany, toDense, type PlannedSolution } from "hqot";
import { savePlot } from "./save-plot.js";
import { costOf, DISTRICTS, HOSPITALS, mean, optimal, seededRandom, town } from "./town.js";

const SCENARIOS = 500;
const SPREAD = 0.35;

const random = seededRandom(2025);
const normal = (): number => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
const lognormalWithMeanOne = (): number => Math.exp(SPREAD * normal() - SPREAD ** 2 / 2);
const scenarios = Array.from({ length: SCENARIOS }, () => ({
  ...town,
  cost: town.cost.map((row) => row.map((minutes) => minutes * lognormalWithMeanOne())),
}));

// A plan's cost is linear in c, so the optimum for the mean c has the least mean cost of all fixed plans.
const meanCost = town.cost.map((row, i) => row.map((_, j) => mean(scenarios.map(({ cost }) => cost[i][j]))));
const fixed = optimal(solve({ ...town, cost: meanCost }));
const fixedCosts = scenarios.map((scenario) => costOf(fixed.plan, scenario));

const optima: PlannedSolution[] = [];
for await (const result of solveMany(scenarios)) optima.push(optimal(result));
const informedCosts = optima.map(({ objective }) => objective);

const quantile = (values: number[], p: number): number =>
  values.toSorted((a, b) => a - b)[Math.ceil(p * values.length) - 1];
const policies = { "Plan for expected costs": fixedCosts, "Optimum of each scenario": informedCosts };
for (const [policy, costs] of Object.entries(policies)) {
  const quantiles = [5, 50, 95].map((p) => `${p}% ${quantile(costs, p / 100).toFixed(0)}`);
  console.log(`${policy}: mean ${mean(costs).toFixed(0)}; quantiles ${quantiles.join(", ")}`);
}
const savings = fixedCosts.map((cost, s) => cost - informedCosts[s]);
const standardError = Math.sqrt(mean(savings.map((x) => (x - mean(savings)) ** 2)) / (SCENARIOS - 1));
console.log(`Value of knowing the scenario: ${mean(savings).toFixed(0)} (standard error ${standardError.toFixed(0)})`);

const COLOURS = ["#b3401f", "#3a6fb0"];
savePlot("random-costs.svg", {
  height: 320,
  x: { label: "Total cost", grid: true },
  y: { label: "Scenarios that cost no more (%)", grid: true },
  marks: Object.entries(policies).flatMap(([policy, costs], k) => [
    lineY(
      costs.toSorted((a, b) => a - b),
      { x: (cost) => cost, y: (_, s) => (100 * (s + 1)) / SCENARIOS, stroke: COLOURS[k] },
    ),
    text([policy], { frameAnchor: "top-left", dx: 10, dy: 10 + 18 * k, fill: COLOURS[k] }),
  ]),
});

const [fixedPlan, ...plans] = [fixed, ...optima].map(({ plan }) => toDense(plan));
const routes = DISTRICTS.flatMap((district, i) =>
  HOSPITALS.map((hospital, j) => {
    const [low, high] = [0.05, 0.95].map((p) =>
      quantile(
        plans.map((plan) => plan[i][j]),
        p,
      ),
    );
    return { route: `${district} to ${hospital}`, planned: fixedPlan[i][j], low, high };
  }),
);
savePlot("random-flows.svg", {
  marginLeft: 130,
  x: { label: "Patients (dot: plan for expected costs; bar: 5% to 95% of the scenarios' optima)", grid: true },
  y: { label: null, domain: routes.map(({ route }) => route) },
  marks: [
    ruleY(routes, { y: "route", x1: "low", x2: "high", stroke: COLOURS[1], strokeWidth: 6, strokeOpacity: 0.5 }),
    dot(routes, { y: "route", x: "planned", fill: COLOURS[0], r: 4 }),
  ],
});
