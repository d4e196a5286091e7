import { F64 } from "../memory/views";
import { RouteSource } from "../routes/source";

/**
 * The one owner of a problem's prices, ξ for the rows and λ for the columns: a route gains ξ + λ − c. An empty line's is
 * −∞, which keeps it out of every scan. Anything may read them; the linter lets only this file write them.
 */
@final
export class Prices {
  readonly row: F64;
  readonly column: F64;

  constructor(
    private routes: RouteSource,
    private supply: F64,
    private demand: F64,
  ) {
    this.row = F64.allocate(routes.rows);
    this.column = F64.allocate(routes.columns);
  }

  @inline setRow(row: i32, price: f64): void {
    this.row[row] = price;
  }

  @inline setColumn(column: i32, price: f64): void {
    this.column[column] = price;
  }

  @inline raiseRow(row: i32, rise: f64): void {
    this.row[row] = this.row[row] + rise;
  }

  @inline raiseColumn(column: i32, rise: f64): void {
    this.column[column] = this.column[column] + rise;
  }

  fill(price: f64): void {
    this.row.fill(this.routes.rows, price);
    this.column.fill(this.routes.columns, price);
  }

  /** Takes the first `rows` and `columns` prices from elsewhere. The rest, and any that are not finite, are 0. */
  adopt(rowPrice: F64, rows: i32, columnPrice: F64, columns: i32): void {
    this.fill(0);
    this.row.copyFrom(rowPrice, rows);
    this.column.copyFrom(columnPrice, columns);
    tidyPrices(this.row, this.supply, this.routes.rows);
    tidyPrices(this.column, this.demand, this.routes.columns);
  }

  /** Sets each row's price as high as it goes with no route gaining; `unreached` if it has no route. */
  fitRows(unreached: f64 = 0): void {
    this.routes.rowMinima(this.column, this.row);
    tidyPrices(this.row, this.supply, this.routes.rows, unreached);
  }

  fitColumns(): void {
    this.routes.columnMinima(this.row, this.column);
    tidyPrices(this.column, this.demand, this.routes.columns);
  }

  /** Prices at which no route gains, and every row has a route that breaks even. Unless `hasty`, so has every column. */
  start(hasty: bool = false): void {
    this.column.fill(this.routes.columns, 0);
    tidyPrices(this.column, this.demand, this.routes.columns);
    this.fitRows();
    if (!hasty) this.fitColumns();
  }
}

/** Gives empty lines −∞, and lines with no route `unreached`. */
export function tidyPrices(price: F64, mass: F64, count: i32, unreached: f64 = 0): void {
  for (let k = 0; k < count; k++) price[k] = mass[k] > 0 ? (isFinite(price[k]) ? price[k] : unreached) : -Infinity;
}
