import { F64 } from "../../memory/views";
import { findBand, sorted, Step } from "./step";

/** A unit is sought among the least penalty divided by whole numbers up to this. */
const MAX_DIVISOR = 1024;
/** Up to this many units, a multiple of half a unit's digits is exact. */
const MAX_MULTIPLE = 67108864.0;

/** Writes penalties as whole multiples of one unit plus small remainders. */
@final
export class Unit {
  size: f64 = 0;
  /** The largest remainder. */
  remainder: f64 = 0;
  /** The size's leading 26 bits. */
  private head: f64 = 0;

  /**
   * Finds the largest unit whose remainders stay within `share` of it. `penalties` lists the costs of magnitude `least`
   * and more; the one that ruled out a unit moves to the front, to rule out the next at once.
   */
  fit(penalties: F64, count: i32, least: f64, share: f64): bool {
    for (let divisor = 1; divisor <= MAX_DIVISOR; divisor++) {
      this.size = least / divisor;
      this.head = reinterpret<f64>(reinterpret<u64>(this.size) & 0xfffffffff8000000);
      this.remainder = 0;
      let k = 0;
      for (; k < count; k++) {
        const multiple = nearest(penalties[k] / this.size);
        this.remainder = max(this.remainder, abs(this.less(penalties[k], multiple)));
        if (this.remainder > share * this.size || abs(multiple) > MAX_MULTIPLE) break;
      }
      if (k == count) return true;
      const misfit = penalties[k];
      penalties[k] = penalties[0];
      penalties[0] = misfit;
    }
    return false;
  }

  /** `value` less so many units, exactly. */
  @inline less(value: f64, multiple: f64): f64 {
    return value - multiple * this.head - multiple * (this.size - this.head);
  }
}

/** Narrows the unit of the penalties, and keeps their multiples and remainders. */
@final
export class Lattice extends Step {
  constructor(
    private unit: Unit,
    /** Costs of this magnitude and more are penalties. */
    private least: f64,
    /** No marginal cost is larger, apart from its units. */
    private reach: f64,
    /** What the unit is narrowed to. */
    private width: f64,
    /** Whether a penalty is negative. A plan pays for those by leaving them unused. */
    private rewards: bool,
  ) {
    super();
  }

  narrowed(value: f64): f64 {
    if (!(abs(value) >= this.least && value < Infinity)) return value;
    const multiple = nearest(value / this.unit.size);
    return multiple * this.width + this.unit.less(value, multiple);
  }

  apply(values: F64, count: i32, narrowed: F64): void {
    // Penalties mostly repeat, so the last is remembered.
    let penalty = Infinity;
    let replacement = Infinity;
    for (let k = 0; k < count; k++) {
      const value = values[k];
      const isPenalty = i32(abs(value) >= this.least) & i32(value < Infinity);
      if (isPenalty & i32(value != penalty)) {
        penalty = value;
        replacement = this.narrowed(value);
      }
      narrowed[k] = select<f64>(replacement, value, isPenalty);
    }
  }

  widen(potential: F64, count: i32, costliest: f64): f64 {
    const width = this.width;
    if (costliest < 0.5 * width && !this.rewards) return costliest;
    const phase = F64.allocate(count);
    for (let k = 0; k < count; k++) phase[k] = potential[k] - width * floor(potential[k] / width);
    const cut = findBand(sorted(phase, count), count, 0, width, this.reach);
    const growth = this.unit.size - width;
    for (let k = 0; k < count; k++) potential[k] = potential[k] + growth * ceil((potential[k] - cut) / width);
    return isNaN(cut) ? NaN : costliest + growth * nearest(costliest / width);
  }
}
