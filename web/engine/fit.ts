// Fits congestion to observed flows, in each of three shapes, and keeps the one that fits best.
import { InvalidProblemError, type NumberArray, type PerRoute, type Plan, type Problem } from "hqot";
import type { Estimate } from "hqot/estimate";
import { distance, forbiddenRoutes, valueFor } from "../../src/report/costs.js";
import { people, percent, rough, whole } from "../../src/report/format.js";
import { groupName, placeName, type Study } from "../../src/report/study.js";

const MAX_ROUTES = 1e6;

export interface Fitted {
  problem: Problem;
  /** What was found, and how well it fits. */
  sentences: string[];
}

interface Shape {
  /** Undefined for the estimator's own: 1 / (2 × the sizes of the group and the place). */
  feature?: PerRoute;
  describe(weight: number): string;
}

function flatten(field: PerRoute = 0): number | NumberArray {
  const rows = Array.isArray(field) && typeof field[0] === "object" && (field as NumberArray[]);
  return rows ? rows.flatMap((row) => Array.from(row)) : (field as number | NumberArray);
}

/** The problem with a matrix in place of its points, as a fit needs. */
function withStoredCosts(problem: Problem): Problem {
  const { points, ...rest } = problem;
  if (!points) return problem;
  const { supply, demand } = problem;
  const between = distance(points, supply.length);
  const width = demand.length;
  const cost = new Float64Array(supply.length * width).map((_, k) => between(Math.floor(k / width), k % width));
  return { ...rest, cost };
}

/** A route that the case bans says nothing by being empty. One that people use evidently exists. */
function costsOf(problem: Problem, { from, to }: Plan): Float64Array {
  const { routes, supply, demand, maxCost = Infinity } = problem;
  const width = demand.length;
  const used = new Set(Array.from(from, (i, k) => i * width + to[k]));
  const [given, isForbidden] = [flatten(problem.cost), forbiddenRoutes(problem)];
  return new Float64Array(routes?.from.length ?? supply.length * width).map((_, k) => {
    const [i, j, cost] = [routes?.from[k] ?? Math.floor(k / width), routes?.to[k] ?? k % width, valueFor(given, k)];
    return (cost > maxCost || isForbidden(i, j)) && !used.has(i * width + j) ? Infinity : cost;
  });
}

export async function fitCongestion(study: Study, observed: Plan): Promise<Fitted> {
  const { routes, supply, demand } = study.problem;
  if ((routes?.from.length ?? supply.length * demand.length) > MAX_ROUTES) {
    throw new InvalidProblemError(`This page fits at most ${whole(MAX_ROUTES)} routes. Use the command hqot estimate.`);
  }
  const { estimate } = await import("hqot/estimate");
  const problem = withStoredCosts(study.problem);
  const cost = costsOf(problem, observed);
  const shapes: Shape[] = [
    { describe: () => "congestion is lower on the routes of large groups and large places" },
    {
      feature: cost.map((length) => (length < Infinity ? length : 0)),
      describe: (weight) => `a trip feels twice as long when ${people(Number((1 / weight).toPrecision(3)))} share it`,
    },
    { feature: 1, describe: (weight) => `each person on a route adds ${rough(weight)} to its trip` },
  ];

  const fits: [Estimate, Shape][] = [];
  let refusal: Error | undefined;
  for (const shape of shapes) {
    const congestionFeatures = shape.feature === undefined ? undefined : { congestion: shape.feature };
    try {
      fits.push([estimate({ observed, cost, routes, congestionFeatures }), shape]);
    } catch (error) {
      if (!(error instanceof InvalidProblemError)) throw error;
      refusal ??= error;
    }
  }
  if (!fits.length) {
    const named = refusal!.message.replace(
      /group (\d+)(?: to|,) place (\d+)/g,
      (_, i, j) => `${groupName(study, Number(i))} to ${placeName(study, Number(j))}`,
    );
    throw new InvalidProblemError(named);
  }
  const [[best, shape]] = fits.sort(([a], [b]) => a.fit.srmse - b.fit.srmse);
  const [{ value, standardError }] = Object.values(best.congestionWeights);
  const doubt =
    standardError / value >= 0.005 ? ` Its level has a standard error of ${percent(standardError / value)}.` : "";
  return {
    problem: { ...problem, congestion: best.problem.congestion },
    sentences: [
      `In the best fit, ${shape.describe(value)}. It places ${percent(best.fit.commonPart)} of the people as observed.${doubt}`,
      "The fit assumes that these flows were about the best for everyone together.",
      ...best.warnings.map((warning) => warning.replace('counts "sampled"', "hqot estimate --counts sampled")),
    ],
  };
}
