import { F64 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { EARTH_RADIUS, Lengths, Metric } from "./point-set";
import { SlopeFit } from "./point-slopes";
import { PointTree } from "./point-tree";

/** Nodes this many levels above the leaves are bounded from their points, and higher ones from boxes that far below. */
const EXACT_LEVELS = 3;

/** Bounds distance − price in a tree's boxes for the smooth metrics, from a plane that lies above each box's prices. */
@final
export class PlaneBounds {
  /** Bounds are lowered by this share of their terms, so that rounding never hides a route. */
  rounding: f64;
  /** In each node, price ≤ ceiling + slope · (point − centre). Any slope gives a true bound; a good one, a tight bound. */
  private ceiling: F64;
  private slope: F64;
  private fit: SlopeFit;

  constructor(
    private tree: PointTree,
    private price: F64,
    private metric: Metric,
  ) {
    const fit = new SlopeFit(tree, price);
    this.fit = fit;
    this.slope = fit.slope;
    this.ceiling = F64.allocate(tree.nodes);
    this.rounding = (metric == Metric.GreatCircle ? 24 : 3 + 0.5 * tree.axes) * f64.EPSILON;
  }

  /** Takes up new prices. */
  update(): void {
    const tree = this.tree;
    this.fit.fit();
    for (let node = tree.nodes - 1; node >= 2; node--) {
      let terms: f64 = 0;
      for (let axis = 0, slot = tree.slot(node, 0); axis < tree.axes; axis++, slot += 2) {
        const width = tree.halfWidth[slot];
        const steepness =
          this.metric == Metric.Euclidean ? 1 : this.metric == Metric.GreatCircle ? EARTH_RADIUS : width;
        terms += (abs(this.slope[slot]) + steepness) * width;
      }
      const highest = node << EXACT_LEVELS >= tree.firstLeaf ? this.highestPoint(node) : this.highestBox(node);
      const ceiling = highest + f64.EPSILON * abs(highest) + this.rounding * terms;
      // Overflow must open the box, not close it.
      this.ceiling[node] = highest == -Infinity && terms < Infinity ? highest : isNaN(ceiling) ? Infinity : ceiling;
    }
  }

  /**
   * For each child of the node: no point in it has a lower distance − price, once distances are multiplied by `share`.
   * A share of 1 − `rounding` makes that certain.
   */
  @inline ofChildren(node: i32, origin: F64, share: v128): v128 {
    const axes = this.tree.axes;
    const centre = this.tree.centre.from(2 * node * axes);
    const halfWidth = this.tree.halfWidth.from(2 * node * axes);
    const slope = this.slope.from(2 * node * axes);
    const x = f64x2.sub(centre.pair(0), origin.both(0));
    const y = f64x2.sub(centre.pair(2), origin.both(1));
    let distance = f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y));
    for (let axis = 2; axis < axes; axis++) {
      const offset = f64x2.sub(centre.pair(2 * axis), origin.both(axis));
      distance = f64x2.add(distance, f64x2.mul(offset, offset));
    }

    let fall: v128;
    if (this.metric == Metric.SquaredEuclidean) {
      fall = f64x2.add(
        PlaneBounds.curvedFall(x, slope.pair(0), halfWidth.pair(0)),
        PlaneBounds.curvedFall(y, slope.pair(2), halfWidth.pair(2)),
      );
      for (let axis = 2; axis < axes; axis++) {
        const offset = f64x2.sub(centre.pair(2 * axis), origin.both(axis));
        fall = f64x2.add(fall, PlaneBounds.curvedFall(offset, slope.pair(2 * axis), halfWidth.pair(2 * axis)));
      }
    } else {
      // Distance is convex in the straight-line offset, so it lies above its tangent plane at the box's centre.
      const squared = distance;
      distance = f64x2.sqrt(squared);
      let steepness = v128.and(f64x2.div(f64x2.splat(1), distance), f64x2.gt(squared, f64x2.splat(0)));
      if (this.metric == Metric.GreatCircle) {
        steepness = f64x2.mul(steepness, Lengths.arcPerChord(squared));
        distance = Lengths.shortArc(distance, squared);
      }
      fall = f64x2.add(
        PlaneBounds.flatFall(f64x2.mul(steepness, x), slope.pair(0), halfWidth.pair(0)),
        PlaneBounds.flatFall(f64x2.mul(steepness, y), slope.pair(2), halfWidth.pair(2)),
      );
      for (let axis = 2; axis < axes; axis++) {
        const offset = f64x2.sub(centre.pair(2 * axis), origin.both(axis));
        fall = f64x2.add(
          fall,
          PlaneBounds.flatFall(f64x2.mul(steepness, offset), slope.pair(2 * axis), halfWidth.pair(2 * axis)),
        );
      }
    }
    return f64x2.sub(f64x2.sub(f64x2.mul(distance, share), fall), this.ceiling.pair(2 * node));
  }

  /** The greatest price − slope · (point − centre). */
  private highestPoint(node: i32): f64 {
    const tree = this.tree;
    const price = this.price;
    const centre = tree.centre.from(tree.slot(node, 0));
    const slope = this.slope.from(tree.slot(node, 0));
    const axes = tree.axes;
    const xs = tree.along(0);
    const ys = tree.along(1);
    const centreX = centre.both(0);
    const centreY = centre.both(2);
    const slopeX = slope.both(0);
    const slopeY = slope.both(2);
    let highest = f64x2.splat(-Infinity);
    for (let next = tree.first[node], last = tree.end[node] - 2; next < last + 2; next += 2) {
      // An odd run reads a point twice, rather than one that is not its own.
      const k = min(next, last);
      let rise = f64x2.mul(slopeX, f64x2.sub(xs.pair(k), centreX));
      rise = f64x2.add(rise, f64x2.mul(slopeY, f64x2.sub(ys.pair(k), centreY)));
      for (let axis = 2; axis < axes; axis++) {
        rise = f64x2.add(
          rise,
          f64x2.mul(slope.both(2 * axis), f64x2.sub(tree.along(axis).pair(k), centre.both(2 * axis))),
        );
      }
      highest = f64x2.pmax(highest, f64x2.sub(price.pair(k), rise));
    }
    return Lanes.greatest(highest);
  }

  /** At least `highestPoint`, from the planes of the node's descendants. */
  private highestBox(node: i32): f64 {
    const tree = this.tree;
    const centre = tree.centre.from(tree.slot(node, 0));
    const slope = this.slope.from(tree.slot(node, 0));
    let highest = f64x2.splat(-Infinity);
    const depth = EXACT_LEVELS + 1;
    for (let below = node << depth; below < (node + 1) << depth; below += 2) {
      let rise = f64x2.splat(0);
      for (let axis = 0, slot = below * tree.axes; axis < tree.axes; axis++, slot += 2) {
        const ownSlope = slope.both(2 * axis);
        rise = f64x2.add(rise, f64x2.mul(ownSlope, f64x2.sub(centre.both(2 * axis), tree.centre.pair(slot))));
        rise = f64x2.add(rise, PlaneBounds.flatFall(ownSlope, this.slope.pair(slot), tree.halfWidth.pair(slot)));
      }
      highest = f64x2.pmax(highest, f64x2.add(this.ceiling.pair(below), rise));
    }
    return Lanes.greatest(highest);
  }

  /** How far distance − price can fall along one axis of a box, where distance rises at `gradient`. */
  @inline private static flatFall(gradient: v128, slope: v128, halfWidth: v128): v128 {
    return f64x2.mul(f64x2.abs(f64x2.sub(gradient, slope)), halfWidth);
  }

  /** A squared distance curves back up, so its lowest point may lie inside the box. */
  @inline private static curvedFall(offset: v128, slope: v128, halfWidth: v128): v128 {
    const gradient = f64x2.abs(f64x2.sub(f64x2.add(offset, offset), slope));
    const travel = f64x2.pmin(halfWidth, f64x2.mul(gradient, f64x2.splat(0.5)));
    return f64x2.mul(f64x2.sub(gradient, travel), travel);
  }
}
