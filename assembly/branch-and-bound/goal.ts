/** Nodes are cut off a little inside the tolerance, so that the certificate's own rounding cannot fail the proof. */
const TOLERANCE_SHARE = 0.9;
/** A fine tolerance needs a wider margin, of up to half: the core form rounds at the scale of the loads' limits. */
const MARGIN = 5e-10;
/** As in the certificate, an objective whose terms cancel is measured against this share of their size. */
const CANCELLATION = 1e-4;
/** Until there is a plan, the gap is guessed to be this share of the bound. */
const GUESSED_GAP = 0.003;
const LARGEST_EXACT_WHOLE = 9007199254740992.0;

/** The largest whole number that divides both, by Euclid's method; NaN unless both are whole. */
export function commonDivisor(divisor: f64, value: f64): f64 {
  if (value != floor(value) || isNaN(divisor)) return NaN;
  if (divisor == 1 || abs(value) > LARGEST_EXACT_WHOLE) return 1;
  let one = <u64>divisor;
  for (let other = <u64>abs(value); other > 0;) {
    const remainder = one % other;
    one = other;
    other = remainder;
  }
  return <f64>one;
}

/** A bound this far above the cost of every conceivable plan proves that there is none. */
export function wellAbove(ceiling: f64): f64 {
  return ceiling + abs(ceiling) + 1;
}

/** What the best plan so far costs, and so what a plan must cost to be worth finding. */
export class Goal {
  cost: f64 = Infinity;
  /** Plans that cost this much or more are not worth finding. */
  cutoff: f64 = Infinity;
  /** If above 0, the best plan's cost differs from that of any plan searched by a multiple of this. */
  grain: f64 = 0;
  /** Well above the rounding of a cost or a bound. */
  private doubt: f64 = 0;
  private allowedGap: f64;

  constructor(tolerance: f64) {
    this.allowedGap = max(0.5 * tolerance, min(TOLERANCE_SHARE * tolerance, tolerance - MARGIN));
  }

  get hasPlan(): bool {
    return this.cost < Infinity;
  }

  /** Takes a plan's cost. `gross` adds the sizes of all its terms, and `charged` of those that a search decides. */
  record(cost: f64, gross: f64, charged: f64): void {
    this.cost = cost;
    this.cutoff = min(this.cutoff, cost - this.allowedGap * max(abs(cost), CANCELLATION * charged));
    this.doubt = 1e-11 * gross + 1e-6;
    if (this.grain > 0) this.cutoff = min(this.cutoff, cost - this.grain + this.doubt);
  }

  /** Raises a bound to the next cost that a plan can have. */
  roundUp(bound: f64): f64 {
    const grain = this.grain;
    if (!(grain > 0 && this.hasPlan)) return bound;
    return max(bound, this.cost - grain * floor((this.cost - bound + 0.5 * this.doubt) / grain));
  }

  /** What a bound lacks to cut its node off. It steers the search and proves nothing. */
  gapFrom(bound: f64): f64 {
    return this.cutoff < Infinity ? this.cutoff - bound : GUESSED_GAP * abs(bound) + f64.MIN_NORMAL_VALUE;
  }
}
