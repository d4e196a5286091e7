import { F64, I32 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { PointSet } from "./point-set";

/** A leaf's hits fit the bits of one integer. */
export const LEAF_SIZE = 32;

/** The boxes of a k-d tree. Node 1 is the root, node k has children 2k and 2k + 1, and each owns a run of the points. */
@final
export class PointTree {
  axes: i32;
  firstLeaf: i32;
  nodes: i32;
  first: I32;
  end: I32;
  /** The middle of each node's box, and half its width, by `slot`. */
  centre: F64;
  halfWidth: F64;
  private count: i32;
  /** In tree order, one axis after another. */
  private coordinates: F64;

  /** `order` is the points' `treeOrder`. */
  constructor(points: PointSet, order: I32) {
    const axes = points.axes;
    const count = points.count;
    const leaves = points.leafCount(LEAF_SIZE);
    this.axes = axes;
    this.count = count;
    this.firstLeaf = leaves;
    this.nodes = 2 * leaves;
    this.first = I32.allocate(2 * leaves);
    this.end = I32.allocate(2 * leaves);
    this.centre = F64.allocate(2 * leaves * axes);
    this.halfWidth = F64.allocate(2 * leaves * axes);
    this.coordinates = F64.allocate(count * axes);
    this.first[1] = 0;
    this.end[1] = count;
    for (let node = 1; node < leaves; node++) {
      this.first[2 * node] = this.first[node];
      this.end[2 * node] = this.first[2 * node + 1] = (this.first[node] + this.end[node]) >> 1;
      this.end[2 * node + 1] = this.end[node];
    }
    for (let axis = 0; axis < axes; axis++) {
      const coordinate = this.along(axis);
      for (let k = 0; k < count; k++) coordinate[k] = points.at(order[k])[axis];
      this.enclose(axis);
    }
  }

  /** The points' coordinates on one axis. */
  @inline along(axis: i32): F64 {
    return this.coordinates.from(axis * this.count);
  }

  /** Where a node's number for an axis is kept. Siblings are neighbours, so that they load together. */
  @inline slot(node: i32, axis: i32): i32 {
    return (node & -2) * this.axes + 2 * axis + (node & 1);
  }

  private enclose(axis: i32): void {
    const coordinate = this.along(axis);
    // The two arrays hold each box's ends until its parent has read them.
    const low = this.centre;
    const high = this.halfWidth;
    for (let node = this.nodes - 1; node >= 1; node--) {
      const slot = this.slot(node, axis);
      if (node < this.firstLeaf) {
        low[slot] = Lanes.least(low.pair(this.slot(2 * node, axis)));
        high[slot] = Lanes.greatest(high.pair(this.slot(2 * node, axis)));
        continue;
      }
      low[slot] = Infinity;
      high[slot] = -Infinity;
      for (let k = this.first[node]; k < this.end[node]; k++) {
        low[slot] = Lanes.min(low[slot], coordinate[k]);
        high[slot] = Lanes.max(high[slot], coordinate[k]);
      }
    }
    for (let node = 1; node < this.nodes; node++) {
      const slot = this.slot(node, axis);
      const centre = 0.5 * (low[slot] + high[slot]);
      this.halfWidth[slot] = max(high[slot] - centre, centre - low[slot]);
      this.centre[slot] = centre;
    }
  }
}
