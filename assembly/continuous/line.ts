// One row or column: the shift of its price at which its flows, clamp(weight × gain, 0, capacity), sum to its mass.
import { F64 } from "../memory/views";
import { Lanes } from "../numeric/lanes";

/** A line's sum counts as exact within this share of its mass. */
export const LINE_PRECISION = 1e-14;
/** Newton's method on a piecewise-linear sum ends in a few steps; this only guards against rounding. */
const MAX_STEPS = 100;

/** For routes without capacities. The sum is then convex, so Newton's method needs no safeguard. */
export function balancingShift(gain: F64, weight: F64, count: i32, mass: f64): f64 {
  const zero = f64x2.splat(0);
  let shift: f64 = 0;
  let lastSlope: f64 = -1;
  for (let step = 0; step < MAX_STEPS; step++) {
    const shifts = f64x2.splat(shift);
    let sums = zero;
    let slopes = zero;
    for (let k = 0; k < count; k += 2) {
      const gains = f64x2.add(gain.pair(k), shifts);
      const used = v128.and(f64x2.gt(gains, zero), Lanes.before(k, count));
      sums = f64x2.add(sums, v128.and(f64x2.mul(weight.pair(k), gains), used));
      slopes = f64x2.add(slopes, v128.and(weight.pair(k), used));
    }
    const slope = Lanes.sum(slopes);
    if (slope == 0) {
      // The flow is too small to show beside the shift; the caller's next pass places it.
      if (step > 0) break;
      shift = fillingShift(gain, weight, count, mass);
      continue;
    }
    const missing = mass - Lanes.sum(sums);
    shift += missing / slope;
    if (slope == lastSlope || abs(missing) <= LINE_PRECISION * mass) break;
    lastSlope = slope;
  }
  return shift;
}

/** The least shift at which one route alone carries the mass. */
function fillingShift(gain: F64, weight: F64, count: i32, mass: f64): f64 {
  let least = Infinity;
  for (let k = 0; k < count; k++) least = Lanes.min(least, mass / weight[k] - gain[k]);
  return count > 0 ? least : 0;
}

/** For routes with capacities. If they cannot carry the mass, returns a shift that fills them all. */
export function boundedBalancingShift(gain: F64, weight: F64, capacity: F64, count: i32, mass: f64): f64 {
  let shift: f64 = 0;
  let low = -Infinity;
  let high = Infinity;
  for (let step = 0; step < MAX_STEPS; step++) {
    const zero = f64x2.splat(0);
    let sums = zero;
    let slopes = zero;
    for (let k = 0; k < count; k += 2) {
      const flows = f64x2.mul(weight.pair(k), f64x2.add(gain.pair(k), f64x2.splat(shift)));
      const used = v128.and(f64x2.gt(flows, zero), Lanes.before(k, count));
      sums = f64x2.add(sums, v128.and(f64x2.pmin(flows, capacity.pair(k)), used));
      slopes = f64x2.add(slopes, v128.and(weight.pair(k), v128.and(used, f64x2.lt(flows, capacity.pair(k)))));
    }
    const missing = mass - Lanes.sum(sums);
    if (abs(missing) <= LINE_PRECISION * mass) break;
    if (missing > 0) low = shift;
    else high = shift;
    const slope = Lanes.sum(slopes);
    let next = slope > 0 ? shift + missing / slope : crossFlat(gain, weight, capacity, count, shift, missing);
    if (next == shift) break;
    if (!(next > low && next < high)) next = 0.5 * (low + high);
    if (!(next > low && next < high)) break;
    shift = next;
  }
  return shift;
}

/** Where every route is empty or full: the nearest shift at which one route takes up what is missing, or all it can. */
function crossFlat(gain: F64, weight: F64, capacity: F64, count: i32, shift: f64, missing: f64): f64 {
  let nearest = Infinity;
  for (let k = 0; k < count; k++) {
    const level = gain[k] + shift;
    if (capacity[k] == 0 || level > 0 == missing > 0) continue;
    const wanted = missing > 0 ? min(missing, capacity[k]) : max(0, capacity[k] + missing);
    nearest = min(nearest, abs(wanted / weight[k] - level));
  }
  return nearest < Infinity ? shift + copysign(nearest, missing) : shift;
}
