import { F64, I32 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { PointSet, PointTree } from "./point-tree";

/** The wrapper names these in the same order. */
export enum Metric {
  Euclidean,
  SquaredEuclidean,
  /** Between unit vectors, in kilometres. */
  GreatCircle,
}

/** The mean radius, in kilometres. */
const EARTH_RADIUS = 6371.0088;
/** Bounds are lowered by this share of their terms, so that rounding never hides a route. */
const BOUND_SLACK = 1e-14;

/** Finds the points of a tree at which distance − price is low, as seen from one origin. */
@final
export class PointSearch {
  /** What `collect` found: places in tree order, and their distances. */
  found: I32;
  distance: F64;
  count: i32 = 0;
  private origin: F64 = F64.allocate(3);
  /** 2 if the search lies in a plane. */
  private axes: i32 = 3;
  private threshold: f64 = 0;

  constructor(
    public tree: PointTree,
    public metric: Metric,
  ) {
    this.found = I32.allocate(tree.sorted.count);
    this.distance = F64.allocate(tree.sorted.count + 1);
  }

  /** Finds every point with distance − price < threshold. */
  collect(origins: PointSet, origin: i32, threshold: f64): void {
    this.begin(origins, origin, threshold);
    this.visit(1);
  }

  /** The least distance − price. */
  minimum(origins: PointSet, origin: i32): f64 {
    this.begin(origins, origin, Infinity);
    this.descend(1);
    return this.threshold;
  }

  private begin(origins: PointSet, origin: i32, threshold: f64): void {
    for (let axis = 0; axis < 3; axis++) this.origin[axis] = origins.axis(axis)[origin];
    this.axes = this.origin[2] == 0 ? this.tree.axes : 3;
    this.threshold = threshold;
    this.count = 0;
  }

  private visit(node: i32): void {
    while (node < this.tree.firstLeaf) {
      const open = i64x2.bitmask(f64x2.lt(this.childBounds(node), f64x2.splat(this.threshold)));
      if (open == 0) return;
      if (open == 3) this.visit(2 * node);
      node = 2 * node + (open >> 1);
    }
    this.searchLeaf(node);
  }

  private descend(node: i32): void {
    if (node >= this.tree.firstLeaf) {
      this.searchLeaf(node);
      for (let k = 0; k < this.count; k++) {
        this.threshold = Lanes.min(this.threshold, this.distance[k] - this.tree.price[this.found[k]]);
      }
      this.count = 0;
      return;
    }
    const bounds = this.childBounds(node);
    const left = f64x2.extract_lane(bounds, 0);
    const right = f64x2.extract_lane(bounds, 1);
    const rightFirst = right < left;
    if (rightFirst && right < this.threshold) this.descend(2 * node + 1);
    if (left < this.threshold) this.descend(2 * node);
    if (!rightFirst && right < this.threshold) this.descend(2 * node + 1);
  }

  /** For each child of the node: no point in it has a lower distance − price. NaN if it has no priced point. */
  private childBounds(node: i32): v128 {
    const tree = this.tree;
    const origin = this.origin;
    const zero = f64x2.splat(0);
    let squared = zero;
    for (let axis = 0, k = 2 * node; axis < this.axes; axis++, k += tree.nodes) {
      const offset = f64x2.sub(tree.centre.pair(k), origin.both(axis));
      squared = f64x2.add(squared, f64x2.mul(offset, offset));
    }

    // Distance is convex in the straight-line offset, so it lies above its tangent plane at the box's centre.
    let distance = squared;
    let steepness = f64x2.splat(2);
    if (this.metric != Metric.SquaredEuclidean) {
      const chord = f64x2.sqrt(squared);
      const onSphere = this.metric == Metric.GreatCircle;
      distance = onSphere ? shortArc(chord, squared) : chord;
      steepness = onSphere ? series(squared, 1.0 / 8, 3.0 / 128) : f64x2.splat(1);
      steepness = v128.and(f64x2.div(steepness, chord), f64x2.gt(chord, zero));
    }
    let fall = zero;
    for (let axis = 0, k = 2 * node; axis < this.axes; axis++, k += tree.nodes) {
      const offset = f64x2.sub(tree.centre.pair(k), origin.both(axis));
      const gradient = f64x2.abs(f64x2.sub(f64x2.mul(steepness, offset), tree.slope.pair(k)));
      let travel = tree.halfWidth.pair(k);
      // A squared distance curves back up, so its lowest point may lie inside the box.
      if (this.metric == Metric.SquaredEuclidean) {
        travel = f64x2.pmin(travel, f64x2.mul(gradient, f64x2.splat(0.5)));
        fall = f64x2.sub(fall, f64x2.mul(travel, travel));
      }
      fall = f64x2.add(fall, f64x2.mul(gradient, travel));
    }
    const ceiling = tree.ceiling.pair(2 * node);
    const slack = f64x2.mul(f64x2.splat(BOUND_SLACK), f64x2.add(f64x2.add(distance, fall), f64x2.abs(ceiling)));
    return f64x2.sub(f64x2.sub(f64x2.sub(distance, fall), ceiling), slack);
  }

  private searchLeaf(node: i32): void {
    const points = this.tree.sorted;
    const first = this.tree.first[node];
    const count = this.tree.end[node] - first;
    const price = this.tree.price;
    const distance = this.distance.from(this.count);
    const threshold = f64x2.splat(this.threshold);
    const metric = this.metric;
    const xs = points.x;
    const ys = points.y;
    const zs = points.z;
    const originX = this.origin.both(0);
    const originY = this.origin.both(1);
    const originZ = this.origin.both(2);
    let hits = 0;
    for (let k = 0; k < count; k += 2) {
      const x = f64x2.sub(xs.pair(first + k), originX);
      const y = f64x2.sub(ys.pair(first + k), originY);
      const z = f64x2.sub(zs.pair(first + k), originZ);
      const squared = f64x2.add(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)), f64x2.mul(z, z));
      let length = squared;
      if (metric != Metric.SquaredEuclidean) length = f64x2.sqrt(squared);
      if (metric == Metric.GreatCircle) length = f64x2.mul(shortArc(length, squared), f64x2.splat(1 - BOUND_SLACK));
      hits |= i64x2.bitmask(f64x2.lt(f64x2.sub(length, price.pair(first + k)), threshold)) << k;
      distance.setPair(k, length);
    }
    for (hits &= -1 >>> (32 - count); hits != 0; hits &= hits - 1) {
      const point = first + ctz(hits);
      const length = this.metric == Metric.GreatCircle ? this.arcTo(point) : distance[point - first];
      if (!(length - price[point] < this.threshold)) continue;
      this.found[this.count] = point;
      this.distance[this.count++] = length;
    }
  }

  /** By a formula that keeps its digits at every angle. */
  private arcTo(point: i32): f64 {
    const points = this.tree.sorted;
    const origin = this.origin;
    const apart = norm(points.x[point] - origin[0], points.y[point] - origin[1], points.z[point] - origin[2]);
    const together = norm(points.x[point] + origin[0], points.y[point] + origin[1], points.z[point] + origin[2]);
    return 2 * EARTH_RADIUS * Math.atan(apart / together);
  }
}

function norm(x: f64, y: f64, z: f64): f64 {
  return sqrt(x * x + y * y + z * z);
}

/** The Earth's radius × (1 + first × t + second × t²). */
function series(t: v128, first: f64, second: f64): v128 {
  const tail = f64x2.mul(t, f64x2.add(f64x2.splat(first), f64x2.mul(t, f64x2.splat(second))));
  return f64x2.mul(f64x2.splat(EARTH_RADIUS), f64x2.add(f64x2.splat(1), tail));
}

/** The arc's series in the chord, cut short so that it never overestimates. */
function shortArc(chord: v128, squared: v128): v128 {
  return f64x2.mul(chord, series(squared, 1.0 / 24, 3.0 / 640));
}
