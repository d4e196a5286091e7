import { F64 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { PointTree } from "./point-tree";

/**
 * Bounds Manhattan distance − price in a tree's boxes. For any signs s, the distance is at least s · (point − origin),
 * and equals it for one s throughout a box that lies diagonally from the origin. So each node keeps the greatest
 * price − s · point for every s, that is for each of its corners, and the bound is exact for such a box.
 */
@final
export class CornerBounds {
  /** Bounds are lowered by this share of their terms, so that rounding never hides a route. */
  rounding: f64;
  /** Bit k of a corner is set if its sign on axis k is negative. */
  private corners: i32;
  /** A node's highest price. */
  private top: F64;
  /** The greatest price − top − s · (point − centre). Apart from `top`, it is small and so is its rounding. */
  private excess: F64;

  constructor(
    private tree: PointTree,
    private price: F64,
  ) {
    this.rounding = (1 + 0.5 * tree.axes) * f64.EPSILON;
    this.corners = 1 << tree.axes;
    this.top = F64.allocate(tree.nodes);
    this.excess = F64.allocate(tree.nodes << tree.axes);
  }

  /** Takes up new prices. */
  update(): void {
    const tree = this.tree;
    for (let node = tree.nodes - 1; node >= 2; node--) {
      const isLeaf = node >= tree.firstLeaf;
      let top = isLeaf ? -Infinity : Lanes.greatest(this.top.pair(2 * node));
      if (isLeaf) for (let k = tree.first[node]; k < tree.end[node]; k++) top = Lanes.max(top, this.price[k]);
      this.top[node] = top;
      let width: f64 = 0;
      for (let axis = 0; axis < tree.axes; axis++) width += tree.halfWidth[tree.slot(node, axis)];
      for (let corner = 0; corner < this.corners; corner++) {
        let excess: f64 = 0;
        if (isFinite(top))
          excess = Lanes.greatest(isLeaf ? this.overPoints(node, corner) : this.overChildren(node, corner));
        this.excess[(node & -2) * this.corners + 2 * corner + (node & 1)] = excess + 2 * this.rounding * width;
      }
    }
  }

  /**
   * For each child of the node: no point in it has a lower distance − price, once distances are multiplied by `share`.
   * A share of 1 − `rounding` makes that certain.
   */
  @inline ofChildren(node: i32, origin: F64, share: v128): v128 {
    const axes = this.tree.axes;
    const centre = this.tree.centre.from(2 * node * axes);
    const excess = this.excess.from(2 * node * this.corners);
    const x = f64x2.sub(centre.pair(0), origin.both(0));
    const y = f64x2.sub(centre.pair(2), origin.both(1));
    const sum = f64x2.add(x, y);
    const difference = f64x2.sub(x, y);
    let distance = f64x2.add(f64x2.abs(x), f64x2.abs(y));
    let bound = f64x2.splat(-Infinity);
    for (let corner = 0; corner < this.corners; corner += 4) {
      let rest = f64x2.splat(0);
      for (let axis = 2; axis < axes; axis++) {
        const offset = f64x2.sub(centre.pair(2 * axis), origin.both(axis));
        rest = f64x2.add(rest, CornerBounds.signed(offset, corner >> axis));
        if (corner == 0) distance = f64x2.add(distance, f64x2.abs(offset));
      }
      const four = excess.from(2 * corner);
      const ahead = f64x2.pmax(f64x2.sub(sum, four.pair(0)), f64x2.sub(difference, four.pair(4)));
      const behind = f64x2.pmin(f64x2.add(difference, four.pair(2)), f64x2.add(sum, four.pair(6)));
      bound = f64x2.pmax(bound, f64x2.add(rest, f64x2.pmax(ahead, f64x2.neg(behind))));
    }
    bound = f64x2.add(bound, f64x2.mul(distance, f64x2.sub(share, f64x2.splat(1))));
    return f64x2.sub(bound, this.top.pair(2 * node));
  }

  private overPoints(node: i32, corner: i32): v128 {
    const tree = this.tree;
    const centre = tree.centre.from(tree.slot(node, 0));
    const top = this.top.both(node);
    let greatest = f64x2.splat(-Infinity);
    for (let next = tree.first[node], last = tree.end[node] - 2; next < last + 2; next += 2) {
      // An odd run reads a point twice, rather than one that is not its own.
      const k = min(next, last);
      let excess = f64x2.sub(this.price.pair(k), top);
      for (let axis = 0; axis < tree.axes; axis++) {
        excess = f64x2.sub(
          excess,
          CornerBounds.signed(f64x2.sub(tree.along(axis).pair(k), centre.both(2 * axis)), corner >> axis),
        );
      }
      greatest = f64x2.pmax(greatest, excess);
    }
    return greatest;
  }

  private overChildren(node: i32, corner: i32): v128 {
    const tree = this.tree;
    let excess = f64x2.sub(this.top.pair(2 * node), this.top.both(node));
    for (let axis = 0; axis < tree.axes; axis++) {
      const offset = f64x2.sub(tree.centre.pair(tree.slot(2 * node, axis)), tree.centre.both(tree.slot(node, axis)));
      excess = f64x2.sub(excess, CornerBounds.signed(offset, corner >> axis));
    }
    return f64x2.add(excess, this.excess.pair(2 * (node * this.corners + corner)));
  }

  /** Negated if the lowest bit of `negative` is set. */
  @inline private static signed(value: v128, negative: i32): v128 {
    return v128.xor(value, i64x2.splat((<i64>negative) << 63));
  }
}
