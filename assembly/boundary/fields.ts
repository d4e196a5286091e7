// Passes over a field that the wrapper has just copied in.
import { allocate } from "../memory/arena";
import { CHECKED } from "../memory/checks";
import { F64 } from "../memory/views";
import { Lanes } from "../numeric/lanes";

export function allocateBytes(bytes: f64): usize {
  // Growing by nothing still empties the wrapper's views, so one that is kept too long shows.
  if (CHECKED) memory.grow(0);
  return allocate(<u64>bytes);
}

/** Widens `range` (least, greatest) to cover the values. Returns false if one is NaN. */
export function inspect(values: F64, count: i32, range: F64): bool {
  let least = f64x2.splat(range[0]);
  let greatest = f64x2.splat(range[1]);
  let ordered = i32x4.splat(-1);
  let k = 0;
  for (; k + 4 <= count; k += 4) {
    const first = values.pair(k);
    const second = values.pair(k + 2);
    // Each of these passes on a NaN in its first operand.
    const low = f64x2.pmin(first, second);
    const high = f64x2.pmax(second, first);
    least = f64x2.pmin(least, low);
    greatest = f64x2.pmax(greatest, high);
    ordered = v128.and(ordered, f64x2.le(low, high));
  }
  range[0] = Lanes.least(least);
  range[1] = Lanes.greatest(greatest);
  for (; k < count; k++) {
    range[0] = min(range[0], values[k]);
    range[1] = max(range[1], values[k]);
  }
  return i64x2.all_true(ordered) && !isNaN(range[0]);
}

/** At least 0. */
export function greatestFinite(values: F64, count: i32): f64 {
  const infinity = f64x2.splat(Infinity);
  let greatest = f64x2.splat(0);
  for (let k = 0; k < count; k += 2) {
    const pair = k + 1 < count ? values.pair(k) : values.both(k);
    greatest = f64x2.pmax(greatest, v128.and(pair, f64x2.lt(pair, infinity)));
  }
  return Lanes.greatest(greatest);
}

export function roundDown(values: F64, count: i32): void {
  for (let k = 0; k < count; k++) values[k] = floor(values[k]);
}

export function roundUp(values: F64, count: i32): void {
  for (let k = 0; k < count; k++) values[k] = ceil(values[k]);
}
