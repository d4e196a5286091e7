import { F64, I32 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { splitAtRank } from "../numeric/order";

const LEAF_SIZE = 32;

/** Points in three dimensions, unused ones being zero, each with its share of its routes' congestion. */
@final
export class PointSet {
  constructor(
    public count: i32,
    public x: F64,
    public y: F64,
    public z: F64,
    public congestion: F64,
  ) {}

  @inline axis(index: i32): F64 {
    return index == 0 ? this.x : index == 1 ? this.y : this.z;
  }

  pick(indices: I32, count: i32): PointSet {
    const x = this.x.pick(indices, count);
    const y = this.y.pick(indices, count);
    return new PointSet(count, x, y, this.z.pick(indices, count), this.congestion.pick(indices, count));
  }
}

/** A k-d tree. Node 1 is the root, node k has children 2k and 2k + 1, and each node owns a run of `sorted`. */
@final
export class PointTree {
  /** The points in tree order, and the index that each had. */
  sorted!: PointSet;
  original: I32;
  firstLeaf: i32 = 1;
  first!: I32;
  end!: I32;
  /** 2 if every third coordinate is 0, else 3. */
  axes: i32 = 3;
  nodes: i32 = 0;
  /** The middle of a node's box, and half its width, at index `axis × nodes + node` so that siblings load together. */
  centre!: F64;
  halfWidth!: F64;
  /** The points' prices in tree order. */
  price: F64;
  /** In each node, price ≤ ceiling + slope · (point − centre). The slope lets far boxes be ruled out. */
  ceiling!: F64;
  slope!: F64;

  constructor(points: PointSet) {
    this.original = I32.range(points.count);
    this.price = F64.allocate(points.count);
  }

  static over(points: PointSet, leafSize: i32 = LEAF_SIZE): PointTree {
    const tree = new PointTree(points);
    while (tree.firstLeaf * leafSize < points.count) tree.firstLeaf *= 2;
    const nodes = (tree.nodes = 2 * tree.firstLeaf);
    tree.first = I32.allocate(nodes);
    tree.end = I32.allocate(nodes);
    tree.centre = F64.allocate(3 * nodes);
    tree.halfWidth = F64.allocate(3 * nodes);
    tree.ceiling = F64.allocate(nodes);
    tree.slope = F64.allocate(3 * nodes);
    tree.split(points, 1, 0, points.count);
    if (tree.halfWidth[2 * nodes + 1] == 0 && tree.centre[2 * nodes + 1] == 0) tree.axes = 2;
    tree.sorted = points.pick(tree.original, points.count);
    return tree;
  }

  /** From now on, points go by their place in tree order. */
  renumber(): void {
    this.original = I32.range(this.sorted.count);
  }

  /** Prices are lowered by `charged` × the point's congestion, and measured in units of `stretch`. */
  setPrices(price: F64, charged: f64, stretch: f64): void {
    for (let k = 0; k < this.sorted.count; k++) {
      this.price[k] = (price[this.original[k]] - charged * this.sorted.congestion[k]) / stretch;
    }
    for (let node = 2; node < this.nodes; node++) this.boundPrices(node);
  }

  private split(points: PointSet, node: i32, first: i32, end: i32): void {
    const original = this.original;
    this.first[node] = first;
    this.end[node] = end;
    let widest = 0;
    for (let axis = 0; axis < 3; axis++) {
      const coordinate = points.axis(axis);
      let low = Infinity;
      let high = -Infinity;
      for (let k = first; k < end; k++) {
        low = Lanes.min(low, coordinate[original[k]]);
        high = Lanes.max(high, coordinate[original[k]]);
      }
      const centre = 0.5 * (low + high);
      this.centre[axis * this.nodes + node] = centre;
      this.halfWidth[axis * this.nodes + node] = max(high - centre, centre - low);
      if (this.halfWidth[axis * this.nodes + node] > this.halfWidth[widest * this.nodes + node]) widest = axis;
    }
    if (node >= this.firstLeaf) return;
    const key = this.price;
    const coordinate = points.axis(widest);
    for (let k = first; k < end; k++) key[k] = coordinate[original[k]];
    const middle = (first + end) >> 1;
    splitAtRank(key, original, first, end, middle);
    this.split(points, 2 * node, first, middle);
    this.split(points, 2 * node + 1, middle, end);
  }

  /** Fits the slope one axis at a time. Any slope gives a true bound; a good one gives a tight bound. */
  private boundPrices(node: i32): void {
    const first = this.first[node];
    const end = this.end[node];
    const price = this.price;
    for (let axis = 0; axis < 3; axis++) {
      const index = axis * this.nodes + node;
      this.slope[index] = this.halfWidth[index] > 0 ? this.fitSlope(axis, this.centre[index], first, end) : 0;
    }
    const points = this.sorted;
    const nodes = this.nodes;
    const centre = this.centre.from(node);
    const slope = this.slope.from(node);
    let ceiling = -Infinity;
    for (let k = first; k < end; k++) {
      const rise =
        slope[0] * (points.x[k] - centre[0]) +
        slope[nodes] * (points.y[k] - centre[nodes]) +
        slope[2 * nodes] * (points.z[k] - centre[2 * nodes]);
      ceiling = Lanes.max(ceiling, price[k] - rise);
    }
    this.ceiling[node] = ceiling;
  }

  private fitSlope(axis: i32, centre: f64, first: i32, end: i32): f64 {
    const coordinate = this.sorted.axis(axis);
    let count: f64 = 0;
    let offsets: f64 = 0;
    let squares: f64 = 0;
    let prices: f64 = 0;
    let products: f64 = 0;
    // A few dozen points settle a slope.
    for (let k = first, stride = 1 + ((end - first) >> 6); k < end; k += stride) {
      const price = this.price[k];
      if (price == -Infinity) continue;
      const offset = coordinate[k] - centre;
      count++;
      offsets += offset;
      squares += offset * offset;
      prices += price;
      products += offset * price;
    }
    const spread = count * squares - offsets * offsets;
    const slope = (count * products - offsets * prices) / spread;
    return spread > 1e-3 * count * squares && isFinite(slope) ? slope : 0;
  }
}
