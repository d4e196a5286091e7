// The convex models, P₁ and P_O, in real or whole numbers: which method runs when.
import { Certificate } from "../answer/certificate";
import { topUpGroups } from "../answer/top-up";
import { mark, rewind } from "../memory/arena";
import { Core } from "../problem/core";
import { Feasibility } from "../problem/feasibility";
import { Model } from "../problem/model";
import { exportPrices } from "../problem/reduce";
import { negligibleMass } from "../problem/shortage";
import { Candidates } from "../routes/candidates";
import { Algorithm, Run } from "../run";
import { solveCondensed } from "./condense";
import { Ascent } from "./dual/ascent";
import { Continuation, FINEST_GOAL } from "./dual/continuation";
import { coarseStart, defeatsNewton, startCold, startCongested, startFrom, startSweeps, startWarm } from "./dual/start";
import { givenUp, Outcome } from "./outcome";
import { RowRounding } from "./rounding/carry";
import { exchangePeople } from "./rounding/exchanges";
import { Guide, Way } from "./rounding/guide";
import { finestUnit, Repair } from "./rounding/repair";
import { sharpen } from "./rounding/sharpen";
import { roundKeepingSums } from "./rounding/sums";
import { measureScales } from "./scales";
import { priceByPivots, priceSpacing } from "./simplex/multiscale";
import { From, NetworkSimplex } from "./simplex/simplex";
import { isSmooth, Survey } from "./survey";
import { CARRY, MARGIN_PER_GAIN, ROUNDED_GOAL, SMOOTH_GOAL, SMOOTH_PLAN, THIN_PLAN, VAST_MASS } from "./tuning";

const MAX_CERTIFICATES = 40;
/** Whatever the tolerance: the most that the floor may distort a plan that is to be rounded, and ten segments' width. */
const FINE = 1e-9;

@final
export class ConvexSolver {
  /** Holds the plan. */
  candidates!: Candidates;
  feasibility: Feasibility = new Feasibility();
  /** What the simplex method starts from, and about how far those prices are from the best, if that is known. */
  private from: From = From.Prices;
  private priceScale: f64 = 0;

  constructor(
    public model: Model,
    public core: Core,
    public run: Run,
    public certificate: Certificate,
  ) {}

  /**
   * Runs the stages in order, until one has a plan that the certificate accepts, and returns whether one did. The
   * certificate has judged the last plan, unless there is none to find.
   */
  solve(sweepsOnly: bool): bool {
    if (!(this.core.massScale > 0)) return this.leaveEmpty();
    const survey = new Survey(this.core, this.model.integer);
    if (survey.saturating) this.from = From.Full;
    let outcome = survey.condenses && !sweepsOnly && !this.model.warm ? this.condense(survey) : Outcome.Stalled;
    if (outcome == Outcome.Stalled)
      outcome = survey.suitsNewton || sweepsOnly ? this.ascend(survey, sweepsOnly) : this.estimatePrices(survey);
    if (outcome == Outcome.Stalled) outcome = this.pivot();
    if (outcome == Outcome.Stalled) outcome = this.followPaths();
    return outcome == Outcome.Converged || (outcome != Outcome.Infeasible && this.judgeUnfinished());
  }

  /** Newton's method on the dual. */
  private ascend(survey: Survey, sweepsOnly: bool): Outcome {
    const ascent = this.startAscent(survey, sweepsOnly);
    if (!ascent) return this.estimatePrices(survey);
    const continuation = new Continuation(ascent);
    let outcome = survey.saturating && !sweepsOnly ? continuation.thinUnlessTree() : Outcome.Converged;
    if (outcome == Outcome.Converged)
      outcome = this.model.integer ? this.relax(continuation) : this.prove(continuation);
    if (this.model.integer) ascent.census.take();
    ascent.flows.held.release();
    if (outcome == Outcome.Converged && this.model.integer) return this.round(ascent);
    if (outcome == Outcome.Stalled) this.candidates.list.keepOnlyFull();
    return outcome;
  }

  private leaveEmpty(): bool {
    const core = this.core;
    core.prices.fill(-Infinity);
    this.candidates = new Candidates(core, this.run);
    return this.certify();
  }

  /** Null if a sample shows that pivots are the quicker way after all. */
  private startAscent(survey: Survey, sweepsOnly: bool): Ascent | null {
    const model = this.model;
    let ascent: Ascent | null;
    if (sweepsOnly) ascent = startSweeps(this.core, this.run, this.feasibility, model.warm);
    else if (model.warm) ascent = startWarm(this.core, this.run, this.feasibility, model.warmRoutes);
    else if (survey.saturating) ascent = startCold(this.core, this.run, this.feasibility);
    else ascent = startCongested(this.core, this.run, this.feasibility, survey);
    if (ascent) this.candidates = ascent.candidates;
    return ascent;
  }

  /** Goes on until the certificate accepts the plan. */
  private prove(continuation: Continuation): Outcome {
    let goal = 0.5 * this.run.tolerance;
    for (let attempt = 0; attempt < MAX_CERTIFICATES; attempt++) {
      const outcome = continuation.converge(min(goal, this.run.marginalGoal), goal);
      if (outcome != Outcome.Converged) return outcome;
      const released = continuation.ascent.flows.held.release();
      if (this.certify()) return this.hidesShortage(continuation.ascent) ? Outcome.Infeasible : Outcome.Converged;
      if (released) continuation.ascent.scanner.scan(true, true);
      else continuation.ascent.scanner.rescan(true);
      if (this.candidates.gaining > 0) continue;
      if (goal <= FINEST_GOAL) break;
      goal = max(FINEST_GOAL, 0.03 * goal);
    }
    return Outcome.Stalled;
  }

  /** Solves the problem in real numbers, as closely as rounding will keep. */
  private relax(continuation: Continuation): Outcome {
    const ascent = continuation.ascent;
    let outcome = continuation.uncoverTies();
    if (outcome != Outcome.Converged) return outcome;
    ascent.census.take();
    const columns = this.core.columns;
    const people = columns * ROUNDED_GOAL * sqrt(max(0.25, ascent.census.free / columns));
    const goal = max(FINEST_GOAL, min(1e-3, people / this.core.massScale));
    do {
      outcome = continuation.converge(goal, FINE, 100 * goal);
      if (outcome != Outcome.Converged || this.core.typicalMass <= VAST_MASS) break;
      // A route that the probes have missed would draw too many people to move one by one.
      ascent.scanner.rescan(true);
    } while (this.candidates.gaining > 0);
    return outcome;
  }

  /** Makes the flows whole, and mends them or leaves that to the simplex method. */
  private round(ascent: Ascent): Outcome {
    const core = this.core;
    const plan = this.candidates.list;
    const guide = new Guide(core, plan, ascent.census.free);
    this.from = From.Near;
    this.priceScale = plan.meanCongestion();
    const margin = ascent.scales.margin;
    const way = guide.chooseWay();
    // A plan that uses no congested route has no ramps to steepen.
    if (guide.sharpens && this.priceScale > 0) {
      // Flows far below one person gain far less than their congestion, and are already on a steep ramp.
      const ramp = this.priceScale * min(1, (2 * core.massScale) / ascent.census.free);
      const left = sharpen(this.candidates, ramp, way == Way.ByExchanges ? margin : Infinity);
      this.priceScale = min(left, MARGIN_PER_GAIN * margin);
    }
    if (way == Way.ByPaths) return this.mend(margin);
    if (way == Way.ByExchanges) return this.conclude(exchangePeople(this.candidates));
    if (way == Way.ByRows) new RowRounding(core, plan).round(CARRY);
    else roundKeepingSums(core, this.run, plan);
    return Outcome.Stalled;
  }

  private mend(priceScale: f64): Outcome {
    const repair = new Repair(this.candidates, this.feasibility, 1, priceScale);
    return this.conclude(repair.solve());
  }

  /** Without congestion: solves a smaller problem with the same plan, if many lines are empty or repeated. */
  private condense(survey: Survey): Outcome {
    const core = this.core;
    const position = mark();
    this.candidates = new Candidates(core, this.run);
    if (!solveCondensed(core, this.run, survey, this.candidates.list)) rewind(position);
    else if (this.certify()) {
      this.run.algorithm = Algorithm.NetworkSimplex;
      return Outcome.Converged;
    }
    return Outcome.Stalled;
  }

  /** First prices for a problem whose best plan is about a tree. */
  private estimatePrices(survey: Survey): Outcome {
    const core = this.core;
    // A sample has no whole people, and would spread what they cannot.
    const sampled = survey.whole && survey.mostlyCongested ? core.withoutCongestion() : core;
    if (this.model.warm || (survey.suitsPivots && priceByPivots(sampled, this.run))) return this.leaveToPivots();
    const position = mark();
    const scales = coarseStart(core, this.run);
    if (scales && defeatsNewton(core, scales)) {
      this.priceScale = scales.margin;
      return this.leaveToPivots();
    }
    const continuation = new Continuation(startFrom(scales, core, this.run, this.feasibility));
    this.candidates = continuation.ascent.candidates;
    const smooth = isSmooth(core) && !core.isTall;
    let outcome = continuation.thinOut(smooth ? SMOOTH_PLAN : THIN_PLAN);
    if (smooth && outcome == Outcome.Converged) outcome = continuation.settle(SMOOTH_GOAL);
    continuation.ascent.flows.held.release();
    if (outcome == Outcome.Infeasible || outcome == Outcome.Stopped) return outcome;
    if (core.greatestCongestion == 0) {
      // Among ties the plan is no tree, however close its prices are.
      if (outcome == Outcome.Converged && (survey.saturating || !continuation.tied)) this.from = From.Near;
      else this.priceScale = continuation.ascent.scales.margin;
    }
    if (survey.saturating) {
      this.candidates.list.keepOnlyFull();
      return Outcome.Stalled;
    }
    rewind(position);
    return this.leaveToPivots();
  }

  /** With prices, and no flows. */
  private leaveToPivots(): Outcome {
    this.candidates = new Candidates(this.core, this.run);
    return Outcome.Stalled;
  }

  /** The simplex method, until the certificate accepts the plan. */
  private pivot(): Outcome {
    const list = this.candidates.list;
    const whole = this.model.integer;
    const scale = this.priceScale > 0 ? this.priceScale : priceSpacing(this.core);
    const simplex = new NetworkSimplex(this.core, this.run, list, this.feasibility, scale, whole, this.from);
    const outcome = simplex.solve(whole ? 0 : min(0.1 * FINE, this.run.tolerance));
    return outcome == Outcome.Converged && !this.certify() ? Outcome.Stalled : outcome;
  }

  /** Shortest paths from nothing are slow but sure, where a long chain or a tangle of scales defeats the pivots. */
  private followPaths(): Outcome {
    const core = this.core;
    core.prices.start();
    const priceScale = measureScales(core, 8).margin;
    this.candidates = new Candidates(core, this.run);
    this.candidates.setMargins(core.isSparse ? Infinity : 2 * priceScale);
    this.candidates.refresh();
    const exact = this.model.integer || (core.isClassical && core.hasWholeMasses());
    const repair = new Repair(this.candidates, this.feasibility, exact ? 1 : finestUnit(core), priceScale);
    if (!exact) repair.negligible = max(negligibleMass(core), repair.unit * (core.rows + core.columns));
    return this.conclude(repair.solve());
  }

  /** The outcome of a stage that claims to have `solved` the problem, or not. */
  private conclude(solved: bool): Outcome {
    return solved && this.certify() ? Outcome.Converged : this.failure;
  }

  private get failure(): Outcome {
    return givenUp(this.run, this.feasibility);
  }

  private judgeUnfinished(): bool {
    const list = this.candidates.list;
    if (this.model.integer) for (let k = 0; k < list.count; k++) list.flow[k] = nearest(list.flow[k]);
    // In the middle of a stage most routes may gain, and the certificate would have to list them all.
    if (this.run.late && this.core.isClassical) this.core.prices.fitRows();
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
