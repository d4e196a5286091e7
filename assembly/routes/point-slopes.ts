import { F64 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { LEAF_SIZE, PointTree } from "./point-tree";

/** Along a direction with less than this share of a node's variance, its points say nothing of the slope. */
const THIN = 1e-4;
/** A residual whose square has fallen to this share is rounding. */
const SETTLED = 1e-26;

/**
 * Fits a plane to the prices in each node by least squares. Of the slopes that fit, it takes the shortest: for points
 * on a line, the one that runs along it.
 */
@final
export class SlopeFit {
  /** By the tree's `slot`. */
  slope: F64;
  /** The variables are the axes and then the price. */
  private variables: i32;
  /** For each depth: a count, the variables' means, and the sums of products of their deviations. */
  private moments: F64;
  private momentSize: i32;
  private deviation: F64;
  private residual: F64;
  private direction: F64;
  private image: F64;

  constructor(
    private tree: PointTree,
    private price: F64,
  ) {
    const variables = tree.axes + 1;
    const momentSize = 1 + variables + variables * variables;
    this.slope = F64.allocate(tree.nodes * tree.axes);
    this.variables = variables;
    this.momentSize = momentSize;
    this.moments = F64.allocate(momentSize * (1 + ctz(tree.nodes)));
    this.deviation = F64.allocate((variables + 1) * LEAF_SIZE);
    this.residual = F64.allocate(variables);
    this.direction = F64.allocate(variables);
    this.image = F64.allocate(variables);
  }

  fit(): void {
    this.fitBelow(1, this.moments);
  }

  private fitBelow(node: i32, moments: F64): void {
    if (node >= this.tree.firstLeaf) this.measureLeaf(node, moments);
    else {
      this.fitBelow(2 * node, moments);
      this.fitBelow(2 * node + 1, moments.from(this.momentSize));
      this.merge(moments, moments.from(this.momentSize));
    }
    this.solve(node, moments.from(1 + this.variables));
  }

  /** Points with no finite price are left out. */
  private measureLeaf(node: i32, moments: F64): void {
    const tree = this.tree;
    const variables = this.variables;
    const first = tree.first[node];
    const count = tree.end[node] - first;
    const price = this.price.from(first);
    const counted = this.deviation.from(variables * LEAF_SIZE);
    let total = f64x2.splat(0);
    for (let k = 0; k < count; k += 2) {
      const mask = v128.and(f64x2.lt(f64x2.abs(price.pair(k)), f64x2.splat(Infinity)), Lanes.before(k, count));
      counted.setPair(k, mask);
      total = f64x2.add(total, v128.and(mask, f64x2.splat(1)));
    }
    moments[0] = Lanes.sum(total);
    for (let a = 0; a < variables; a++) {
      const values = a < tree.axes ? tree.along(a).from(first) : price;
      const deviation = this.deviation.from(a * LEAF_SIZE);
      total = f64x2.splat(0);
      for (let k = 0; k < count; k += 2) total = f64x2.add(total, v128.and(values.pair(k), counted.pair(k)));
      moments[1 + a] = Lanes.sum(total) / max(1, moments[0]);
      const mean = moments.both(1 + a);
      for (let k = 0; k < count; k += 2)
        deviation.setPair(k, v128.and(f64x2.sub(values.pair(k), mean), counted.pair(k)));
      for (let b = 0; b <= a; b++) {
        const other = this.deviation.from(b * LEAF_SIZE);
        total = f64x2.splat(0);
        for (let k = 0; k < count; k += 2) total = f64x2.add(total, f64x2.mul(deviation.pair(k), other.pair(k)));
        moments[1 + variables * (1 + a) + b] = moments[1 + variables * (1 + b) + a] = Lanes.sum(total);
      }
    }
  }

  private merge(moments: F64, other: F64): void {
    if (other[0] == 0) return;
    const variables = this.variables;
    const share = other[0] / (moments[0] + other[0]);
    for (let a = 0, entry = 1 + variables; a < variables; a++) {
      const pull = share * moments[0] * (other[1 + a] - moments[1 + a]);
      for (let b = 0; b < variables; b++, entry++) {
        moments[entry] = moments[entry] + other[entry] + pull * (other[1 + b] - moments[1 + b]);
      }
    }
    for (let a = 1; a <= variables; a++) moments[a] = moments[a] + share * (other[a] - moments[a]);
    moments[0] = moments[0] + other[0];
  }

  /** By conjugate gradients, which never leave the span of the points. */
  private solve(node: i32, products: F64): void {
    const axes = this.tree.axes;
    const variables = this.variables;
    const slope = this.slope.from(this.tree.slot(node, 0));
    const residual = this.residual;
    const direction = this.direction;
    const image = this.image;
    let variance: f64 = 0;
    let left: f64 = 0;
    for (let a = 0; a < axes; a++) {
      slope[2 * a] = 0;
      direction[a] = residual[a] = products[axes * variables + a];
      variance += products[a * variables + a];
      left += residual[a] * residual[a];
    }
    const settled = SETTLED * left;
    for (let step = 0; step < axes && left > settled; step++) {
      let curvature: f64 = 0;
      let length: f64 = 0;
      for (let a = 0; a < axes; a++) {
        let sum: f64 = 0;
        for (let b = 0; b < axes; b++) sum += products[a * variables + b] * direction[b];
        image[a] = sum;
        curvature += sum * direction[a];
        length += direction[a] * direction[a];
      }
      const stride = left / curvature;
      if (!(curvature > THIN * variance * length && stride < Infinity)) return;
      const before = left;
      left = 0;
      for (let a = 0; a < axes; a++) {
        slope[2 * a] = slope[2 * a] + stride * direction[a];
        residual[a] = residual[a] - stride * image[a];
        left += residual[a] * residual[a];
      }
      for (let a = 0; a < axes; a++) direction[a] = residual[a] + (left / before) * direction[a];
    }
  }
}
