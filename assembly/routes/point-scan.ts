import { allocate } from "../memory/arena";
import { I32 } from "../memory/views";
import { BLOCK, Lattice, RoundedPoints } from "./point-lattice";
import { NO_LIMIT, PointSearch } from "./point-search";
import { distanceBetween, Metric, PointSet } from "./point-set";

/** Origins that come in order are measured this many at a time, so that each target is loaded once for all. */
const BATCH = 4;
/** Targets are compared with the threshold this many at a time. */
const RUN = 16;

/**
 * Reads every target, for points with too many coordinates for a tree. Distances on a lattice, eight coordinates to an
 * instruction, rule most out; the rest are measured exactly.
 */
@final
export class ScanSearch extends PointSearch {
  /** What a distance of 1 on the lattice costs. */
  private unit: f64;
  /** The targets, rounded up to whole runs. */
  private padded: i32;
  /** Single-precision numbers in units: prices, and a lower bound on the distance from each origin of a batch. */
  private roughPrice: usize;
  private roughDistance: usize;
  private batchFirst: i32 = 0;
  private batchEnd: i32 = 0;

  constructor(
    origins: PointSet,
    targets: PointSet,
    metric: Metric,
    private lattice: Lattice,
    private from: RoundedPoints,
    private to: RoundedPoints,
  ) {
    super(origins, targets, metric, I32.range(targets.count));
    const padded = (targets.count + RUN - 1) & -RUN;
    this.unit = metric == Metric.SquaredEuclidean ? lattice.step * lattice.step : lattice.step;
    this.padded = padded;
    this.roughPrice = allocate(4 * padded);
    this.roughDistance = allocate(4 * BATCH * padded);
  }

  protected summarisePrices(): void {
    for (let k = 0; k < this.targets.count; k++) store<f32>(this.roughPrice + 4 * k, this.roughly(this.price[k]));
  }

  protected search(origin: i32): void {
    if (origin < this.batchFirst || origin >= this.batchEnd) {
      const inOrder = origin == this.batchEnd && origin % BATCH == 0;
      this.batchFirst = origin;
      this.batchEnd = origin + (inOrder ? BATCH : 1);
      if (inOrder) this.measureBatch(origin);
      else this.measureOne(origin);
      for (let k = origin; k < this.batchEnd; k++) this.boundDistances(k);
    }
    // Of tied targets the first offered stay, so origins begin at different ones.
    const turn = this.limit == NO_LIMIT ? 0 : (<i32>((this.scramble(0) >> 8) % this.targets.count)) & -RUN;
    this.compare(origin, turn, this.padded);
    this.compare(origin, 0, turn);
  }

  private compare(origin: i32, first: i32, end: i32): void {
    const distance = this.roughDistance + 4 * (origin - this.batchFirst) * this.padded;
    const price = this.roughPrice;
    const point = this.origins.at(origin);
    const targets = this.targets;
    const reach = this.roughly(this.maxCost);
    for (let run = first; run < end; run += RUN) {
      const threshold = f32x4.splat(this.roughly(this.threshold));
      let misses = 0;
      // With no call inside, this loop keeps its values in registers.
      for (; run < end; run += RUN) {
        const at: usize = 4 * run;
        const low = i16x8.narrow_i32x4_s(
          ScanSearch.above(distance + at, price + at, threshold),
          ScanSearch.above(distance + at + 16, price + at + 16, threshold),
        );
        const high = i16x8.narrow_i32x4_s(
          ScanSearch.above(distance + at + 32, price + at + 32, threshold),
          ScanSearch.above(distance + at + 48, price + at + 48, threshold),
        );
        misses = i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
        if (misses != 0xffff) break;
      }
      for (let hits = run < end ? misses ^ 0xffff : 0; hits != 0; hits &= hits - 1) {
        const target = run + ctz(hits);
        if (target >= targets.count || load<f32>(distance + 4 * target) > reach) continue;
        this.offer(target, distanceBetween(point, targets.at(target), targets.axes, this.metric));
      }
    }
  }

  /** A cost in units, rounded up. */
  @inline private roughly(cost: f64): f32 {
    return <f32>((cost / this.unit) * (1 + copysign(2e-7, cost)));
  }

  private measureOne(origin: i32): void {
    const words = this.from.wordsOf(origin).address(0);
    const bytes: usize = 4 * BLOCK * this.to.pairs;
    const manhattan = this.metric == Metric.Manhattan;
    for (let target = 0; target < this.targets.count; target += BLOCK) {
      const block = this.to.wordsOf(target).address(0);
      let low = i32x4.splat(0);
      let high = low;
      for (let at: usize = 0; at < bytes; at += 4 * BLOCK) {
        const own = v128.load32_splat(words + at);
        low = i32x4.add(low, ScanSearch.overlap(own, v128.load(block + at), manhattan));
        high = i32x4.add(high, ScanSearch.overlap(own, v128.load(block + at, 16), manhattan));
      }
      this.keep(0, target, low, high);
    }
  }

  private measureBatch(origin: i32): void {
    if (this.metric == Metric.Manhattan) this.measureBatchBy(origin, true);
    else this.measureBatchBy(origin, false);
  }

  @inline private measureBatchBy(origin: i32, manhattan: bool): void {
    const words = this.from.wordsOf(origin).address(0);
    const bytes: usize = 4 * BLOCK * this.to.pairs;
    for (let target = 0; target < this.targets.count; target += BLOCK) {
      const block = this.to.wordsOf(target).address(0);
      let low0 = i32x4.splat(0);
      let low1 = low0;
      let low2 = low0;
      let low3 = low0;
      let high0 = low0;
      let high1 = low0;
      let high2 = low0;
      let high3 = low0;
      for (let at: usize = 0; at < bytes; at += 4 * BLOCK) {
        const low = v128.load(block + at);
        const high = v128.load(block + at, 16);
        let own = v128.load32_splat(words + at);
        low0 = i32x4.add(low0, ScanSearch.overlap(own, low, manhattan));
        high0 = i32x4.add(high0, ScanSearch.overlap(own, high, manhattan));
        own = v128.load32_splat(words + at, 4);
        low1 = i32x4.add(low1, ScanSearch.overlap(own, low, manhattan));
        high1 = i32x4.add(high1, ScanSearch.overlap(own, high, manhattan));
        own = v128.load32_splat(words + at, 8);
        low2 = i32x4.add(low2, ScanSearch.overlap(own, low, manhattan));
        high2 = i32x4.add(high2, ScanSearch.overlap(own, high, manhattan));
        own = v128.load32_splat(words + at, 12);
        low3 = i32x4.add(low3, ScanSearch.overlap(own, low, manhattan));
        high3 = i32x4.add(high3, ScanSearch.overlap(own, high, manhattan));
      }
      this.keep(0, target, low0, high0);
      this.keep(1, target, low1, high1);
      this.keep(2, target, low2, high2);
      this.keep(3, target, low3, high3);
    }
  }

  /** Stores the overlaps of one of the batch's origins with a block of targets. */
  @inline private keep(member: i32, target: i32, low: v128, high: v128): void {
    const overlaps = this.roughDistance + 4 * (member * this.padded + target);
    v128.store(overlaps, low);
    v128.store(overlaps, high, 16);
  }

  /** Turns the origin's overlaps into lower bounds on distance. */
  private boundDistances(origin: i32): void {
    const distance = this.roughDistance + 4 * (origin - this.batchFirst) * this.padded;
    const norm = i32x4.splat(this.from.norm[origin]);
    const norms = this.to.norm.address(0);
    const error = f32x4.splat(<f32>this.lattice.error);
    const metric = this.metric;
    for (let at: usize = 0, end: usize = 4 * this.targets.count; at < end; at += 16) {
      const overlaps = v128.load(distance + at);
      const steps = i32x4.sub(i32x4.add(norm, v128.load(norms + at)), i32x4.add(overlaps, overlaps));
      let length = f32x4.convert_i32x4_s(steps);
      length = f32x4.sub(metric == Metric.Manhattan ? length : f32x4.sqrt(length), error);
      v128.store(distance + at, metric == Metric.SquaredEuclidean ? f32x4.mul(length, f32x4.abs(length)) : length);
    }
  }

  /** Σ min(x, y) or Σ xy over two axes, for four targets: |x − y| = x + y − 2 min(x, y), and (x − y)² = x² + y² − 2xy. */
  @inline private static overlap(x: v128, y: v128, manhattan: bool): v128 {
    return manhattan ? i32x4.dot_i16x8_s(i16x8.min_s(x, y), i16x8.splat(1)) : i32x4.dot_i16x8_s(x, y);
  }

  @inline private static above(distance: usize, price: usize, threshold: v128): v128 {
    return f32x4.gt(f32x4.sub(v128.load(distance), v128.load(price)), threshold);
  }
}
