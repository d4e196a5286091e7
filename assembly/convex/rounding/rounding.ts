import { F64 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { Candidates, PRICE_ROUNDING } from "../../routes/candidates";

/** A row that is further than this many steps from its mass is left to the shortest paths. */
const MOST_ROW_STEPS = 1024;

/**
 * Puts flows on a grid of `unit`, where each is optimal at its prices for a given step: with flow x, the gain
 * ξ + λ − c lies between a(2x − step) and a(2x + step).
 */
@final
export class Rounding {
  /** No row's price moves further than this to balance the row. */
  horizon: f64 = Infinity;
  /** For the routes of the row in hand. */
  private gain: F64;
  private slack: F64;

  constructor(
    public candidates: Candidates,
    public unit: f64,
    /** Set to what each row has yet to send, then what each column has received beyond its demand. */
    public excess: F64,
  ) {
    this.gain = F64.allocate(candidates.core.columns);
    this.slack = F64.allocate(candidates.core.columns);
  }

  conform(step: f64): void {
    const core = this.candidates.core;
    const list = this.candidates.list;
    const columnExcess = this.excess.from(core.rows);
    for (let j = 0; j < core.columns; j++) columnExcess[j] = -this.onGrid(core.demand[j]);
    for (let row = 0; row < core.rows; row++) {
      const first = list.start[row];
      const end = list.start[row + 1];
      for (let k = first; k < end; k++) {
        this.gain[k - first] = core.rowPrice[row] - list.cost[k] + core.columnPrice[list.column[k]];
      }
      const fall = this.restraint(row, step);
      this.excess[row] = this.clampRow(row, step, fall);
      core.prices.raiseRow(row, this.balanceRow(row, step, fall));
      for (let k = first; k < end; k++) columnExcess[list.column[k]] = columnExcess[list.column[k]] + list.flow[k];
    }
  }

  @inline private onGrid(amount: f64): f64 {
    return this.unit * nearest(amount * (1 / this.unit));
  }

  /** How far the row's price must fall so that no route asks for more than the whole row. */
  private restraint(row: i32, step: f64): f64 {
    const list = this.candidates.list;
    const mass = this.candidates.core.supply[row];
    let fall: f64 = 0;
    for (let first = list.start[row], k = first, end = list.start[row + 1]; k < end; k++) {
      const beyond = this.gain[k - first] - list.congestion[k] * (2 * mass + step);
      if (beyond > fall && beyond > this.leeway(row, k) && list.capacityOf(k) > mass) fall = beyond;
    }
    return fall;
  }

  /** Moves each flow to the nearest that is optimal, and returns what the row has left to send. */
  private clampRow(row: i32, step: f64, fall: f64): f64 {
    const list = this.candidates.list;
    const unit = this.unit;
    const mass = this.onGrid(this.candidates.core.supply[row]);
    let left = mass;
    for (let first = list.start[row], k = first, end = list.start[row + 1]; k < end; k++) {
      const congestion = list.congestion[k];
      const gain = this.gain[k - first] - fall;
      let flow = this.onGrid(list.flow[k]);
      const above = gain - congestion * (2 * flow + step);
      const below = Lanes.min(congestion * (2 * flow - step) - gain, Lanes.infinityIf(flow > 0));
      if (Lanes.max(above, below) > 0) {
        const leeway = this.leeway(row, k);
        if (above > leeway) flow += unit * ceil((above - leeway) / (2 * congestion * unit));
        else if (below > leeway) flow -= unit * ceil((below - leeway) / (2 * congestion * unit));
        flow = max(0, list.capacityOf(k) > mass ? min(flow, mass + step) : flow);
      }
      if (list.bounded) flow = Lanes.min(flow, unit * floor(list.capacity[k] / unit));
      list.flow[k] = flow;
      left -= flow;
    }
    return left;
  }

  /** Adds the row's cheapest steps, or takes back its dearest, until it sums. Returns the change of its price. */
  private balanceRow(row: i32, step: f64, fall: f64): f64 {
    let left = this.excess[row];
    if (!(abs(left) > 0.5 * step && abs(left) <= MOST_ROW_STEPS * step)) return -fall;
    const list = this.candidates.list;
    const first = list.start[row];
    const count = list.start[row + 1] - first;
    const flow = list.flow.from(first);
    const congestion = list.congestion.from(first);
    const slack = this.slack;
    const sign: f64 = left > 0 ? 1 : -1;
    const change = sign * step;
    for (let k = 0; k < count; k++) {
      const closed = i32(flow[k] + change < 0) | i32(flow[k] + change > list.capacityOf(first + k));
      slack[k] = sign * (congestion[k] * (2 * flow[k] + change) - this.gain[k] + fall) + Lanes.infinityIf(closed != 0);
    }
    let moved: f64 = 0;
    for (; sign * left > 0.5 * step; left -= change) {
      let best = -1;
      let least = this.horizon;
      for (let k = 0; k < count; k++) {
        if (slack[k] >= least) continue;
        least = slack[k];
        best = k;
      }
      if (best < 0) break;
      moved = max(moved, least);
      flow[best] = flow[best] + change;
      const closed = flow[best] + change < 0 || flow[best] + change > list.capacityOf(first + best);
      slack[best] = closed ? Infinity : least + 2 * congestion[best] * step;
    }
    this.excess[row] = left;
    return sign * moved - fall;
  }

  /** How far a gain may be from optimal: rounding, which builds up as prices move. */
  private leeway(row: i32, route: i32): f64 {
    const core = this.candidates.core;
    const list = this.candidates.list;
    return (
      8 * PRICE_ROUNDING * (abs(core.rowPrice[row]) + abs(list.cost[route]) + abs(core.columnPrice[list.column[route]]))
    );
  }
}
