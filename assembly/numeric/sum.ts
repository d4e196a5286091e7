import { F64 } from "../memory/views";

/** A sum that carries its own rounding error (Knuth's two-sum), so that a billion terms lose no digits. */
@final
export class Sum {
  private high: f64 = 0;
  private low: f64 = 0;

  /** What `total` lost to rounding when the other two were added. */
  @inline static lost(earlier: f64, term: f64, total: f64): f64 {
    const absorbed = total - earlier;
    return earlier - (total - absorbed) + (term - absorbed);
  }

  add(term: f64): void {
    const total = this.high + term;
    this.low += Sum.lost(this.high, term, total);
    this.high = total;
  }

  get value(): f64 {
    return isFinite(this.high) ? this.high + this.low : this.high;
  }

  clear(): void {
    this.high = 0;
    this.low = 0;
  }
}

/** The same for an array, and quicker, as the sum stays in registers. */
export function sumOf(values: F64, count: i32): f64 {
  let high: f64 = 0;
  let low: f64 = 0;
  for (let k = 0; k < count; k++) {
    const total = high + values[k];
    low += Sum.lost(high, values[k], total);
    high = total;
  }
  return isFinite(high) ? high + low : high;
}
