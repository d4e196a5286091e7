import { F64, I32 } from "../memory/views";
import { CornerBounds } from "./point-corners";
import { PlaneBounds } from "./point-planes";
import { NO_LIMIT, PointSearch } from "./point-search";
import { distanceBetween, Lengths, Metric, PointSet } from "./point-set";
import { LEAF_SIZE, PointTree } from "./point-tree";

/** Values this many of the bounds' rounding errors apart count as tied. */
const TIE = 16;
/** A search goes level by level through at most this many boxes. */
const QUEUED_BOXES = 512;
/** It does so if it may find this many targets. */
const MANY = 16;

/** Searches a k-d tree, passing over each box whose bound shows that nothing in it can beat the threshold. */
@final
export class TreeSearch extends PointSearch {
  private tree: PointTree;
  /** Exactly one of these is present. */
  private planes: PlaneBounds | null = null;
  private corners: CornerBounds | null = null;
  private rounding: f64 = 0;
  private point: F64 = F64.none();
  private queue: I32 = I32.allocate(QUEUED_BOXES + 1);
  private lengths: F64 = F64.allocate(LEAF_SIZE);
  /** Where the last search for a single target ended. The next origin is a neighbour, so it is a good first guess. */
  private lastBest: i32 = 0;

  /** `order` is the targets' `treeOrder`. */
  constructor(origins: PointSet, targets: PointSet, metric: Metric, order: I32) {
    super(origins, targets, metric, order);
    this.tree = new PointTree(targets, order);
    if (metric == Metric.Manhattan) this.rounding = (this.corners = new CornerBounds(this.tree, this.price)).rounding;
    else this.rounding = (this.planes = new PlaneBounds(this.tree, this.price, metric)).rounding;
  }

  protected summarisePrices(): void {
    if (this.corners) this.corners!.update();
    else this.planes!.update();
    this.lastBest = 0;
  }

  protected search(origin: i32): void {
    this.point = this.origins.at(origin);
    if (this.limit == 1 && this.threshold == Infinity) this.offer(this.lastBest, this.distanceTo(this.lastBest));
    // Under Manhattan distance so many routes tie that any limit is soon reached.
    const many = this.limit == NO_LIMIT || (this.limit >= MANY && this.planes != null);
    if (many && this.threshold < Infinity) this.visitByLevels();
    else this.visitBestFirst(1);
    if (this.count == 1) this.lastBest = this.found[0];
  }

  /** Quicker than a descent where few finds will lower the threshold, as no box waits for the bound of the last. */
  private visitByLevels(): void {
    const queue = this.queue;
    const firstLeaf = this.tree.firstLeaf;
    const share = f64x2.splat(1 - this.rounding);
    const threshold = f64x2.splat(this.threshold);
    let head = 0;
    let tail = 1;
    queue[0] = 1;
    while (head < tail && tail < QUEUED_BOXES && queue[head] < firstLeaf) {
      const node = queue[head++];
      const open = i64x2.bitmask(f64x2.lt(this.childBounds(node, share), threshold));
      queue[tail] = 2 * node;
      tail += open & 1;
      queue[tail] = 2 * node + 1;
      tail += open >> 1;
    }
    for (let k = head + this.firstOf(tail - head, 0), left = tail - head; left > 0; left--) {
      if (queue[k] < firstLeaf) this.visitBestFirst(queue[k]);
      else this.searchLeaf(queue[k]);
      if (++k == tail) k = head;
    }
  }

  /** Of tied points the first offered stay, so origins begin at different ones of `count`. */
  @inline private firstOf(count: i32, salt: i32): i32 {
    return this.limit == NO_LIMIT ? 0 : <i32>(((this.scramble(salt) >> 16) * count) >> 16);
  }

  private visitBestFirst(node: i32): void {
    const tie = TIE * this.rounding;
    while (node < this.tree.firstLeaf) {
      // With enough found, a box that can only tie with the worst of them is passed over.
      const full = this.count == this.limit;
      const bounds = this.childBounds(node, f64x2.splat(full ? 1 + tie : 1 - this.rounding));
      const bar = full ? this.threshold - tie * abs(this.threshold) : this.threshold;
      const open = i64x2.bitmask(f64x2.lt(bounds, f64x2.splat(bar)));
      if (open == 0) return;
      if (open < 3) {
        node = 2 * node + (open >> 1);
        continue;
      }
      const left = f64x2.extract_lane(bounds, 0);
      const right = f64x2.extract_lane(bounds, 1);
      let firstChild = i32(right < left);
      if (!full && abs(right - left) <= tie * this.sizeOfTerms(node, left)) firstChild = this.scramble(node) >> 31;
      this.visitBestFirst(2 * node + firstChild);
      if (!((firstChild ? left : right) < this.threshold)) return;
      node = 2 * node + 1 - firstChild;
    }
    this.searchLeaf(node);
  }

  /** About how large the numbers are that make up the bounds of a node's children. */
  private sizeOfTerms(node: i32, bound: f64): f64 {
    const tree = this.tree;
    let extent: f64 = 0;
    for (let axis = 0, slot = tree.slot(node, 0); axis < tree.axes; axis++, slot += 2) {
      extent += abs(tree.centre[slot] - this.point[axis]) + tree.halfWidth[slot];
    }
    return abs(bound) + (this.metric == Metric.SquaredEuclidean ? extent * extent : extent);
  }

  @inline private childBounds(node: i32, share: v128): v128 {
    const corners = this.corners;
    const bounds = corners
      ? corners.ofChildren(node, this.point, share)
      : changetype<PlaneBounds>(this.planes).ofChildren(node, this.point, share);
    return this.maxCost < Infinity ? v128.bitselect(f64x2.splat(Infinity), bounds, this.outOfReach(node)) : bounds;
  }

  /** For each child of the node, whether all of it is further than `maxCost`. */
  private outOfReach(node: i32): v128 {
    const tree = this.tree;
    const share = f64x2.splat(1 - this.rounding);
    let sum = f64x2.splat(0);
    for (let axis = 0, slot = 2 * node * tree.axes; axis < tree.axes; axis++, slot += 2) {
      const offset = f64x2.mul(share, f64x2.abs(f64x2.sub(tree.centre.pair(slot), this.point.both(axis))));
      sum = f64x2.add(
        sum,
        Lengths.term(f64x2.pmax(f64x2.splat(0), f64x2.sub(offset, tree.halfWidth.pair(slot))), this.metric),
      );
    }
    return f64x2.gt(this.lengthOf(sum), f64x2.splat(this.maxCost));
  }

  /** The distance whose axes' terms add up to `sum`; on the sphere, a little less. */
  @inline private lengthOf(sum: v128): v128 {
    if (this.metric == Metric.Euclidean) return f64x2.sqrt(sum);
    if (this.metric != Metric.GreatCircle) return sum;
    return f64x2.mul(Lengths.shortArc(f64x2.sqrt(sum), sum), f64x2.splat(1 - this.rounding));
  }

  private searchLeaf(node: i32): void {
    const tree = this.tree;
    const first = tree.first[node];
    const count = tree.end[node] - first;
    const lengths = this.lengths;
    const price = this.price.from(first);
    const threshold = f64x2.splat(this.threshold);
    const metric = this.metric;
    const point = this.point;
    const xs = tree.along(0).from(first);
    const ys = tree.along(1).from(first);
    const originX = point.both(0);
    const originY = point.both(1);
    let hits: u32 = 0;
    if (tree.axes == 2 && metric <= Metric.SquaredEuclidean) {
      const rooted = metric == Metric.Euclidean;
      // Roots are slow, so squares are compared first. The stretch covers the rounding of the root and of the sum.
      const stretch = f64x2.splat(1 + 4 * f64.EPSILON);
      for (let k = 0; k < count; k += 2) {
        const x = f64x2.sub(xs.pair(k), originX);
        const y = f64x2.sub(ys.pair(k), originY);
        const square = f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y));
        const reach = f64x2.mul(f64x2.add(threshold, price.pair(k)), stretch);
        const below = rooted ? f64x2.le(square, f64x2.mul(reach, f64x2.abs(reach))) : f64x2.le(square, reach);
        hits |= i64x2.bitmask(below) << k;
        lengths.setPair(k, square);
      }
    } else {
      for (let k = 0; k < count; k += 2) {
        // Summed in the order of `distanceBetween`, so that a route has one length whichever finds it.
        let even = Lengths.term(f64x2.sub(xs.pair(k), originX), metric);
        let odd = Lengths.term(f64x2.sub(ys.pair(k), originY), metric);
        for (let axis = 2; axis < tree.axes; axis++) {
          const next = Lengths.term(f64x2.sub(tree.along(axis).pair(first + k), point.both(axis)), metric);
          if (axis & 1) odd = f64x2.add(odd, next);
          else even = f64x2.add(even, next);
        }
        const length = this.lengthOf(f64x2.add(even, odd));
        hits |= i64x2.bitmask(f64x2.lt(f64x2.sub(length, price.pair(k)), threshold)) << k;
        lengths.setPair(k, length);
      }
    }
    hits &= u32.MAX_VALUE >> (32 - count);
    if (hits == 0) return;
    const turn = this.firstOf(count, node);
    for (hits = rotr(hits, turn); hits != 0; hits &= hits - 1) {
      const k = (<i32>ctz(hits) + turn) & 31;
      let length = lengths[k];
      if (metric == Metric.Euclidean && tree.axes == 2) length = sqrt(length);
      // On the sphere this spares the angle.
      if (length <= this.maxCost)
        this.offer(first + k, metric == Metric.GreatCircle ? this.distanceTo(first + k) : length);
    }
  }

  private distanceTo(position: i32): f64 {
    return distanceBetween(this.point, this.targets.at(this.order[position]), this.tree.axes, this.metric);
  }
}
