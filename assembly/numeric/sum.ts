/** A sum that carries its own rounding error (Knuth's two-sum), so that a billion terms lose no digits. */
@final
export class Sum {
  private high: f64 = 0;
  private low: f64 = 0;

  add(term: f64): void {
    const total = this.high + term;
    const absorbed = total - this.high;
    this.low += this.high - (total - absorbed) + (term - absorbed);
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
