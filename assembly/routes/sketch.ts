import { allocate, freeBytes } from "../memory/arena";
import { F64 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { BLOCK, leastDifference, ThresholdScan } from "./threshold";

const STEPS_PER_SCALE = 32;
const HIGHEST: f64 = 32767;
/** Adding this leaves a small number, rounded, in the low bits of a double. */
const ROUNDER: f64 = 6755399441055744;
/** Costs less prices may be off by this share of themselves. */
const ROUNDING = 4e-15;
/** A smaller matrix stays in the processor's cache. */
const SMALLEST = 50000;
/** Shorter rows cost little more to read than to find. */
const FEWEST_COLUMNS = 128;

/**
 * A matrix of costs less some prices, in 16 bits an entry. While prices stay near those, it rules out most routes from a
 * quarter of the bytes that their costs take. Numbers too large for it are lowered, which rules out fewer.
 */
@final
export class Sketch {
  private reference: F64;
  /** Each row's least entry, from which its others are counted; NaN until the row is drawn. */
  private rowLeast: F64;
  private entries: usize;
  private rowBytes: usize;
  /** How much less each column's price has risen than the one that rose most. */
  private lag: usize;
  /** Minus that greatest rise. */
  private leastFall: f64 = 0;
  private perStep: f64;

  static pays(rows: i32, columns: i32): bool {
    const size = <f64>rows * columns;
    return size > SMALLEST && columns >= FEWEST_COLUMNS && 8 * size < freeBytes();
  }

  /** `scale` is about how far prices will move. */
  constructor(
    rows: i32,
    private columns: i32,
    price: F64,
    scale: f64,
  ) {
    const rowBytes: usize = 2 * ((columns + BLOCK - 1) & -BLOCK);
    this.rowBytes = rowBytes;
    this.reference = price.resized(columns, columns);
    this.rowLeast = F64.filled(rows, NaN);
    this.entries = allocate(<u64>rowBytes * rows);
    this.lag = allocate(rowBytes);
    this.perStep = STEPS_PER_SCALE / scale;
  }

  priceColumns(price: F64): void {
    this.leastFall = this.draw(this.reference, price, this.lag);
  }

  /** Marks at least the entries at which cost − price is below the threshold. Returns false if it cannot tell. */
  mark(row: i32, cost: F64, threshold: f64, scan: ThresholdScan): bool {
    const entries = this.entries + <usize>row * this.rowBytes;
    if (isNaN(this.rowLeast[row])) this.rowLeast[row] = this.draw(cost, this.reference, entries);
    const least = this.rowLeast[row];
    const rounding = ROUNDING * (abs(threshold) + abs(least) + abs(this.leastFall));
    const limit = (threshold - least - this.leastFall + rounding) * this.perStep + 2;
    if (!(limit < HIGHEST)) return false;
    scan.markSums(entries, this.lag, <i32>Lanes.max(0, limit));
    return true;
  }

  /** Writes each difference in steps above the least, which it returns. */
  private draw(minuend: F64, subtrahend: F64, target: usize): f64 {
    const least = leastDifference(minuend, subtrahend, this.columns);
    const leasts = f64x2.splat(least);
    const perStep = f64x2.splat(this.perStep);
    for (let k = 0; k < this.columns; k += 8) {
      const low = Sketch.fourSteps(minuend, subtrahend, k, leasts, perStep);
      const high = Sketch.fourSteps(minuend, subtrahend, k + 4, leasts, perStep);
      v128.store(target + 2 * k, i16x8.narrow_i32x4_s(low, high));
    }
    for (let at: usize = 2 * this.columns; at < this.rowBytes; at += 2) store<i16>(target + at, <i16>HIGHEST);
    return least;
  }

  /** Four of (minuend − subtrahend − least) in steps, from `first` on; none above `HIGHEST`. */
  @inline private static fourSteps(minuend: F64, subtrahend: F64, first: i32, least: v128, perStep: v128): v128 {
    const low = f64x2.mul(f64x2.sub(f64x2.sub(minuend.pair(first), subtrahend.pair(first)), least), perStep);
    const high = f64x2.mul(f64x2.sub(f64x2.sub(minuend.pair(first + 2), subtrahend.pair(first + 2)), least), perStep);
    const highest = f64x2.splat(HIGHEST);
    const rounder = f64x2.splat(ROUNDER);
    return v128.shuffle<i32>(
      f64x2.add(f64x2.pmin(highest, low), rounder),
      f64x2.add(f64x2.pmin(highest, high), rounder),
      0,
      2,
      4,
      6,
    );
  }
}
