import { allocate } from "../memory/arena";
import { F64, I32 } from "../memory/views";
import { Lanes } from "../numeric/lanes";

/** `listMarked` may write this many entries past those that it finds. */
export const OVERWRITE = 4;
/** The marks of this many entries share a word. */
export const BLOCK = 64;

export function leastDifference(cost: F64, price: F64, count: i32): f64 {
  let even = f64x2.splat(Infinity);
  let odd = even;
  let k = 0;
  for (; k + 8 <= count; k += 8) {
    const costs = cost.from(k);
    const prices = price.from(k);
    even = f64x2.pmin(even, f64x2.sub(costs.pair(0), prices.pair(0)));
    odd = f64x2.pmin(odd, f64x2.sub(costs.pair(2), prices.pair(2)));
    even = f64x2.pmin(even, f64x2.sub(costs.pair(4), prices.pair(4)));
    odd = f64x2.pmin(odd, f64x2.sub(costs.pair(6), prices.pair(6)));
  }
  for (; k + 2 <= count; k += 2) even = f64x2.pmin(even, f64x2.sub(cost.pair(k), price.pair(k)));
  const least = Lanes.least(f64x2.pmin(even, odd));
  return k < count ? Lanes.min(least, cost[k] - price[k]) : least;
}

/** Lowers each of the minima to its cost − `price`. */
export function lowerMinima(cost: F64, price: f64, count: i32, minima: F64): void {
  const prices = f64x2.splat(price);
  let k = 0;
  for (; k + 2 <= count; k += 2) minima.setPair(k, f64x2.pmin(minima.pair(k), f64x2.sub(cost.pair(k), prices)));
  if (k < count) minima[k] = Lanes.min(minima[k], cost[k] - price);
}

/** Finds the entries of a row at which cost − price is below a threshold. */
@final
export class ThresholdScan {
  /** One bit an entry. */
  private bits: usize;
  private marked: i32 = 0;

  constructor(private count: i32) {
    this.bits = allocate((count >> 3) + 8);
  }

  /** Marks them, and returns how many there are. */
  mark(cost: F64, price: F64, threshold: f64): i32 {
    const count = this.count;
    const bits = this.bits;
    const limit = f64x2.splat(threshold);
    let total = 0;
    for (let block = 0; block < count; block += 64) {
      const size = min(64, count - block);
      let hits: u64 = 0;
      for (let k = 0; k < size; k += 16) {
        const costs = cost.from(block + k);
        const prices = price.from(block + k);
        const low = ThresholdScan.eight(costs, prices, 0, limit);
        hits |= (<u64>i8x16.bitmask(i8x16.narrow_i16x8_s(low, ThresholdScan.eight(costs, prices, 8, limit)))) << k;
      }
      hits &= u64.MAX_VALUE >>> (64 - size);
      store<u64>(bits + (block >> 3), hits);
      total += i32(popcnt(hits));
    }
    return (this.marked = total);
  }

  /** Marks the entries at which two arrays of 16-bit numbers, padded to whole blocks, add up to less than `limit`. */
  markSums(one: usize, other: usize, limit: i32): void {
    const count = this.count;
    const bits = this.bits;
    const limits = i16x8.splat(<i16>limit);
    let total = 0;
    for (let block = 0; block < count; block += BLOCK, one += 2 * BLOCK, other += 2 * BLOCK) {
      const low = ThresholdScan.sixteen(one, other, 0, limits) | (ThresholdScan.sixteen(one, other, 32, limits) << 16);
      const high =
        ThresholdScan.sixteen(one, other, 64, limits) | (ThresholdScan.sixteen(one, other, 96, limits) << 16);
      const hits = (<u64>low) | ((<u64>high) << 32);
      store<u64>(bits + (block >> 3), hits);
      total += i32(popcnt(hits));
    }
    this.marked = total;
  }

  @inline private static sixteen(one: usize, other: usize, at: usize, limits: v128): u32 {
    const low = i16x8.add_sat_s(v128.load(one + at), v128.load(other + at));
    const high = i16x8.add_sat_s(v128.load(one + at, 16), v128.load(other + at, 16));
    return i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.lt_s(low, limits), i16x8.lt_s(high, limits)));
  }

  /** Clears the marks of some entries, and returns how many are left. */
  @inline unmark(entry: I32, count: i32): i32 {
    let marked = this.marked;
    for (let k = 0; k < count; k++) {
      const address = this.bits + ((entry[k] >> 6) << 3);
      const word = load<u64>(address);
      marked -= i32(word >> entry[k]) & 1;
      store<u64>(address, word & ~((<u64>1) << entry[k]));
    }
    return marked;
  }

  /** Writes the marked entries' indices, and returns how many there are. */
  listMarked(found: I32): i32 {
    const count = this.count;
    const bits = this.bits;
    let total = 0;
    for (let block = 0; block < count; block += 64) {
      let hits = load<u64>(bits + (block >> 3));
      let next = found.from(total);
      total += i32(popcnt(hits));
      // Writing a few entries too many costs less than guessing wrongly where the hits end.
      do {
        next[0] = block + i32(ctz(hits));
        hits &= hits - 1;
        next[1] = block + i32(ctz(hits));
        hits &= hits - 1;
        next[2] = block + i32(ctz(hits));
        hits &= hits - 1;
        next[3] = block + i32(ctz(hits));
        hits &= hits - 1;
        next = next.from(OVERWRITE);
      } while (hits != 0);
    }
    return total;
  }

  /** Four 32-bit masks, for the entries from `first` on. */
  @inline private static four(cost: F64, price: F64, first: i32, limit: v128): v128 {
    const low = f64x2.lt(f64x2.sub(cost.pair(first), price.pair(first)), limit);
    const high = f64x2.lt(f64x2.sub(cost.pair(first + 2), price.pair(first + 2)), limit);
    return i16x8.narrow_i32x4_s(low, high);
  }

  /** Eight 16-bit masks. */
  @inline private static eight(cost: F64, price: F64, first: i32, limit: v128): v128 {
    const low = ThresholdScan.four(cost, price, first, limit);
    return i16x8.narrow_i32x4_s(low, ThresholdScan.four(cost, price, first + 4, limit));
  }
}
