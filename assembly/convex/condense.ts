// Points that coincide tie on every route, which floods Newton's method and starves the simplex method. Without
// congestion they can be solved as one. Empty lines, which every round would visit for nothing, can be left out.
import { F64, I32 } from "../memory/views";
import { sortByKey } from "../numeric/order";
import { Core } from "../problem/core";
import { RouteList } from "../routes/list";
import { PointSet } from "../routes/point-set";
import { Run } from "../run";
import { Outcome } from "./outcome";
import { priceByPivots, priceSpacing } from "./simplex/multiscale";
import { From, NetworkSimplex } from "./simplex/simplex";
import { Survey } from "./survey";

/** Gives each point the `next` one at its place, whose `site` becomes −1. */
function linkRepeats(points: PointSet, next: I32, site: I32): void {
  const key = F64.filled(points.count, 0);
  const order = I32.range(points.count);
  for (let k = 0; k < points.count; k++) {
    for (let axis = 0; axis < points.axes; axis++) key[k] = 0.7548776662466927 * key[k] + points.at(k)[axis];
  }
  sortByKey(key, order, 0, points.count);
  for (let k = 1; k < points.count; k++) {
    if (key[k] != key[k - 1]) continue;
    next[order[k - 1]] = order[k];
    site[order[k]] = -1;
  }
}

/** The lines of one side, in sets that share a place. An extra line is a set of its own, and an empty one may be in none. */
@final
class Sites {
  count: i32 = 0;
  /** For each set: its first line that has mass left, and the mass of all. */
  first: I32;
  mass: F64;
  /** For each line: its set, the next line in that, and its mass that is not yet on a route. */
  site: I32;
  next: I32;
  left: F64;

  /** Lines from `inner` on are the extra ones. */
  constructor(points: PointSet | null, mass: F64, inner: i32, lines: i32) {
    const next = I32.filled(lines, -1);
    const site = I32.filled(lines, 0);
    if (points) linkRepeats(points, next, site);
    this.first = I32.allocate(lines);
    this.mass = F64.filled(lines, 0);
    this.left = mass.resized(lines, lines);
    this.site = site;
    this.next = next;
    for (let line = 0; line < lines; line++) {
      if (site[line] == 0 && (mass[line] > 0 || next[line] >= 0 || line >= inner)) this.first[this.count++] = line;
    }
    for (let set = 0; set < this.count; set++) {
      for (let line = this.first[set]; line >= 0; line = next[line]) {
        site[line] = set;
        this.mass[set] = this.mass[set] + mass[line];
      }
    }
  }

  /** The line of a set that takes flow next. Its last takes whatever rounding leaves. */
  open(set: i32): i32 {
    while (!(this.left[this.first[set]] > 0) && this.next[this.first[set]] >= 0) {
      this.first[set] = this.next[this.first[set]];
    }
    return this.first[set];
  }

  roomOf(line: i32): f64 {
    return this.next[line] < 0 ? Infinity : this.left[line];
  }
}

/**
 * Fills an empty list and the core's prices from the best plan between sets of lines. Returns false if there is none, if
 * there are too many sets to gain by it, or if it takes a forbidden pair. Lines that share a place may still differ in
 * their costs, so the certificate must judge the plan.
 */
export function solveCondensed(core: Core, run: Run, survey: Survey, plan: RouteList): bool {
  const points = survey.repeats ? core.points : null;
  const rows = new Sites(points ? points.rowPoints : null, core.supply, core.innerRows, core.rows);
  const columns = new Sites(points ? points.columnPoints : null, core.demand, core.innerColumns, core.columns);
  if (points && 2 * columns.count > core.columns) return false;
  const routes = core.routes.sample(rows.first, rows.count, columns.first, columns.count);
  if (!routes) return false;
  const merged = core.like(routes, rows.mass, columns.mass);
  merged.typicalMass = merged.massScale / max(merged.innerRows, merged.innerColumns);
  if (!priceByPivots(merged, run)) merged.prices.start();
  const list = new RouteList(merged.rows, merged.columns, false);
  const simplex = new NetworkSimplex(merged, run, list, null, priceSpacing(merged), false, From.Prices);
  if (simplex.solve(0) != Outcome.Converged) return false;

  for (let j = 0; j < core.columns; j++)
    core.prices.setColumn(j, core.demand[j] > 0 ? merged.columnPrice[columns.site[j]] : -Infinity);
  const route = list.start.resized(merged.rows, merged.rows);
  for (let row = 0; row < core.rows; row++) {
    const set = rows.site[row];
    core.prices.setRow(row, core.supply[row] > 0 ? merged.rowPrice[set] : -Infinity);
    for (let left = core.supply[row]; left > 0 && route[set] < list.start[set + 1];) {
      const k = route[set];
      const column = columns.open(list.column[k]);
      const amount = min(left, min(list.flow[k], columns.roomOf(column)));
      // A sample of points knows nothing of forbidden pairs.
      const between = row < core.innerRows && column < core.innerColumns ? core.points : null;
      if (between && !between.allows(row, column)) return false;
      plan.reserve(1);
      plan.push(column, between ? between.costOf(row, column) : list.cost[k], 0, Infinity);
      plan.flow[plan.count - 1] = amount;
      left -= amount;
      columns.left[column] = columns.left[column] - amount;
      list.flow[k] = list.flow[k] - amount;
      route[set] = k + i32(!(list.flow[k] > 0));
    }
    plan.start[row + 1] = plan.count;
  }
  return true;
}
