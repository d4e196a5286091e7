import { F64, I32 } from "../memory/views";
import { sortByKey } from "../numeric/order";
import { distanceBetween, Metric, PointSet } from "./point-set";

/** A point is on the line if it misses by no more than this share of the largest coordinate. */
const ROUNDING = 32 * f64.EPSILON;

/** A straight line, or an arc of less than half a great circle, that holds the points of both sides. */
@final
export class PointLine {
  constructor(
    private start: F64,
    /** From the first point to the last. Its largest coordinate is on `axis`. */
    private direction: F64,
    private axis: i32,
    private onSphere: bool,
  ) {}

  static through(one: PointSet, other: PointSet, metric: Metric): PointLine | null {
    const axes = one.axes;
    const start = furthest(one, other, one.at(0));
    const end = furthest(one, other, start);
    const direction = F64.allocate(axes);
    let widest = 0;
    let largest: f64 = 0;
    for (let axis = 0; axis < axes; axis++) {
      direction[axis] = end[axis] - start[axis];
      if (abs(direction[axis]) > abs(direction[widest])) widest = axis;
      largest = max(largest, max(abs(start[axis]), abs(end[axis])));
    }
    const line = new PointLine(start, direction, widest, metric == Metric.GreatCircle);
    if (direction[widest] == 0) return line;
    return line.holds(one, ROUNDING * largest) && line.holds(other, ROUNDING * largest) ? line : null;
  }

  /** The points from one end to the other. */
  order(points: PointSet): I32 {
    const order = I32.range(points.count);
    const key = F64.allocate(points.count);
    for (let k = 0; k < points.count; k++)
      key[k] = this.onSphere ? this.alongChord(points.at(k)) : points.at(k)[this.axis];
    sortByKey(key, order, 0, points.count);
    return order;
  }

  private holds(points: PointSet, leeway: f64): bool {
    const start = this.start;
    const direction = this.direction;
    for (let k = 0; k < points.count; k++) {
      const point = points.at(k);
      if (this.onSphere) {
        if (!this.arcHolds(point, leeway)) return false;
        continue;
      }
      const share = (point[this.axis] - start[this.axis]) / direction[this.axis];
      for (let axis = 0; axis < points.axes; axis++) {
        if (abs(point[axis] - start[axis] - share * direction[axis]) > leeway) return false;
      }
    }
    return true;
  }

  /** A point of the arc lies in the plane of its ends and the Earth's centre, and beyond their chord. */
  private arcHolds(point: F64, leeway: f64): bool {
    const start = this.start;
    const direction = this.direction;
    let height: f64 = 0;
    let area: f64 = 0;
    let beyond: f64 = 0;
    for (let axis = 0; axis < 3; axis++) {
      const next = (axis + 1) % 3;
      const last = (axis + 2) % 3;
      const normal = start[next] * direction[last] - start[last] * direction[next];
      height += normal * (point[axis] - start[axis]);
      area += normal * normal;
      beyond += (point[axis] - start[axis]) * (start[axis] + 0.5 * direction[axis]);
    }
    return abs(height) < leeway * sqrt(area) && beyond >= -leeway;
  }

  private alongChord(point: F64): f64 {
    let along: f64 = 0;
    for (let axis = 0; axis < 3; axis++) along += (point[axis] - this.start[axis]) * this.direction[axis];
    return along;
  }
}

function furthest(one: PointSet, other: PointSet, from: F64): F64 {
  let best = from;
  let greatest: f64 = 0;
  for (let k = 0; k < one.count + other.count; k++) {
    const point = k < one.count ? one.at(k) : other.at(k - one.count);
    const distance = distanceBetween(from, point, one.axes, Metric.SquaredEuclidean);
    if (distance <= greatest) continue;
    greatest = distance;
    best = point;
  }
  return best;
}
