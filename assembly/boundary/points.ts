// Builds the routes between points from arrays that the wrapper has laid out.
import { cosine, sine } from "../host";
import { mark, rewind } from "../memory/arena";
import { F64, I32 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { Side } from "../problem/side";
import { distanceBetween, EARTH_RADIUS, Metric, PointSet } from "../routes/point-set";
import { LEAF_SIZE } from "../routes/point-tree";
import { PointRoutes } from "../routes/points";

/** Also puts the side in tree order, so that neighbours sit together in memory and even samples cover the map. */
export function makePoints(side: Side, coordinates: F64, dimensions: i32, metric: Metric, congestion: F64): PointSet {
  const count = side.count;
  let points = new PointSet(count, dimensions, coordinates, congestion);
  if (metric == Metric.GreatCircle) points = asUnitVectors(points);
  else if (dimensions == 1) {
    points = new PointSet(count, 2, F64.filled(2 * count, 0), congestion);
    for (let k = 0; k < count; k++) points.at(k)[0] = coordinates[k];
  }
  const order = points.treeOrder(LEAF_SIZE);
  side.reorder(order);
  // Sorted where they are, as many coordinates are much of a problem's memory.
  const position = mark();
  const sorted = points.pick(order, count);
  points.coordinates.copyFrom(sorted.coordinates, count * points.axes);
  congestion.copyFrom(sorted.congestion, count);
  rewind(position);
  return points;
}

function asUnitVectors(degrees: PointSet): PointSet {
  const points = new PointSet(degrees.count, 3, F64.allocate(3 * degrees.count), degrees.congestion);
  for (let k = 0; k < degrees.count; k++) {
    const latitude = degrees.at(k)[0] * (Math.PI / 180);
    const longitude = degrees.at(k)[1] * (Math.PI / 180);
    const point = points.at(k);
    point[0] = cosine(latitude) * cosine(longitude);
    point[1] = cosine(latitude) * sine(longitude);
    point[2] = sine(latitude);
  }
  return points;
}

export function makePointRoutes(
  rows: PointSet,
  columns: PointSet,
  metric: Metric,
  perDistance: f64,
  capacity: f64,
  maxCost: f64,
): PointRoutes {
  const routes = new PointRoutes(rows, columns, true, metric, perDistance, capacity);
  routes.limitDistance(maxCost);
  return routes;
}

/** No route is longer: the diagonal of the box around all points, or half the Earth's circumference. */
export function longestDistance(routes: PointRoutes): f64 {
  if (routes.metric == Metric.GreatCircle) return 3.1416 * EARTH_RADIUS;
  const axes = routes.rowPoints.axes;
  const low = F64.filled(axes, Infinity);
  const high = F64.filled(axes, -Infinity);
  for (let k = 0; k < routes.rows + routes.columns; k++) {
    const point = k < routes.rows ? routes.rowPoints.at(k) : routes.columnPoints.at(k - routes.rows);
    for (let axis = 0; axis < axes; axis++) {
      low[axis] = Lanes.min(low[axis], point[axis]);
      high[axis] = Lanes.max(high[axis], point[axis]);
    }
  }
  return distanceBetween(low, high, axes, routes.metric) * (1 + axes * f64.EPSILON);
}

/** In the user's numbering, row i may not use the columns from `column[start[i]]` up to `start[i + 1]`. Overwrites those. */
export function forbidPointPairs(routes: PointRoutes, rows: Side, columns: Side, start: I32, column: I32): void {
  const count = start[rows.count];
  const row = I32.allocate(count);
  for (let i = 0; i < rows.count; i++) {
    for (let k = start[rows.labelOf(i)]; k < start[rows.labelOf(i) + 1]; k++) row[k] = i;
  }
  const position = mark();
  const lineOf = I32.allocate(columns.count);
  for (let j = 0; j < columns.count; j++) lineOf[columns.labelOf(j)] = j;
  for (let k = 0; k < count; k++) column[k] = lineOf[column[k]];
  rewind(position);
  routes.forbid(row, column, count);
}
