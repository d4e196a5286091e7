// The convex models, P₁ and P_O, in real or whole numbers: which method runs when.
import { Certificate } from "../answer/certificate";
import { topUpGroups } from "../answer/top-up";
import { Core } from "../problem/core";
import { Feasibility } from "../problem/feasibility";
import { Model } from "../problem/model";
import { exportPrices } from "../problem/reduce";
import { negligibleMass } from "../problem/shortage";
import { Candidates } from "../routes/candidates";
import { RouteList } from "../routes/list";
import { Run } from "../run";
import { Ascent } from "./dual/ascent";
import { Continuation, FINEST_GOAL } from "./dual/continuation";
import { startCold, startCongested, startSweeps, startWarm } from "./dual/start";
import { givenUp, Outcome } from "./outcome";
import { keepFullRoutes, meanCongestion, roundKeepingSums } from "./rounding/carry";
import { Repair } from "./rounding/repair";
import { measureScales } from "./scales";
import { priceByPivots, priceSpacing } from "./simplex/multiscale";
import { NetworkSimplex } from "./simplex/simplex";
import { Survey } from "./survey";

/** An error of this share of the tolerance on every route leaves the sum within it. */
const UNNOTICED = 1e-3;
const MAX_CERTIFICATES = 40;

@final
export class ConvexSolver {
  /** Holds the plan. */
  candidates!: Candidates;
  feasibility: Feasibility = new Feasibility();
  /** A marginal error to reach even if the tolerance allows more. */
  marginalGoal: f64 = Infinity;
  /** Whether the plan is close to the best, and its prices too. */
  private warm: bool = false;

  constructor(
    public model: Model,
    public core: Core,
    public run: Run,
    public certificate: Certificate,
  ) {}

  /** Returns whether the plan is proved optimal. The certificate has judged it, unless there is none to find. */
  solve(sweepsOnly: bool): bool {
    if (!(this.core.massScale > 0)) return this.leaveEmpty();
    const survey = new Survey(this.core);
    let outcome: Outcome;
    if (survey.congested || sweepsOnly) {
      const continuation = new Continuation(this.startAscent(survey, sweepsOnly));
      outcome = survey.saturating && !sweepsOnly ? continuation.thinUnlessTree() : Outcome.Converged;
      if (outcome == Outcome.Converged)
        outcome = this.model.integer ? this.relax(continuation) : this.ascend(continuation);
      if (outcome == Outcome.Converged && !this.model.integer) return true;
      this.handOver(continuation.ascent);
    } else outcome = this.estimatePrices(survey);
    if (outcome == Outcome.Converged || outcome == Outcome.Stalled) outcome = this.pivot();
    if (outcome == Outcome.Stalled && <f64>1) outcome = this.repair();
    return outcome == Outcome.Converged || (outcome != Outcome.Infeasible && this.judgeUnfinished());
  }

  private leaveEmpty(): bool {
    const core = this.core;
    core.rowPrice.fill(core.rows, -Infinity);
    core.columnPrice.fill(core.columns, -Infinity);
    this.candidates = new Candidates(core, this.run);
    return this.certify();
  }

  private startAscent(survey: Survey, sweepsOnly: bool): Ascent {
    const model = this.model;
    let ascent: Ascent;
    if (sweepsOnly) ascent = startSweeps(this.core, this.run, this.feasibility, model.warm);
    else if (model.warm) ascent = startWarm(this.core, this.run, this.feasibility, model.warmRoutes);
    else if (survey.congested && !survey.saturating) ascent = startCongested(this.core, this.run, this.feasibility);
    else ascent = startCold(this.core, this.run, this.feasibility);
    this.candidates = ascent.candidates;
    return ascent;
  }

  /** Newton's method, until the certificate accepts the plan. */
  private ascend(continuation: Continuation): Outcome {
    let goal = 0.5 * this.run.tolerance;
    for (let attempt = 0; attempt < MAX_CERTIFICATES; attempt++) {
      const outcome = continuation.converge(min(goal, this.marginalGoal), goal);
      if (outcome != Outcome.Converged) return outcome;
      if (this.certify()) return this.hidesShortage(continuation.ascent) ? Outcome.Infeasible : Outcome.Converged;
      continuation.ascent.screen.rescan(true);
      if (this.candidates.gaining > 0) continue;
      if (goal <= FINEST_GOAL) break;
      goal = max(FINEST_GOAL, 0.03 * goal);
    }
    return Outcome.Stalled;
  }

  /** Newton's method for the problem in real numbers, as closely as rounding will keep. */
  private relax(continuation: Continuation): Outcome {
    const units = 0.05 * this.core.columns;
    return continuation.converge(max(FINEST_GOAL, min(1e-3, units / this.core.massScale)), 1e-4);
  }

  /** First prices for a problem whose best plan is about a tree. */
  private estimatePrices(survey: Survey): Outcome {
    const core = this.core;
    const byPivots = !survey.saturating && core.columns <= <f64>4000;
    if (this.model.warm || (byPivots && priceByPivots(core, this.run))) {
      this.candidates = new Candidates(core, this.run);
      return Outcome.Converged;
    }
    const ascent = this.startAscent(survey, false);
    const outcome = new Continuation(ascent).thinOut(<f64>4);
    keepFullRoutes(this.candidates.list);
    this.handOver(ascent);
    this.warm = <f64>0 > 0;
    return outcome;
  }

  /** Makes what Newton's method left a start for the simplex method. */
  private handOver(ascent: Ascent): void {
    const core = this.core;
    if (ascent.flows.error < 0.1) {
      this.warm = this.model.integer || <f64>0 > 0;
      if (this.model.integer) roundKeepingSums(core, this.candidates.list);
    } else if (!this.run.stopped) {
      core.startPrices();
      this.candidates = new Candidates(core, this.run);
    }
  }

  /** The simplex method, until the certificate accepts the plan. */
  private pivot(): Outcome {
    const list = this.candidates.list;
    const whole = this.model.integer;
    // Rounding leaves prices off by about the congestion.
    let scale = this.warm && whole ? meanCongestion(list) : 0;
    if (!(scale > 0)) scale = priceSpacing(this.core);
    const simplex = new NetworkSimplex(this.core, this.run, list, this.feasibility, scale, whole, this.warm);
    // A chord is off by the square of its width.
    let share = whole || this.core.greatestCongestion == 0 ? 0 : 0.03 * sqrt(this.run.tolerance);
    do {
      const outcome = simplex.solve(share);
      if (outcome != Outcome.Converged || this.certify()) return outcome;
    } while ((share /= 64) > 1e-14);
    return Outcome.Stalled;
  }

  /** Shortest paths are slow but sure, where rounding or a tangle of scales defeats the quick methods. */
  private repair(): Outcome {
    const core = this.core;
    this.certificate.pricePlan(this.candidates.list);
    core.startPrices();
    let priceScale = measureScales(core, 8).margin;
    this.candidates = new Candidates(core, this.run);
    this.candidates.setMargins(2 * priceScale);
    this.candidates.refresh();
    // Prices far above what the plan costs prove nothing, so let them rise only as they must.
    if (this.certificate.gross > 0) priceScale = min(priceScale, (1e-3 * this.certificate.gross) / core.massScale);
    let unit: f64 = 1;
    if (!this.model.integer) {
      let largest: f64 = 0;
      for (let i = 0; i < core.rows; i++) largest = max(largest, core.supply[i]);
      for (let j = 0; j < core.columns; j++) largest = max(largest, core.demand[j]);
      // A power of two, and no less than 2⁻⁴⁸ of the largest mass, so that sums of steps are exact.
      unit = reinterpret<f64>(reinterpret<u64>(largest / 281474976710656.0) & 0x7ff0000000000000);
    }
    const repair = new Repair(this.candidates, this.feasibility, unit, priceScale, 0);
    if (!this.model.integer) repair.negligible = max(negligibleMass(core), unit * (core.rows + core.columns));
    if (repair.solve() && this.certify()) return Outcome.Converged;
    return this.feasibility.refuted ? Outcome.Infeasible : givenUp(this.run);
  }

  private judgeUnfinished(): bool {
    const list = this.candidates.list;
    if (this.model.integer) for (let k = 0; k < list.count; k++) list.flow[k] = nearest(list.flow[k]);
    return this.certify();
  }

  private certify(): bool {
    exportPrices(this.model, this.core);
    if (this.model.groups.idleCost.exists && !this.model.integer) topUpGroups(this.model, this.candidates.list);
    return this.certificate.check(this.candidates.list);
  }

  /** Among billions of people, one without a place is within the tolerance, but must still be reported. */
  private hidesShortage(ascent: Ascent): bool {
    const core = this.core;
    const unplaced = ascent.flows.error * core.massScale;
    if (this.feasibility.confirmed || !this.model.restricted || unplaced <= negligibleMass(core)) return false;
    if (unplaced < 0.5 && core.hasWholeMasses()) return false;
    return !this.feasibility.check(new Candidates(core, this.run)) && this.feasibility.refuted;
  }
}
