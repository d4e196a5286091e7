import { F64, I32 } from "../memory/views";
import { Core } from "../problem/core";
import { SAMPLE_RATIO, SMALLEST_TO_SAMPLE, TALL_SAMPLE_RATIO } from "./tuning";

/** A price further than this many times the scale from the others came from a route that is all but forbidden. */
const PLAUSIBLE_REACH = 1e10;
const FEWEST_LINES = 12;

/** Lines drawn in proportion to mass at even intervals, so that the total stays the same. */
@final
class LineSample {
  count: i32 = 0;
  line: I32;
  mass: F64;
  multiplicity: F64;

  /** Lines from `inner` on are the extra ones, and are always kept. */
  constructor(mass: F64, inner: i32, all: i32, draws: i32, order: I32) {
    this.line = I32.allocate(all);
    this.mass = F64.allocate(all);
    this.multiplicity = F64.allocate(all);
    let total: f64 = 0;
    for (let k = 0; k < inner; k++) total += mass[k];
    const interval = total / draws;
    const sampledMass = mass.resized(all, all);
    let passed: f64 = 0;
    let drawn: f64 = 0;
    for (let k = 0; k < inner && draws < inner; k++) {
      const line = order.exists ? order[k] : k;
      passed += mass[line];
      sampledMass[line] = (nearest(passed / interval) - drawn) * interval;
      drawn = nearest(passed / interval);
    }
    for (let k = 0; k < all; k++) {
      const sampled = sampledMass[k];
      if (k < inner && !(sampled > 0)) continue;
      this.line[this.count] = k;
      this.mass[this.count] = sampled;
      this.multiplicity[this.count++] = sampled > 0 ? sampled / mass[k] : 1;
    }
  }
}

/** A smaller problem whose prices are close to a larger one's wherever costs vary smoothly. */
@final
export class CoarseProblem {
  constructor(
    public core: Core,
    private fine: Core,
    private columns: I32,
  ) {}

  /** Whether the problem is large enough to be worth a sample. */
  static fits(fine: Core): bool {
    return <f64>fine.innerRows * fine.innerColumns >= SMALLEST_TO_SAMPLE && fine.innerRows >= 8 * FEWEST_LINES;
  }

  static of(fine: Core): CoarseProblem | null {
    const n = fine.innerRows;
    const m = fine.innerColumns;
    if (!CoarseProblem.fits(fine)) return null;
    // Many rows to a column can be thinned without blurring the columns' prices.
    const tall = fine.isTall || m < 4 * FEWEST_LINES;
    const rows = new LineSample(
      fine.supply,
      n,
      fine.rows,
      tall ? n / TALL_SAMPLE_RATIO : n / SAMPLE_RATIO,
      fine.routes.similarOrder(true),
    );
    const columns = new LineSample(
      fine.demand,
      m,
      fine.columns,
      tall ? m : m / SAMPLE_RATIO,
      fine.routes.similarOrder(false),
    );
    const routes = fine.routes.sample(rows.line, rows.count, columns.line, columns.count);
    if (!routes) return null;

    const core = fine.like(routes, rows.mass, columns.mass);
    core.rowMultiplicity = compound(rows, fine.rowMultiplicity);
    core.columnMultiplicity = compound(columns, fine.columnMultiplicity);
    return new CoarseProblem(core, fine, columns.line);
  }

  /** Prices the larger problem from this one's columns. Fails if some price lands implausibly far, for this scale. */
  extendPrices(scale: f64): bool {
    const fine = this.fine;
    fine.prices.fill(-Infinity);
    for (let j = 0; j < this.core.columns; j++) fine.prices.setColumn(this.columns[j], this.core.columnPrice[j]);
    fine.prices.fitRows(Infinity);
    if (!(spread(fine.rowPrice, fine.innerRows) <= PLAUSIBLE_REACH * scale)) return false;
    if (this.core.columns < fine.columns) fine.prices.fitColumns();
    return true;
  }
}

function compound(sample: LineSample, earlier: F64): F64 {
  const multiplicity = sample.multiplicity;
  if (earlier.exists)
    for (let k = 0; k < sample.count; k++) multiplicity[k] = multiplicity[k] * earlier[sample.line[k]];
  return multiplicity;
}

function spread(price: F64, count: i32): f64 {
  let low = Infinity;
  let high = -Infinity;
  for (let k = 0; k < count; k++) {
    if (price[k] == -Infinity) continue;
    low = min(low, price[k]);
    high = max(high, price[k]);
  }
  return high - low;
}
