import { F64, I32 } from "../memory/views";
import { RouteList } from "./list";
import { Metric, PointSearch } from "./point-search";
import { PointSet, PointTree } from "./point-tree";
import { RouteSource } from "./source";
import { smallestMagnitude } from "./values";

/** A route between every two points, at the cost of their distance. Nothing is stored for a route. */
@final
export class PointRoutes extends RouteSource {
  private rowSearch: PointSearch;
  private columnSearch: PointSearch;
  /** 1 if congestion counts as cost, else 0. A route then costs `stretch` × distance + its ends' congestion. */
  private folded: f64 = 0;

  constructor(
    public rowPoints: PointSet,
    public columnPoints: PointSet,
    rowTree: PointTree,
    columnTree: PointTree,
    public metric: Metric,
    public congestionPerDistance: f64,
    public capacity: f64,
  ) {
    super(rowPoints.count, columnPoints.count, capacity < Infinity);
    this.rowSearch = new PointSearch(rowTree, metric);
    this.columnSearch = new PointSearch(columnTree, metric);
  }

  /** Moves each route's congestion into its cost. */
  linearise(): void {
    this.folded = 1;
  }

  private get stretch(): f64 {
    return 1 + this.folded * this.congestionPerDistance;
  }

  priceColumns(price: F64): void {
    this.columnSearch.tree.setPrices(price, this.folded, this.stretch);
  }

  appendRow(row: i32, threshold: f64, list: RouteList): void {
    const search = this.columnSearch;
    search.collect(this.rowPoints, row, (threshold - this.folded * this.rowPoints.congestion[row]) / this.stretch);
    list.reserve(search.count);
    for (let k = 0; k < search.count; k++) {
      const column = search.tree.original[search.found[k]];
      const cost = search.distance[k];
      const atEnds = this.rowPoints.congestion[row] + this.columnPoints.congestion[column];
      const congestion = atEnds + this.congestionPerDistance * cost;
      if (this.folded) list.push(column, cost + congestion, 0, this.capacity);
      else list.push(column, cost, congestion, this.capacity);
    }
  }

  rowMinima(columnPrice: F64, minima: F64): void {
    this.findMinima(this.rowPoints, this.columnSearch, columnPrice, minima);
  }

  columnMinima(rowPrice: F64, minima: F64): void {
    this.findMinima(this.columnPoints, this.rowSearch, rowPrice, minima);
  }

  sample(rows: I32, rowCount: i32, columns: I32, columnCount: i32): RouteSource | null {
    const from = this.rowPoints.pick(rows, rowCount);
    const to = this.columnPoints.pick(columns, columnCount);
    const perDistance = this.congestionPerDistance;
    const sample = new PointRoutes(
      from,
      to,
      PointTree.over(from),
      PointTree.over(to),
      this.metric,
      perDistance,
      this.capacity,
    );
    if (this.folded) sample.linearise();
    return sample;
  }

  /** Leaves distances out: the least would take a pass over all pairs. */
  smallestUnitCost(flow: f64): f64 {
    const perRow = smallestMagnitude(this.rowPoints.congestion, this.rows);
    return flow * min(perRow, smallestMagnitude(this.columnPoints.congestion, this.columns));
  }

  private findMinima(origins: PointSet, search: PointSearch, price: F64, minima: F64): void {
    search.tree.setPrices(price, this.folded, this.stretch);
    for (let k = 0; k < origins.count; k++) {
      minima[k] = this.stretch * search.minimum(origins, k) + this.folded * origins.congestion[k];
    }
  }
}
