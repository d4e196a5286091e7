import { F64, I32 } from "../memory/views";
import { RouteList } from "./list";
import { ListedColumns } from "./listed";
import { TreeSearch } from "./point-descent";
import { Lattice } from "./point-lattice";
import { ScanSearch } from "./point-scan";
import { BarredPairs, NO_LIMIT, PointSearch } from "./point-search";
import { distanceBetween, Metric, PointSet } from "./point-set";
import { LEAF_SIZE } from "./point-tree";
import { RouteSource } from "./source";
import { smallestMagnitude } from "./values";

/** A tree pays with up to three axes, and beyond that once it has this many levels for each. */
const LEVELS_PER_AXIS = 2;
/** Manhattan bounds take 2ᵃˣᵉˢ numbers a node. */
const MOST_CORNER_AXES = 5;

function treePays(points: PointSet, metric: Metric): bool {
  if (metric == Metric.Manhattan && points.axes > MOST_CORNER_AXES) return false;
  return points.axes <= 3 || LEVELS_PER_AXIS * points.axes <= ctz(points.leafCount(LEAF_SIZE));
}

/** A route between every two points, at the cost of their distance. Nothing is stored for a route. */
@final
export class PointRoutes extends RouteSource {
  private rowSearch!: PointSearch;
  private columnSearch!: PointSearch;
  private forbidden: BarredPairs | null = null;
  /** 1 if congestion counts as cost, else 0. A route then costs `stretch` × distance + its ends' congestion. */
  private folded: f64 = 0;

  /** Points have at least two axes. Those that are `inTreeOrder` need not be sorted again. */
  constructor(
    public rowPoints: PointSet,
    public columnPoints: PointSet,
    inTreeOrder: bool,
    public metric: Metric,
    public congestionPerDistance: f64,
    public capacity: f64,
  ) {
    super(rowPoints.count, columnPoints.count, capacity < Infinity);
    if (treePays(this.rows > this.columns ? columnPoints : rowPoints, metric)) {
      const rowOrder = inTreeOrder ? I32.range(this.rows) : rowPoints.treeOrder(LEAF_SIZE);
      const columnOrder = inTreeOrder ? I32.range(this.columns) : columnPoints.treeOrder(LEAF_SIZE);
      this.rowSearch = new TreeSearch(columnPoints, rowPoints, metric, rowOrder);
      this.columnSearch = new TreeSearch(rowPoints, columnPoints, metric, columnOrder);
    } else {
      const lattice = new Lattice(rowPoints, columnPoints, metric);
      const rows = lattice.round(rowPoints);
      const columns = lattice.round(columnPoints);
      this.rowSearch = new ScanSearch(columnPoints, rowPoints, metric, lattice, columns, rows);
      this.columnSearch = new ScanSearch(rowPoints, columnPoints, metric, lattice, rows, columns);
    }
  }

  /** Whether a tree finds a row's best few routes, at little cost. */
  get hasTree(): bool {
    return this.columnSearch instanceof TreeSearch;
  }

  get maxCost(): f64 {
    return this.columnSearch.maxCost;
  }

  /** Forbids the routes that are longer than `maxCost`. */
  limitDistance(maxCost: f64): void {
    this.rowSearch.maxCost = this.columnSearch.maxCost = maxCost;
  }

  /** Forbids the route from each of `count` rows to the matching column. */
  forbid(row: I32, column: I32, count: i32): void {
    this.columnSearch.bar((this.forbidden = BarredPairs.of(row, column, count, this.rows)));
    this.rowSearch.bar(BarredPairs.of(column, row, count, this.columns));
  }

  /** Moves each route's congestion into its cost. */
  linearise(): void {
    this.folded = 1;
  }

  private get stretch(): f64 {
    return 1 + this.folded * this.congestionPerDistance;
  }

  /** The route's cost, whether or not it is allowed. */
  costOf(row: i32, column: i32): f64 {
    const distance = this.distanceOf(row, column);
    return this.folded ? distance + this.congestionOf(row, column, distance) : distance;
  }

  /** What the row's route costs more if it leads to column `to` in place of `from`. */
  costChange(row: i32, from: i32, to: i32): f64 {
    const columns = this.columnPoints;
    const before = this.distanceOf(row, from);
    let change = this.distanceOf(row, to) - before;
    if (this.metric != Metric.SquaredEuclidean) {
      // If one lies on the way to the other, their own distance has more digits, and a million of these may be added.
      const apart = distanceBetween(columns.at(from), columns.at(to), columns.axes, this.metric);
      if (apart - abs(change) <= columns.axes * 2 * f64.EPSILON * before && change != 0)
        change = copysign(apart, change);
    }
    return this.stretch * change + this.folded * (columns.congestion[to] - columns.congestion[from]);
  }

  allows(row: i32, column: i32): bool {
    const forbidden = this.forbidden;
    if (forbidden)
      for (let k = forbidden.start[row]; k < forbidden.start[row + 1]; k++)
        if (forbidden.target[k] == column) return false;
    return this.maxCost == Infinity || this.distanceOf(row, column) <= this.maxCost;
  }

  priceColumns(price: F64): void {
    this.columnSearch.setPrices(price, this.folded, this.stretch);
  }

  appendRow(row: i32, threshold: f64, list: RouteList): void {
    this.appendBest(row, threshold, NO_LIMIT, list);
  }

  appendUnlisted(row: i32, threshold: f64, wanted: i32, listed: ListedColumns, list: RouteList): void {
    const first = list.count;
    this.appendBest(row, threshold, wanted + listed.count, list);
    listed.dropFrom(list, first);
  }

  /** Appends the best `limit` of the routes that `appendRow` would, in no order. Rows choose differently among ties. */
  private appendBest(row: i32, threshold: f64, limit: i32, list: RouteList): void {
    const search = this.columnSearch;
    search.find(row, (threshold - this.folded * this.rowPoints.congestion[row]) / this.stretch, limit);
    list.reserve(search.count);
    for (let k = 0; k < search.count; k++) {
      const column = search.order[search.found[k]];
      const cost = search.distance[k];
      const congestion = this.congestionOf(row, column, cost);
      if (this.folded) list.push(column, cost + congestion, 0, this.capacity);
      else list.push(column, cost, congestion, this.capacity);
    }
  }

  rowMinima(columnPrice: F64, minima: F64): void {
    this.findMinima(this.columnSearch, columnPrice, minima);
  }

  columnMinima(rowPrice: F64, minima: F64): void {
    this.findMinima(this.rowSearch, rowPrice, minima);
  }

  /** Forbidden pairs are left out, as each sampled line stands for many. */
  sample(rows: I32, rowCount: i32, columns: I32, columnCount: i32): RouteSource | null {
    const from = this.rowPoints.pick(rows, rowCount);
    const to = this.columnPoints.pick(columns, columnCount);
    const sample = new PointRoutes(from, to, false, this.metric, this.congestionPerDistance, this.capacity);
    if (this.folded) sample.linearise();
    sample.limitDistance(this.maxCost);
    return sample;
  }

  /** Leaves distances out: the least would take a pass over all pairs. */
  smallestUnitCost(flow: f64): f64 {
    const perRow = smallestMagnitude(this.rowPoints.congestion, this.rows);
    return flow * min(perRow, smallestMagnitude(this.columnPoints.congestion, this.columns));
  }

  private distanceOf(row: i32, column: i32): f64 {
    return distanceBetween(this.rowPoints.at(row), this.columnPoints.at(column), this.rowPoints.axes, this.metric);
  }

  @inline private congestionOf(row: i32, column: i32, distance: f64): f64 {
    return (
      this.rowPoints.congestion[row] + this.columnPoints.congestion[column] + this.congestionPerDistance * distance
    );
  }

  private findMinima(search: PointSearch, price: F64, minima: F64): void {
    search.setPrices(price, this.folded, this.stretch);
    for (let k = 0; k < search.origins.count; k++) {
      search.find(k, Infinity, 1);
      minima[k] = this.stretch * search.threshold + this.folded * search.origins.congestion[k];
    }
  }
}
