import { CHECKED } from "../memory/checks";
import { F64, I32 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { splitAtRank } from "../numeric/order";
import { random } from "../numeric/random";
import { Core } from "../problem/core";
import { tidyPrices } from "../problem/prices";
import { Run } from "../run";
import { RouteList } from "./list";
import { ListedColumns } from "./listed";

/** However few routes a row has, a scan may add this many. */
const LEAST_QUOTA = 24;
const GROWTH = 2;
/** Rows up to this long are sorted by length if the mean is short too, in batches that fit the cache. */
const SHORT_ROW = 12;
const MEAN_SHORT_ROW: f64 = 7;
const SORTED_ROWS = 512;
/** A gain below this share of the numbers that make it up may be rounding alone. */
export const PRICE_ROUNDING = 1e-15;

/** A line's gains grow about as the square root of its mass. */
function shareMargin(margins: F64, mass: F64, count: i32, mean: f64): void {
  let total: f64 = 0;
  for (let k = 0; k < count; k++) total += mass[k];
  for (let k = 0; k < count; k++) margins[k] = mean * Lanes.min(2, Lanes.max(0.5, sqrt((mass[k] * count) / total)));
}

/** For the inner lines, and the extra one if there is one: the routes that take up slack are always on the list. */
function noMargins(inner: i32): F64 {
  const margins = F64.filled(inner + 1, 0);
  margins[inner] = Infinity;
  return margins;
}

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
  /** Full routes that are kept off the list, and that a scan passes over. */
  held: RouteList;
  rowMargin: F64;
  columnMargin: F64;
  /** How many routes one scan may add to a row of average mass, beyond `GROWTH` times what it has. */
  quota: f64 = LEAST_QUOTA;
  /** Once the list is this long, a scan adds only about one route a row. */
  limit: f64 = Infinity;
  /** Whether the scan in hand adds only the best few routes of a row. */
  private few: bool = false;
  /** Whether no route ever leaves the list. */
  keepAll: bool = false;
  /** How many routes the last scan added, and how many of those had a positive gain, in all and by column. */
  added: i32 = 0;
  gaining: i32 = 0;
  gainingInto: I32;
  /** The list by columns: column j owns entries `columnStart[j]` to `columnStart[j + 1] − 1` of these. */
  columnStart: I32;
  columnRoute: I32 = I32.none();
  columnRow: I32 = I32.none();

  /** The rows, with short ones of one length together, so that the processor foresees where their loops end. */
  order: I32;

  private fresh: RouteList;
  private tally: I32 = I32.allocate(SHORT_ROW + 2);
  private indexed: bool = false;
  private columnRoom: i32 = 0;
  private rowThreshold: F64;
  private columnOffer: F64;
  private listed: ListedColumns;
  private degree: I32;
  private key: F64;
  private item: I32;

  constructor(
    public core: Core,
    public run: Run,
  ) {
    const columns = core.columns;
    this.list = new RouteList(core.rows, columns, core.routes.bounded);
    this.held = new RouteList(core.rows, columns, true);
    this.fresh = new RouteList(core.rows, columns, core.routes.bounded);
    this.rowMargin = noMargins(core.innerRows);
    this.columnMargin = noMargins(core.innerColumns);
    this.columnStart = I32.filled(columns + 1, 0);
    this.order = I32.range(core.rows);
    this.rowThreshold = F64.allocate(core.rows);
    this.columnOffer = F64.allocate(columns);
    this.listed = new ListedColumns(columns);
    this.gainingInto = I32.filled(columns, 0);
    this.degree = I32.allocate(columns);
    this.key = F64.allocate(columns);
    this.item = I32.allocate(columns);
  }

  /** `margin` is that of a route between average lines. */
  setMargins(margin: f64): void {
    const core = this.core;
    shareMargin(this.rowMargin, core.supply, core.innerRows, 0.5 * margin);
    shareMargin(this.columnMargin, core.demand, core.innerColumns, 0.5 * margin);
  }

  /** Room that is never touched takes no real memory, while growing leaves the old arrays behind. */
  reserve(routes: i32): void {
    this.list.reserve(routes);
    this.fresh.reserve(routes / (this.limit < Infinity ? 2 : 3));
  }

  /** Takes a list that no scan has made. */
  adopt(list: RouteList): void {
    this.list = list;
    this.countColumns();
  }

  /** Adds the routes that are within their margins at the core's prices, or each row's best `few`. */
  refresh(few: bool = false): void {
    this.few = few;
    const core = this.core;
    for (let i = 0; i < core.rows; i++) this.rowThreshold[i] = raise(core.rowPrice[i], this.rowMargin[i]);
    for (let j = 0; j < core.columns; j++) this.columnOffer[j] = raise(core.columnPrice[j], this.columnMargin[j]);
    this.scan();
  }

  /** Adds each row's best few routes that leave a set of nodes (rows, then columns), whatever they cost. */
  bridge(inside: I32, few: bool = false): void {
    this.few = few;
    const core = this.core;
    for (let i = 0; i < core.rows; i++) this.rowThreshold[i] = inside[i] && core.supply[i] > 0 ? Infinity : -Infinity;
    // A route that was passed over for a lost price would make a cut seem closed.
    this.columnOffer.copyFrom(core.columnPrice, core.columns);
    tidyPrices(this.columnOffer, core.demand, core.columns);
    for (let j = 0; j < core.columns; j++) if (inside[core.rows + j]) this.columnOffer[j] = -Infinity;
    this.scan();
  }

  /** Works in place, with only the new routes held apart, as the list is most of a large solve's memory. */
  private scan(): void {
    const core = this.core;
    const list = this.list;
    const empty = list.count + this.held.count == 0;
    const fresh = empty ? list : this.fresh;
    const listed = this.listed;
    fresh.count = 0;
    listed.count = 0;
    this.gaining = 0;
    this.gainingInto.fill(core.columns, 0);
    for (let j = 0; j < core.columns; j++) this.degree[j] = this.columnStart[j + 1] - this.columnStart[j];
    core.routes.priceColumns(this.columnOffer);
    for (let row = 0; row < core.rows; row++) {
      const first = fresh.count;
      if (this.rowThreshold[row] > -Infinity && this.run.hasTimeFor(row)) {
        if (!empty) this.listColumns(row, listed);
        const allowed = this.allowance(row);
        core.routes.appendUnlisted(row, this.rowThreshold[row], <i32>(2 * allowed), listed, fresh);
        if (fresh.count > first) this.admit(row, fresh, first, allowed);
      }
      fresh.start[row + 1] = fresh.count;
    }
    this.added = fresh.count;
    if (!empty) list.merge(fresh);
    this.sumDegrees();
    this.run.scans++;
  }

  /** The columns of the row's routes that are on the list, or held. */
  listColumns(row: i32, listed: ListedColumns): void {
    listed.count = 0;
    listed.take(this.list, row);
    if (this.held.count > 0) listed.take(this.held, row);
  }

  /** How many routes a scan may add to the row in hand. */
  @inline private allowance(row: i32): f64 {
    const core = this.core;
    if (row >= core.innerRows) return core.columns;
    if (this.few) return 2;
    return Lanes.min(this.shareOfRoom(row), this.quota * core.sizeOf(row) + GROWTH * this.listed.count);
  }

  /** How many routes the row in hand may add within the limit. Many rows need none, so each may take twice its part. */
  @inline shareOfRoom(row: i32): f64 {
    return this.limit < Infinity ? this.shareOfLimit(row) : this.core.columns;
  }

  private shareOfLimit(row: i32): f64 {
    const core = this.core;
    // A new route is held twice until the lists are merged.
    const room = this.limit - this.list.count - 2 * this.fresh.count;
    return Lanes.min(core.columns, Lanes.max(1, (2 * room) / (core.rows - row)) * core.sizeOf(row));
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
    if (CHECKED) this.list.checkInvariants();
    for (let j = 0; j < this.core.columns; j++) this.columnStart[j + 1] = this.columnStart[j] + this.degree[j];
    this.indexed = false;
    // Longer rows read out of order would keep the processor waiting for memory.
    const longest = this.list.count < MEAN_SHORT_ROW * this.core.rows ? SHORT_ROW : 0;
    for (let first = 0; first < this.core.rows; first += SORTED_ROWS) {
      this.sortRows(first, min(this.core.rows, first + SORTED_ROWS), longest);
    }
  }

  private sortRows(first: i32, end: i32, longest: i32): void {
    const start = this.list.start;
    const tally = this.tally;
    tally.fill(SHORT_ROW + 2, 0);
    for (let row = first; row < end; row++) {
      const next = min(longest, start[row + 1] - start[row]) + 1;
      tally[next] = tally[next] + 1;
    }
    for (let length = 0; length < SHORT_ROW; length++) tally[length + 1] = tally[length + 1] + tally[length];
    for (let row = first; row < end; row++) {
      const length = min(longest, start[row + 1] - start[row]);
      this.order[first + tally[length]] = row;
      tally[length] = tally[length] + 1;
    }
  }

  /** Takes in a row's new routes, from `first` on. */
  private admit(row: i32, fresh: RouteList, first: i32, allowed: f64): void {
    const core = this.core;
    const rowPrice = core.rowPrice[row];
    const columnPrice = core.columnPrice;
    if (fresh.count - first > allowed) this.thin(fresh, first, allowed);
    let gaining = 0;
    for (let k = first, end = fresh.count; k < end; k++) {
      const cost = fresh.cost[k];
      const column = fresh.column[k];
      const gains = i32(cost - columnPrice[column] - rowPrice < -PRICE_ROUNDING * (abs(cost) + abs(rowPrice)));
      gaining += gains;
      this.gainingInto[column] = this.gainingInto[column] + gains;
      this.degree[column] = this.degree[column] + 1;
    }
    this.gaining += gaining;
    if (core.rowMultiplicity.exists) core.bundle(row, fresh, first);
  }

  /**
   * Cuts a row's new routes down to about `allowed`, so that ties or poor prices cannot flood the list. Half are the
   * best; half are drawn at random, or all rows would pick the same columns. A column's first route always stays.
   */
  private thin(fresh: RouteList, first: i32, allowed: f64): void {
    const count = fresh.count - first;
    for (let k = 0; k < count; k++) {
      this.key[k] = fresh.cost[first + k] - this.core.columnPrice[fresh.column[first + k]];
      this.item[k] = k;
    }
    const best = <i32>ceil(allowed / 2);
    splitAtRank(this.key, this.item, 0, count, best);
    for (let k = best; k < count; k++) {
      const route = first + this.item[k];
      const column = fresh.column[route];
      if (this.degree[column] > 0 && column < this.core.innerColumns && random() * (count - best) >= best)
        fresh.column[route] = -1;
    }
    fresh.count = first;
    for (let k = first; k < first + count; k++) if (fresh.column[k] >= 0) fresh.copyRoute(fresh.count++, fresh, k);
  }

  /** Fills `columnRoute` and `columnRow`, which a scan leaves stale as many lists never need them. */
  indexColumns(): void {
    this.indexGaining(0);
  }

  /** Fills them only for the columns into which the last scan found at `least` so many gaining routes. */
  indexGaining(least: i32): void {
    if (this.indexed) return;
    this.indexed = least == 0;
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
    const gainingInto = this.gainingInto;
    for (let row = 0; row < list.rows; row++) {
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
        const column = list.column[k];
        if (gainingInto[column] < least) continue;
        const entry = next[column];
        next[column] = entry + 1;
        columnRoute[entry] = k;
        columnRow[entry] = row;
      }
    }
  }
}
