import { allocate } from "../memory/arena";
import { F64, I32 } from "../memory/views";

/** `find` may write this many entries past those that it finds. */
export const OVERWRITE = 4;

/** Finds the entries of a row at which cost − price is below a threshold. */
@final
export class ThresholdScan {
  /** One bit an entry. */
  private bits: usize;

  constructor(private count: i32) {
    this.bits = allocate((count >> 3) + 8);
  }

  /** Writes their indices, and returns how many there are. */
  find(cost: F64, price: F64, threshold: f64, found: I32): i32 {
    const count = this.count;
    const bits = this.bits;
    const limit = f64x2.splat(threshold);
    // A store after every eight entries keeps V8 from loading the whole block first and spilling it to the stack.
    for (let block = 0; block < count; block += 32) {
      const costs = cost.from(block);
      const prices = price.from(block);
      const target = bits + (block >> 3);
      store<u8>(target, ThresholdScan.eight(costs, prices, 0, limit), 0);
      store<u8>(target, ThresholdScan.eight(costs, prices, 8, limit), 1);
      store<u8>(target, ThresholdScan.eight(costs, prices, 16, limit), 2);
      store<u8>(target, ThresholdScan.eight(costs, prices, 24, limit), 3);
    }
    let total = 0;
    for (let block = 0; block < count; block += 64) {
      let hits = load<u64>(bits + (block >> 3)) & (u64.MAX_VALUE >>> max(0, 64 - (count - block)));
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

  /** In the low byte, one bit for each of the entries from `first` on. */
  @inline private static eight(cost: F64, price: F64, first: i32, limit: v128): i32 {
    const low = ThresholdScan.four(cost, price, first, limit);
    const masks = i16x8.narrow_i32x4_s(low, ThresholdScan.four(cost, price, first + 4, limit));
    return i8x16.bitmask(i8x16.narrow_i16x8_s(masks, masks));
  }
}
