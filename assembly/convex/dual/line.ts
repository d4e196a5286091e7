// One row or column: the shift of its price at which its flows, clamp(weight × gain, 0, capacity), sum to its mass.
import { F64 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";

/** A line's sum counts as exact within this share of its mass. */
export const LINE_PRECISION = 1e-14;
/** Newton's method on a piecewise-linear sum ends in a few steps; this only guards against rounding. */
const MAX_STEPS = 60;
/** A line whose flow rounds to nothing this often has a mass too small to matter. */
const MAX_REFILLS = 4;

/**
 * For routes without capacities: shifts the gains and returns by how much. The sum is convex, so Newton's method needs
 * no safeguard. Each step starts from the gains as stored, and so restores digits that a long step rounded away.
 */
export function balanceLine(gain: F64, weight: F64, count: i32, mass: f64, tolerance: f64): f64 {
  const zero = f64x2.splat(0);
  const paired = count & ~1;
  let total: f64 = 0;
  let shift: f64 = 0;
  let lastSlope: f64 = 0;
  let refills = 0;
  for (let step = 0; step < MAX_STEPS; step++) {
    const shifts = f64x2.splat(shift);
    let sums = zero;
    let slopes = zero;
    for (let k = 0; k < paired; k += 2) {
      const gains = f64x2.add(gain.pair(k), shifts);
      const weights = v128.and(weight.pair(k), f64x2.gt(gains, zero));
      gain.setPair(k, gains);
      sums = f64x2.add(sums, f64x2.mul(weights, gains));
      slopes = f64x2.add(slopes, weights);
    }
    if (paired < count) {
      const gains = f64x2.add(gain.single(paired), shifts);
      const weights = v128.and(weight.single(paired), f64x2.gt(gains, zero));
      gain[paired] = f64x2.extract_lane(gains, 0);
      sums = f64x2.add(sums, f64x2.mul(weights, gains));
      slopes = f64x2.add(slopes, weights);
    }
    total += shift;
    const missing = mass - Lanes.sum(sums);
    const slope = Lanes.sum(slopes);
    if (!(abs(missing) > tolerance) || (slope == lastSlope && abs(missing) <= LINE_PRECISION * mass)) break;
    lastSlope = slope;
    if (slope > 0) shift = missing / slope;
    else if (++refills < MAX_REFILLS) shift = fillingShift(gain, weight, count, mass);
    else break;
  }
  return total;
}

/** The least shift at which one route alone carries the mass. */
function fillingShift(gain: F64, weight: F64, count: i32, mass: f64): f64 {
  let least = Infinity;
  for (let k = 0; k < count; k++) least = Lanes.min(least, mass / weight[k] - gain[k]);
  return count > 0 ? least : 0;
}

/** The same for routes with capacities. If they cannot carry the mass, it fills them all. */
export function balanceBoundedLine(gain: F64, weight: F64, capacity: F64, count: i32, mass: f64): f64 {
  let total: f64 = 0;
  // A long shift rounds away the digits of a small gain; a second, short one restores them.
  for (let pass = 0; pass < 2; pass++) {
    const shift = boundedShift(gain, weight, capacity, count, mass);
    if (shift == 0) break;
    for (let k = 0; k < count; k++) gain[k] = gain[k] + shift;
    total += shift;
  }
  return total;
}

function boundedShift(gain: F64, weight: F64, capacity: F64, count: i32, mass: f64): f64 {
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
