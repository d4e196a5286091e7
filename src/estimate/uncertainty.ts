// Turns a minimum into the user's weights, their standard errors, and warnings of what those cannot show.
import { weakestRoute } from "./bounds.js";
import type { Comparison } from "./fit.js";
import type { Loss } from "./loss.js";
import { dot, invert, type Matrix, matrixOf, times } from "./matrix.js";
import type { Minimum } from "./newton.js";
import type { Bias, Noise } from "./noise.js";
import type { Estimate, Weight } from "./types.js";

/** Poisson counts have squared errors that add up to at most about their total. This many times that is not chance. */
const OVERDISPERSED = 2;
/** Congestion below this share of the usual is at its bound of 0. */
const AT_BOUND = 1e-6;
/** A step below this share of a weight's scale is not worth a warning. */
const SETTLED = 1e-5;
/** Whole counts that miss the fit by this share of what sampling would give are no rounded plan. */
const SCATTERED = 0.3;
/** Chance is worth a warning where it could add this share to the squared flows. */
const BIASED = 0.05;

type Weights = Pick<Estimate, "costWeights" | "congestionWeights" | "entropy" | "noise" | "warnings">;

/** The covariances of the gradient that the standard errors must cover. */
function assumeNoise(
  loss: Loss,
  noise: Noise,
  { squaredError, missedRoutes }: Comparison,
  sampled: boolean,
  bias: Bias | undefined,
): Pick<Estimate, "noise" | "warnings"> & { covariances: Matrix[] } {
  const count = loss.effects.length;
  const freedom = noise.degreesOfFreedom();
  // Fitting the sums and weights has taken up part of the noise.
  const inflation = freedom > 0 ? Math.max(1, missedRoutes / freedom) : NaN;
  const residual = noise.covariance("SquaredError").map((row) => row.map((x) => x * inflation));
  if (!sampled) {
    const warnings = [
      "There are as many weights as flows that are free to vary, so any flows would fit, and no standard errors can be given.",
    ];
    return { noise: "residual", covariances: [residual], warnings: freedom > 0 ? [] : warnings };
  }
  const linear = noise.covariance("Flow");
  const poisson = matrixOf(count, (p, q) => linear[p][q] + (bias?.covariance[p][q] ?? 0));
  const dispersion = squaredError / loss.data.people;
  if (dispersion <= OVERDISPERSED || freedom <= 0) return { noise: "poisson", covariances: [poisson], warnings: [] };
  const warning =
    `The squared errors are ${Number(dispersion.toPrecision(2))} times what sampling would give, so the model leaves ` +
    "something out; the standard errors are widened to match.";
  return { noise: "residual", covariances: [poisson, residual], warnings: [warning] };
}

function warnOfBound(loss: Loss, weights: Float64Array): string[] {
  const { data } = loss;
  const { route, share } = weakestRoute(data, weights, loss.scales(weights), true);
  if (share > AT_BOUND) return [];
  const { from, to } = data.routes;
  return [
    `The best congestion is 0 on some routes, such as that from group ${from[route]} to place ${to[route]}. The ` +
      "weights are held where it would turn negative, so their standard errors are only a rough guide.",
  ];
}

/** For flows that were taken as exact, but look like small counts. */
function warnOfChance({ data }: Loss, weights: Float64Array, { squaredError, fractionalRoutes }: Comparison): string[] {
  if (fractionalRoutes > 0 || squaredError < SCATTERED * data.people) return [];
  const congestion = weights.map((weight, k) => (k < data.costCount ? 0 : weight));
  const [seen, fair] = [false, true].map((sampled) => dot(congestion, data.moments(data.observed, sampled)));
  if (fair >= (1 - BIASED) * seen) return [];
  return [
    "The flows are small whole counts. If they vary by chance, the weights are biased by more than their standard " +
      'errors show; to correct that, use counts "sampled".',
  ];
}

export function reportWeights(
  loss: Loss,
  noise: Noise,
  { point: { weights }, hessian, remaining }: Minimum,
  comparison: Comparison,
  sampled: boolean,
  bias: Bias | undefined,
): Weights {
  const { data, entropic } = loss;
  const { covariances, ...assumed } = assumeNoise(loss, noise, comparison, sampled, bias);
  const { inverse } = invert(hessian);
  /** The standard error of a function of the weights that has these derivatives. */
  const errorOf = (derivatives: Float64Array): number => {
    const push = times(inverse, derivatives);
    return Math.sqrt(Math.max(0, ...covariances.map((covariance) => dot(push, times(covariance, push)))));
  };
  const only = (k: number, value: number): Float64Array => weights.map((_, q) => (q === k ? value : 0));

  // The user's weights are ratios to that of `cost`.
  const unit = weights[0];
  const entries = data.features.map(({ name }, k): [string, Weight] => {
    const derivatives = only(k, 1 / unit);
    derivatives[0] -= weights[k] / unit ** 2;
    return [name, { value: weights[k] / unit, standardError: errorOf(derivatives) }];
  });
  const entropy = { value: 1 / unit, standardError: errorOf(only(0, 1 / unit ** 2)) };

  const warnings = [...assumed.warnings, ...(entropic ? [] : warnOfBound(loss, weights))];
  if (!entropic && !sampled) warnings.push(...warnOfChance(loss, weights, comparison));
  const squares = loss.target.map((moment, k) => (k < data.costCount ? 0 : moment));
  const relativeError = entropic ? entropy.standardError * unit : errorOf(squares) / dot(squares, weights);
  if (relativeError > 0.5) {
    warnings.push(
      `The flows barely show the level of ${entropic ? "entropy" : "congestion"}: its standard error is ` +
        `${Math.round(100 * relativeError)}% of it, so it may as well be 0 or unbounded.`,
    );
  }
  const scales = loss.scales(weights);
  if (remaining.some((x, k) => Math.abs(x) > SETTLED * scales[k] && !(Math.abs(x) < errorOf(only(k, 1)))))
    warnings.push("The fit stopped before it converged, so the weights may be off by more than their standard errors.");
  return {
    costWeights: Object.fromEntries(entries.slice(1, data.costCount)),
    congestionWeights: Object.fromEntries(entries.slice(data.costCount)),
    ...(entropic && { entropy }),
    noise: assumed.noise,
    warnings,
  };
}
