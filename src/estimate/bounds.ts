// Weights may have any sign, so long as no route's congestion is negative. That is one linear bound a route, and only
// those that a step would break are ever written down.
import { refuse } from "../problem/faults.js";
import type { Data } from "./data.js";
import { nameFeatures } from "./identify.js";
import { dot, type Matrix, matrixOf, plus, times } from "./matrix.js";

/** A step leaves each route at least this share of its congestion. */
const KEPT = 0.1;
/** Congestion that is a difference of terms stays above this share of them, where rounding cannot make it negative. */
const CANCELLATION = 1e-10;
const MAX_BOUNDS = 30;
const SWEEPS = 200;

/** features · step ≥ least. */
interface Bound {
  features: Float64Array;
  least: number;
}

export interface Weakest {
  route: number;
  /** Its congestion features, after zeros for the cost features. */
  features: Float64Array;
  /** Its congestion, as a share of that under the reference. */
  share: number;
}

/** The route that `weights` leave the least share of its congestion under `reference`, which may weigh magnitudes. */
export function weakestRoute(data: Data, weights: Float64Array, reference: Float64Array, unsigned = false): Weakest {
  const { kernel } = data;
  const route = kernel.leastCongested(data.write("weights", weights), data.write("reference", reference), unsigned);
  const features = weights.map((_, k) => (k < data.costCount || route < 0 ? 0 : kernel.featureAt(k, route)));
  const whole = dot(unsigned ? features.map(Math.abs) : features, reference);
  return { route, features, share: route < 0 ? Infinity : dot(features, weights) / whole };
}

/** The step nearest to `free` that keeps the bounds, in the metric whose inverse is given, by Hildreth's method. */
function project(free: Float64Array, inverse: Matrix, bounds: Bound[]): Float64Array {
  const pushes = bounds.map(({ features }) => times(inverse, features));
  const multipliers = bounds.map(() => 0);
  let step = free;
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    bounds.forEach(({ features, least }, b) => {
      const change = Math.max(-multipliers[b], (least - dot(features, step)) / dot(features, pushes[b]) || 0);
      multipliers[b] += change;
      step = plus(step, change, pushes[b]);
    });
  }
  return step;
}

/** Bends a Newton step along the bounds that it would break. `reach` is how many times over it could then be taken. */
export function boundStep(
  data: Data,
  weights: Float64Array,
  free: Float64Array,
  inverse: Matrix,
): { step: Float64Array; reach: number } {
  if (data.costCount === weights.length) return { step: free, reach: Infinity };
  const bounds: Bound[] = [];
  for (let step = free; ; step = project(free, inverse, bounds)) {
    const { features, share } = weakestRoute(data, plus(weights, 1, step), weights);
    if (share >= KEPT / 2) return { step, reach: share < 1 ? Math.max(1, (1 - KEPT) / (1 - share)) : Infinity };
    if (bounds.length === MAX_BOUNDS) return { step: step.map((x) => (x * (1 - KEPT)) / (1 - share)), reach: 1 };
    const congestion = dot(features, weights);
    const terms = dot(features.map(Math.abs), weights.map(Math.abs));
    bounds.push({ features, least: Math.max(KEPT * congestion, CANCELLATION * terms) - congestion });
  }
}

/** Weights of about `units` that congest every route with a feature. Those of the cost features are 0. */
export function positiveWeights(data: Data, units: Float64Array): Float64Array {
  const free = units.map((unit, k) => (k < data.costCount ? 0 : unit));
  const inverse = matrixOf(units.length, (p, q) => (p === q ? free[p] ** 2 : 0));
  const bounds: Bound[] = [];
  for (let weights: Float64Array = free; bounds.length < MAX_BOUNDS; weights = project(free, inverse, bounds)) {
    const { features, share } = weakestRoute(data, weights, free, true);
    if (share >= KEPT / 2) return weights;
    bounds.push({ features, least: KEPT * dot(features.map(Math.abs), free) });
  }
  const names = nameFeatures(data, [...units.keys()].slice(data.costCount));
  refuse(`No weights on ${names} make congestion positive on every route; add a constant feature, such as base: 1.`);
}
