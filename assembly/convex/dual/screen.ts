import { freeBytes } from "../../memory/arena";
import { F64, I32 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { random } from "../../numeric/random";
import { Candidates } from "../../routes/candidates";
import { RouteList } from "../../routes/list";
import { FirstScan } from "./first-scan";
import { Flows } from "./flows";

/** Twice what a candidate needs in all, which leaves half of the free addresses for growth. */
const RESERVED_BYTES_PER_ROUTE = 160;
/** Some rows of a plan use several times the mean number of routes, and a quota should not cut those short. */
const QUOTA_PER_ROUTE = 8;
/** Balancing the rows uses up part of the first margin, and leaves about this share. */
const FIRST_MARGIN_LEFT = 0.5;
/** A line's margin is at least this share of the mean gain of its flows. */
const MARGIN_PER_GAIN = 0.25;
/** A list this many times its budget is worth a pass to shorten. */
const BLOATED = 1.5;
/** A probe reads one row in this many, or more if that gives fewer than `FEWEST_PROBED`. */
const PROBE_STRIDE = 32;
const FEWEST_PROBED = 24;
/** A longer list is measured by a sample. */
const MOST_MEASURED = 8192;

/** Keeps the candidates in step with the prices: sets each line's margin, and tells when a scan is due. */
@final
export class Screen {
  /** The mean gain of a unit of flow, and the number of routes in use, at the last `measure`. */
  depth: f64 = 0;
  used: f64 = 0;
  /** How many of the routes in use are not full, and their share of the flow. */
  free: f64 = 0;
  freeShare: f64 = 1;
  /** How many of those are below the floor. */
  floored: f64 = 0;
  /** The mean share of their congestion that is their own, and not the floor's. */
  trueShare: f64 = 1;
  /** Whether the last scan left a line with mass but no route. */
  stranded: bool = false;
  private candidates: Candidates;
  private probe: RouteList;
  private listedFor: I32;
  private firstProbed: i32 = 0;
  private rowWork: F64;
  private columnWork: F64;

  constructor(public flows: Flows) {
    this.candidates = flows.candidates;
    this.rowWork = F64.allocate(flows.core.rows);
    this.probe = new RouteList(1, flows.core.columns, false);
    this.listedFor = I32.allocate(flows.core.columns);
    this.columnWork = F64.allocate(flows.core.columns);
  }

  /** Makes the first scan, for a plan that is expected to use `routesPerRow` routes a row. */
  begin(margin: f64, routesPerRow: f64): void {
    const candidates = this.candidates;
    const core = candidates.core;
    // Room that is never touched takes no real memory, while growing leaves the old arrays behind.
    const roomy = min(<f64>core.columns + 1, 6 * routesPerRow + 8) * core.rows;
    candidates.list.reserve(<i32>min(roomy, freeBytes() / RESERVED_BYTES_PER_ROUTE));
    candidates.quota += QUOTA_PER_ROUTE * routesPerRow;
    candidates.setMargins((core.isTall ? 0.4 : 0.6) * margin);
    this.free = this.used = routesPerRow * core.rows;
    new FirstScan(candidates, this.flows.floor).fill(0.5 * margin);
    this.takeUp();
  }

  /** Scans with the margins as they are. */
  scan(keepAll: bool): void {
    this.candidates.refresh(keepAll);
    this.takeUp();
  }

  private takeUp(): void {
    if (!this.candidates.run.stopped && this.liftBareLines()) {
      this.candidates.refresh(true);
      this.stranded = this.liftBareLines();
    }
    this.flows.load();
  }

  rescan(keepAll: bool): void {
    this.fitMargins();
    this.scan(keepAll);
  }

  /** Shortens a list that has grown far longer than the plan. */
  prune(): void {
    this.measure();
    if (this.candidates.keepAll || this.candidates.list.count < BLOATED * this.budget) return;
    this.fitMargins();
    this.flows.prune();
  }

  /** How long the list should be: the plan, the slack routes, and a few routes in reserve for each line. */
  private get budget(): f64 {
    const core = this.flows.core;
    const slack = (core.rows - core.innerRows) * core.columns + (core.columns - core.innerColumns) * core.rows;
    return slack + 1.3 * this.used + 5 * min(core.rows, core.columns) + 0.3 * max(core.rows, core.columns);
  }

  /** Estimates, from a few rows, the share of the mass that routes off the list would draw at the present prices. */
  missed(newSample: bool): f64 {
    const core = this.flows.core;
    const list = this.candidates.list;
    const probe = this.probe;
    const listedFor = this.listedFor;
    const stride = min(PROBE_STRIDE, 1 + core.rows / FEWEST_PROBED);
    core.routes.priceColumns(core.columnPrice);
    listedFor.fill(core.columns, -1);
    let missed: f64 = 0;
    let sampled: f64 = 0;
    if (newSample) this.firstProbed = <i32>(random() * stride);
    for (let row = this.firstProbed; row < core.rows; row += stride) {
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) listedFor[list.column[k]] = row;
      probe.count = 0;
      core.routes.appendRow(row, core.rowPrice[row], probe);
      let drawn: f64 = 0;
      for (let k = 0; k < probe.count; k++) {
        const column = probe.column[k];
        if (listedFor[column] == row) continue;
        const gain = core.rowPrice[row] - probe.cost[k] + core.columnPrice[column];
        const congestion = probe.congestion[k] / core.multiplicity(row, column);
        drawn += gain / (2 * max(congestion, this.flows.floor.at(row, column)));
      }
      if (row >= core.innerRows) continue;
      // One stiff route could claim any amount, and would drown out the other rows.
      missed += min(drawn, 3 * core.supply[row]);
      sampled += core.supply[row];
    }
    return missed > 0 ? missed / sampled : 0;
  }

  measure(): void {
    const core = this.flows.core;
    const list = this.candidates.list;
    const flow = list.flow;
    const weight = this.flows.weight;
    const congestion = list.congestion;
    let used = 0;
    let free = 0;
    let floored = 0;
    let softness: f64 = 0;
    let weights: f64 = 0;
    let gains: f64 = 0;
    let freeFlow: f64 = 0;
    let total: f64 = 0;
    const count = list.start[core.innerRows];
    const stride = 1 + count / MOST_MEASURED;
    // Slack says nothing of how the plan is spread.
    for (let k = 0; k < count; k += stride) {
      const amount = flow[k] * f64(list.column[k] < core.innerColumns);
      used += i32(amount > 0);
      const isFree = i32(amount > 0) & i32(amount < list.capacityOf(k));
      free += isFree;
      floored += isFree & i32(weight[k] * congestion[k] < 0.499);
      softness += isFree * 2 * weight[k] * congestion[k];
      weights += isFree * weight[k];
      gains += (isFree * amount * amount) / weight[k];
      freeFlow += isFree * amount;
      total += amount;
    }
    this.used = used * stride;
    this.free = free * stride;
    this.floored = floored * stride;
    this.trueShare = free > 0 ? softness / free : 0;
    // A row with one free route cannot change it.
    const split = min(1, (<f64>3 * max(this.free - core.innerRows, core.columns)) / core.rows);
    this.freeShare = freeFlow > 0 ? (split * freeFlow) / total : 1;
    this.depth = free > 0 ? min(gains / freeFlow, (<f64>2 * freeFlow) / weights) : 0;
  }

  /** A line's margin follows the gains of its flows, but shrinks only while the list is longer than it need be. */
  private fitMargins(): void {
    const candidates = this.candidates;
    const core = candidates.core;
    const list = candidates.list;
    const weight = this.flows.weight;
    this.measure();
    const shrink = max(0.2, min(1.5, (this.budget - this.used) / max(1, list.count - this.used)));
    const columnFlow = this.columnWork;
    columnFlow.fill(core.columns, 0);
    for (let row = 0; row < core.innerRows; row++) {
      let slope: f64 = 0;
      let freeFlow: f64 = 0;
      let sent: f64 = 0;
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
        const column = list.column[k];
        const free = f64(this.flows.isFree(k));
        slope += free * weight[k];
        freeFlow += free * list.flow[k];
        sent += list.flow[k];
        columnFlow[column] = columnFlow[column] + free * list.flow[k];
      }
      if (!(sent > 0)) continue;
      // A row whose candidates are all full needs more of them.
      const starved = list.bounded && sent < (1 - 1e-12) * core.supply[row];
      candidates.rowMargin[row] = Lanes.max(
        (starved ? 4 : shrink) * candidates.rowMargin[row],
        slope > 0 ? (0.35 * freeFlow) / slope : 0,
      );
    }
    for (let j = 0; j < core.innerColumns; j++) {
      const slope = this.flows.slopeOf(j);
      const least = slope > 0 ? (0.35 * columnFlow[j]) / slope : 0;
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
      if (!(core.supply[i] > 0) || candidates.list.start[i] < candidates.list.start[i + 1]) continue;
      if (!bareRows) core.routes.rowMinima(core.columnPrice, this.rowWork);
      bareRows = true;
      if (this.rowWork[i] < Infinity) core.rowPrice[i] = this.rowWork[i];
    }
    for (let j = 0; j < core.columns; j++) {
      if (!(core.demand[j] > 0) || candidates.columnStart[j] < candidates.columnStart[j + 1]) continue;
      if (!bareColumns) core.routes.columnMinima(core.rowPrice, this.columnWork);
      bareColumns = true;
      if (this.columnWork[j] < Infinity) core.columnPrice[j] = this.columnWork[j];
    }
    return bareRows || bareColumns;
  }
}
