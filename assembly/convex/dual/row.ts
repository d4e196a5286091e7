import { F64, I32 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";

/**
 * The passes over one row's candidates before and after it is balanced. They go in pairs, as `balanceLine` does: a pair
 * that is loaded from two fresh single stores stalls the processor.
 */
export class Row {
  /** Whether the last `shift` leaves the same routes in use, so that it needs no pass to check it. */
  static steady: bool = false;

  /** Adds the columns' shifts to the gains. Returns the shift that balances the row if the same routes stay in use. */
  @inline static shift(column: I32, gain: F64, weight: F64, count: i32, shift: F64, mass: f64): f64 {
    const paired = count & ~1;
    const zero = f64x2.splat(0);
    let drawn = zero;
    let slopes = zero;
    let lowestUsed = f64x2.splat(Infinity);
    let highestIdle = f64x2.splat(-Infinity);
    for (let k = 0; k < paired; k += 2) {
      const before = gain.pair(k);
      const used = f64x2.gt(before, zero);
      const weights = v128.and(weight.pair(k), used);
      const gains = f64x2.add(before, shift.gather(column.from(k)));
      lowestUsed = f64x2.pmin(lowestUsed, v128.or(gains, f64x2.le(before, zero)));
      highestIdle = f64x2.pmax(highestIdle, v128.or(gains, used));
      gain.setPair(k, gains);
      drawn = f64x2.add(drawn, f64x2.mul(weights, gains));
      slopes = f64x2.add(slopes, weights);
    }
    if (paired < count) {
      const before = gain.both(paired);
      const used = f64x2.gt(before, zero);
      const weights = v128.and(weight.single(paired), used);
      const gains = f64x2.add(before, shift.both(column[paired]));
      lowestUsed = f64x2.pmin(lowestUsed, v128.or(gains, f64x2.le(before, zero)));
      highestIdle = f64x2.pmax(highestIdle, v128.or(gains, used));
      gain[paired] = f64x2.extract_lane(gains, 0);
      drawn = f64x2.add(drawn, f64x2.mul(weights, gains));
      slopes = f64x2.add(slopes, weights);
    }
    const missing = mass - Lanes.sum(drawn);
    const guess = Lanes.sum(slopes) > 0 ? missing / Lanes.sum(slopes) : 0;
    const edge = f64x2.splat(-guess);
    const same = i64x2.bitmask(v128.and(f64x2.gt(lowestUsed, edge), f64x2.le(highestIdle, edge))) == 3;
    Row.steady = bool(i32(same) & i32(Lanes.sum(slopes) > 0));
    return guess;
  }

  @inline static shiftBounded(
    column: I32,
    gain: F64,
    weight: F64,
    flow: F64,
    capacity: F64,
    count: i32,
    shift: F64,
    mass: f64,
  ): f64 {
    const paired = count & ~1;
    const zero = f64x2.splat(0);
    let drawn = zero;
    let slopes = zero;
    for (let k = 0; k < paired; k += 2) {
      const flows = flow.pair(k);
      const free = v128.and(f64x2.gt(flows, zero), f64x2.lt(flows, capacity.pair(k)));
      const weights = v128.and(weight.pair(k), free);
      const gains = f64x2.add(gain.pair(k), shift.gather(column.from(k)));
      gain.setPair(k, gains);
      drawn = f64x2.add(drawn, v128.bitselect(f64x2.mul(weights, gains), flows, free));
      slopes = f64x2.add(slopes, weights);
    }
    if (paired < count) {
      const flows = flow.single(paired);
      const free = v128.and(f64x2.gt(flows, zero), f64x2.lt(flows, capacity.single(paired)));
      const weights = v128.and(weight.single(paired), free);
      const gains = f64x2.add(gain.single(paired), shift.single(column[paired]));
      gain[paired] = f64x2.extract_lane(gains, 0);
      drawn = f64x2.add(drawn, v128.bitselect(f64x2.mul(weights, gains), flows, free));
      slopes = f64x2.add(slopes, weights);
    }
    return Lanes.sum(slopes) > 0 ? (mass - Lanes.sum(drawn)) / Lanes.sum(slopes) : 0;
  }

  /** Adds `last` to the gains, sets the flows, and adds them and the free weights to the columns' sums. Returns their total. */
  @inline static send(column: I32, gain: F64, weight: F64, flow: F64, count: i32, last: f64, columnSums: F64): f64 {
    const paired = count & ~1;
    const zero = f64x2.splat(0);
    const lasts = f64x2.splat(last);
    let sums = zero;
    for (let k = 0; k < paired; k += 2) {
      const gains = f64x2.add(gain.pair(k), lasts);
      const weights = v128.and(weight.pair(k), f64x2.gt(gains, zero));
      const flows = f64x2.mul(weights, f64x2.abs(gains));
      const columns = column.from(k);
      const one = columns.at(0);
      const other = columns.at(1);
      gain.setPair(k, gains);
      flow.setPair(k, flows);
      sums = f64x2.add(sums, flows);
      columnSums.addToTwin(one, v128.shuffle<f64>(flows, weights, 0, 2));
      columnSums.addToTwin(other, v128.shuffle<f64>(flows, weights, 1, 3));
    }
    if (paired < count) {
      const gains = f64x2.add(gain.single(paired), lasts);
      const weights = v128.and(weight.single(paired), f64x2.gt(gains, zero));
      const flows = f64x2.mul(weights, f64x2.abs(gains));
      gain[paired] = f64x2.extract_lane(gains, 0);
      flow[paired] = f64x2.extract_lane(flows, 0);
      sums = f64x2.add(sums, flows);
      columnSums.addToTwin(column[paired], v128.shuffle<f64>(flows, weights, 0, 2));
    }
    return Lanes.sum(sums);
  }

  @inline static sendBounded(
    column: I32,
    gain: F64,
    weight: F64,
    flow: F64,
    capacity: F64,
    count: i32,
    columnSums: F64,
  ): void {
    const paired = count & ~1;
    const zero = f64x2.splat(0);
    for (let k = 0; k < paired; k += 2) {
      const gains = gain.pair(k);
      const used = v128.and(weight.pair(k), f64x2.gt(gains, zero));
      const flows = f64x2.pmin(f64x2.mul(used, f64x2.abs(gains)), capacity.pair(k));
      const weights = v128.and(used, f64x2.lt(flows, capacity.pair(k)));
      const columns = column.from(k);
      const one = columns.at(0);
      const other = columns.at(1);
      flow.setPair(k, flows);
      columnSums.addToTwin(one, v128.shuffle<f64>(flows, weights, 0, 2));
      columnSums.addToTwin(other, v128.shuffle<f64>(flows, weights, 1, 3));
    }
    if (paired < count) {
      const gains = gain.single(paired);
      const used = v128.and(weight.single(paired), f64x2.gt(gains, zero));
      const flows = f64x2.pmin(f64x2.mul(used, f64x2.abs(gains)), capacity.single(paired));
      const weights = v128.and(used, f64x2.lt(flows, capacity.single(paired)));
      flow[paired] = f64x2.extract_lane(flows, 0);
      columnSums.addToTwin(column[paired], v128.shuffle<f64>(flows, weights, 0, 2));
    }
  }
}
