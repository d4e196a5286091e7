// Builds a model from arrays that the wrapper has laid out. Objects cross the boundary as addresses.
import { resetMemory } from "../memory/arena";
import { F64, I32 } from "../memory/views";
import { resetRandom } from "../numeric/random";
import { Model } from "../problem/model";
import { Side } from "../problem/side";
import { DenseRoutes } from "../routes/dense";
import { RouteSource } from "../routes/source";
import { SparseRoutes } from "../routes/sparse";
import { StoredRoutes } from "../routes/stored";
import { RouteValues } from "../routes/values";
import { greatestFinite } from "./fields";

export function reset(): void {
  resetMemory();
  resetRandom();
}

export function makeSide(count: i32, mass: F64, atMost: bool, idleCost: F64, crowding: F64, price: F64): Side {
  return new Side(count, mass, atMost, idleCost, crowding, price);
}

export function makeValues(values: F64, varies: bool): RouteValues {
  return new RouteValues(values, varies);
}

export function makeDense(
  rows: Side,
  columns: Side,
  cost: F64,
  congestion: RouteValues,
  capacity: RouteValues,
): RouteSource {
  return new DenseRoutes(rows.count, columns.count, cost, congestion, capacity);
}

export function makeSparse(
  rows: Side,
  columns: Side,
  cost: F64,
  congestion: RouteValues,
  capacity: RouteValues,
  start: I32,
  column: I32,
): RouteSource {
  return new SparseRoutes(rows.count, columns.count, start, column, cost, congestion, capacity);
}

export function makeModel(
  routes: RouteSource,
  rows: Side,
  columns: Side,
  transposed: bool,
  integer: bool,
  entropy: f64,
  warmRoutes: f64,
): Model {
  const model = new Model(routes, rows, columns, transposed);
  model.integer = integer;
  model.entropy = entropy;
  model.warm = warmRoutes >= 0;
  model.warmRoutes = warmRoutes;
  return model;
}

/** Passes on what the wrapper learned of the costs while it checked them. */
export function describeCosts(
  model: Model,
  fixedCost: f64,
  leastCost: f64,
  greatestCost: f64,
  leastCongestion: f64,
  greatestCongestion: f64,
  restricted: bool,
  openingCost: RouteValues | null,
): void {
  model.fixedCost = fixedCost;
  model.leastCost = leastCost;
  model.greatestCost = greatestCost;
  if (greatestCost == Infinity && model.routes instanceof StoredRoutes) {
    const routes = changetype<StoredRoutes>(model.routes);
    model.greatestCost = greatestFinite(routes.cost, routes.count);
  }
  model.leastCongestion = leastCongestion;
  model.greatestCongestion = greatestCongestion;
  model.restricted = restricted;
  model.openingCost = openingCost;
}
