import { F64, I32 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { RouteList } from "./list";
import { RouteSource } from "./source";
import { StoredRoutes } from "./stored";
import { RouteValues } from "./values";

/** Bit k says whether cost − price < threshold at entry `first + k`, for k < 4. */
function belowThreshold(cost: F64, price: F64, first: i32, threshold: v128): i32 {
  const low = f64x2.lt(f64x2.sub(cost.pair(first), price.pair(first)), threshold);
  const high = f64x2.lt(f64x2.sub(cost.pair(first + 2), price.pair(first + 2)), threshold);
  return i32x4.bitmask(v128.shuffle<i32>(low, high, 0, 2, 4, 6));
}

/** Writes the indices at which cost − price < threshold, and returns how many there are. */
function findBelow(cost: F64, price: F64, count: i32, threshold: f64, found: I32): i32 {
  const limit = f64x2.splat(threshold);
  let total = 0;
  // One branch for 32 entries: most blocks hold no hit.
  for (let block = 0; block < count; block += 32) {
    const length = min(32, count - block);
    let hits = 0;
    for (let k = 0; k < length; k += 8) {
      const low = belowThreshold(cost, price, block + k, limit);
      hits |= (low | (belowThreshold(cost, price, block + k + 4, limit) << 4)) << k;
    }
    hits &= -1 >>> (32 - length);
    for (; hits != 0; hits &= hits - 1) found[total++] = block + ctz(hits);
  }
  return total;
}

function leastDifference(cost: F64, price: F64, count: i32): f64 {
  let even = f64x2.splat(Infinity);
  let odd = even;
  let k = 0;
  for (; k + 4 <= count; k += 4) {
    even = f64x2.pmin(even, f64x2.sub(cost.pair(k), price.pair(k)));
    odd = f64x2.pmin(odd, f64x2.sub(cost.pair(k + 2), price.pair(k + 2)));
  }
  let least = Lanes.least(f64x2.pmin(even, odd));
  for (; k < count; k++) least = Lanes.min(least, cost[k] - price[k]);
  return least;
}

function lowerMinima(cost: F64, price: f64, count: i32, minima: F64): void {
  const prices = f64x2.splat(price);
  let k = 0;
  for (; k + 2 <= count; k += 2) minima.setPair(k, f64x2.pmin(minima.pair(k), f64x2.sub(cost.pair(k), prices)));
  if (k < count) minima[k] = Lanes.min(minima[k], cost[k] - price);
}

/** A full matrix of routes; a cost of ∞ forbids one. */
@final
export class DenseRoutes extends StoredRoutes {
  private found: I32;

  constructor(rows: i32, columns: i32, cost: F64, congestion: RouteValues, capacity: RouteValues) {
    super(rows, columns, rows * columns, cost, congestion, capacity);
    this.found = I32.allocate(columns);
  }

  appendRow(row: i32, threshold: f64, list: RouteList): void {
    const first = row * this.columns;
    const cost = this.cost.from(first);
    const found = this.found;
    const congestion = this.congestion;
    const capacity = this.capacity;
    const count = findBelow(cost, this.columnPrice, this.columns, threshold, found);
    list.reserve(count);
    for (let k = 0; k < count; k++) {
      const column = found[k];
      list.push(column, cost[column], congestion.at(first + column), capacity.at(first + column));
    }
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
      for (let j = 0; j < columnCount; j++) target[j] = source[columns[j]];
    }
    return new RouteValues(picked, true);
  }
}
