import { F64 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { random } from "../../numeric/random";
import { RouteList } from "../../routes/list";
import { ListedColumns } from "../../routes/listed";
import { Flows } from "./flows";

/** One row in this many is read, or more if that gives fewer than `FEWEST_ROWS`. */
const STRIDE = 32;
const FEWEST_ROWS = 24;
/** A price that rises by this many margins at once is likely to have passed routes off the list. */
const FAR_RISE: f64 = 4;

/** Estimates, from a few rows, the share of the mass that routes off the list would draw or give up at the present prices. */
@final
export class Probe {
  private found: RouteList;
  private listed: ListedColumns;
  private firstRow: i32 = 0;
  /** The rows' prices when rows were last chosen. */
  private lastPrice: F64;

  constructor(
    private flows: Flows,
    /** Whether to seek out rows that went far. A broad problem always has some, and cannot scan for each. */
    private watchful: bool,
  ) {
    this.found = new RouteList(1, flows.core.columns, flows.core.routes.bounded);
    this.listed = new ListedColumns(flows.core.columns);
    this.lastPrice = F64.filled(flows.core.rows, NaN);
  }

  missed(newRows: bool): f64 {
    const core = this.flows.core;
    if (this.flows.candidates.list.count == core.routes.size) return 0;
    const held = this.flows.candidates.held;
    const found = this.found;
    const listed = this.listed;
    const stride = min(STRIDE, 1 + core.rows / FEWEST_ROWS);
    core.routes.priceColumns(core.columnPrice);
    let missed: f64 = 0;
    let sampled: f64 = 0;
    if (newRows) this.firstRow = this.chooseRow() % stride;
    for (let row = this.firstRow; row < core.innerRows; row += stride) {
      found.count = 0;
      this.flows.candidates.listColumns(row, listed);
      core.routes.appendUnlisted(row, core.rowPrice[row], core.columns, listed, found);
      if (core.rowMultiplicity.exists) core.bundle(row, found, 0);
      let drawn: f64 = 0;
      for (let k = 0; k < found.count; k++) drawn += this.flowOf(found, row, k);
      for (let k = held.start[row]; k < held.start[row + 1]; k++) drawn += held.capacity[k] - this.flowOf(held, row, k);
      // One stiff route could claim any amount, and would drown out the other rows.
      missed += min(drawn, 3 * core.supply[row]);
      sampled += core.supply[row];
    }
    return missed > 0 ? missed / sampled : 0;
  }

  /** A row to read for sure: the one whose price rose furthest, if far, as a small island can run a long way unseen. */
  private chooseRow(): i32 {
    const core = this.flows.core;
    let chosen = <i32>(random() * core.rows);
    if (!this.watchful) return chosen;
    let furthest: f64 = 0;
    for (let row = 0; row < core.innerRows; row++) {
      const excess = core.rowPrice[row] - this.lastPrice[row] - FAR_RISE * this.flows.candidates.rowMargin[row];
      if (!(excess > furthest)) continue;
      furthest = excess;
      chosen = row;
    }
    this.lastPrice.copyFrom(core.rowPrice, core.rows);
    return chosen;
  }

  @inline private flowOf(list: RouteList, row: i32, route: i32): f64 {
    const core = this.flows.core;
    const column = list.column[route];
    const gain = core.rowPrice[row] - list.cost[route] + core.columnPrice[column];
    const congestion = Lanes.max(list.congestion[route], this.flows.floor.at(row, column));
    return Lanes.max(0, Lanes.min(list.capacityOf(route), gain / (2 * congestion)));
  }
}
