// Without congestion, points on a line are best matched in order, as every metric is convex in the offset along it.
import { Certificate } from "../answer/certificate";
import { F64, I32 } from "../memory/views";
import { Sum } from "../numeric/sum";
import { Core } from "../problem/core";
import { exportPrices } from "../problem/reduce";
import { RouteList } from "../routes/list";
import { PointLine } from "../routes/point-line";
import { PointRoutes } from "../routes/points";
import { Algorithm } from "../run";

/** What is left of a line, below this share of its mass, is the rounding of a zero. */
const DUST = 1e-14;

/**
 * The plan that matches both sides in order. Null unless the problem is linear and balanced, its points lie on a line,
 * that plan is allowed, and the certificate proves it optimal.
 */
export function solveBySorting(core: Core, certificate: Certificate): RouteList | null {
  if (!(core.routes instanceof PointRoutes) || core.greatestCongestion > 0 || !(core.massScale > 0)) return null;
  const routes = changetype<PointRoutes>(core.routes);
  const line = PointLine.through(routes.rowPoints, routes.columnPoints, routes.metric);
  if (!line) return null;
  const staircase = new Staircase(core, routes, line.order(routes.rowPoints), line.order(routes.columnPoints));
  if (!staircase.fill()) return null;
  staircase.price();
  const plan = staircase.byRow();
  exportPrices(certificate.model, core);
  if (!certificate.check(plan)) return null;
  certificate.run.algorithm = Algorithm.Sorting;
  return plan;
}

/** Moves the lines that have mass to the front, and returns how many there are. */
function dropEmpty(order: I32, mass: F64, count: i32): i32 {
  let kept = 0;
  for (let k = 0; k < count; k++) if (mass[order[k]] > 0) order[kept++] = order[k];
  return kept;
}

/** The used routes in order along the line. Each step moves on to the next row, the next column, or both. */
@final
class Staircase {
  private steps: i32 = 0;
  private row: I32;
  private column: I32;
  private flow: F64;
  private cost: F64;

  constructor(
    private core: Core,
    private routes: PointRoutes,
    private rowOrder: I32,
    private columnOrder: I32,
  ) {
    const most = core.rows + core.columns;
    this.row = I32.allocate(most);
    this.column = I32.allocate(most);
    this.flow = F64.allocate(most);
    this.cost = F64.allocate(most);
  }

  /** Returns whether every route may carry its flow. */
  fill(): bool {
    const core = this.core;
    const lastRow = dropEmpty(this.rowOrder, core.supply, core.rows) - 1;
    const lastColumn = dropEmpty(this.columnOrder, core.demand, core.columns) - 1;
    const dust = core.hasWholeMasses() ? 0 : DUST;
    let toSend = core.supply[this.rowOrder[0]];
    let toFill = core.demand[this.columnOrder[0]];
    let i = 0;
    let j = 0;
    while (true) {
      const row = this.rowOrder[i];
      const column = this.columnOrder[j];
      // The last line of a side takes up what rounding leaves between the totals.
      const flow =
        j == lastColumn
          ? i == lastRow
            ? max(0, max(toSend, toFill))
            : toSend
          : i == lastRow
            ? toFill
            : min(toSend, toFill);
      if (flow > this.routes.capacity || !this.routes.allows(row, column)) return false;
      this.row[this.steps] = row;
      this.column[this.steps] = column;
      this.cost[this.steps] = this.routes.costOf(row, column);
      this.flow[this.steps++] = flow;
      if (i == lastRow && j == lastColumn) return true;
      toSend -= flow;
      toFill -= flow;
      if (i < lastRow && toSend <= dust * core.supply[row]) toSend = core.supply[this.rowOrder[++i]];
      if (j < lastColumn && toFill <= dust * core.demand[column]) toFill = core.demand[this.columnOrder[++j]];
    }
  }

  /** Makes each step break even. No other route then gains, since crossing two routes never saves. */
  price(): void {
    const core = this.core;
    core.prices.fill(-Infinity);
    const columnPrice = new Sum();
    for (let step = 0; step < this.steps; step++) {
      const row = this.row[step];
      const column = this.column[step];
      if (step > 0 && column != this.column[step - 1]) {
        // Where the row changes too, there is a range to choose from. Prices near 0 keep the most digits.
        const least = this.routes.costChange(row, this.column[step - 1], column);
        const most = this.routes.costChange(this.row[step - 1], this.column[step - 1], column);
        columnPrice.add(min(most, max(least, -columnPrice.value)));
      }
      core.prices.setColumn(column, columnPrice.value);
      core.prices.setRow(row, this.cost[step] - columnPrice.value);
    }
  }

  byRow(): RouteList {
    const list = new RouteList(this.core.rows, this.core.columns, false);
    list.reserve(this.steps);
    const start = list.start;
    for (let step = 0; step < this.steps; step++) start[this.row[step]] = start[this.row[step]] + 1;
    for (let row = 0; row < list.rows; row++) start[row + 1] = start[row + 1] + start[row];
    for (let step = this.steps - 1; step >= 0; step--) {
      const route = start[this.row[step]] - 1;
      start[this.row[step]] = route;
      list.column[route] = this.column[step];
      list.cost[route] = this.cost[step];
      list.congestion[route] = 0;
      list.flow[route] = this.flow[step];
    }
    list.count = this.steps;
    return list;
  }
}
