// Which model explains migration between Austria's regions? Run: npx tsx examples/austria/compare.ts [FOLDER]
import { dot, frame, line } from "@observablehq/plot";
import { estimate } from "hqot/estimate";
import { savePlot } from "../scenarios/save-plot.js";
import { fitLevel, type Model, MODELS, predict, readMigration, type Rule, RULES, withoutRegion } from "./models.js";

const SAMPLES = ["In sample", "Region left out"];

interface Pair {
  model: string;
  sample: string;
  observed: number;
  fitted: number;
}

const austria = readMigration();

/** Each route is predicted in sample, and twice more by a fit that never saw its origin, or its destination. */
function pairsOf(model: Model, rule: Rule): Pair[] {
  const pairs = (sample: string, level: number, shown: (i: number, j: number) => boolean): Pair[] =>
    predict(austria, model, level).flatMap((row, i) =>
      row
        .map((fitted, j) => ({ model: model.name, sample, observed: austria.observed[i][j], fitted }))
        .filter((_, j) => i !== j && shown(i, j)),
    );
  return [
    ...pairs(SAMPLES[0], fitLevel(austria, model, rule), () => true),
    ...austria.observed.flatMap((_, region) =>
      pairs(SAMPLES[1], fitLevel(withoutRegion(austria, region), model, rule), (i, j) => i === region || j === region),
    ),
  ];
}

function srmse(pairs: Pair[]): number {
  const mean = (of: (pair: Pair) => number): number => pairs.reduce((sum, pair) => sum + of(pair), 0) / pairs.length;
  return Math.sqrt(mean(({ observed, fitted }) => (observed - fitted) ** 2)) / mean(({ observed }) => observed);
}

const entropic = estimate(austria, { model: "entropic" });
console.log(
  `estimate, entropic: 1/α = ${(1 / entropic.entropy!.value).toFixed(8)}, SRMSE ${entropic.fit.srmse.toFixed(4)}`,
);
const quadratic = estimate(austria);
console.log(
  `estimate, a ∝ 1/(μν): ε = ${quadratic.congestionWeights.epsilon.value.toPrecision(4)}, SRMSE ${quadratic.fit.srmse.toFixed(4)}`,
);

const printRow = (name: string, cells: string[]): void =>
  console.log(name.padEnd(32) + cells.map((cell) => cell.padStart(17)).join(""));
const [byDistance] = Object.entries(RULES).map(([name, rule]) => {
  console.log();
  printRow(`SRMSE, matching ${name}`, [...SAMPLES, "Empty routes"]);
  return MODELS.flatMap((model) => {
    const pairs = pairsOf(model, rule);
    const [seen, unseen] = SAMPLES.map((sample) => pairs.filter((pair) => pair.sample === sample));
    const empty = seen.filter(({ fitted }) => fitted === 0).length;
    printRow(model.name, [srmse(seen).toFixed(3), srmse(unseen).toFixed(3), `${empty}`]);
    return pairs;
  });
});

const axis = {
  type: "symlog",
  constant: 20,
  domain: [0, 30_000],
  ticks: [0, 100, 1000, 10_000],
  tickFormat: (flow: number) => (flow < 1000 ? `${flow}` : `${flow / 1000}k`),
  inset: 6,
} as const;
savePlot(
  "fitted-flows.svg",
  {
    width: 960,
    height: 430,
    marginTop: 48,
    marginRight: 110,
    x: { ...axis, label: "Observed migrants" },
    y: { ...axis, label: "Fitted migrants" },
    fx: { domain: MODELS.map(({ name }) => name), label: null },
    fy: { domain: SAMPLES, label: null },
    marks: [
      frame({ stroke: "#ccc" }),
      line(axis.domain, { x: (flow) => flow, y: (flow) => flow, stroke: "#888" }),
      dot(byDistance, {
        x: "observed",
        y: "fitted",
        fx: "model",
        fy: "sample",
        r: 2,
        fill: "#3a6fb0",
        fillOpacity: 0.6,
      }),
    ],
  },
  import.meta.url,
);
