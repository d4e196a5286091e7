// Models of one parameter each, and two rules that set it.
import { readFileSync } from "node:fs";
import { type Problem, solve, toDense, weightedCongestion } from "hqot";
import Papa from "papaparse";

/** Flows and distances between regions, as arrays of rows. Staying in a region is forbidden. */
export interface Migration {
  observed: number[][];
  cost: number[][];
}

export interface Model {
  name: string;
  /** What the model adds to the distances. `level` keeps its meaning when a region is added. */
  fields(level: number, problem: Pick<Problem, "supply" | "demand"> & Pick<Migration, "cost">): Partial<Problem>;
}

/** Of a plan, under the model's fields. A rule sets the level at which the model's plan has the observed value. */
export type Rule = (flows: number[], distances: number[], fields: Partial<Problem>) => number;

const total = (values: ArrayLike<number>): number => Array.from(values).reduce((sum, x) => sum + x, 0);

export function readMigration(): Migration {
  type Row = { origin: string; destination: string; flow: number; distance: number };
  const text = readFileSync(new URL("migration.csv", import.meta.url), "utf8");
  const rows = Papa.parse<Row>(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
  const regions = [...new Set(rows.map(({ origin }) => origin))];
  const table = regions.map((from) =>
    regions.map((to) => rows.find(({ origin, destination }) => origin === from && destination === to)),
  );
  return {
    observed: table.map((row) => row.map((route) => route?.flow ?? 0)),
    cost: table.map((row) => row.map((route) => route?.distance ?? Infinity)),
  };
}

export function withoutRegion({ observed, cost }: Migration, region: number): Migration {
  const without = (rows: number[][]): number[][] => rows.toSpliced(region, 1).map((row) => row.toSpliced(region, 1));
  return { observed: without(observed), cost: without(cost) };
}

const finite = (distances: number[][]): number[] => distances.flat().map((x) => (x === Infinity ? 0 : x));

export const MODELS: Model[] = [
  { name: "Entropic", fields: (level) => ({ entropy: level }) },
  {
    name: "a ∝ 1/(μν)",
    fields: (level, problem) => ({
      congestion: weightedCongestion(problem, { epsilon: level * total(problem.supply) }),
    }),
  },
  { name: "One a", fields: (level, { cost }) => ({ congestion: cost.flat().fill(level) }) },
  { name: "a ∝ distance", fields: (level, { cost }) => ({ congestion: finite(cost).map((x) => level * x) }) },
  { name: "Linear", fields: () => ({}) },
];

export const RULES = {
  distance: (flows, distances) => total(flows.map((flow, k) => flow * distances[k])),
  // Σaπ², or αΣπ ln π. It falls as the level rises, so it is negated.
  concentration: (flows, _, { congestion }) =>
    -total(flows.map((flow, k) => flow * (congestion ? (congestion as number[])[k] * flow : Math.log(flow || 1)))),
} satisfies Record<string, Rule>;

function problemOf({ observed, cost }: Migration, model: Model, level: number): Problem {
  const supply = observed.map(total);
  const demand = observed.map((_, j) => total(observed.map((row) => row[j])));
  return { supply, demand, cost, ...model.fields(level, { supply, demand, cost }) };
}

/** The model's flows, from nothing but the distances and the regions' totals. */
export function predict(migration: Migration, model: Model, level: number): number[][] {
  const solution = solve(problemOf(migration, model, level));
  if (solution.status !== "optimal") throw new Error(`${model.name} ended ${solution.status}.`);
  return toDense(solution.plan);
}

/** By bisection, as each rule's value rises with the level. */
export function fitLevel(migration: Migration, model: Model, rule: Rule): number {
  const distances = finite(migration.cost);
  let [low, high] = [1e-6, 1e4];
  while (high > low * (1 + 1e-7)) {
    const level = Math.sqrt(low * high);
    const fields = problemOf(migration, model, level);
    const valueOf = (flows: number[][]): number => rule(flows.flat(), distances, fields);
    if (valueOf(predict(migration, model, level)) < valueOf(migration.observed)) low = level;
    else high = level;
  }
  return low;
}
