import { F64, I32 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { random } from "../numeric/random";
import { RouteList } from "./list";
import { ListedColumns } from "./listed";
import { PointSet } from "./point-set";
import { Sketch } from "./sketch";
import { RouteSource } from "./source";
import { StoredRoutes } from "./stored";
import { leastDifference, lowerMinima, OVERWRITE, ThresholdScan } from "./threshold";
import { RouteValues } from "./values";

/** Reading a row's entries one by one is quicker than reading them all, up to one in this many. */
const SPARSE_MARKS = 16;
/** Fetching a row this short from memory takes less time than waiting for one entry of it. */
const SHORT_ROW = 128;

/** Cuts a row into `runs`, and finds the best entry of each if that passes the threshold. Ties fall at random. */
function findWinners(cost: F64, price: F64, count: i32, threshold: f64, runs: i32, found: I32): i32 {
  const length = (count + runs - 1) / runs;
  const turn = random();
  let winners = 0;
  for (let first = 0; first < count; first += length) {
    const size = min(length, count - first);
    const least = leastDifference(cost.from(first), price.from(first), size);
    if (!(least < threshold)) continue;
    let k = first + <i32>(turn * size);
    while (cost[k] - price[k] != least) k = k + 1 == first + size ? first : k + 1;
    found[winners++] = k;
  }
  return winners;
}

/** The same from a rising list of the only entries that can pass, which it overwrites. */
function keepWinners(cost: F64, price: F64, length: i32, threshold: f64, found: I32, count: i32): i32 {
  const turn = <i32>(random() * length);
  let winners = 0;
  for (let next = 0; next < count;) {
    const first = found[next] - (found[next] % length);
    let best = -1;
    let least = threshold;
    for (; next < count && found[next] < first + length; next++) {
      const k = found[next];
      const value = cost[k] - price[k];
      if (value > least || (value == least && (best < 0 || best >= first + turn || k < first + turn))) continue;
      best = k;
      least = value;
    }
    if (best >= 0) found[winners++] = best;
  }
  return winners;
}

/** A full matrix of routes; a cost of ∞ forbids one. */
@final
export class DenseRoutes extends StoredRoutes {
  private scan: ThresholdScan;
  /** 1 if `appendUnlisted` adds a first person's congestion to each cost, else 0. */
  private people: f64 = 0;
  private sketch: Sketch | null = null;
  /** What a first person costs on each of a row's routes, where that is asked for. */
  private firstCost: F64 = F64.none();

  constructor(rows: i32, columns: i32, cost: F64, congestion: RouteValues, capacity: RouteValues) {
    super(rows, columns, rows * columns, cost, congestion, capacity);
    this.scan = new ThresholdScan(columns);
  }

  near(columnPrice: F64, scale: f64): RouteSource {
    const routes = new DenseRoutes(this.rows, this.columns, this.cost, this.congestion, this.capacity);
    if (Sketch.pays(this.rows, this.columns)) routes.sketch = new Sketch(this.rows, this.columns, columnPrice, scale);
    routes.firstCost = F64.allocate(this.columns + 1);
    return routes;
  }

  countFirstPerson(counts: bool): bool {
    this.people = f64(counts);
    return counts;
  }

  priceColumns(price: F64): void {
    this.columnPrice = price;
    if (this.sketch) this.sketch!.priceColumns(price);
  }

  appendRow(row: i32, threshold: f64, list: RouteList): void {
    if (this.scan.mark(this.cost.from(row * this.columns), this.columnPrice, threshold) == 0) return;
    list.reserve(this.columns + OVERWRITE);
    this.append(row, this.scan.listMarked(list.column.from(list.count)), list);
  }

  appendUnlisted(row: i32, threshold: f64, wanted: i32, listed: ListedColumns, list: RouteList): void {
    let cost = this.cost.from(row * this.columns);
    const price = this.columnPrice;
    const sketch = this.sketch;
    const varies = this.congestion.varies;
    if (!varies) threshold -= this.people * this.congestion.at(0);
    const sketched = sketch != null && sketch.mark(row, cost, threshold, this.scan);
    if (!sketched) this.scan.mark(cost, price, threshold);
    let count = this.scan.unmark(listed.column, listed.count);
    if (count == 0) return;
    list.reserve(this.columns + OVERWRITE);
    const found = list.column.from(list.count);
    if (count <= 3 * wanted) this.scan.listMarked(found);
    else {
      if (varies && this.people > 0) cost = this.addCongestion(row);
      if (SPARSE_MARKS * count < this.columns) {
        const length = (this.columns + wanted - 1) / wanted;
        count = keepWinners(cost, price, length, threshold, found, this.scan.listMarked(found));
      } else {
        listed.hide(price);
        count = findWinners(cost, price, this.columns, threshold, wanted, found);
        listed.restore(price);
      }
    }
    this.append(row, count, list);
  }

  private addCongestion(row: i32): F64 {
    const cost = this.cost.from(row * this.columns);
    const congestion = this.congestion.values.from(row * this.columns);
    const sum = this.firstCost;
    for (let k = 0, count = this.columns; k < count; k += 2)
      sum.setPair(k, f64x2.add(cost.pair(k), congestion.pair(k)));
    return sum;
  }

  /** Appends the routes whose columns stand just beyond the list's end. */
  @inline private append(row: i32, count: i32, list: RouteList): void {
    const first = row * this.columns;
    if (this.columns < SHORT_ROW) this.congestion.prefetch(first, this.columns);
    const cost = this.cost.from(first);
    const column = list.column.from(list.count);
    const costs = list.cost.from(list.count);
    const flows = list.flow.from(list.count);
    for (let k = 0; k < count; k++) {
      costs[k] = cost[column[k]];
      flows[k] = 0;
    }
    this.congestion.gather(first, column, count, list.congestion.from(list.count));
    if (list.bounded) this.capacity.gather(first, column, count, list.capacity.from(list.count));
    list.count += count;
  }

  rowMinima(columnPrice: F64, minima: F64): void {
    for (let row = 0; row < this.rows; row++) {
      minima[row] = leastDifference(this.cost.from(row * this.columns), columnPrice, this.columns);
    }
  }

  columnMinima(rowPrice: F64, minima: F64): void {
    minima.fill(this.columns, Infinity);
    for (let row = 0; row < this.rows; row++) {
      const price = rowPrice[row];
      if (price > -Infinity) lowerMinima(this.cost.from(row * this.columns), price, this.columns, minima);
    }
  }

  /** Where costs are distances, the costs to three lines of the other side serve as coordinates. */
  similarOrder(ofRows: bool): I32 {
    const count = ofRows ? this.rows : this.columns;
    const opposite = ofRows ? this.columns : this.rows;
    const points = new PointSet(count, 3, F64.allocate(3 * count), F64.none());
    for (let axis = 0; axis < 3; axis++) {
      const landmark = <i32>(((axis + 0.5) * opposite) / 3);
      for (let k = 0; k < count; k++) {
        const cost = this.cost[ofRows ? k * opposite + landmark : landmark * count + k];
        points.at(k)[axis] = Lanes.min(cost, 1e100);
      }
    }
    // A close order of many short lines would cost more than a pass over their routes.
    const rough = count > max(2048, 4 * opposite);
    return points.treeOrder(rough ? 4 + count / 256 : 4, rough);
  }

  sample(rows: I32, rowCount: i32, columns: I32, columnCount: i32): RouteSource | null {
    const cost = this.pick(new RouteValues(this.cost, true), rows, rowCount, columns, columnCount);
    const congestion = this.pick(this.congestion, rows, rowCount, columns, columnCount);
    const capacity = this.pick(this.capacity, rows, rowCount, columns, columnCount);
    return new DenseRoutes(rowCount, columnCount, cost.values, congestion, capacity);
  }

  private pick(field: RouteValues, rows: I32, rowCount: i32, columns: I32, columnCount: i32): RouteValues {
    if (!field.varies) return field;
    const picked = F64.allocate(rowCount * columnCount);
    for (let i = 0; i < rowCount; i++) {
      const source = field.values.from(rows[i] * this.columns);
      const target = picked.from(i * columnCount);
      if (columnCount == this.columns) target.copyFrom(source, columnCount);
      else for (let j = 0; j < columnCount; j++) target[j] = source[columns[j]];
    }
    return new RouteValues(picked, true);
  }
}
