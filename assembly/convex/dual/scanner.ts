import { freeBytes } from "../../memory/arena";
import { F64 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { Core } from "../../problem/core";
import { Candidates } from "../../routes/candidates";
import {
  CLOSE_ROUTES,
  FEW_IDLE,
  MARGIN_PER_GAIN,
  QUOTA_PER_ROUTE,
  ROUTES_PER_LINE,
  SETTLED_ERROR,
  TINY_PROBLEM,
} from "../tuning";
import { Census } from "./census";
import { FirstScan } from "./first-scan";
import { Flows } from "./flows";

/** The first list may reserve this share of the free addresses for each of its arrays. */
const RESERVED_SHARE = 0.065;
/** A list this many times its budget is worth a pass to shorten. */
const BLOATED = 1.5;
const WIDENING = 1.5;
/** Shares of a list's limit: it is nearly full beyond the first, has flooded beyond the second, and has room for the third. */
const NEARLY_FULL = 0.8;
const FLOODED = 1.15;
const ROOM = 1.3;
/** Wide enough to list about every route. */
const TINY_MARGIN = 10;

/** Without congestion the best plan is a tree. The list is then most of the memory between points, and ties would let it grow without end. */
export function listLimit(core: Core): f64 {
  if (!core.isClassical) return Infinity;
  // A sample keeps the scales of the whole problem, whose lines are what memory is measured against.
  const fineness = core.massScale / (core.typicalMass * max(core.rows, core.columns));
  // Eight coordinates take as much memory as a route.
  const taken = core.points ? min(0.5 * ROUTES_PER_LINE, core.points!.rowPoints.axes >> 3) : 0;
  return (ROUTES_PER_LINE - taken) * (core.rows + core.columns) * fineness;
}

/** A sample that spreads its rows over many routes gives closer prices. A start with no sample expects all routes. */
function firstMargin(core: Core, routesPerRow: f64): f64 {
  if (core.routes.size <= TINY_PROBLEM) return TINY_MARGIN;
  const close = core.points ? 2 * CLOSE_ROUTES : CLOSE_ROUTES;
  return MARGIN_PER_GAIN * (routesPerRow < core.columns ? min(1, sqrt(close / routesPerRow)) : 1);
}

/** Keeps the candidates in step with the prices: sets each line's margin, and scans. */
@final
export class Scanner {
  /** Whether the last scan left a line with mass but no route, in a problem that may have no plan. */
  stranded: bool = false;
  private candidates: Candidates;
  private rowWork: F64;
  private columnWork: F64;

  constructor(
    private flows: Flows,
    private census: Census,
  ) {
    this.candidates = flows.candidates;
    this.rowWork = F64.allocate(flows.core.rows);
    this.columnWork = F64.allocate(flows.core.columns);
  }

  /** Makes the first scan, for a plan that is expected to use `routesPerRow` routes a row. */
  begin(margin: f64, routesPerRow: f64): void {
    const candidates = this.candidates;
    const core = candidates.core;
    const expected = candidates.limit < Infinity ? ROOM * candidates.limit : (6 * routesPerRow + 8) * core.rows;
    const roomy = min((<f64>core.columns + 1) * core.rows, expected);
    candidates.reserve(<i32>min(roomy, (RESERVED_SHARE * freeBytes()) / sizeof<f64>()));
    candidates.quota += QUOTA_PER_ROUTE * routesPerRow;
    candidates.setMargins(firstMargin(core, routesPerRow) * margin);
    this.census.free = this.census.used = routesPerRow * core.rows;
    new FirstScan(candidates, this.flows.floor).fill(0.5 * margin);
    this.takeUp(true);
  }

  /** Whether ties keep the list beyond its limit. */
  get flooded(): bool {
    return this.candidates.list.count > FLOODED * this.candidates.limit;
  }

  get nearlyFull(): bool {
    return this.candidates.list.count > NEARLY_FULL * this.candidates.limit;
  }

  /** Scans with the margins as they are. */
  scan(keepAll: bool = true, holds: bool = !keepAll): void {
    if (!keepAll && !this.candidates.keepAll) this.flows.prune();
    this.candidates.refresh();
    this.takeUp(holds);
  }

  private takeUp(holds: bool): void {
    if (!this.candidates.run.stopped && this.liftBareLines()) {
      this.candidates.refresh();
      this.stranded = this.liftBareLines() && this.flows.core.restricted;
    }
    this.flows.held.review(holds);
    this.flows.load();
  }

  rescan(keepAll: bool): void {
    const flows = this.flows;
    // The last steps leave the gains as they are, and so the margins too.
    const settled =
      keepAll && flows.error < 0.1 * SETTLED_ERROR && !flows.floor.raisesAny && !this.candidates.list.bounded;
    if (!settled) {
      this.census.take();
      this.fitMargins();
    }
    this.scan(keepAll);
  }

  /** Shortens a list that has grown far longer than the plan. */
  prune(): void {
    this.census.take();
    if (this.candidates.keepAll || this.candidates.list.count < BLOATED * this.budget) return;
    this.fitMargins();
    this.flows.prune();
  }

  /** How long the list should be: the plan, the slack routes, and a few routes in reserve for each line. */
  private get budget(): f64 {
    const core = this.flows.core;
    const slack = (core.rows - core.innerRows) * core.columns + (core.columns - core.innerColumns) * core.rows;
    const reserve = 5 * min(core.rows, core.columns) + 0.3 * max(core.rows, core.columns);
    return slack + 1.3 * this.census.used + reserve;
  }

  /**
   * A line's margin follows the gains of its flows, but shrinks only while the list is longer than the census calls for.
   * That is the fault of the long rows, and the short ones are the first to miss a route.
   */
  private fitMargins(): void {
    const candidates = this.candidates;
    const core = candidates.core;
    const list = candidates.list;
    const weight = this.flows.weight;
    const shrink = max(0.4, min(WIDENING, (this.budget - this.census.used) / max(1, list.count - this.census.used)));
    const few = <i32>((FEW_IDLE * core.columns) / core.rows);
    const columnFlow = this.columnWork;
    columnFlow.fill(core.columns, 0);
    for (let turn = 0; turn < core.rows; turn++) {
      const row = candidates.order[turn];
      if (row == core.innerRows) continue;
      let slope: f64 = 0;
      let freeFlow: f64 = 0;
      let idle = 0;
      let sent = this.flows.held.sent[row];
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
        const column = list.column[k];
        const free = f64(this.flows.isFree(k));
        slope += free * weight[k];
        freeFlow += free * list.flow[k];
        sent += list.flow[k];
        idle += i32(list.flow[k] == 0);
        columnFlow[column] = columnFlow[column] + free * list.flow[k];
      }
      if (!(sent > 0)) continue;
      // A row whose candidates are all full needs more of them.
      const starved = list.bounded && sent < (1 - 1e-12) * core.supply[row];
      candidates.rowMargin[row] = Lanes.max(
        (starved ? 4 : idle < few ? WIDENING : shrink) * candidates.rowMargin[row],
        slope > 0 ? (MARGIN_PER_GAIN * freeFlow) / slope : 0,
      );
    }
    for (let j = 0; j < core.innerColumns; j++) {
      const slope = this.flows.slopeOf(j);
      const least = slope > 0 ? (MARGIN_PER_GAIN * columnFlow[j]) / slope : 0;
      candidates.columnMargin[j] = Lanes.max(shrink * candidates.columnMargin[j], least);
    }
  }

  /** Raises the price of each line with no candidate until its best route breaks even. Returns whether any was. */
  private liftBareLines(): bool {
    const candidates = this.candidates;
    const core = candidates.core;
    let bareRows = false;
    let bareColumns = false;
    for (let i = 0; i < core.rows; i++) {
      if (
        !(core.supply[i] > 0) ||
        this.flows.held.sent[i] > 0 ||
        candidates.list.start[i] < candidates.list.start[i + 1]
      )
        continue;
      if (!bareRows) core.routes.rowMinima(core.columnPrice, this.rowWork);
      bareRows = true;
      if (this.rowWork[i] < Infinity) core.prices.setRow(i, this.rowWork[i]);
    }
    for (let j = 0; j < core.columns; j++) {
      if (
        !(core.demand[j] > 0) ||
        this.flows.held.load[j] > 0 ||
        candidates.columnStart[j] < candidates.columnStart[j + 1]
      )
        continue;
      if (!bareColumns) core.routes.columnMinima(core.rowPrice, this.columnWork);
      bareColumns = true;
      if (this.columnWork[j] < Infinity) core.prices.setColumn(j, this.columnWork[j]);
    }
    return bareRows || bareColumns;
  }
}
