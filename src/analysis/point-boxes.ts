// The checks' own k-d tree. It lets `verify` cover every pair of points while reading few of them.
import { PlaneFit } from "./point-plane.js";

export type Metric = "euclidean" | "squared-euclidean" | "great-circle" | "manhattan";

export const EARTH_RADIUS_KM = 6371.0088;
const LEAF_SIZE = 32;
/** A slope of ±1 is taken if it raises a box's plane by no more than this share of its width. */
const STEEP_LEEWAY = 0.05;
/** An arc grows ever faster with its chord, without limit as that nears 2. */
const LONGEST_TANGENT_CHORD = 1.999;

/** Reorders entries `first` to `end − 1` so that none before the middle has a higher key than any after it. */
function splitInHalf(order: Int32Array, key: Float64Array, first: number, end: number): void {
  const middle = (first + end) >> 1;
  for (let last = end - 1; first < last;) {
    // An uneven fraction, as the middle of regular data is often its worst pivot.
    const pivot = key[first + Math.floor(0.382 * (last - first))];
    let left = first;
    let right = last;
    while (left <= right) {
      while (key[left] < pivot) left++;
      while (key[right] > pivot) right--;
      if (left > right) break;
      const leftKey = key[left];
      const leftPoint = order[left];
      key[left] = key[right];
      order[left++] = order[right];
      key[right] = leftKey;
      order[right--] = leftPoint;
    }
    if (middle <= right) last = right;
    else if (middle >= left) first = left;
    else return;
  }
}

/** Box 1 holds all points, and boxes 2k and 2k + 1 each hold half of box k's. */
export class PointBoxes {
  /** The point at each position, and the coordinates and prices by position. */
  readonly order: Int32Array;
  readonly points: Float64Array;
  readonly prices: Float64Array;
  readonly firstLeaf: number = 1;
  /** A box's positions. */
  readonly first: Int32Array;
  readonly end: Int32Array;
  private readonly centre: Float64Array;
  private readonly radius: Float64Array;
  /** In each box, price ≤ height + slope · (point − centre). */
  private readonly slope: Float64Array;
  private readonly height: Float64Array;
  /** The share of its terms by which a bound may be off. */
  private readonly rounding: number;
  /** The metric once more, as comparing its name would take much of a bound's time. */
  private readonly manhattan: boolean;
  private readonly squared: boolean;
  private readonly sphere: boolean;

  constructor(
    points: Float64Array,
    private readonly axes: number,
    metric: Metric,
  ) {
    this.manhattan = metric === "manhattan";
    this.squared = metric === "squared-euclidean";
    this.sphere = metric === "great-circle";
    const count = points.length / axes;
    while (this.firstLeaf * LEAF_SIZE < count) this.firstLeaf *= 2;
    const boxes = 2 * this.firstLeaf;
    [this.first, this.end] = [new Int32Array(boxes), new Int32Array(boxes)];
    [this.centre, this.radius, this.slope] = [0, 1, 2].map(() => new Float64Array(boxes * axes));
    this.height = new Float64Array(boxes);
    const order = (this.order = new Int32Array(count));
    for (let k = 0; k < count; k++) order[k] = k;
    this.prices = new Float64Array(count);
    this.rounding = (this.sphere ? 64 : 2 + axes) * Number.EPSILON;
    this.end[1] = count;
    const key = new Float64Array(count);
    for (let box = 1; box < boxes; box++) this.enclose(box, points, key);
    this.points = new Float64Array(points.length);
    for (let k = 0; k < count; k++) {
      for (let axis = 0; axis < axes; axis++) this.points[k * axes + axis] = points[order[k] * axes + axis];
    }
  }

  setPrices(prices: Float64Array): void {
    for (let k = 0; k < prices.length; k++) this.prices[k] = prices[this.order[k]];
    const fit = new PlaneFit(this.points, this.prices, this.axes);
    for (let box = 2; box < 2 * this.firstLeaf; box++) this.cover(box, fit.slopeOf(this.first[box], this.end[box]));
  }

  /** Whether it is sure that every point of the box is at least `price` plus its own price away from `origin`. */
  rulesOut(box: number, origin: Float64Array, price: number): boolean {
    const { axes, centre, radius, slope, manhattan } = this;
    let bound = 0;
    let size = 0;
    if (manhattan || this.squared) {
      // These are sums over the axes, so each axis takes its own best step from the centre.
      for (let axis = 0, k = box * axes; axis < axes; axis++, k++) {
        const offset = centre[k] - origin[axis];
        const tilt = slope[k];
        const wanted = !manhattan ? tilt / 2 - offset : Math.abs(tilt) > 1 ? tilt * Infinity : -offset;
        const step = wanted > radius[k] ? radius[k] : wanted < -radius[k] ? -radius[k] : wanted;
        const far = Math.abs(offset) + radius[k];
        bound += (manhattan ? Math.abs(offset + step) : (offset + step) * (offset + step)) - tilt * step;
        size += manhattan ? far : far * far;
      }
      return bound - this.rounding * size - this.height[box] >= price;
    }
    // These are convex, so they lie above their tangent plane at the centre.
    let chord = 0;
    for (let axis = 0, k = box * axes; axis < axes; axis++, k++) chord += (centre[k] - origin[axis]) ** 2;
    bound = chord = Math.sqrt(chord);
    let rate = 1;
    if (this.sphere) {
      const touch = Math.min(chord, LONGEST_TANGENT_CHORD);
      rate = EARTH_RADIUS_KM / Math.sqrt(1 - (touch * touch) / 4);
      bound = 2 * EARTH_RADIUS_KM * Math.asin(touch / 2) + rate * (chord - touch);
    }
    const perOffset = chord && rate / chord;
    for (let axis = 0, k = box * axes; axis < axes; axis++, k++) {
      bound -= Math.abs(perOffset * (centre[k] - origin[axis]) - slope[k]) * radius[k];
      size += radius[k];
    }
    return bound - this.rounding * rate * (chord + size) - this.height[box] >= price;
  }

  /** No point of the box is nearer to `origin`. */
  leastDistance(box: number, origin: Float64Array): number {
    const { axes, manhattan } = this;
    let sum = 0;
    for (let axis = 0, k = box * axes; axis < axes; axis++, k++) {
      const gap = Math.abs(this.centre[k] - origin[axis]) * (1 - this.rounding) - this.radius[k];
      if (gap > 0) sum += manhattan ? gap : gap * gap;
    }
    if (manhattan || this.squared) return sum;
    return Math.sqrt(sum) * (this.sphere ? EARTH_RADIUS_KM : 1);
  }

  /** Measures the box, and halves it along its widest axis. */
  private enclose(box: number, points: Float64Array, key: Float64Array): void {
    const { axes, order, radius } = this;
    const first = this.first[box];
    const end = this.end[box];
    let widest = 0;
    for (let axis = 0; axis < axes; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let k = first; k < end; k++) {
        const coordinate = (key[k] = points[order[k] * axes + axis]);
        if (coordinate < low) low = coordinate;
        if (coordinate > high) high = coordinate;
      }
      const centre = (this.centre[box * axes + axis] = (low + high) / 2);
      radius[box * axes + axis] = Math.max(high - centre, centre - low);
      if (radius[box * axes + axis] > radius[box * axes + widest]) widest = axis;
    }
    if (box >= this.firstLeaf) return;
    if (widest < axes - 1) for (let k = first; k < end; k++) key[k] = points[order[k] * axes + widest];
    splitInHalf(order, key, first, end);
    this.first[2 * box] = first;
    this.end[2 * box] = this.first[2 * box + 1] = (first + end) >> 1;
    this.end[2 * box + 1] = end;
  }

  /** Lifts a plane with about the fitted slope until no price of the box is above it. */
  private cover(box: number, fitted: Float64Array): void {
    const { axes, slope, radius } = this;
    const at = box * axes;
    let width = 0;
    for (let axis = 0; axis < axes; axis++) {
      slope[at + axis] = fitted[axis];
      width += radius[at + axis];
    }
    let height = this.heightAbove(box);
    if (this.manhattan) {
      // Routes tie where prices rise as fast as distance on every axis, and only that very slope shows it.
      for (let axis = 0; axis < axes; axis++) slope[at + axis] = Math.sign(fitted[axis]);
      const steep = this.heightAbove(box);
      if (steep <= height + STEEP_LEEWAY * width) height = steep;
      else slope.set(fitted, at);
    }
    let size = 0;
    for (let k = at; k < at + axes; k++) size += Math.abs(slope[k]) * radius[k];
    this.height[box] = height + 2 * Number.EPSILON * Math.abs(height) + this.rounding * size;
  }

  private heightAbove(box: number): number {
    const { axes, points, prices, centre, slope } = this;
    const at = box * axes;
    let height = -Infinity;
    for (let k = this.first[box], end = this.end[box]; k < end; k++) {
      let rise = 0;
      for (let axis = 0; axis < axes; axis++) rise += slope[at + axis] * (points[k * axes + axis] - centre[at + axis]);
      if (!(prices[k] - rise <= height)) height = Number.isNaN(rise) ? Infinity : prices[k] - rise;
    }
    return height;
  }
}
