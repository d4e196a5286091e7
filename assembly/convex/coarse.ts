import { F64, I32 } from "../memory/views";
import { sumOf } from "../numeric/sum";
import { Core } from "../problem/core";
import { FAINT, FAINT_SHARE, SAMPLE_RATIO, SMALLEST_TO_SAMPLE, TALL_SAMPLE_RATIO } from "./tuning";

/** A price further than this many times the scale from the others came from a route that is all but forbidden. */
const PLAUSIBLE_REACH = 1e10;
const FEWEST_LINES = 12;
/** So many points in a row, in the order of their tree, make a region. */
const REGION = 16;

function isFaint(mass: F64, count: i32): bool {
  const bar = (FAINT * REGION * sumOf(mass, count)) / count;
  let faint = 0;
  let inhabited = 0;
  for (let k = REGION; k <= count; k += REGION) {
    const region = sumOf(mass.from(k - REGION), REGION);
    faint += i32(region > 0 && region < bar);
    inhabited += i32(region > 0);
  }
  return faint > FAINT_SHARE * inhabited;
}

/** Whether many points lie in regions so light that a draw by mass would miss them. */
export function hasFaintRegions(core: Core): bool {
  if (!core.points) return false;
  return isFaint(core.supply, core.innerRows) || isFaint(core.demand, core.innerColumns);
}

/** Draws lines in proportion to mass, at even intervals. */
function drawByMass(mass: F64, count: i32, ratio: i32, order: I32, sampled: F64): void {
  const interval = sumOf(mass, count) / (count / ratio);
  let passed: f64 = 0;
  let drawn: f64 = 0;
  for (let k = 0; k < count; k++) {
    const line = order.exists ? order[k] : k;
    passed += mass[line];
    sampled[line] = (nearest(passed / interval) - drawn) * interval;
    drawn = nearest(passed / interval);
  }
}

/** Gives the mass of each few lines in a row to their median. */
function drawByCount(mass: F64, count: i32, ratio: i32, sampled: F64): void {
  for (let first = 0; first < count; first += ratio) {
    const end = min(count, first + ratio);
    const sum = sumOf(mass.from(first), end - first);
    for (let k = first, left = 0.5 * sum; k < end; left -= mass[k++])
      sampled[k] = left > 0 && left <= mass[k] ? sum : 0;
  }
}

/** One line in `ratio`, with masses that keep the total. */
@final
class LineSample {
  count: i32 = 0;
  line: I32;
  mass: F64;
  multiplicity: F64;

  /** Lines from `inner` on are the extra ones, and are always kept. */
  constructor(mass: F64, inner: i32, all: i32, ratio: i32, order: I32, byCount: bool) {
    this.line = I32.allocate(all);
    this.mass = F64.allocate(all);
    this.multiplicity = F64.allocate(all);
    const sampledMass = mass.resized(all, all);
    if (byCount) drawByCount(mass, inner, ratio, sampledMass);
    else if (ratio > 1) drawByMass(mass, inner, ratio, order, sampledMass);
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
    const faint = hasFaintRegions(fine);
    const rows = new LineSample(
      fine.supply,
      n,
      fine.rows,
      tall ? TALL_SAMPLE_RATIO : SAMPLE_RATIO,
      fine.routes.similarOrder(true),
      faint,
    );
    const columns = new LineSample(
      fine.demand,
      m,
      fine.columns,
      tall ? 1 : SAMPLE_RATIO,
      fine.routes.similarOrder(false),
      faint,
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
