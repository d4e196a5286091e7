import { F64, I32 } from "../../memory/views";
import { sortByKey } from "../../numeric/order";

/**
 * One narrowing of the gaps between a problem's costs, and the way back for its prices.
 *
 * Take ξ as a row's potential, −λ as a column's and 0 as that of the outside, which takes the unserved. A route compares
 * the difference of two potentials with its marginal cost. If no potential lies in a band wider than any marginal cost
 * apart from the penalties, no route across the band is near breaking even. The band can then be widened at will, and
 * with it the penalties that span it: the same plan stays optimal.
 */
export abstract class Step {
  /**
   * Widens the bands in the potentials. `costliest` is the plan's highest cost before that, and the same cost after it
   * is returned; NaN if there is no band. Gaps that the plan does not pay for stay narrow, which keeps prices low.
   */
  abstract widen(potential: F64, count: i32, costliest: f64): f64;
}

/** A sorted copy. */
export function sorted(values: F64, count: i32): F64 {
  const copy = values.resized(count, count + 1);
  sortByKey(copy, I32.allocate(count), 0, count);
  return copy;
}

/** How many of the sorted values are at most `limit`. */
export function countUpTo(values: F64, count: i32, limit: f64): i32 {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >>> 1;
    if (values[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The middle of the widest band from `start` to `end` that holds none of the sorted values; NaN unless wider than `least`. */
export function findBand(values: F64, count: i32, start: f64, end: f64, least: f64): f64 {
  let middle = NaN;
  for (let k = countUpTo(values, count, start); start < end; k++) {
    const next = k < count ? min(values[k], end) : end;
    if (next - start > least) {
      least = next - start;
      middle = 0.5 * (start + next);
    }
    start = next;
  }
  return middle;
}
