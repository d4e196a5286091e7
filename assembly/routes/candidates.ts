import { F64, I32 } from "../memory/views";
import { splitAtRank } from "../numeric/order";
import { random } from "../numeric/random";
import { Core } from "../problem/core";
import { Run } from "../run";
import { RouteList } from "./list";

/** However few routes a row has, a scan may add this many. */
const LEAST_QUOTA = 24;
/** A gain below this share of the numbers that make it up may be rounding alone. */
export const PRICE_ROUNDING = 1e-15;

function raise(price: f64, margin: f64): f64 {
  return price > -Infinity ? price + margin + PRICE_ROUNDING * abs(price) : price;
}

/**
 * The few routes that kernels iterate on. A scan admits route (i, j) when ξᵢ + λⱼ − c is above
 * −(rowMargin[i] + columnMargin[j]); routes that stay on the list keep their flow.
 */
@final
export class Candidates {
  list: RouteList;
  rowMargin: F64;
  columnMargin: F64;
  /** How many routes one scan may add to a row of average mass, beyond those in proportion to what it has. */
  quota: f64 = LEAST_QUOTA;
  /** Whether no route ever leaves the list. */
  keepAll: bool = false;
  /** How many routes the last scan added, and how many of those had a positive gain. */
  added: i32 = 0;
  gaining: i32 = 0;
  /** The list by columns: column j owns entries `columnStart[j]` to `columnStart[j + 1] − 1` of these. */
  columnStart: I32;
  columnRoute: I32 = I32.none();
  columnRow: I32 = I32.none();

  private previous: RouteList;
  private indexed: bool = false;
  private columnRoom: i32 = 0;
  private rowThreshold: F64;
  private columnOffer: F64;
  /** Where each column stood in the previous list's row. Entries left by other rows are checked for. */
  private position: I32;
  private degree: I32;
  private key: F64;
  private item: I32;
  private dropped: I32;

  constructor(
    public core: Core,
    public run: Run,
  ) {
    const columns = core.columns;
    this.list = new RouteList(core.rows, columns, core.routes.bounded);
    this.previous = new RouteList(core.rows, columns, core.routes.bounded);
    this.rowMargin = F64.filled(core.rows, 0);
    this.columnMargin = F64.filled(columns, 0);
    this.columnStart = I32.filled(columns + 1, 0);
    this.rowThreshold = F64.allocate(core.rows);
    this.columnOffer = F64.allocate(columns);
    this.position = I32.allocate(columns);
    this.degree = I32.allocate(columns);
    this.key = F64.allocate(columns);
    this.item = I32.allocate(columns);
    this.dropped = I32.allocate(columns);
  }

  setMargins(margin: f64): void {
    this.rowMargin.fill(this.core.rows, 0.5 * margin);
    this.columnMargin.fill(this.core.columns, 0.5 * margin);
  }

  /** Rebuilds the list at the core's prices. */
  refresh(keepAll: bool = true): void {
    const core = this.core;
    for (let i = 0; i < core.rows; i++) this.rowThreshold[i] = raise(core.rowPrice[i], this.rowMargin[i]);
    for (let j = 0; j < core.columns; j++) this.columnOffer[j] = raise(core.columnPrice[j], this.columnMargin[j]);
    this.scan(keepAll || this.keepAll);
  }

  /** Adds the best routes that leave a set of nodes (rows, then columns), whatever they cost. */
  bridge(inside: I32): void {
    const core = this.core;
    for (let i = 0; i < core.rows; i++) this.rowThreshold[i] = inside[i] && core.supply[i] > 0 ? Infinity : -Infinity;
    for (let j = 0; j < core.columns; j++)
      this.columnOffer[j] = inside[core.rows + j] ? -Infinity : core.columnPrice[j];
    this.scan(true);
  }

  /** The route between a row and a column, which must be on the list. */
  find(row: i32, column: i32): i32 {
    let route = this.list.start[row];
    while (this.list.column[route] != column) route++;
    return route;
  }

  private scan(keepAll: bool): void {
    const core = this.core;
    const list = this.previous;
    this.previous = this.list;
    this.list = list;
    list.count = 0;
    list.reserve(this.previous.count);
    this.added = 0;
    this.gaining = 0;
    this.degree.fill(core.columns, 0);
    core.routes.priceColumns(this.columnOffer);
    const quotaPerMass = (this.quota * core.rows) / core.massScale;
    for (let row = 0; row < core.rows; row++) {
      this.scanRow(row, max(this.quota, quotaPerMass * core.supply[row]), keepAll);
      list.start[row + 1] = list.count;
    }
    this.sumDegrees();
    this.run.scans++;
  }

  /** Call after routes are taken off the list. */
  countColumns(): void {
    const column = this.list.column;
    const degree = this.degree;
    degree.fill(this.core.columns, 0);
    for (let k = 0, count = this.list.count; k < count; k++) degree[column[k]] = degree[column[k]] + 1;
    this.sumDegrees();
  }

  private sumDegrees(): void {
    for (let j = 0; j < this.core.columns; j++) this.columnStart[j + 1] = this.columnStart[j] + this.degree[j];
    this.indexed = false;
  }

  private scanRow(row: i32, quota: f64, keepAll: bool): void {
    const list = this.list;
    const previous = this.previous;
    const first = list.count;
    const oldFirst = previous.start[row];
    const oldEnd = previous.start[row + 1];
    const position = this.position;
    for (let k = oldFirst; k < oldEnd; k++) position[previous.column[k]] = k;
    if (this.rowThreshold[row] > -Infinity) this.core.routes.appendRow(row, this.rowThreshold[row], list);

    let fresh = 0;
    const columnPrice = this.core.columnPrice;
    const rowPrice = this.core.rowPrice[row];
    for (let k = first; k < list.count; k++) {
      const column = list.column[k];
      const old = position[column];
      if (<u32>(old - oldFirst) < <u32>(oldEnd - oldFirst) && previous.column[old] == column) {
        list.flow[k] = previous.flow[old];
        position[column] = -1;
      } else {
        const slack = list.cost[k] - columnPrice[column] - rowPrice;
        this.gaining += i32(slack < -PRICE_ROUNDING * (abs(list.cost[k]) + abs(rowPrice)));
        this.key[fresh] = slack;
        this.item[fresh++] = k;
      }
    }
    const allowed = quota + 2 * (oldEnd - oldFirst);
    const scanned = list.count;
    if (fresh > allowed) this.thin(first, fresh, <i32>allowed);
    this.added += fresh - (scanned - list.count);

    list.reserve(oldEnd - oldFirst);
    for (let k = oldFirst; k < oldEnd; k++) {
      if ((keepAll || previous.flow[k] > 0) && position[previous.column[k]] == k) {
        list.copyRoute(list.count++, previous, k);
      }
    }
    for (let k = first; k < list.count; k++) this.degree[list.column[k]] = this.degree[list.column[k]] + 1;
  }

  /**
   * Cuts a row's new routes down to about `allowed`, so that ties or poor prices cannot flood the list. Half are the
   * best; half are drawn at random, or all rows would pick the same columns. A column's first route always stays.
   */
  private thin(first: i32, fresh: i32, allowed: i32): void {
    const list = this.list;
    const best = allowed >> 1;
    const chance = <f64>(allowed - best) / (fresh - best);
    splitAtRank(this.key, this.item, 0, fresh, best);
    const dropped = this.dropped;
    dropped.fill(list.count - first, 0);
    for (let k = best; k < fresh; k++) {
      const route = this.item[k];
      dropped[route - first] = i32(this.degree[list.column[route]] > 0 && random() >= chance);
    }
    let kept = first;
    for (let k = first; k < list.count; k++) if (!dropped[k - first]) list.copyRoute(kept++, list, k);
    list.count = kept;
  }

  /** Fills `columnRoute` and `columnRow`, which a scan leaves stale as many lists never need them. */
  @inline indexColumns(): void {
    if (!this.indexed) this.buildColumnIndex();
  }

  private buildColumnIndex(): void {
    this.indexed = true;
    const list = this.list;
    if (list.count > this.columnRoom) {
      this.columnRoom = list.room;
      this.columnRoute = I32.allocate(list.room);
      this.columnRow = I32.allocate(list.room);
    }
    const next = this.degree;
    next.copyFrom(this.columnStart, list.columns);
    const columnRoute = this.columnRoute;
    const columnRow = this.columnRow;
    for (let row = 0; row < list.rows; row++) {
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
        const entry = next[list.column[k]];
        next[list.column[k]] = entry + 1;
        columnRoute[entry] = k;
        columnRow[entry] = row;
      }
    }
  }
}
