// One row or column: the shift of its price at which its flows, clamp(weight × gain, 0, capacity), sum to its mass.
import { F64 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";

/** A line's sum counts as exact within this share of its mass. */
export const LINE_PRECISION = 1e-14;
/** Newton's method on a piecewise-linear sum ends in a few steps; this only guards against rounding. */
const MAX_STEPS = 60;
/** A line whose flow rounds to nothing this often has a mass too small to matter. */
const MAX_REFILLS = 4;

/** How the line that was last balanced was left. */
export class LastLine {
  /** What its flows miss its mass by. */
  static missing: f64 = 0;
  /** The sum of the weights of its free routes. */
  static slope: f64 = 0;
}

/**
 * For routes without capacities: shifts the gains, by `shift` at first, and returns by how much in all. The sum is
 * convex, so Newton's method needs no safeguard. Each step starts from the gains as stored, and so restores digits that a
 * long step rounded away.
 */
export function balanceLine(gain: F64, weight: F64, count: i32, mass: f64, tolerance: f64, shift: f64 = 0): f64 {
  const zero = f64x2.splat(0);
  const paired = count & ~1;
  let total: f64 = 0;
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
    LastLine.missing = missing;
    LastLine.slope = slope;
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
export function balanceBoundedLine(
  gain: F64,
  weight: F64,
  capacity: F64,
  count: i32,
  mass: f64,
  tolerance: f64,
  shift: f64 = 0,
): f64 {
  const zero = f64x2.splat(0);
  const paired = count & ~1;
  let total: f64 = 0;
  let lastMissing: f64 = 0;
  // The sum is not convex, so the steps are kept between these, which are counted from the gains as stored.
  let low = -Infinity;
  let high = Infinity;
  for (let step = 0; step < MAX_STEPS; step++) {
    const shifts = f64x2.splat(shift);
    let sums = zero;
    let slopes = zero;
    for (let k = 0; k < paired; k += 2) {
      const gains = f64x2.add(gain.pair(k), shifts);
      const weights = v128.and(weight.pair(k), f64x2.gt(gains, zero));
      const flows = f64x2.mul(weights, gains);
      gain.setPair(k, gains);
      sums = f64x2.add(sums, f64x2.pmin(flows, capacity.pair(k)));
      slopes = f64x2.add(slopes, v128.and(weights, f64x2.lt(flows, capacity.pair(k))));
    }
    if (paired < count) {
      const gains = f64x2.add(gain.single(paired), shifts);
      const weights = v128.and(weight.single(paired), f64x2.gt(gains, zero));
      const flows = f64x2.mul(weights, gains);
      gain[paired] = f64x2.extract_lane(gains, 0);
      sums = f64x2.add(sums, f64x2.pmin(flows, capacity.single(paired)));
      slopes = f64x2.add(slopes, v128.and(weights, f64x2.lt(flows, capacity.single(paired))));
    }
    total += shift;
    const missing = mass - Lanes.sum(sums);
    const slope = Lanes.sum(slopes);
    LastLine.missing = missing;
    LastLine.slope = slope;
    if (!(abs(missing) > tolerance)) break;
    low = missing > 0 ? 0 : low - shift;
    high = missing > 0 ? high - shift : 0;
    const last = shift;
    shift = slope > 0 ? missing / slope : crossFlat(gain, weight, capacity, count, missing);
    if (shift == 0) break;
    // Far from the sum, those steps would pass one route at a time.
    if (step > 1 && abs(missing) * count > 1.5 * mass && abs(missing) > 0.5 * abs(lastMissing)) {
      shift = high - low < Infinity ? 0.5 * (low + high) : copysign(max(abs(shift), 4 * abs(last)), missing);
    }
    lastMissing = missing;
    if (!(shift > low && shift < high)) shift = 0.5 * (low + high);
    if (!(shift > low && shift < high)) break;
  }
  return total;
}

/** Where every route is empty or full: the nearest shift at which one route takes up what is missing, or all it can. */
function crossFlat(gain: F64, weight: F64, capacity: F64, count: i32, missing: f64): f64 {
  const rising = missing > 0;
  const zero = f64x2.splat(0);
  const none = f64x2.splat(Infinity);
  const missed = f64x2.splat(missing);
  const side = i64x2.splat(rising ? -1 : 0);
  let shifts = none;
  for (let k = 0; k < count; k += 2) {
    const room = capacity.pair(k);
    const wanted = rising ? f64x2.pmin(missed, room) : f64x2.pmax(zero, f64x2.add(room, missed));
    const open = v128.and(f64x2.gt(room, zero), v128.xor(f64x2.gt(gain.pair(k), zero), side));
    const shift = f64x2.abs(f64x2.sub(f64x2.div(wanted, weight.pair(k)), gain.pair(k)));
    shifts = f64x2.pmin(shifts, v128.bitselect(shift, none, v128.and(open, Lanes.before(k, count))));
  }
  const nearest = Lanes.least(shifts);
  return nearest < Infinity ? copysign(nearest, missing) : 0;
}
