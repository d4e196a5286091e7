// Masses that are targets. Their sure limits are so loose that the slack drowns the flows, and the core form's terms
// cancel every digit of the cost. But a load that strays from its best at the convex model's prices costs a plan the
// square of that, so the gap gives tight limits. The search starts again whenever they have become much tighter.
import { Answer } from "../../answer/answer";
import { Certificate } from "../../answer/certificate";
import { refuteByTotals } from "../../answer/witness";
import { F64 } from "../../memory/views";
import { Core } from "../../problem/core";
import { Model } from "../../problem/model";
import { reduce } from "../../problem/reduce";
import { Side } from "../../problem/side";
import { solveConvex } from "../../reductions/solve";
import { Run } from "../../run";
import { stepOf } from "../convex-run";
import { Outcome } from "../outcome";
import { listWarmFlows, warmPlanOf } from "../warm-plan";
import { Setting } from "./setting";
import { RouteSolver } from "./solve";

/** A new start must divide the gap by this much. */
const LEAST_GAIN = 100.0;
const MAX_RESTARTS = 12;
/** A first plan is sought with room for this many of the largest group. */
const FIRST_HEADROOM = 2.0;

/** The plan is in the form of `core`. */
export function searchRoutes(model: Model, core: Core, run: Run, setting: Setting): Outcome {
  const solver = new RouteSolver(model, core, run, setting);
  if (!model.needsBranching || !(model.rows.mayExceed || model.columns.mayExceed)) return solver.solve();
  const outcome = solver.findFirstPlan();
  if (!outcome.feasibility.refuted) new TargetSearch(model, run, setting, outcome).solve(core);
  return outcome;
}

function noPlan(): Outcome {
  const outcome = new Outcome();
  outcome.bound = Infinity;
  return outcome;
}

/** The limits of one side's loads. */
@final
class LoadLimits {
  private sure: F64;
  /** Each line's best load at the side's present prices. */
  private best: F64;

  constructor(
    private side: Side,
    private whole: bool,
  ) {
    this.sure = side.most;
    this.best = F64.allocate(side.count);
    for (let k = 0; k < side.count; k++) {
      const load = (side.savingOf(k) - side.price[k]) / (2 * side.curvatureOf(k));
      this.best[k] = max(side.leastOf(k), load);
    }
  }

  /** Allows `headroom`, and all loads that add less than `budget` to the bound. */
  impose(budget: f64, headroom: f64): void {
    const side = this.side;
    if (!side.mayExceed) return;
    const most = this.sure.resized(side.count, side.count);
    for (let k = 0; k < side.count; k++) {
      if (!(side.curvatureOf(k) > 0)) continue;
      // A little wider, against rounding; the bound of whole numbers may be half a person off its centre.
      const limit = (this.best[k] + headroom + 1.01 * sqrt(budget / side.curvatureOf(k))) * (1 + 1e-12);
      if (limit < most[k]) most[k] = this.whole ? floor(limit + 0.5) : limit;
    }
    side.limit(most);
  }

  lift(): void {
    this.side.limit(this.sure);
  }
}

@final
class TargetSearch {
  private rows!: LoadLimits;
  private columns!: LoadLimits;
  /** Of the convex model. */
  private bound: f64 = 0;

  constructor(
    private model: Model,
    private run: Run,
    private setting: Setting,
    private outcome: Outcome,
  ) {}

  solve(core: Core): void {
    const model = this.model;
    const setting = this.setting;
    const outcome = this.outcome;
    const answer = new Answer();
    const relaxed = solveConvex(new Certificate(model, stepOf(this.run, this.run.tolerance), answer), false);
    if (relaxed.refuted) {
      outcome.bound = Infinity;
      return;
    }
    outcome.bound = this.bound = answer.lowerBound;
    this.rows = new LoadLimits(model.rows, model.integer);
    this.columns = new LoadLimits(model.columns, model.integer);
    const provedBound = setting.provedBound;
    const elsewhere = setting.boundElsewhere;
    const costElsewhere = setting.cost;
    const first = outcome.plan;
    if (setting.cutoff == Infinity) this.seekPlan(elsewhere);
    for (let restarts = 0; restarts <= MAX_RESTARTS; restarts++) {
      const budget = min(outcome.cost, setting.cutoff) - this.bound;
      setting.goodEnough =
        restarts == MAX_RESTARTS ? -Infinity : budget < Infinity ? this.bound + budget / LEAST_GAIN : Infinity;
      if (!(budget > 0) || !this.searchWithin(budget, 0, elsewhere)) break;
    }
    setting.goodEnough = -Infinity;
    setting.provedBound = provedBound;
    setting.boundElsewhere = elsewhere;
    setting.cost = costElsewhere;
    if (outcome.plan != first) outcome.plan = listWarmFlows(model.warmPlan!, core, model.integer);
  }

  private seekPlan(elsewhere: f64): void {
    const groups = this.model.groups;
    const workLimit = this.setting.workLimit;
    let largest: f64 = 0;
    for (let i = 0; i < groups.count; i++) largest = max(largest, groups.mass[i]);
    this.setting.workLimit = 0;
    this.searchWithin(0, FIRST_HEADROOM * largest, elsewhere);
    this.setting.workLimit = workLimit;
  }

  /** Returns whether it found a plan that is good enough for a new start. */
  private searchWithin(budget: f64, headroom: f64, elsewhere: f64): bool {
    const model = this.model;
    const setting = this.setting;
    const outcome = this.outcome;
    if (!this.run.hasTime()) return false;
    const beyond = budget < Infinity ? this.bound + budget : Infinity;
    setting.provedBound = max(setting.provedBound, min(elsewhere, outcome.bound));
    setting.boundElsewhere = min(elsewhere, beyond);
    setting.cost = min(setting.cost, outcome.cost);
    this.rows.impose(budget, headroom);
    this.columns.impose(budget, headroom);
    const found = refuteByTotals(model, new Answer())
      ? noPlan()
      : new RouteSolver(model, reduce(model), this.run, setting).solve();
    this.rows.lift();
    this.columns.lift();
    outcome.work += found.work;
    outcome.bound = max(outcome.bound, min(beyond, found.bound));
    if (found.cost < outcome.cost) {
      outcome.takePlanOf(found);
      model.warmPlan = warmPlanOf(found.plan!, model);
    }
    return found.isGoodEnough;
  }
}
