import { Model } from "../../problem/model";
import { Side } from "../../problem/side";
import { RouteList } from "../../routes/list";

/** What a plan that the certificate has priced pays, with its penalties apart. */
@final
export class Bill {
  /** The mass that pays a penalty, on a route or by staying unserved. */
  penalised: f64 = 0;
  /** The highest cost of either kind that is paid. */
  costliest: f64 = 0;
  /** All else, with every term taken as positive. */
  rest: f64 = 0;

  constructor(
    private model: Model,
    private plan: RouteList,
    private leastPenalty: f64,
  ) {
    this.visit(false);
    this.addSquares(model.rows);
    this.addSquares(model.columns);
  }

  /** Clears the flows that pay a penalty, for when they are mere rounding. */
  dropPenalties(): void {
    this.visit(true);
    this.costliest = 0;
  }

  private visit(dropping: bool): void {
    const plan = this.plan;
    const rows = this.model.rows;
    const columns = this.model.columns;
    for (let row = 0; row < plan.rows; row++) {
      for (let k = plan.start[row], end = plan.start[row + 1]; k < end; k++) {
        const flow = plan.flow[k];
        const column = plan.column[k];
        if (!(flow > 0) || (row >= rows.count && column >= columns.count)) continue;
        let cost = plan.cost[k];
        if (row >= rows.count) cost = columns.idleCostOf(column);
        else if (column >= columns.count) cost = rows.idleCostOf(row);
        else this.rest += plan.congestion[k] * flow * flow;
        this.costliest = max(this.costliest, cost);
        if (abs(cost) < this.leastPenalty) this.rest += abs(cost) * flow;
        else if (dropping) plan.flow[k] = 0;
        else this.penalised += flow;
      }
    }
  }

  private addSquares(side: Side): void {
    for (let k = 0; k < side.count; k++) {
      const load = side.mass[k] - side.idle[k];
      this.rest += side.crowdingOf(k) * load * load + side.penaltyOf(k) * side.idle[k] * side.idle[k];
    }
  }
}
