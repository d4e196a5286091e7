import { refuse } from "../problem/faults.js";
import type { Routes } from "../types.js";
import { Data } from "./data.js";
import { checkCostMatters, checkDetermined } from "./diagnose.js";
import { compare, summarise } from "./fit.js";
import { blamingFeatures, identify } from "./identify.js";
import { checkObservations, checkOptions, listFeatures } from "./input.js";
import { Loss, type Point } from "./loss.js";
import { plus } from "./matrix.js";
import { type Minimum, minimise } from "./newton.js";
import { type Bias, Noise } from "./noise.js";
import { needsNoCongestion, regress, startingWeights, typicalEffects } from "./start.js";
import type { Estimate, EstimateOptions, EstimateProgress, FittedProblem, Observations } from "./types.js";
import { reportWeights } from "./uncertainty.js";

/** The bias depends on the weights, so it is measured again while correcting it moves them by more than this share. */
const BIAS_SETTLED = 0.05;
const MAX_BIAS_ROUNDS = 4;
/** During one long solve, progress is reported this many seconds apart. */
const PROGRESS_INTERVAL = 0.2;

function load(observations: Observations, entropic: boolean, whole: boolean): { data: Data; inverseMasses: boolean } {
  const costs = [
    { name: "cost", label: "cost", values: observations.cost },
    ...listFeatures(observations, "costFeatures"),
  ];
  const congestions = listFeatures(observations, "congestionFeatures");
  if (entropic && congestions.length > 0)
    refuse(
      'congestionFeatures cannot be combined with model "entropic", which has no congestion; leave one of them out.',
    );
  const inverseMasses = !entropic && congestions.length === 0;
  if (inverseMasses) congestions.push({ name: "epsilon", label: "epsilon", values: 0 });
  const data = new Data(observations, [...costs, ...congestions], costs.length, whole);
  if (inverseMasses) data.kernel.storeInverseMasses(data.observed);
  return { data, inverseMasses };
}

function fittedProblem({ data, entropic }: Loss, { weights }: Point, routes: Routes | undefined): FittedProblem {
  const { kernel } = data;
  const usersWeights = weights.map((weight) => weight / weights[0]);
  kernel.weigh(data.write("weights", usersWeights));
  const field = (congestion: boolean): Float64Array =>
    data.read(data.shape.routes, (address) => kernel.toUserOrder(kernel.weighed(congestion), address));
  return {
    ...data.massesOf(data.observed),
    cost: field(false),
    ...(entropic ? { entropy: 1 / weights[0] } : { congestion: field(true) }),
    ...(routes && { routes }),
  };
}

/**
 * Finds the cost and congestion weights, or the entropy, under which the observed flows are nearest to optimal.
 *
 * @throws InvalidProblemError if the input is malformed, or the flows do not determine the weights.
 */
export function estimate(observations: Observations, options: EstimateOptions = {}): Estimate {
  const started = performance.now();
  const elapsed = (): number => (performance.now() - started) / 1000;
  checkObservations(observations);
  checkOptions(options);
  const entropic = options.model === "entropic";
  const sampled = options.counts === "sampled";
  const progress: EstimateProgress = { stage: "fit", solves: 0, time: 0 };
  function watch(finished: boolean): void {
    if (finished) progress.solves++;
    else if (elapsed() < progress.time + PROGRESS_INTERVAL) return;
    progress.time = elapsed();
    options.onProgress?.({ ...progress });
  }

  const { data, inverseMasses } = load(observations, entropic, sampled);
  const { spreads, doubts } = identify(data, sampled);
  const regression = regress(data, entropic);
  const loss = new Loss(data, entropic, typicalEffects(data, spreads, regression), watch);
  const noise = new Noise(loss, inverseMasses);
  let steps = 0;
  function fit(target: Float64Array, start: Point): Minimum {
    loss.target = target;
    const minimum = minimise(loss, start);
    steps += minimum.steps;
    blamingFeatures(doubts, () => checkDetermined(loss, minimum));
    return minimum;
  }

  // The entropic fit is linear in the counts, but squares of counts are too large on average.
  const correcting = sampled && !entropic;
  const target = data.moments(data.observed, correcting);
  let start = loss.evaluate(startingWeights(loss, regression));
  // The correction alone must not conjure congestion out of a linear plan.
  if (correcting && needsNoCongestion(data, regression)) start = fit(loss.target, start).point;
  let minimum = fit(target, start);
  let bias: Bias | undefined;
  let settled = !correcting;
  for (let round = 0; !settled && round < MAX_BIAS_ROUNDS; round++) {
    const { point } = minimum;
    progress.stage = "bias";
    noise.linearise(point);
    bias = noise.simulateBias(point, options.seed ?? 0);
    minimum = fit(plus(target, -1, bias.mean), point);
    const moves = plus(minimum.point.weights, -1, point.weights);
    settled = loss.scales(point.weights).every((scale, k) => Math.abs(moves[k]) <= BIAS_SETTLED * scale);
  }

  const warnings = [...doubts, ...blamingFeatures(doubts, () => checkCostMatters(loss, minimum))];
  if (!settled)
    warnings.push(
      "The correction for sampling did not settle, so some bias may be left; merge small groups, or count more people.",
    );
  const { point } = minimum;
  noise.linearise(point);
  const comparison = compare(data, loss.fitted);
  const weights = reportWeights(loss, noise, minimum, comparison, sampled, bias);
  return {
    ...weights,
    fit: summarise(comparison, data.people),
    plan: point.solution.plan,
    problem: fittedProblem(loss, point, observations.routes),
    warnings: [...warnings, ...weights.warnings],
    stats: { steps, solves: progress.solves, time: elapsed() },
  };
}
