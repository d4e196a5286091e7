import { mark, rewind } from "../memory/arena";
import { F64 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { Sum } from "../numeric/sum";
import { Model } from "../problem/model";
import { Side } from "../problem/side";
import { RouteList } from "../routes/list";
import { PointRoutes } from "../routes/points";
import { smallestMagnitude } from "../routes/values";
import { Run } from "../run";
import { Answer } from "./answer";

/** An objective that cancels to less than this share of its terms has no digits left to be relative to. */
const CANCELLATION = 1e-4;
/** The rounding error of the bound, as a share of Σ|price| × mass. It keeps huge prices from proving anything. */
const BOUND_ROUNDING = 2.3e-16;

/** A sum of flows may miss its line's mass by this share through rounding alone. */
const LOAD_ROUNDING = 5e-15;

const MANY_PAIRS = 1e5;
/** A route that gains less than this share of the largest prices only breaks even. */
const TIED = 1e-13;
/** Passing over such routes may use this share of the tolerance. */
const TIES_SHARE = 0.4;

function largestPrice(side: Side): f64 {
  let largest: f64 = 0;
  for (let k = 0; k < side.count; k++) largest = Lanes.max(largest, abs(side.price[k]));
  return largest;
}

/** Judges a plan and the model's prices against the user's problem, over every route. */
@final
export class Certificate {
  objective: Sum = new Sum();
  /** The objective with every term taken as positive. */
  gross: f64 = 0;
  private bound: Sum = new Sum();
  private boundTerms: f64 = 0;
  /** How much the objective depends on the rounding of the loads. */
  private idleDoubt: f64 = 0;
  /** What the marginal errors are worth at the prices. */
  private imbalance: f64 = 0;
  private gaining: RouteList;

  constructor(
    public model: Model,
    public run: Run,
    public answer: Answer,
  ) {
    this.gaining = new RouteList(1, model.columns.count, model.routes.bounded);
  }

  /** Fills in the answer's figures, and returns whether they are within the tolerance. */
  check(plan: RouteList): bool {
    this.pricePlan(plan);
    if (this.gross == 0 && this.costsAreNonNegative()) this.clearPrices();
    return this.judge(this.boundFromPrices());
  }

  /** After `check`: the most that the plan can cost above the best one with the same loads as its own. */
  get slack(): f64 {
    return (
      abs(this.objective.value - this.bound.value - this.imbalance) + BOUND_ROUNDING * (this.boundTerms + this.gross)
    );
  }

  /** Sets the objective and the marginal error. Routes to the extra row and column are passed over. */
  pricePlan(plan: RouteList): void {
    const model = this.model;
    const position = mark();
    const sent = F64.allocate(model.rows.count);
    const received = F64.filled(model.columns.count, 0);
    const objective = this.objective;
    model.rows.idle.fill(model.rows.count, 0);
    model.columns.idle.fill(model.columns.count, 0);
    this.idleDoubt = this.imbalance = 0;
    objective.clear();
    objective.add(model.fixedCost);
    let gross = abs(model.fixedCost);
    let costliest: f64 = 0;
    let moved: f64 = 0;
    for (let row = 0; row < model.rows.count; row++) {
      let rowFlow: f64 = 0;
      let rowCost: f64 = 0;
      for (let k = plan.start[row], end = plan.start[row + 1]; k < end; k++) {
        const column = plan.column[k];
        if (column >= model.columns.count) {
          model.rows.idle[row] = plan.flow[k];
          continue;
        }
        const flow = plan.flow[k];
        const cost = plan.cost[k];
        rowFlow += flow;
        received[column] = received[column] + flow;
        rowCost += flow * (cost + plan.congestion[k] * flow);
        gross += flow * (abs(cost) + plan.congestion[k] * flow);
        if (cost > costliest && flow > 0) costliest = cost;
      }
      sent[row] = rowFlow;
      moved += rowFlow;
      objective.add(rowCost);
    }
    this.gross = gross;
    for (let k = plan.start[model.rows.count]; k < plan.start[plan.rows]; k++) {
      if (plan.column[k] < model.columns.count) model.columns.idle[plan.column[k]] = plan.flow[k];
    }
    const missed =
      this.priceLoads(model.rows, sent, model.columns.mostTotal) +
      this.priceLoads(model.columns, received, model.rows.mostTotal);
    const people = model.groups.mayExceed ? max(model.groups.total, moved) : model.groups.total;
    this.answer.marginalError = missed > 0 ? missed / people : 0;
    this.answer.costliest = costliest;
    rewind(position);
  }

  /** Compares the priced plan with a bound. */
  judge(bound: f64): bool {
    const answer = this.answer;
    const tolerance = this.run.tolerance;
    answer.objective = this.objective.value;
    answer.lowerBound = isNaN(bound) ? -Infinity : bound;
    const difference = abs(answer.objective - answer.lowerBound);
    const doubt = difference + BOUND_ROUNDING * this.boundTerms + this.idleDoubt;
    let scale = max(abs(answer.objective), CANCELLATION * this.gross);
    // The least scale takes a pass over all routes, and is at most that of any cost in the plan.
    const ceiling = answer.costliest > 0 ? CANCELLATION * this.model.groups.total * answer.costliest : Infinity;
    if (!(doubt <= tolerance * scale) && answer.marginalError <= tolerance && ceiling > scale) {
      scale = max(scale, this.leastScale());
    }
    answer.gap = difference == 0 ? 0 : difference < Infinity ? difference / scale : Infinity;
    const balanced = answer.marginalError <= (this.model.integer ? 0 : tolerance);
    return balanced && doubt <= tolerance * scale && scale < Infinity;
  }

  /** Returns Σ|marginal error| on this side. `side.idle` comes in as the flows to the extra line. */
  private priceLoads(side: Side, load: F64, oppositeTotal: f64): f64 {
    let missed: f64 = 0;
    for (let k = 0; k < side.count; k++) {
      const left = side.mass[k] - load[k];
      const room = side.most[k] - load[k];
      // A solve that was stopped may not yet have sent a line's room to the extra line.
      const unfinished = this.run.stopped && room > LOAD_ROUNDING * load[k];
      const full = !side.atMost || !(side.idle[k] > 0 || side.most[k] > oppositeTotal || load[k] == 0 || unfinished);
      // A full line's rounding error is no idle mass: at a high idle cost it would swamp the objective.
      const idle = full && !side.mayExceed ? 0 : max(0, left);
      side.idle[k] = idle;
      const error = full ? -room : max(-room, 0) + min(load[k] - side.leastOf(k), 0);
      missed += abs(error);
      this.imbalance += error * side.price[k];
      if (!side.hasCosts) continue;
      const squares = side.crowdingOf(k) * load[k] * load[k] + side.penaltyOf(k) * left * left;
      if (!this.model.integer && (idle > 0 || abs(left) > LOAD_ROUNDING * load[k])) {
        this.idleDoubt += abs(side.idleCostOf(k)) * (abs(left - idle) + 2 * f64.EPSILON * load[k]);
      }
      this.objective.add(side.idleCostOf(k) * idle + squares);
      this.gross += abs(side.idleCostOf(k) * idle) + squares;
    }
    return missed;
  }

  /** The Lagrangian bound: each route and each line takes the flow that is cheapest at the prices. */
  boundFromPrices(): f64 {
    const model = this.model;
    const rows = model.rows;
    const columns = model.columns;
    const gaining = this.gaining;
    const bound = this.bound;
    bound.clear();
    bound.add(model.fixedCost);
    this.boundTerms = 0;
    const allowance = this.tieAllowance();
    this.boundLines(rows, allowance);
    this.boundLines(columns, 0);
    model.routes.priceColumns(columns.price);
    for (let row = 0; row < rows.count; row++) {
      if (!(rows.most[row] > 0)) continue;
      gaining.count = 0;
      const price = rows.price[row] - allowance;
      model.routes.appendRow(row, price, gaining);
      bound.add(this.boundRoutes(price, rows.most[row]));
    }
    this.run.scans++;
    return bound.value;
  }

  /** What the routes of one row that gain take off the bound. */
  private boundRoutes(rowPrice: f64, rowMost: f64): f64 {
    const gaining = this.gaining;
    const count = gaining.count;
    gaining.reserve(1);
    const column = gaining.column;
    const columns = this.model.columns;
    const whole = this.model.integer;
    const zero = f64x2.splat(0);
    let terms = zero;
    if (count & 1) column[count] = 0;
    for (let k = 0; k < count; k += 2) {
      const price = columns.price.gather(column.from(k));
      const gain = f64x2.sub(f64x2.splat(rowPrice), f64x2.sub(gaining.cost.pair(k), price));
      const congestion = gaining.congestion.pair(k);
      let most = f64x2.pmin(f64x2.splat(rowMost), columns.most.gather(column.from(k)));
      if (gaining.bounded) most = f64x2.pmin(most, gaining.capacity.pair(k));
      let flow = f64x2.pmin(most, f64x2.div(f64x2.mul(f64x2.splat(0.5), gain), congestion));
      if (whole) flow = f64x2.nearest(flow);
      // A scan may round differently, and admit a route that only breaks even.
      const counts = v128.andnot(Lanes.before(k, count), f64x2.le(gain, zero));
      terms = f64x2.add(terms, v128.and(counts, f64x2.mul(f64x2.sub(f64x2.mul(congestion, flow), gain), flow)));
    }
    return Lanes.sum(terms);
  }

  /**
   * Between many points, most routes may break even to within rounding. The bound is taken at row prices lowered by
   * this much, at which the search can pass over whole boxes of them.
   */
  private tieAllowance(): f64 {
    const rows = this.model.rows;
    const columns = this.model.columns;
    if (!(this.model.routes instanceof PointRoutes) || <f64>rows.count * columns.count < MANY_PAIRS) return 0;
    const affordable = (TIES_SHARE * this.run.tolerance * abs(this.objective.value)) / rows.mostTotal;
    return affordable > 0 ? min(affordable, TIED * (largestPrice(rows) + largestPrice(columns))) : 0;
  }

  private boundLines(side: Side, allowance: f64): void {
    for (let k = 0; k < side.count; k++) {
      const price = side.price[k] - allowance;
      const gain = side.atMost ? side.savingOf(k) - price : 0;
      let load = side.leastOf(k);
      if (gain > 0) load = max(load, this.bestFlow(gain, side.curvatureOf(k), side.most[k]));
      this.bound.add(price * load);
      if (side.hasCosts) this.bound.add(side.costAt(k, load));
      this.boundTerms += abs(price * load);
    }
  }

  /** The x in [0, most] that minimises ax² − gain × x, for a positive gain. */
  @inline private bestFlow(gain: f64, congestion: f64, most: f64): f64 {
    const flow = Lanes.min(most, (0.5 * gain) / congestion);
    return this.model.integer ? nearest(flow) : flow;
  }

  /** An optimum of 0 has no relative gap, so the gap is then measured against the smallest cost in the problem. */
  private leastScale(): f64 {
    const model = this.model;
    const total = model.groups.total;
    const meanMass = total / model.groups.count;
    let smallest = model.routes.smallestUnitCost(meanMass);
    const groups = model.groups;
    const places = model.places;
    if (groups.idleCost.exists) smallest = min(smallest, smallestMagnitude(groups.idleCost, groups.count));
    if (places.crowding.exists) smallest = min(smallest, meanMass * smallestMagnitude(places.crowding, places.count));
    if (groups.penalty.exists) smallest = min(smallest, meanMass * smallestMagnitude(groups.penalty, groups.count));
    if (places.penalty.exists) smallest = min(smallest, meanMass * smallestMagnitude(places.penalty, places.count));
    return smallest < Infinity ? CANCELLATION * total * smallest : 0;
  }

  private costsAreNonNegative(): bool {
    const groups = this.model.groups;
    for (let k = 0; k < groups.count; k++) if (groups.idleCostOf(k) < 0) return false;
    return this.model.leastCost >= 0 && this.answer.marginalError <= this.run.tolerance;
  }

  /** A plan that costs nothing is proved optimal, with no rounding at all, by prices of 0. */
  private clearPrices(): void {
    this.model.rows.price.fill(this.model.rows.count, 0);
    this.model.columns.price.fill(this.model.columns.count, 0);
  }
}
