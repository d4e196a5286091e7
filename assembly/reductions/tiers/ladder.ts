import { F64 } from "../../memory/views";
import { Side } from "../../problem/side";
import { countUpTo, findBand, sorted, Step } from "./step";

/**
 * Narrows each wide gap between the groups' prices for being unserved. A change of plan trades at most one unserved
 * person for another, so beyond the reach of the routes only the order of these prices matters.
 */
@final
export class Ladder extends Step {
  /** The rungs: the prices and 0 in rising order, before and after. */
  private wide: F64;
  private narrow: F64;
  private rungs: i32;
  /** Whether any gap was narrowed. */
  narrows: bool = false;

  constructor(
    groups: Side,
    /** No route's marginal cost is larger. */
    private reach: f64,
    /** What a gap is narrowed to. */
    private width: f64,
  ) {
    super();
    const rungs = groups.count + 1;
    const prices = groups.idleCost.resized(groups.count, rungs);
    prices[groups.count] = 0;
    this.rungs = rungs;
    this.wide = sorted(prices, rungs);
    this.narrow = F64.allocate(rungs);
    const zero = countUpTo(this.wide, rungs, 0) - 1;
    this.narrow[zero] = 0;
    for (let k = zero; k + 1 < rungs; k++) this.narrow[k + 1] = this.narrow[k] + this.rise(k);
    for (let k = zero - 1; k >= 0; k--) this.narrow[k] = this.narrow[k + 1] - this.rise(k);
    for (let k = 0; k + 1 < rungs; k++) if (this.isWide(k)) this.narrows = true;
  }

  /** The groups' prices on the narrowed ladder. */
  apply(groups: Side): F64 {
    const prices = F64.allocate(groups.count);
    for (let k = 0; k < groups.count; k++) {
      prices[k] = this.narrow[countUpTo(this.wide, this.rungs, groups.idleCost[k]) - 1];
    }
    return prices;
  }

  widen(potential: F64, count: i32, costliest: f64): f64 {
    const taken = sorted(potential, count);
    // A potential with c cuts below it moves by `shift[c]`.
    const cut = F64.allocate(this.rungs);
    const shift = F64.allocate(this.rungs);
    shift[0] = this.wide[0] - this.narrow[0];
    let cuts = 0;
    for (let k = 0; k + 1 < this.rungs && this.narrow[k] + 0.5 * this.width < costliest + this.reach; k++) {
      if (!this.isWide(k)) continue;
      cut[cuts] = findBand(taken, count, this.narrow[k], this.narrow[k + 1], this.reach);
      if (isNaN(cut[cuts])) return NaN;
      shift[++cuts] = this.wide[k + 1] - this.narrow[k + 1];
    }
    for (let k = 0; k < count; k++) potential[k] = potential[k] + shift[countUpTo(cut, cuts, potential[k])];
    return costliest + shift[cuts];
  }

  private isWide(rung: i32): bool {
    return this.wide[rung + 1] - this.wide[rung] > 2 * this.width;
  }

  private rise(rung: i32): f64 {
    return this.isWide(rung) ? this.width : this.wide[rung + 1] - this.wide[rung];
  }
}
