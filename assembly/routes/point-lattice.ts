import { mark, rewind } from "../memory/arena";
import { F64, I32 } from "../memory/views";
import { splitAtRank } from "../numeric/order";
import { Metric, PointSet } from "./point-set";

/** Rounded points are stored in blocks of this many. */
export const BLOCK = 8;
/** Within this many steps of the centre, a squared distance fits 31 bits. */
const MOST_STEPS = 23000;
const SAMPLED_POINTS = 64;
/** The lattice reaches at most this many times as far as nine points in ten, so that outliers cannot coarsen it. */
const OUTLIER_RATIO = 8;

/** Points as 16-bit whole numbers. */
@final
export class RoundedPoints {
  /** For each block, for each pair of axes, those two coordinates of each of the block's points. */
  words: I32;
  /** The sum of each point's coordinates, for Manhattan distance, or else of their squares. */
  norm: I32;

  constructor(
    count: i32,
    public pairs: i32,
  ) {
    const padded = (count + BLOCK - 1) & -BLOCK;
    this.words = I32.filled(padded * pairs, 0);
    this.norm = I32.filled(padded, 0);
  }

  /** The point's first word; its next is `BLOCK` further on. */
  @inline wordsOf(point: i32): I32 {
    return this.words.from((point & -BLOCK) * this.pairs + (point & (BLOCK - 1)));
  }
}

/**
 * A lattice that both sides' points are rounded to. Points beyond its edge are moved onto it, which lengthens no
 * distance, so a distance on the lattice, less `error` steps, is a lower bound.
 */
@final
export class Lattice {
  step: f64 = 1;
  error: f64;
  private centre: F64;
  private radius: f64 = 0;

  constructor(
    one: PointSet,
    other: PointSet,
    private metric: Metric,
  ) {
    const axes = one.axes;
    // The tenth of a step covers single-precision arithmetic on the distances.
    this.error = metric == Metric.Manhattan ? 1.1 * axes : sqrt(<f64>axes) + 0.1;
    this.centre = F64.allocate(axes);
    const position = mark();
    const count = one.count + other.count;
    const key = F64.allocate(max(count, SAMPLED_POINTS));
    const item = I32.allocate(max(count, SAMPLED_POINTS));
    for (let axis = 0; axis < axes; axis++) {
      for (let k = 0; k < SAMPLED_POINTS; k++) {
        const points = k & 1 ? one : other;
        key[k] = points.at(<i32>((<f64>k * points.count) / SAMPLED_POINTS))[axis];
      }
      this.centre[axis] = quantile(key, item, SAMPLED_POINTS, 0.5);
    }
    for (let k = 0; k < count; k++) key[k] = this.reachOf(k < one.count ? one.at(k) : other.at(k - one.count), axes);
    const most = quantile(key, item, count, 0.9);
    this.radius = quantile(key, item, count, 1);
    if (most > 0) this.radius = min(this.radius, OUTLIER_RATIO * most);
    const steps = metric == Metric.Manhattan ? min<f64>(MOST_STEPS, 4e8 / axes) : MOST_STEPS - this.error;
    // Squares underflow below the least step, and then neither reaches nor distances can be trusted to bound.
    this.step = max(this.radius / steps, 1e-140);
    rewind(position);
  }

  round(points: PointSet): RoundedPoints {
    const axes = points.axes;
    const radius = this.radius;
    const rounded = new RoundedPoints(points.count, (axes + 1) >> 1);
    for (let k = 0; k < points.count; k++) {
      const point = points.at(k);
      const words = rounded.wordsOf(k);
      const reach = this.reachOf(point, axes);
      const shrink = this.metric != Metric.Manhattan && reach > radius ? radius / reach : 1;
      let norm = 0;
      for (let axis = 0; axis < axes; axis++) {
        const steps = <i32>nearest(max(-radius, min(radius, shrink * (point[axis] - this.centre[axis]))) / this.step);
        store<i16>(words.address((axis >> 1) * BLOCK) + 2 * (axis & 1), steps);
        norm += this.metric == Metric.Manhattan ? steps : steps * steps;
      }
      rounded.norm[k] = norm;
    }
    return rounded;
  }

  /** The lattice is a cube for Manhattan distance, and else a ball. */
  private reachOf(point: F64, axes: i32): f64 {
    let reach: f64 = 0;
    for (let axis = 0; axis < axes; axis++) {
      const offset = point[axis] - this.centre[axis];
      reach = this.metric == Metric.Manhattan ? max(reach, abs(offset)) : reach + offset * offset;
    }
    return this.metric == Metric.Manhattan ? reach : sqrt(reach);
  }
}

function quantile(key: F64, item: I32, count: i32, share: f64): f64 {
  const rank = <i32>Math.ceil(share * count);
  splitAtRank(key, item, 0, count, rank);
  let greatest = key[0];
  for (let k = 1; k < rank; k++) greatest = max(greatest, key[k]);
  return greatest;
}
