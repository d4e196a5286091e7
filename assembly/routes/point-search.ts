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
  private x: f64 = 0;
  private y: f64 = 0;
  private z: f64 = 0;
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
    let node = 1;
    do {
      if (this.lowerBound(node) < threshold) {
        if (node < this.tree.firstLeaf) {
          node *= 2;
          continue;
        }
        this.searchLeaf(node);
      }
      // On to the next sibling, of this node or of its nearest ancestor that has one.
      node++;
      node >>= ctz(node);
    } while (node != 1);
  }

  /** The least distance − price. */
  minimum(origins: PointSet, origin: i32): f64 {
    this.begin(origins, origin, Infinity);
    this.descend(1);
    return this.threshold;
  }

  private begin(origins: PointSet, origin: i32, threshold: f64): void {
    this.x = origins.x[origin];
    this.y = origins.y[origin];
    this.z = origins.z[origin];
    this.threshold = threshold;
    this.count = 0;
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
    const left = this.lowerBound(2 * node);
    const right = this.lowerBound(2 * node + 1);
    const nearer = 2 * node + i32(right < left);
    if (Lanes.min(left, right) < this.threshold) this.descend(nearer);
    if (Lanes.max(left, right) < this.threshold) this.descend(nearer ^ 1);
  }

  /** No point of the node has a lower distance − price. */
  private lowerBound(node: i32): f64 {
    const tree = this.tree;
    const ceiling = tree.ceiling[node];
    if (ceiling == -Infinity) return Infinity;
    const centre = tree.centre.from(3 * node);
    const half = tree.halfWidth.from(3 * node);
    const slope = tree.slope.from(3 * node);
    const x = centre[0] - this.x;
    const y = centre[1] - this.y;
    const z = centre[2] - this.z;
    const tilt = abs(slope[0]) * half[0] + abs(slope[1]) * half[1] + abs(slope[2]) * half[2];
    const squared = x * x + y * y + z * z;

    if (this.metric == Metric.SquaredEuclidean) {
      const least =
        parabolaMinimum(x, slope[0], half[0]) +
        parabolaMinimum(y, slope[1], half[1]) +
        parabolaMinimum(z, slope[2], half[2]);
      return least - ceiling - BOUND_SLACK * (squared + abs(least) + tilt + abs(ceiling));
    }

    // Distance is convex in the straight-line offset, so it lies above its tangent plane at the centre.
    const chord = sqrt(squared);
    let distance = chord;
    let steepness: f64 = 1;
    let scale: f64 = 1;
    if (this.metric == Metric.GreatCircle) {
      scale = EARTH_RADIUS;
      distance = scale * chord * (1 + squared * (1.0 / 24 + squared * (3.0 / 640)));
      steepness = scale * (1 + squared * (1.0 / 8 + squared * (3.0 / 128)));
    }
    const gradient = chord > 0 ? steepness / chord : 0;
    const fall =
      abs(gradient * x - slope[0]) * half[0] +
      abs(gradient * y - slope[1]) * half[1] +
      abs(gradient * z - slope[2]) * half[2];
    const gapX = Lanes.max(0, abs(x) - half[0]);
    const gapY = Lanes.max(0, abs(y) - half[1]);
    const gapZ = Lanes.max(0, abs(z) - half[2]);
    const byBox = scale * sqrt(gapX * gapX + gapY * gapY + gapZ * gapZ) - tilt;
    return Lanes.max(distance - fall, byBox) - ceiling - BOUND_SLACK * (distance + fall + tilt + abs(ceiling));
  }

  private searchLeaf(node: i32): void {
    const points = this.tree.sorted;
    const price = this.tree.price;
    const first = this.tree.first[node];
    const end = this.tree.end[node];
    const distance = this.distance.from(this.count);
    const threshold = f64x2.splat(this.threshold);
    let hits = 0;
    for (let k = first; k < end; k += 2) {
      const x = f64x2.sub(points.x.pair(k), f64x2.splat(this.x));
      const y = f64x2.sub(points.y.pair(k), f64x2.splat(this.y));
      const z = f64x2.sub(points.z.pair(k), f64x2.splat(this.z));
      const squared = f64x2.add(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)), f64x2.mul(z, z));
      let length = squared;
      if (this.metric != Metric.SquaredEuclidean) length = f64x2.sqrt(squared);
      if (this.metric == Metric.GreatCircle) length = shortArc(length, squared);
      hits |= i64x2.bitmask(f64x2.lt(f64x2.sub(length, price.pair(k)), threshold)) << (k - first);
      distance.setPair(k - first, length);
    }
    for (hits &= (1 << (end - first)) - 1; hits != 0; hits &= hits - 1) {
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
    const apart = norm(points.x[point] - this.x, points.y[point] - this.y, points.z[point] - this.z);
    const together = norm(points.x[point] + this.x, points.y[point] + this.y, points.z[point] + this.z);
    return 2 * EARTH_RADIUS * Math.atan(apart / together);
  }
}

function norm(x: f64, y: f64, z: f64): f64 {
  return sqrt(x * x + y * y + z * z);
}

/** The least (offset + t)² − slope × t for |t| ≤ half. */
function parabolaMinimum(offset: f64, slope: f64, half: f64): f64 {
  const t = Lanes.min(half, Lanes.max(-half, 0.5 * slope - offset));
  return (offset + t) * (offset + t) - slope * t;
}

/** The arc's series in the chord, cut short so that it never overestimates. */
function shortArc(chord: v128, squared: v128): v128 {
  const tail = f64x2.mul(squared, f64x2.add(f64x2.splat(1.0 / 24), f64x2.mul(squared, f64x2.splat(3.0 / 640))));
  return f64x2.mul(f64x2.mul(chord, f64x2.splat(EARTH_RADIUS)), f64x2.add(f64x2.splat(1 - BOUND_SLACK), tail));
}
