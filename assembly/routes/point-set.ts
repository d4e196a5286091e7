import { arctangent } from "../host";
import { F64, I32 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { partition, splitAtRank } from "../numeric/order";

/** The wrapper names these in the same order. */
export enum Metric {
  Euclidean,
  SquaredEuclidean,
  /** Between unit vectors, in kilometres. */
  GreatCircle,
  Manhattan,
}

/** The mean radius, in kilometres. */
export const EARTH_RADIUS = 6371.0088;
/** The widest axis of a long run is judged from about this many of its points. */
const POINTS_PER_SPLIT = 128;
const ROUGH_POINTS_PER_SPLIT = 8;

/** Points, one after another, each with its share of its routes' congestion. */
@final
export class PointSet {
  constructor(
    public count: i32,
    public axes: i32,
    public coordinates: F64,
    public congestion: F64,
  ) {}

  @inline at(point: i32): F64 {
    return this.coordinates.from(point * this.axes);
  }

  pick(indices: I32, count: i32): PointSet {
    const axes = this.axes;
    const coordinates = F64.allocate(count * axes);
    for (let k = 0; k < count; k++) {
      const point = this.at(indices[k]);
      for (let axis = 0; axis < axes; axis++) coordinates[k * axes + axis] = point[axis];
    }
    return new PointSet(count, axes, coordinates, this.congestion.pick(indices, count));
  }

  /** How many runs of at most `leafSize` points repeated halving leaves. */
  leafCount(leafSize: i32): i32 {
    let leaves = 1;
    while (leaves * leafSize < this.count) leaves *= 2;
    return leaves;
  }

  /** The order of a k-d tree's leaves: each run is halved along its widest axis. A `rough` one has uneven halves. */
  treeOrder(leafSize: i32, rough: bool = false): I32 {
    const order = I32.range(this.count);
    this.halve(order, F64.allocate(this.count), 0, this.count, this.leafCount(leafSize), rough ? leafSize : 0);
    return order;
  }

  private halve(order: I32, key: F64, first: i32, end: i32, leaves: i32, roughSize: i32): void {
    if (roughSize > 0 ? end - first <= roughSize : leaves == 1) return;
    const stride = ((end - first) / (roughSize > 0 ? ROUGH_POINTS_PER_SPLIT : POINTS_PER_SPLIT)) | 1;
    let widest = 0;
    let greatestWidth: f64 = 0;
    for (let axis = 0; axis < this.axes; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let k = first; k < end; k += stride) {
        low = Lanes.min(low, this.at(order[k])[axis]);
        high = Lanes.max(high, this.at(order[k])[axis]);
      }
      if (high - low <= greatestWidth) continue;
      greatestWidth = high - low;
      widest = axis;
    }
    for (let k = first; k < end; k++) key[k] = this.at(order[k])[widest];
    const middle = roughSize > 0 ? partition(key, order, first, end) : (first + end) >> 1;
    if (roughSize == 0) splitAtRank(key, order, first, end, middle);
    this.halve(order, key, first, middle, leaves >> 1, roughSize);
    this.halve(order, key, middle, end, leaves >> 1, roughSize);
  }
}

export function distanceBetween(from: F64, to: F64, axes: i32, metric: Metric): f64 {
  let pairs = f64x2.splat(0);
  let axis = 0;
  for (; axis + 2 <= axes; axis += 2)
    pairs = f64x2.add(pairs, Lengths.term(f64x2.sub(from.pair(axis), to.pair(axis)), metric));
  if (axis < axes) pairs = f64x2.add(pairs, Lengths.term(f64x2.sub(from.single(axis), to.single(axis)), metric));
  const sum = Lanes.sum(pairs);
  if (metric != Metric.GreatCircle) return metric == Metric.Euclidean ? sqrt(sum) : sum;
  // This formula keeps its digits at every angle.
  const level = Lengths.term(f64x2.add(from.pair(0), to.pair(0)), metric);
  const opposite = Lanes.sum(f64x2.add(level, Lengths.term(f64x2.add(from.single(2), to.single(2)), metric)));
  return 2 * EARTH_RADIUS * arctangent(sqrt(sum / opposite));
}

/** The parts of a distance, for two pairs of points at a time. */
export class Lengths {
  /** What an offset along one axis adds to a distance, or to its square. */
  @inline static term(offset: v128, metric: Metric): v128 {
    return metric == Metric.Manhattan ? f64x2.abs(offset) : f64x2.mul(offset, offset);
  }

  /** The arc's series in the chord, cut short so that it never overestimates. */
  @inline static shortArc(chord: v128, squared: v128): v128 {
    return f64x2.mul(chord, Lengths.series(squared, 1.0 / 24, 3.0 / 640));
  }

  /** The derivative of `shortArc`. */
  @inline static arcPerChord(squared: v128): v128 {
    return Lengths.series(squared, 1.0 / 8, 3.0 / 128);
  }

  /** The Earth's radius × (1 + first × t + second × t²). */
  @inline private static series(t: v128, first: f64, second: f64): v128 {
    const tail = f64x2.mul(t, f64x2.add(f64x2.splat(first), f64x2.mul(t, f64x2.splat(second))));
    return f64x2.mul(f64x2.splat(EARTH_RADIUS), f64x2.add(f64x2.splat(1), tail));
  }
}
