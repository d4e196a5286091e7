// Checks the form of what the user gave. The kernel checks the numbers on each route.
import {
  checkChoice,
  checkFields,
  checkLength,
  checkNumber,
  FINITE,
  isList,
  refuse,
  refuseValue,
} from "../problem/faults.js";
import type { NumberArray, PerRoute, Plan } from "../types.js";
import { refuseSize } from "./kernel.js";
import type { EstimateOptions, Observations } from "./types.js";

const FIELDS = [
  "observed",
  "cost",
  "costFeatures",
  "congestionFeatures",
  "routes",
  "rows",
  "columns",
] satisfies (keyof Observations)[];
const OPTIONS = ["model", "counts", "seed", "onProgress"] satisfies (keyof EstimateOptions)[];
const MAX_NUMBERS = 2 ** 29;

export interface Shape {
  groups: number;
  places: number;
  routes: number;
  listed: boolean;
}

export interface Feature {
  /** Its key in the result. */
  name: string;
  /** What a message calls it. */
  label: string;
  values: PerRoute;
}

export function isPlan(observed: unknown): observed is Plan {
  return typeof observed === "object" && observed !== null && !isList(observed);
}

export function checkOptions(options: EstimateOptions): void {
  checkFields("options", options, OPTIONS);
  checkChoice("model", options.model, ["quadratic", "entropic"]);
  checkChoice("counts", options.counts, ["exact", "sampled"]);
  if (options.seed !== undefined) checkNumber("seed", options.seed, FINITE);
  if (options.onProgress !== undefined && typeof options.onProgress !== "function")
    refuseValue("onProgress", options.onProgress, "use a function");
}

export function checkObservations(observations: Observations): void {
  checkFields("The observations", observations, FIELDS);
  for (const field of ["observed", "cost"] as const)
    if (observations[field] === undefined) refuse(`${field} is missing; give a number for each route.`);
}

export function listFeatures(observations: Observations, field: "costFeatures" | "congestionFeatures"): Feature[] {
  const features = observations[field] ?? {};
  if (typeof features !== "object" || isList(features))
    refuseValue(field, features, "use an object with a per-route field under each name");
  return Object.entries(features).map(([name, values]) => ({ name, label: `${field}.${name}`, values }));
}

function checkCount(where: string, count: unknown): number {
  if (Number.isInteger(count) && (count as number) > 0) return count as number;
  refuseValue(where, count, "use a whole number above 0");
}

/** Checks that `ends` are indices below `lines`, and returns how many lines they reach. */
function checkEnds(where: string, ends: NumberArray, lines = Infinity): number {
  let reached = 0;
  for (let k = 0; k < ends.length; k++) {
    const end = ends[k];
    if (!(Number.isInteger(end) && end >= 0 && end < lines))
      refuseValue(`${where}[${k}]`, end, `use a whole number from 0${lines < Infinity ? ` to ${lines - 1}` : " up"}`);
    if (end >= reached) reached = end + 1;
  }
  return reached;
}

export function checkPlan(where: string, plan: Plan, { groups, places }: Shape): void {
  if (!isPlan(plan) || !isList(plan.flow)) refuseValue(where, plan, "use a plan: { rows, columns, from, to, flow }");
  if (plan.rows !== groups || plan.columns !== places)
    refuse(`${where} has ${plan.rows} rows and ${plan.columns} columns; use ${groups} and ${places}.`);
  checkEnds(`${where}.from`, checkLength(`${where}.from`, plan.from, plan.flow.length, "flow"), groups);
  checkEnds(`${where}.to`, checkLength(`${where}.to`, plan.to, plan.flow.length, "flow"), places);
}

export function findShape(observations: Observations, features: Feature[]): Shape {
  const { observed, routes } = observations;
  const plan = isPlan(observed) ? observed : undefined;
  let groups = observations.rows ?? plan?.rows;
  let places = observations.columns ?? plan?.columns;
  if (groups !== undefined) checkCount("rows", groups);
  if (places !== undefined) checkCount("columns", places);
  if (routes !== undefined) {
    checkFields("routes", routes, ["from", "to"]);
    if (!isList(routes.from) || routes.from.length === 0)
      refuseValue("routes.from", routes.from, "use an array of group indices");
    checkLength("routes.to", routes.to, routes.from.length, "entry of routes.from");
    const reached = [checkEnds("routes.from", routes.from, groups), checkEnds("routes.to", routes.to, places)];
    groups ??= reached[0];
    places ??= reached[1];
  } else {
    const fields = [observed, ...features.map(({ values }) => values)];
    const table = fields.find((field): field is NumberArray[] => isList(field) && isList(field[0]));
    groups ??= table?.length;
    places ??= table?.[0].length;
  }
  if (!groups || !places)
    refuse("The numbers of groups and places are unknown; give observed as an array of rows, or add rows and columns.");
  const count = routes?.from.length ?? groups * places;
  if (count * (features.length + 1) + groups + places > MAX_NUMBERS) refuseSize();
  return { groups, places, routes: count, listed: routes !== undefined };
}

/** A typed array would turn null into 0 and "7" into 7 without a word, so they become NaN. */
export function copyNumbers(values: NumberArray, target: Float64Array, start = 0): void {
  if (ArrayBuffer.isView(values) && typeof values[0] === "number") return target.set(values, start);
  for (let k = 0; k < values.length; k++) target[start + k] = typeof values[k] === "number" ? values[k] : NaN;
}

export function flatten(label: string, field: PerRoute, shape: Shape, target: Float64Array): void {
  const { groups, places, routes } = shape;
  if (typeof field === "number") target.fill(field);
  else if (shape.listed) copyNumbers(checkLength(label, field, routes, "listed route"), target);
  else if (isList(field) && isList(field[0])) {
    const rows = checkLength(label, field, groups, "group");
    for (let i = 0; i < groups; i++)
      copyNumbers(checkLength(`${label}[${i}]`, rows[i], places, "place"), target, i * places);
  } else if (isList(field) && field.length === routes) copyNumbers(field, target);
  else refuseValue(label, field, `use ${groups} rows of ${places} numbers, or one flat array of ${routes}`);
}

/** What a message calls entry k of a field, and what the user wrote there. */
export function entryOf(label: string, field: PerRoute, shape: Shape, k: number): [string, unknown] {
  if (typeof field === "number") return [label, field];
  if (shape.listed) return [`${label}[${k}]`, field[k]];
  const [i, j] = [Math.floor(k / shape.places), k % shape.places];
  const row = field[i];
  return isList(row) ? [`${label}[${i}][${j}]`, row[j]] : [`${label}[${k}] (group ${i}, place ${j})`, field[k]];
}
