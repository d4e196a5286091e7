import { F64, I32 } from "../memory/views";
import { RouteList } from "./list";
import { ListedColumns } from "./listed";

/**
 * All the routes of a problem. Dense, sparse and point costs differ only in how they answer these questions.
 * A price of −∞ leaves its row or column out.
 */
export abstract class RouteSource {
  protected columnPrice: F64 = F64.none();

  constructor(
    public rows: i32,
    public columns: i32,
    /** Whether any route has a capacity. */
    public bounded: bool,
  ) {}

  /** At most how many routes there are. */
  get size(): f64 {
    return <f64>this.rows * this.columns;
  }

  /** Sets the prices for `appendRow`. They must not change while it is in use. */
  priceColumns(price: F64): void {
    this.columnPrice = price;
  }

  /** Appends the row's routes that have cost − column price < `threshold`. */
  abstract appendRow(row: i32, threshold: f64, list: RouteList): void;

  /**
   * The same, without the routes that are `listed`. Where more than `wanted` are left, a source may keep to about that
   * many good ones, the best among them, if that saves it work.
   */
  appendUnlisted(row: i32, threshold: f64, _wanted: i32, listed: ListedColumns, list: RouteList): void {
    const first = list.count;
    this.appendRow(row, threshold, list);
    listed.dropFrom(list, first);
  }

  /**
   * The same routes, for many calls of `appendUnlisted` at prices that stray about `scale` from these. Those calls may
   * be quicker, and may append routes that just miss the threshold.
   */
  near(_columnPrice: F64, _scale: f64): RouteSource {
    return this;
  }

  /** Of a source from `near`: asks that `appendUnlisted` judge routes by c + a, or by c again. Returns whether by c + a. */
  countFirstPerson(_counts: bool): bool {
    return false;
  }

  /** For each row, the least cost − column price; ∞ if it has no route. */
  abstract rowMinima(columnPrice: F64, minima: F64): void;

  /** For each column, the least cost − row price; ∞ if it has no route. */
  abstract columnMinima(rowPrice: F64, minima: F64): void;

  /** The rows, or the columns, in an order that keeps similar ones together; absent if their own order does. */
  similarOrder(_ofRows: bool): I32 {
    return I32.none();
  }

  /** The routes between some rows and columns, given in rising order; null where a sample would be disconnected. */
  abstract sample(rows: I32, rowCount: i32, columns: I32, columnCount: i32): RouteSource | null;

  /** The least non-zero |cost|, or congestion × `flow`; ∞ if there is none. */
  abstract smallestUnitCost(flow: f64): f64;
}
