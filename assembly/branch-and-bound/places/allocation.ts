import { Answer } from "../../answer/answer";
import { Certificate } from "../../answer/certificate";
import { refuteByTotals } from "../../answer/witness";
import { mark, rewind } from "../../memory/arena";
import { markObjects, rewindObjects } from "../../memory/objects";
import { F64, I32 } from "../../memory/views";
import { Model } from "../../problem/model";
import { reduce } from "../../problem/reduce";
import { solveConvex } from "../../reductions/solve";
import { Run } from "../../run";
import { stepOf } from "../convex-run";
import { RouteRules } from "../route-rules";
import { Setting } from "../routes/setting";
import { searchRoutes } from "../routes/targets";
import { listWarmFlows } from "../warm-plan";
import { BestPlan, ROUNDING } from "./best-plan";

/** A convex solve is taken to be this much work for each of its routes, and for each line. */
const WORK_PER_ROUTE = 50;
const WORK_PER_LINE = 1000;
/** A unit of the work of a search of routes takes about as long as this many of the bound on places. */
const ROUTE_SEARCH_WORK = 3;

/** The tolerance that leaves a convex solve's bound well inside the search's own. */
export function stepTolerance(run: Run): f64 {
  return min(ROUNDING, 0.25 * run.tolerance);
}

/** Sends the people to one given set of open places, and offers the plan. */
@final
export class Allocation {
  /** What a search of routes is told, if the model has rules for those. */
  setting: Setting = new Setting();
  /** Whether the last such search ended at its work limit. */
  wasCutShort: bool = false;
  work: f64 = 0;

  constructor(
    private model: Model,
    private rules: RouteRules,
    private best: BestPlan,
    private run: Run,
  ) {
    this.setting.isPart = true;
  }

  /** Returns a bound on the plans that pay for just these places: ∞ if there is none. The prices may be absent. */
  solve(open: I32, groupPrice: F64, placePrice: F64): f64 {
    const arrays = mark();
    const objects = markObjects();
    const part = this.modelWith(open);
    part.warm = groupPrice.exists;
    if (part.warm) {
      part.groups.price.copyFrom(groupPrice, part.groups.count);
      for (let j = 0; j < part.places.count; j++) part.places.price[j] = open[j] ? placePrice[j] : 0;
      part.warmRoutes = this.best.plan.count;
    } else part.warmPlan = this.model.warmPlan;
    this.wasCutShort = false;
    const bound = refuteByTotals(part, new Answer()) ? Infinity : this.solveModel(part);
    rewindObjects(objects);
    rewind(arrays);
    return bound;
  }

  /** The model in which just these places are open, and paid for. */
  private modelWith(open: I32): Model {
    const model = this.model;
    const isOpen = F64.allocate(model.places.count);
    let fixedCost = model.fixedCost;
    for (let j = 0; j < model.places.count; j++) {
      isOpen[j] = open[j];
      if (open[j]) fixedCost += model.places.openingCost[j];
    }
    const places = model.places.withOpen(isOpen);
    const groups = model.groups.withOpen(F64.filled(model.groups.count, 1));
    const part = new Model(
      model.routes,
      model.transposed ? places : groups,
      model.transposed ? groups : places,
      model.transposed,
    );
    part.fixedCost = fixedCost;
    part.integer = model.integer;
    part.leastCost = model.leastCost;
    part.greatestCost = model.greatestCost;
    part.leastCongestion = model.leastCongestion;
    part.greatestCongestion = model.greatestCongestion;
    part.restricted = model.restricted;
    part.openingCost = model.openingCost;
    part.minimumFlow = model.minimumFlow;
    return part;
  }

  private solveModel(part: Model): f64 {
    const best = this.best;
    const core = reduce(part);
    const warm = part.warmPlan;
    if (warm) best.offer(listWarmFlows(warm, core, part.integer), part);
    if (!this.run.hasTime()) return -Infinity;
    this.work += WORK_PER_LINE * (core.rows + core.columns);
    if (part.needsBranching && core.massScale > 0) {
      const setting = this.setting;
      setting.cost = best.cost;
      setting.cutoff = best.cutoff;
      const outcome = searchRoutes(part, core, this.run, setting);
      const plan = outcome.plan;
      if (plan) best.offer(plan, part);
      this.wasCutShort = outcome.work > setting.workLimit;
      this.work += ROUTE_SEARCH_WORK * outcome.work;
      return outcome.bound;
    }
    const certificate = new Certificate(part, stepOf(this.run, stepTolerance(this.run)), new Answer());
    const attempt = solveConvex(certificate, false);
    this.work += WORK_PER_ROUTE * <f64>attempt.plan.count + this.rules.routeCount * certificate.run.scans;
    if (attempt.refuted) return Infinity;
    best.offer(attempt.plan, part);
    return certificate.answer.lowerBound;
  }
}
