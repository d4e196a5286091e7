// The convex models, P₁ and P_O, in real or whole numbers: which kernel runs when.
import { Certificate } from "../answer/certificate";
import { topUpGroups } from "../answer/top-up";
import { Ascent } from "./dual/ascent";
import { converge, FINEST_GOAL, thinOut } from "./dual/continuation";
import { measureScales } from "./dual/scales";
import { startCold, startSweeps, startWarm } from "./dual/start";
import { Repair } from "./rounding/repair";
import { NetworkSimplex } from "./simplex/simplex";
import { Core } from "../problem/core";
import { Feasibility } from "../problem/feasibility";
import { Model } from "../problem/model";
import { exportPrices } from "../problem/reduce";
import { negligibleMass } from "../problem/shortage";
import { Candidates } from "../routes/candidates";
import { Run } from "../run";

/** Up to this many routes, the simplex method needs no help from Newton's. */
const SMALL_LINEAR = 2500;
/** The marginal error at which Newton's method hands a linear problem over. Sooner, the candidates hold no plan. */
const SIMPLEX_START_ERROR = 0.025;
/** An error of this share of the tolerance on every route leaves the sum within it. */
const UNNOTICED = 1e-3;
const MAX_CERTIFICATES = 40;
/** Below this goal, a route that the probes missed could cost thousands of paths, so a scan comes before rounding. */
const SCANNED_GOAL = 2e-5;
/** Up to this many lines, a stalled solve is tried again from nothing, which takes quadratic time. */
const SMALL_RESTART = 4000;

@final
export class ConvexSolver {
  /** Holds the plan. */
  candidates!: Candidates;
  feasibility: Feasibility = new Feasibility();
  /** A marginal error to reach even if the tolerance allows more. */
  marginalGoal: f64 = Infinity;
  /** About how much a route costs beyond the best of its row. */
  private priceScale: f64 = 0;

  constructor(
    public model: Model,
    public core: Core,
    public run: Run,
    public certificate: Certificate,
  ) {}

  /** Returns whether the plan is proved optimal. The certificate has judged it, unless there is none to find. */
  solve(sweepsOnly: bool): bool {
    const core = this.core;
    if (!(core.massScale > 0)) {
      core.rowPrice.fill(core.rows, -Infinity);
      core.columnPrice.fill(core.columns, -Infinity);
      this.candidates = new Candidates(core, this.run);
      return this.certify();
    }
    const linear = core.greatestCongestion == 0 && !sweepsOnly;
    if (linear ? this.solveLinear() : this.solveCongested(sweepsOnly)) return true;
    if (!this.isSound()) this.startBare();
    // Shortest paths are slow but sure, where rounding or a tangle of scales defeats the quick methods.
    this.certificate.pricePlan(this.candidates.list);
    const share = UNNOTICED * this.run.tolerance;
    const leeway = (share * abs(this.certificate.objective.value)) / core.massScale;
    if (this.canGoOn && this.repair(this.model.integer ? 0 : leeway, share * core.typicalMass) && this.certify())
      return true;
    if (this.canGoOn && core.rows + core.columns <= SMALL_RESTART) {
      this.startBare();
      // Prices far above what the plan costs prove nothing, so let them rise only as they must.
      if (this.certificate.gross > 0)
        this.priceScale = min(this.priceScale, (1e-3 * this.certificate.gross) / core.massScale);
      if (this.repair(0, 0) && this.certify()) return true;
    }
    if (this.feasibility.refuted) return false;
    const list = this.candidates.list;
    if (this.model.integer) for (let k = 0; k < list.count; k++) list.flow[k] = nearest(list.flow[k]);
    return this.certify();
  }

  private get canGoOn(): bool {
    return !this.run.stopped && !this.feasibility.refuted;
  }

  /** Whether flows and prices have escaped overflow. */
  private isSound(): bool {
    const core = this.core;
    const list = this.candidates.list;
    let total: f64 = 0;
    for (let k = 0; k < list.count; k++) total += list.flow[k];
    for (let i = 0; i < core.rows; i++) if (core.supply[i] > 0) total += core.rowPrice[i];
    for (let j = 0; j < core.columns; j++) if (core.demand[j] > 0) total += core.columnPrice[j];
    return isFinite(total);
  }

  private certify(): bool {
    exportPrices(this.model, this.core);
    if (this.model.groups.idleCost.exists && !this.model.integer) topUpGroups(this.model, this.candidates.list);
    return this.certificate.check(this.candidates.list);
  }

  private startAscent(sweepsOnly: bool): Ascent {
    const model = this.model;
    let ascent: Ascent;
    if (sweepsOnly) ascent = startSweeps(this.core, this.run, this.feasibility, model.warm);
    else if (model.warm) ascent = startWarm(this.core, this.run, this.feasibility, model.warmRoutes);
    else ascent = startCold(this.core, this.run, this.feasibility);
    this.candidates = ascent.candidates;
    this.priceScale = ascent.scales.margin;
    return ascent;
  }

  /** Starts from no flow at all. */
  private startBare(): void {
    this.core.startPrices();
    this.priceScale = measureScales(this.core, 8).margin;
    this.candidates = new Candidates(this.core, this.run);
    this.candidates.setMargins(2 * this.priceScale);
    this.candidates.refresh();
  }

  private solveLinear(): bool {
    if (<f64>this.core.rows * this.core.columns <= SMALL_LINEAR) this.startBare();
    else {
      // Pivots thin a plan more cheaply than Newton steps do, and sweeps more cheaply still.
      const ascent = this.startAscent(false);
      if (ascent.settle(SIMPLEX_START_ERROR) && ascent.steps <= 1) thinOut(ascent, 1);
      // From here on a scan need only admit the routes that gain.
      this.candidates.setMargins(0.03 * this.priceScale);
    }
    if (!this.canGoOn) return false;
    let solved = new NetworkSimplex(this.candidates, this.priceScale).solve(this.feasibility.confirmed);
    if (!solved && this.canGoOn && !this.feasibility.confirmed && this.feasibility.check(this.candidates)) {
      solved = new NetworkSimplex(this.candidates, this.priceScale).solve(true);
    }
    return solved && this.certify();
  }

  private solveCongested(sweepsOnly: bool): bool {
    const ascent = this.startAscent(sweepsOnly);
    if (this.model.integer) return this.solveWhole(ascent);

    let goal = 0.5 * this.run.tolerance;
    for (let attempt = 0; attempt < MAX_CERTIFICATES; attempt++) {
      if (!converge(ascent, min(goal, this.marginalGoal), goal)) return false;
      if (this.certify()) return this.hidesNoShortage(ascent);
      ascent.screen.rescan(true);
      if (this.candidates.gaining > 0) continue;
      if (goal <= FINEST_GOAL) break;
      goal = max(FINEST_GOAL, 0.03 * goal);
    }
    return false;
  }

  private solveWhole(ascent: Ascent): bool {
    const core = this.core;
    // Rounding unsettles every line by about a unit, so a closer continuous plan would be wasted.
    const goal = max(FINEST_GOAL, min(1e-3, (0.05 * core.columns) / core.massScale));
    for (let attempt = 0; attempt < MAX_CERTIFICATES; attempt++) {
      if (!converge(ascent, goal, 1e-3 * this.run.tolerance)) return false;
      if (goal > SCANNED_GOAL) break;
      ascent.screen.rescan(true);
      if (this.candidates.gaining == 0) break;
    }
    return this.repair(ascent.distortion.gain, 0) && this.certify();
  }

  /** Among billions of people, one without a place is within the tolerance, but must still be reported. */
  private hidesNoShortage(ascent: Ascent): bool {
    const core = this.core;
    const unplaced = ascent.flows.error * core.massScale;
    if (this.feasibility.confirmed || !this.model.restricted || unplaced <= negligibleMass(core)) return true;
    if (unplaced < 0.5 && core.hasWholeMasses()) return true;
    return this.feasibility.check(new Candidates(core, this.run)) || !this.feasibility.refuted;
  }

  /** Finishes by shortest paths: in whole numbers, or on a grid so fine that it stands for the real numbers. */
  private repair(leeway: f64, grid: f64): bool {
    const core = this.core;
    let unit: f64 = 1;
    if (!this.model.integer) {
      let largest: f64 = 0;
      for (let i = 0; i < core.rows; i++) largest = max(largest, core.supply[i]);
      for (let j = 0; j < core.columns; j++) largest = max(largest, core.demand[j]);
      // A power of two, and no less than 2⁻⁴⁸ of the largest mass, so that sums of steps are exact.
      unit = reinterpret<f64>(reinterpret<u64>(max(grid, largest / 281474976710656.0)) & 0x7ff0000000000000);
    }
    const repair = new Repair(this.candidates, this.feasibility, unit, this.priceScale, leeway);
    if (!this.model.integer) repair.negligible = max(negligibleMass(core), unit * (core.rows + core.columns));
    return repair.solve();
  }
}
