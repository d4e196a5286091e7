import { boundStep } from "./bounds.js";
import type { Loss, Point } from "./loss.js";
import { dot, invert, type Matrix, matrixOf, plus, times } from "./matrix.js";

const MAX_STEPS = 60;
/** The fit has converged when no weight would move by more than this share of its scale. */
const CONVERGED = 1e-8;
/** Where the loss is flat, a step moves a weight by this many times its scale. */
const RADIUS = 4;
/** Keeps the damped Hessian invertible. */
const RIDGE = 1e-10;
/** Congestion that has grown or shrunk by this factor is on its way to ∞ or 0. */
const RUNAWAY = 1e8;

const MAX_TRIALS = 12;
/** A trial is accepted once the slope has fallen to this share. */
const LEVELLED = 0.3;
const SUFFICIENT_DECREASE = 0.1;
const STRETCH = 3;
const LONGEST = 30;
/** A step cut below this share has met a kink that the Hessian does not show. */
const KINKED = 0.05;

export interface Minimum {
  point: Point;
  hessian: Matrix;
  /** The step that Newton's method would still take. */
  remaining: Float64Array;
  steps: number;
  /** Where congestion was going, if it did not come to rest. */
  runaway?: "zero" | "infinity";
}

interface Trial {
  point: Point;
  length: number;
  slope: number;
}

/** The trial to move to and, if that falls short of the minimum on the line, the nearest trial past it. */
type Found = [Trial, Trial?];

/** Goes by slopes, which a convex loss makes safe, and which keep their digits where its values have none left. */
function searchLine(loss: Loss, start: Point, step: Float64Array, reach: number): Found {
  const measure = (point: Point, length: number): Trial => ({ point, length, slope: dot(loss.gradient(point), step) });
  const origin = measure(start, 0);
  let low = origin;
  let high: Trial | undefined;
  let length = 1;
  for (let trials = 1; trials <= MAX_TRIALS && origin.slope < 0; trials++) {
    const trial = measure(loss.evaluate(plus(start.weights, length, step), low.point), length);
    const levelled = Math.abs(trial.slope) <= -LEVELLED * origin.slope;
    const rise = loss.value(trial.point) - loss.value(start);
    const noise = 1e-10 * Math.abs(start.solution.objective);
    if (trial.slope <= 0) {
      if (levelled || length >= Math.min(reach, LONGEST) || (high && trials > 3)) return [trial, high];
      low = trial;
    } else if (rise <= (levelled ? noise : SUFFICIENT_DECREASE * length * origin.slope - noise)) return [trial];
    else high = trial;
    if (high) {
      const secant = low.slope / (low.slope - high.slope);
      length = low.length + Math.min(0.9, Math.max(0.1, secant)) * (high.length - low.length);
    } else length = Math.min(reach, STRETCH * length);
  }
  return [low, high];
}

/**
 * Where tied routes have no congestion, the plan jumps and the loss has a kink. Returns v such that vvᵀ is the curvature
 * between two trials, which steers later steps along the kink.
 */
function kinkBetween(loss: Loss, low: Trial, high: Trial): Float64Array {
  const rise = (high.slope - low.slope) * (high.length - low.length);
  return plus(loss.gradient(high.point), -1, loss.gradient(low.point)).map((jump) => jump / Math.sqrt(rise));
}

/** Newton's method, damped in proportion to the gradient, so that it crosses flat ground and still ends quadratically. */
export function minimise(loss: Loss, start: Point): Minimum {
  let point = start;
  let stalls = 0;
  let kinks: Float64Array[] = [];
  for (let steps = 0; ; steps++) {
    const { weights } = point;
    const { hessian } = loss.curvature(point, true);
    const gradient = loss.gradient(point);
    const scales = loss.scales(weights);
    const damped = matrixOf(weights.length, (p, q) => {
      const entry = kinks.reduce((total, kink) => total + kink[p] * kink[q], hessian[p][q]);
      return p === q ? entry * (1 + RIDGE) + Math.abs(gradient[p]) / (RADIUS * scales[p]) : entry;
    });
    const { inverse } = invert(damped);
    const free = times(inverse, gradient).map((x) => -x);
    const { step, reach } = boundStep(loss.data, weights, free, inverse);
    const size = Math.max(...step.map((x, k) => Math.abs(x) / scales[k]));
    const growth = loss.level(weights) / loss.level(start.weights);
    const runaway = growth < 1 / RUNAWAY ? "zero" : growth > RUNAWAY ? "infinity" : undefined;
    const stalled = stalls > kinks.length || stalls > weights.length;
    if (size <= CONVERGED || stalled || runaway || steps === MAX_STEPS)
      return { hessian, point, remaining: step, steps, runaway };
    const [trial, past] = searchLine(loss, point, step, reach);
    if (past && past.length < KINKED) kinks = [kinkBetween(loss, trial, past), ...kinks].slice(0, weights.length);
    else if (trial.length > 1) kinks = [];
    stalls = trial.length * size <= CONVERGED ? stalls + 1 : 0;
    point = trial.point;
  }
}
