// On the routes that an optimal plan uses, the marginal cost is a row's price plus a column's. Least squares on that
// condition gives the weights of exact flows outright, and a start for others.
import { positiveWeights, weakestRoute } from "./bounds.js";
import type { Data } from "./data.js";
import type { Loss } from "./loss.js";
import { diagonal, invert, type Matrix, matrixOf, times } from "./matrix.js";

/** An effect of which prices leave less than this share is rounding. */
const ROUNDING = 1e-20;

/** Products of the effects on the observed routes, weighted by flow. Under entropy, the last effect is ln π. */
export interface Regression {
  products: Matrix;
  /** Their diagonal before prices absorbed anything. */
  unabsorbed: Float64Array;
}

export function regress(data: Data, entropic: boolean): Regression {
  const end = data.features.length + (entropic ? 1 : 0);
  data.kernel.loadEffects(data.observed, 0, end);
  const unabsorbed = diagonal(data.products("Response", 0, end));
  data.kernel.absorb(false);
  return { products: data.products("Response", 0, end), unabsorbed };
}

/** How much a weight of 1 on each feature moves a marginal cost, given the cost features' spreads. */
export function typicalEffects(data: Data, spreads: Float64Array, { unabsorbed }: Regression): Float64Array {
  return Float64Array.from(data.features, (_, k) => spreads[k] ?? Math.sqrt(unabsorbed[k] / data.people));
}

/** The weights that bring the marginal cost nearest to prices, with that of effect `held` at 1. */
function leastSquares({ products, unabsorbed }: Regression, held: number): Float64Array {
  const floor = unabsorbed.map((squares, k) => (k === held ? Infinity : ROUNDING * squares));
  return times(invert(products, floor).inverse, products[held]).map((slope, k) => (k === held ? 1 : -slope));
}

/** Whether some weights make all the observed routes of a group equally good with no congestion at all. */
export function needsNoCongestion({ costCount }: Data, { products, unabsorbed }: Regression): boolean {
  const index = (k: number): number => (k + 1) % costCount;
  const costLast = matrixOf(costCount, (p, q) => products[index(p)][index(q)]);
  const floor = unabsorbed.map((_, k) => ROUNDING * unabsorbed[index(k)]);
  return invert(costLast, floor).dependencies.some((indices) => indices.includes(costCount - 1));
}

export function startingWeights(loss: Loss, regression: Regression): Float64Array {
  const { data, effects } = loss;
  const count = effects.length;
  if (loss.entropic) {
    const weights = leastSquares(regression, count).slice(0, count);
    return weights[0] > 0 ? weights : weights.fill(0);
  }
  const plain = needsNoCongestion(data, regression);
  const spread = plain ? effects[0] : Math.sqrt(regression.products[0][0] / data.people);
  const guess = positiveWeights(
    data,
    effects.map((effect) => spread / (count - data.costCount) / effect),
  );
  guess[0] = 1;
  const weights = leastSquares(regression, 0);
  if (plain) return guess;
  const { share } = weakestRoute(data, weights, guess);
  const lift = loss.level(weights) / loss.level(guess);
  if (share > 1e-9 * lift) return weights;
  // Some route's congestion is not positive, so mix in enough of the guess.
  if (!(lift > 1e-6)) return guess;
  return weights.map((weight, k) => (k < data.costCount ? weight : weight + (1e-9 * lift - 2 * share) * guess[k]));
}
