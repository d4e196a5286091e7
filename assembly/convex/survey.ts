import { mark, rewind } from "../memory/arena";
import { F64 } from "../memory/views";
import { Core } from "../problem/core";
import { RouteList } from "../routes/list";
import { Metric } from "../routes/point-set";
import { hasFaintRegions } from "./coarse";
import { MOST_COLUMNS_TO_PIVOT, SAMPLED_ROWS, THIN_PLAN } from "./tuning";

function countCheapest(routes: RouteList): i32 {
  let least = Infinity;
  let count = 0;
  for (let k = 0; k < routes.count; k++) {
    if (routes.cost[k] < least) count = 0;
    least = min(least, routes.cost[k]);
    count += i32(routes.cost[k] == least);
  }
  return count;
}

function isHalfEmpty(mass: F64, lines: i32): bool {
  let empty = 0;
  for (let k = 0; k < lines; k++) empty += i32(mass[k] == 0);
  return 2 * empty >= lines;
}

function isHollow(core: Core): bool {
  return isHalfEmpty(core.supply, core.rows) || isHalfEmpty(core.demand, core.columns);
}

/** Under squared distances in a few dimensions, the best prices change evenly from each point to the next. */
export function isSmooth(core: Core): bool {
  const points = core.points;
  return points != null && points.hasTree && points.metric == Metric.SquaredEuclidean && core.isClassical;
}

/**
 * Pivots slow down as the problem grows. Newton's method overtakes them far sooner where prices are smooth, and never
 * for a matching of points that has no k-d tree.
 */
function pivotsAreQuick(core: Core): bool {
  const points = core.points;
  // Newton's method goes by the mass that is misplaced, and would leave the prices of such regions far off.
  if (core.isClassical && hasFaintRegions(core)) return true;
  if (points && !points.hasTree && core.matchesPoints()) return true;
  return core.isSparse || (isSmooth(core) ? 2 * (core.rows + core.columns) : core.columns) <= MOST_COLUMNS_TO_PIVOT;
}

/** What a few rows say of a problem. It decides which methods run, and so affects only speed. */
@final
export class Survey {
  /** Whether Newton's method should lead. If not, the best plan is about a tree, and the simplex method is quicker. */
  suitsNewton: bool = false;
  /** If it does though this is false, the simplex method may yet be quicker among ties. */
  mostlyCongested: bool = false;
  /** If not, whether it should find the first prices too. */
  suitsPivots: bool = false;
  /** Whether a row must fill several routes to their capacities. */
  saturating: bool = false;
  /** Whether points seem to repeat, as many routes tie for a row's cheapest. */
  repeats: bool = false;
  /** Whether a far smaller problem may have the same plan: it has no congestion, and its lines repeat or are empty. */
  condenses: bool = false;

  constructor(
    core: Core,
    public whole: bool,
  ) {
    const position = mark();
    const routes = new RouteList(1, core.columns, core.routes.bounded);
    core.routes.priceColumns(F64.filled(core.columns, 0));
    let congested = 0;
    // Routes so small that a row would fill more of them than a thin plan uses.
    let narrow = 0;
    let cheapest = 0;
    let count = 0;
    const samples = min(SAMPLED_ROWS, core.innerRows);
    for (let sample = 0; sample < samples; sample++) {
      const row = <i32>(((sample + 0.5) * core.innerRows) / samples);
      routes.count = 0;
      core.routes.appendRow(row, Infinity, routes);
      cheapest += countCheapest(routes);
      for (let k = 0; k < routes.count; k++) {
        if (routes.column[k] >= core.innerColumns) continue;
        count++;
        congested += i32(routes.congestion[k] > 0);
        narrow += i32(THIN_PLAN * routes.capacityOf(k) < core.supply[row]);
      }
    }
    this.repeats = core.points != null && cheapest > 3 * samples;
    this.saturating = 2 * narrow > count;
    // The rows that were read may have had no route at all.
    const curved = congested > 0 || core.leastInnerCongestion > 0 || core.curvedSlack;
    // With many rows to a column, even a few congested routes act side by side, and segments would move them one by one.
    // Whole people on those are few enough, unless they crowd a place or fill many routes.
    const parallel = core.isTall && curved && (!whole || core.curvedSlack || this.saturating);
    this.mostlyCongested = 2 * congested > count;
    this.suitsNewton = this.mostlyCongested || parallel;
    this.suitsPivots = !this.saturating && pivotsAreQuick(core);
    this.condenses = core.isClassical && (this.repeats || (this.suitsPivots && isHollow(core)));
    rewind(position);
  }
}
