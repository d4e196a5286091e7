/** Beyond this many times the scale of the prices, a penalty costs them digits. */
const HUGE = 1e4;
const HUGE_GROWTH = 30;

/** What a unit of imbalance costs. It starts low, so that flow first settles nearby, and rises until none is left. */
@final
export class Penalty {
  /** How many raises in a row have left most of the imbalance. */
  fruitless: i32 = 0;
  private level: f64 = 0;
  private lastImbalance: f64 = Infinity;

  constructor(
    private priceScale: f64,
    private pending: f64,
    private growth: f64,
    /** Whether every route is open and costs a distance. No imbalance then outlasts a penalty as large as the costs. */
    private selfLimiting: bool,
  ) {}

  get isHuge(): bool {
    return this.level > HUGE * this.priceScale;
  }

  get isVast(): bool {
    return this.level > HUGE_GROWTH * HUGE_GROWTH * HUGE * this.priceScale;
  }

  /** The rise that the basis has yet to take up. */
  takeRise(): f64 {
    const rise = this.pending;
    this.level += rise;
    this.pending = 0;
    return rise;
  }

  /** A huge penalty is raised only once a round is `idle`, unless it limits itself. */
  raise(imbalance: f64, idle: bool): void {
    this.fruitless = imbalance > 0.9 * this.lastImbalance ? this.fruitless + 1 : 0;
    this.lastImbalance = imbalance;
    const harmless = !this.isHuge || this.selfLimiting;
    this.pending = (this.isHuge && idle ? HUGE_GROWTH : f64(harmless) * this.growth) * this.level;
  }
}
