import { F64 } from "../../memory/views";
import { Core } from "../../problem/core";
import { Feasibility } from "../../problem/feasibility";
import { ShortageSearch } from "../../problem/shortage";
import { Candidates } from "../../routes/candidates";
import { Algorithm, Run } from "../../run";
import { givenUp, Outcome } from "../outcome";
import { Flows } from "./flows";
import { Islands } from "./islands";
import { Newton } from "./newton";
import { PATIENT_SWEEPS } from "./plain-ascent";
import { Scales } from "../scales";
import { Screen } from "./screen";

/** After this many steps on one goal, a plan is sought by maximum flow; after twice as many if one surely exists. */
const SUSPECT_STEPS = 30;
const MAX_STEPS = 250;
/** After this many steps with little gain, at an error above this, the floor is multiplied by `RAISE`. */
const LOST_STEPS = 7;
const LOST_ERROR = 0.1;
const RAISE = 16;
const MAX_RAISES = 12;
/** Lost this close to the optimum, the floor is too low for doubles, and raising it would only come round to here. */
const NEARLY_SOLVED = 1e-4;
/** A sweep pays if it leaves at most this share of the error. */
const PAYING_SWEEP = 0.3;
/** Below this error the used routes are about known, and the list can be cut to fit them. */
const PRUNING_ERROR = 0.02;
/** Above this error, a sweep after each Newton step mends the columns that overshot. */
const MENDING_ERROR = 1e-3;
/** In a broad problem some corner always overshoots, and a few more sweeps cost far less than a factor. */
const BROAD = 1.5;
const BROAD_SWEEPS = 2;
/** A scan is due once the routes off the list would add this share to the error. */
const TOLERATED_MISS = 0.35;
/** A step is halved while the routes off the list would add this much to the error that it started from. */
const RECKLESS_MISS = 0.1;
const MAX_HALVINGS = 8;
/** Plans with more routes a line than this hold together, and are not searched for islands. */
const THIN_PLAN = 4;
/** Until the problem is known to be feasible, no step is longer than this many margins. */
const CAUTIOUS_RADIUS = 1000;

/** Climbs the dual at one congestion floor: by coordinate sweeps while they pay, then by Newton steps. */
@final
export class Ascent {
  candidates: Candidates;
  flows: Flows;
  screen: Screen;
  newton: Newton;
  /** The Newton steps that the last `settle` took. */
  steps: i32 = 0;
  /** Whether sweeps still pay, which means that the costs have little structure. */
  sweeping: bool = true;
  /** How often the floor has been raised. */
  raises: i32 = 0;
  /** How many times further news must travel than among 1,000 places in a plane. It takes that many more steps. */
  breadth: f64;
  private islands: Islands;
  private lastError: f64 = Infinity;
  private relaxation: f64 = 1;
  private sweepsSinceHalving: i32 = 0;
  private errorToHalve: f64 = Infinity;

  constructor(
    public core: Core,
    public run: Run,
    public scales: Scales,
    /** Null for a coarse problem, which is given up rather than checked. */
    public feasibility: Feasibility | null,
    /** Whether to keep to coordinate ascent, however slow. */
    public sweepsOnly: bool,
  ) {
    const candidates = new Candidates(core, run);
    const flows = new Flows(candidates);
    const screen = new Screen(flows);
    const newton = new Newton(flows);
    this.candidates = candidates;
    this.flows = flows;
    this.breadth = max(1, sqrt(core.columns / 1000.0));
    this.screen = screen;
    this.newton = newton;
    this.islands = new Islands(flows);
    flows.floor.level = max(scales.floor, flows.floor.harmless);
    newton.radius = scales.margin;
    screen.begin(scales.margin, scales.routesPerRow);
  }

  /**
   * Brings the marginal error down to `goal`, on candidates that suit the prices. Returns whether it did, except that
   * after raising the floor it stops at a rough goal, as the caller must lower the floor again.
   */
  settle(goal: f64): Outcome {
    const flows = this.flows;
    this.steps = 0;
    this.lastError = Infinity;
    if (this.screen.stranded && !this.ensureFeasible()) return this.failure;
    let errorToBeat = Infinity;
    let idleSteps = 0;
    while (!(flows.error <= goal)) {
      if (!this.run.proceed(flows.error)) return Outcome.Stopped;
      if (this.sweeping) {
        this.sweep(goal);
        continue;
      }
      if (flows.error < 0.7 * errorToBeat) {
        errorToBeat = flows.error;
        idleSteps = 0;
      }
      const lost = ++idleSteps > LOST_STEPS && flows.error > LOST_ERROR && this.raises < MAX_RAISES;
      const patience: f64 = this.core.restricted ? SUSPECT_STEPS : 2 * this.breadth * SUSPECT_STEPS;
      const suspect = ++this.steps >= patience;
      if ((suspect || (lost && this.core.restricted && this.feasibility != null)) && !this.ensureFeasible())
        return this.failure;
      if (this.steps > MAX_STEPS * this.breadth || isNaN(flows.error)) return Outcome.Stalled;
      if (lost && flows.anchored && this.raises >= 2) return Outcome.Stalled;
      if (lost) {
        this.raiseFloor();
        goal = max(goal, 0.2 * LOST_ERROR);
        errorToBeat = Infinity;
      }
      this.newtonStep(goal);
    }
    return Outcome.Converged;
  }

  private get failure(): Outcome {
    const feasibility = this.feasibility;
    return feasibility && feasibility.refuted ? Outcome.Infeasible : givenUp(this.run);
  }

  /** Newton's method gets lost when prices must move much further than the gains of the stiffest routes. */
  private raiseFloor(): void {
    this.raises++;
    this.flows.setFloor(RAISE * max(this.flows.floor.level, this.core.leastCongestion), false);
    this.flows.move(this.flows.residual, 0);
    this.screen.rescan(true);
  }

  lowerFloor(floor: f64, anchored: bool): void {
    const flows = this.flows;
    if (this.sweepsOnly) {
      flows.setFloor(floor, anchored);
      flows.move(flows.residual, 0);
    } else {
      const before = flows.floor.level;
      this.newton.followFloor(floor, anchored);
      for (let k = 0; k < 3 && flows.error > 0.3 * this.screen.freeShare && before > 4 * flows.floor.level; k++) {
        this.newton.backOff(before);
      }
      this.restrainStep(LOST_ERROR);
    }
    if (this.scanIsDue(0, this.screen.missed(true))) this.screen.rescan(false);
    else this.screen.prune();
  }

  /** A step is judged on the candidates alone, and a scan far from them would flood the list. Returns what is missed. */
  private restrainStep(errorBefore: f64): f64 {
    let missed = this.screen.missed(true);
    for (let k = 0; k < <f64>MAX_HALVINGS && missed > RECKLESS_MISS + errorBefore; k++) {
      this.newton.halve();
      missed = this.screen.missed(false);
    }
    return missed;
  }

  private scanIsDue(goal: f64, missed: f64): bool {
    const error = this.flows.error;
    const starved = this.candidates.list.bounded && this.flows.rowError > 0.1 * max(goal, error);
    return starved || missed > TOLERATED_MISS * max(goal, error);
  }

  private sweep(goal: f64): void {
    const flows = this.flows;
    const before = flows.error;
    flows.sweep(this.sweepsOnly || before > 0.7, this.relaxation);
    const paid = flows.error < PAYING_SWEEP * before;
    // Richardson's best factor, if the share of the error just left is that of the slowest mode.
    const steady = !this.sweepsOnly && before < PRUNING_ERROR && paid;
    this.relaxation = steady ? 2 / (1 + (1 - flows.error / before) / this.relaxation) : 1;
    if (flows.error <= 0.5 * this.errorToHalve) {
      this.errorToHalve = flows.error;
      this.sweepsSinceHalving = 0;
    }
    if (++this.sweepsSinceHalving > PATIENT_SWEEPS) this.sweepsOnly = false;
    this.sweeping = this.sweepsOnly || paid;
    if (this.scanIsDue(goal, this.screen.missed(true))) this.screen.rescan(false);
    else if (before >= PRUNING_ERROR && flows.error < PRUNING_ERROR) this.screen.prune();
  }

  private newtonStep(goal: f64): void {
    const feasibility = this.feasibility;
    const newton = this.newton;
    if (feasibility) this.run.algorithm = Algorithm.Newton;
    const cautious = !feasibility || !feasibility.confirmed;
    if (cautious) newton.radius = min(newton.radius, CAUTIOUS_RADIUS * this.scales.margin);
    const flows = this.flows;
    const before = flows.error;
    const thin = this.screen.free < THIN_PLAN * (this.core.rows + this.core.columns);
    const slow = before > 0.5 * this.lastError;
    const stuck = before > 0.85 * this.lastError;
    if ((stuck || (<f64>1 > 0 && slow && newton.limited) || thin) && !this.islands.join(false) && slow) {
      this.islands.bridge();
      if (!this.islands.join(true) && !feasibility && this.core.restricted) this.ensureFeasible();
      if (!this.candidates.keepAll) flows.prune();
    }
    this.lastError = before;
    newton.step(goal);
    if (this.scanIsDue(goal, this.restrainStep(before))) {
      this.screen.rescan(true);
      newton.retreat();
    }
    if (this.breadth > BROAD && newton.factoring && !flows.anchored && flows.error > goal) {
      for (let k = 0; k < BROAD_SWEEPS; k++) flows.sweep(false);
    }
  }

  /** From here on the candidates hold a feasible plan and only grow, so the steps cannot go round in circles. */
  private ensureFeasible(): bool {
    const feasibility = this.feasibility;
    this.screen.stranded = false;
    if (this.candidates.keepAll) return !!feasibility;
    if (!feasibility) {
      this.candidates.keepAll = true;
      const search = new ShortageSearch(this.candidates);
      if (search.findsShortage()) search.dropShortage();
      this.flows.load();
      return true;
    }
    this.candidates.keepAll = true;
    this.flows.anchored = false;
    const feasible = feasibility.check(this.candidates);
    this.flows.load();
    return feasible;
  }
}
