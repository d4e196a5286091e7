import { F64, I32 } from "../memory/views";
import { Metric, PointSet } from "./point-set";

/** As a limit: find every point. */
export const NO_LIMIT = i32.MAX_VALUE;

/** For each origin, the targets that it may not use: origin i owns `target[start[i]]` up to `start[i + 1]`. */
@final
export class BarredPairs {
  constructor(
    public start: I32,
    public target: I32,
  ) {}

  static of(origin: I32, target: I32, count: i32, origins: i32): BarredPairs {
    const start = I32.filled(origins + 1, 0);
    const grouped = I32.allocate(count);
    for (let k = 0; k < count; k++) start[origin[k]] = start[origin[k]] + 1;
    for (let i = 0; i < origins; i++) start[i + 1] = start[i + 1] + start[i];
    for (let k = 0; k < count; k++) {
      start[origin[k]] = start[origin[k]] - 1;
      grouped[start[origin[k]]] = target[k];
    }
    return new BarredPairs(start, grouped);
  }
}

/** Finds the targets at which distance − price is low, as seen from one origin. */
export abstract class PointSearch {
  /** What `find` found: positions in the search's order, and their distances. */
  found: I32;
  distance: F64;
  count: i32 = 0;
  /** A target must beat this. Once `limit` are found, it is the worst of them. */
  threshold: f64 = 0;
  /** Longer routes are forbidden. */
  maxCost: f64 = Infinity;
  /** In the search's order. */
  protected price: F64;
  protected limit: i32 = NO_LIMIT;
  private origin: i32 = 0;
  private barred: BarredPairs | null = null;
  /** For each target, an origin that may not use it: the present one if that is so. */
  private barredTo: I32 = I32.none();

  constructor(
    public origins: PointSet,
    public targets: PointSet,
    public metric: Metric,
    /** The target at each position of the search's order. */
    public order: I32,
  ) {
    this.found = I32.allocate(targets.count);
    this.distance = F64.allocate(targets.count);
    this.price = F64.allocate(targets.count);
  }

  bar(pairs: BarredPairs): void {
    this.barred = pairs;
    this.barredTo = I32.filled(this.targets.count, -1);
  }

  /** Prices are lowered by `charged` × the target's congestion, and measured in units of `stretch`. */
  setPrices(price: F64, charged: f64, stretch: f64): void {
    const order = this.order;
    const own = this.price;
    const congestion = this.targets.congestion;
    const count = this.targets.count;
    if (charged == 0) for (let k = 0; k < count; k++) own[k] = price[order[k]];
    else for (let k = 0; k < count; k++) own[k] = (price[order[k]] - charged * congestion[order[k]]) / stretch;
    this.summarisePrices();
  }

  /**
   * Finds the targets with distance − price < threshold, or the best `limit` of them. Where some tie for the last
   * place, to within rounding, different origins choose differently.
   */
  find(origin: i32, threshold: f64, limit: i32): void {
    this.origin = origin;
    this.threshold = threshold;
    this.limit = limit;
    this.count = 0;
    const barred = this.barred;
    if (barred)
      for (let k = barred.start[origin]; k < barred.start[origin + 1]; k++) this.barredTo[barred.target[k]] = origin;
    if (limit > 0) this.search(origin);
  }

  /** Called when the prices have changed. */
  protected abstract summarisePrices(): void;

  /** Offers every target that might beat the threshold. */
  protected abstract search(origin: i32): void;

  @inline protected offer(position: i32, distance: f64): void {
    if (distance - this.price[position] < this.threshold && distance <= this.maxCost) {
      if (!this.barredTo.exists || this.barredTo[this.order[position]] != this.origin) {
        const count = this.count;
        if (count + 1 < this.limit) {
          this.found[count] = position;
          this.distance[count] = distance;
          this.count = count + 1;
        } else this.keepBest(position, distance);
      }
    }
  }

  /** Bits that look random, and are the same whenever the same origin asks. */
  @inline protected scramble(salt: i32): u32 {
    const mixed = <u32>this.origin * 0x9e3779b1 + <u32>salt * 0x85ebca6b;
    return (mixed ^ (mixed >> 15)) * 0x2c1b3c6d;
  }

  /** A full set of finds is a heap, with the worst on top. */
  private keepBest(position: i32, distance: f64): void {
    const limit = this.limit;
    if (this.count == limit) this.sink(0, position, distance);
    else {
      this.found[this.count] = position;
      this.distance[this.count++] = distance;
      for (let k = (limit >> 1) - 1; k >= 0; k--) this.sink(k, this.found[k], this.distance[k]);
    }
    this.threshold = this.valueAt(0);
  }

  private sink(hole: i32, position: i32, distance: f64): void {
    const value = distance - this.price[position];
    for (let child = 2 * hole + 1; child < this.count; child = 2 * hole + 1) {
      if (child + 1 < this.count) child += i32(this.valueAt(child + 1) > this.valueAt(child));
      if (this.valueAt(child) <= value) break;
      this.found[hole] = this.found[child];
      this.distance[hole] = this.distance[child];
      hole = child;
    }
    this.found[hole] = position;
    this.distance[hole] = distance;
  }

  @inline private valueAt(entry: i32): f64 {
    return this.distance[entry] - this.price[this.found[entry]];
  }
}
