import { F64, I32 } from "../memory/views";
import { RouteList } from "./list";
import { ListedColumns } from "./listed";
import { RouteSource } from "./source";

/** The routes of one extra row or column, one for each line that it crosses. */
@final
export class Border {
  constructor(
    public cost: F64,
    public congestion: F64,
    /** The marginal cost apart from crowding and penalties. Starting prices are fitted to this. */
    public idleCost: F64,
    /** Absent where no line has a minimum. */
    public capacity: F64,
  ) {}
}

function pickBorder(border: Border | null, lines: I32, count: i32): Border | null {
  return border
    ? new Border(
        border.cost.pick(lines, count),
        border.congestion.pick(lines, count),
        border.idleCost.pick(lines, count),
        border.capacity.exists ? border.capacity.pick(lines, count) : F64.none(),
      )
    : null;
}

function isCapped(border: Border | null): bool {
  return border != null && border.capacity.exists;
}

/** Folds an extra line that crosses `count` lines into their minima. */
function crossMinima(border: Border, price: f64, minima: F64, count: i32): void {
  for (let k = 0; k < count; k++) minima[k] = min(minima[k], border.idleCost[k] - price);
}

function borderMinimum(border: Border, price: F64, count: i32, cornered: bool): f64 {
  let least = cornered ? -price[count] : Infinity;
  for (let k = 0; k < count; k++) least = min(least, border.idleCost[k] - price[k]);
  return least;
}

/** Routes with an extra last row, last column or both, which take up slack. The two meet in a free route. */
@final
export class BorderedRoutes extends RouteSource {
  constructor(
    public inner: RouteSource,
    public extraRow: Border | null,
    public extraColumn: Border | null,
  ) {
    super(
      inner.rows + (extraRow ? 1 : 0),
      inner.columns + (extraColumn ? 1 : 0),
      inner.bounded || isCapped(extraRow) || isCapped(extraColumn),
    );
  }

  get size(): f64 {
    return this.inner.size + this.rows + this.columns;
  }

  priceColumns(price: F64): void {
    this.columnPrice = price;
    this.inner.priceColumns(price);
  }

  appendRow(row: i32, threshold: f64, list: RouteList): void {
    const last = this.inner.columns;
    const extraColumn = this.extraColumn;
    if (row < this.inner.rows) {
      this.inner.appendRow(row, threshold, list);
      if (extraColumn) this.offer(extraColumn, row, last, threshold, list);
      return;
    }
    const extraRow = this.extraRow!;
    for (let j = 0; j < last; j++) this.offer(extraRow, j, j, threshold, list);
    if (!extraColumn || !(-this.columnPrice[last] < threshold)) return;
    list.reserve(1);
    list.push(last, 0, 0, Infinity);
  }

  appendUnlisted(row: i32, threshold: f64, wanted: i32, listed: ListedColumns, list: RouteList): void {
    if (row == this.inner.rows) return super.appendUnlisted(row, threshold, wanted, listed, list);
    this.inner.appendUnlisted(row, threshold, wanted, listed, list);
    const extraColumn = this.extraColumn;
    const last = this.inner.columns;
    if (extraColumn && extraColumn.cost[row] - this.columnPrice[last] < threshold && !listed.has(last))
      this.offer(extraColumn, row, last, threshold, list);
  }

  near(columnPrice: F64, scale: f64): RouteSource {
    return new BorderedRoutes(this.inner.near(columnPrice, scale), this.extraRow, this.extraColumn);
  }

  countFirstPerson(counts: bool): bool {
    return this.inner.countFirstPerson(counts);
  }

  rowMinima(columnPrice: F64, minima: F64): void {
    const inner = this.inner;
    const extraRow = this.extraRow;
    const extraColumn = this.extraColumn;
    inner.rowMinima(columnPrice, minima);
    if (extraColumn) crossMinima(extraColumn, columnPrice[inner.columns], minima, inner.rows);
    if (extraRow) minima[inner.rows] = borderMinimum(extraRow, columnPrice, inner.columns, extraColumn != null);
  }

  columnMinima(rowPrice: F64, minima: F64): void {
    const inner = this.inner;
    const extraRow = this.extraRow;
    const extraColumn = this.extraColumn;
    inner.columnMinima(rowPrice, minima);
    if (extraRow) crossMinima(extraRow, rowPrice[inner.rows], minima, inner.columns);
    if (extraColumn) minima[inner.columns] = borderMinimum(extraColumn, rowPrice, inner.rows, extraRow != null);
  }

  similarOrder(ofRows: bool): I32 {
    return this.inner.similarOrder(ofRows);
  }

  /** The sample must end with the extra row and column. */
  sample(rows: I32, rowCount: i32, columns: I32, columnCount: i32): RouteSource | null {
    const innerRows = rowCount - (this.extraRow ? 1 : 0);
    const innerColumns = columnCount - (this.extraColumn ? 1 : 0);
    const inner = this.inner.sample(rows, innerRows, columns, innerColumns);
    if (!inner) return null;
    const extraRow = pickBorder(this.extraRow, columns, innerColumns);
    return new BorderedRoutes(inner, extraRow, pickBorder(this.extraColumn, rows, innerRows));
  }

  smallestUnitCost(flow: f64): f64 {
    return this.inner.smallestUnitCost(flow);
  }

  private offer(border: Border, line: i32, column: i32, threshold: f64, list: RouteList): void {
    const cost = border.cost[line];
    if (!(cost - this.columnPrice[column] < threshold)) return;
    list.reserve(1);
    list.push(column, cost, border.congestion[line], border.capacity.exists ? border.capacity[line] : Infinity);
  }
}
