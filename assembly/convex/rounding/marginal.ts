import { F64, I32 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { Core } from "../../problem/core";
import { Candidates } from "../../routes/candidates";
import { RouteList } from "../../routes/list";
import { SparseRoutes } from "../../routes/sparse";
import { RouteValues } from "../../routes/values";
import { Run } from "../../run";

/** A route with no congestion is held near its flow by this share of the ramp. */
const LEAST_CURVATURE = 0.01;
/** No ramp is narrower than this share of its route's congestion. */
const STEEPEST = 1e-4;

/**
 * The problem of the marginal people alone. Each route's next or last person becomes a route for one, if close to breaking
 * even, and all the others stay where they are. Its prices are changes to those of the whole problem.
 */
@final
export class MarginalProblem {
  core!: Core;
  private list: RouteList;
  /** For each of its rows and routes, the whole problem's. That route's flow is left holding the people who stay. */
  private row: I32;
  private route: I32;
  private demand: F64;

  /**
   * Takes the people within `window` of breaking even. Each moves gradually, as the gain passes from −`ramp` to `ramp`. A
   * route whose people come in smaller steps keeps them all, and its congestion.
   */
  constructor(
    private whole: Core,
    private plan: RouteList,
    window: f64,
    ramp: f64,
  ) {
    const list = new RouteList(whole.rows, whole.columns, true);
    this.list = list;
    this.row = I32.allocate(whole.rows);
    this.route = I32.allocate(plan.count);
    const supply = F64.allocate(whole.rows);
    const demand = whole.demand.resized(whole.columns, whole.columns);
    this.demand = demand;
    list.reserve(plan.count);
    list.rows = 0;
    for (let row = 0; row < whole.rows; row++) {
      const first = list.count;
      const left = whole.supply[row] - this.choose(row, window, ramp);
      if (list.count == first) continue;
      supply[list.rows] = left;
      this.row[list.rows] = row;
      list.start[++list.rows] = list.count;
    }
    const congestion = new RouteValues(list.congestion, true);
    const capacity = new RouteValues(list.capacity, true);
    const routes = new SparseRoutes(list.rows, list.columns, list.start, list.column, list.cost, congestion, capacity);
    const core = new Core(routes, supply, demand);
    core.leastCongestion = Infinity;
    for (let k = 0; k < list.count; k++) {
      core.leastCongestion = Lanes.min(core.leastCongestion, list.congestion[k]);
      core.greatestCongestion = Lanes.max(core.greatestCongestion, list.congestion[k]);
    }
    for (let i = 0; i < core.rows; i++) core.massScale += supply[i];
    core.prices.fill(0);
    core.typicalMass = core.massScale / max(core.rows, core.columns);
    core.restricted = true;
    this.core = core;
  }

  /** All its routes, each with the flow that it had in the plan. */
  asCandidates(run: Run, margin: f64): Candidates {
    const candidates = new Candidates(this.core, run);
    candidates.adopt(this.list);
    candidates.setMargins(margin);
    return candidates;
  }

  /** Adds its flows to those of the whole problem, and its prices too. */
  merge(): void {
    const whole = this.whole;
    const core = this.core;
    const flow = this.plan.flow;
    for (let k = 0; k < this.list.count; k++) flow[this.route[k]] = flow[this.route[k]] + this.list.flow[k];
    for (let i = 0; i < core.rows; i++) whole.prices.raiseRow(this.row[i], core.rowPrice[i]);
    for (let j = 0; j < core.columns; j++) whole.prices.raiseColumn(j, core.columnPrice[j]);
  }

  /** Returns how many of the row's people stay. */
  private choose(row: i32, window: f64, ramp: f64): f64 {
    const plan = this.plan;
    const list = this.list;
    const rowPrice = this.whole.rowPrice[row];
    const columnPrice = this.whole.columnPrice;
    const demand = this.demand;
    const flows = plan.flow;
    let total: f64 = 0;
    for (let k = plan.start[row], end = plan.start[row + 1]; k < end; k++) {
      const column = plan.column[k];
      const congestion = plan.congestion[k];
      const capacity = plan.capacityOf(k);
      const flow = flows[k];
      const gain = rowPrice - plan.cost[k] + columnPrice[column];
      const whole = i32(flow == floor(flow));
      const last = whole & (i32(flow >= capacity) | (i32(gain < 2 * congestion * flow) & i32(flow > 0)));
      let staying = floor(flow) - f64(last);
      const loss = congestion * (2 * staying + 1) - gain;
      const width = Lanes.max(ramp, STEEPEST * congestion);
      if (whole & (i32(f64(1 - 2 * last) * loss > window + width) | i32(capacity < 1))) staying = flow;
      else {
        this.route[list.count] = k;
        if (congestion > 2 * ramp) list.push(column, loss - width, width, 1);
        else {
          const added = Lanes.max(0, LEAST_CURVATURE * ramp - congestion);
          list.push(column, -gain - 2 * added * flow, congestion + added, capacity);
          staying = 0;
        }
        list.flow[list.count - 1] = flow - staying;
        flows[k] = staying;
      }
      total += staying;
      demand[column] = demand[column] - staying;
    }
    return total;
  }
}
