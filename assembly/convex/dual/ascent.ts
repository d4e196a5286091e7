import { mark, rewind } from "../../memory/arena";
import { F64 } from "../../memory/views";
import { Core } from "../../problem/core";
import { Feasibility } from "../../problem/feasibility";
import { MaximumFlow } from "../../problem/max-flow";
import { ShortageSearch } from "../../problem/shortage";
import { Candidates } from "../../routes/candidates";
import { Algorithm, Run } from "../../run";
import { givenUp, Outcome } from "../outcome";
import { Scales } from "../scales";
import {
  BROAD,
  CHAIN,
  CLOSER_GOAL,
  CRAMPED_STEPS,
  LEAP,
  LOST_STEPS,
  MOST_FLOOR_RATIO,
  PAYING_SWEEP,
  SETTLED_ERROR,
  SUSPECT_STEPS,
  THIN_PLAN,
  TOLERATED_MISS,
  TRAVELLING,
  USEFUL_ERROR,
  WILD_ERROR,
} from "../tuning";
import { Census } from "./census";
import { curbFloods } from "./floods";
import { Flows } from "./flows";
import { Islands } from "./islands";
import { Newton } from "./newton";
import { PATIENT_SWEEPS } from "./plain-ascent";
import { Probe } from "./probe";
import { listLimit, Scanner } from "./scanner";

const MAX_STEPS = 250;
const MAX_RAISES = 12;
const MAX_HALVINGS = 8;
const MAX_SLIDES = 6;
/** A halving must leave at most this share of what the candidates miss. */
const HELPFUL_HALVING = 0.8;
/** A step that leaves more than this share of the error has got nowhere. */
const STUCK = 0.85;
/** Unless it leaves this share of the dual's slope, and the error within this factor: prices are then on a long way. */
const UPHILL = 0.3;
const UPHILL_ERROR = 1.5;
/** Until the problem is known to be feasible, no step is longer than this many margins. */
const CAUTIOUS_RADIUS = 1000;

/** Climbs the dual at one congestion floor: by coordinate sweeps while they pay, then by Newton steps. */
@final
export class Ascent {
  candidates: Candidates;
  flows: Flows;
  scanner: Scanner;
  census: Census;
  probe: Probe;
  /** The Newton steps that the last `settle` took. */
  steps: i32 = 0;
  /** How often the floor has been raised. */
  raises: i32 = 0;
  /** Whether an island has had to look beyond all margins for a route. */
  bridged: bool = false;
  /** How many times wider the columns lie than 1,000 in a plane. Prices take that many more steps to settle. */
  breadth: f64;
  /** Whether sweeps still pay, which means that the costs have little structure. */
  sweeping: bool = true;
  private newton: Newton;
  private islands: Islands;
  private lastError: f64 = Infinity;
  private relaxation: f64 = 1;
  private sweepsSinceHalving: i32 = 0;
  private errorToHalve: f64 = Infinity;

  constructor(
    public core: Core,
    public run: Run,
    public scales: Scales,
    /** Null for a sample, which may have no plan though its problem has one. */
    public feasibility: Feasibility | null,
    /** Whether to keep to coordinate ascent, however slow. */
    public sweepsOnly: bool,
  ) {
    const candidates = new Candidates(core, run);
    candidates.limit = listLimit(core);
    const flows = new Flows(candidates);
    const census = new Census(flows);
    const scanner = new Scanner(flows, census);
    const newton = new Newton(flows);
    const breadth = max(1, sqrt(core.columns / 1000.0));
    this.candidates = candidates;
    this.flows = flows;
    this.breadth = breadth;
    this.scanner = scanner;
    this.census = census;
    this.probe = new Probe(flows, breadth <= BROAD);
    this.newton = newton;
    this.islands = new Islands(flows, census);
    flows.floor.level = max(scales.floor, flows.floor.harmless);
    newton.radius = scales.margin;
    scanner.begin(scales.margin, scales.routesPerRow);
  }

  /**
   * Brings the marginal error down to `goal`, on candidates that suit the prices. After raising the floor it stops
   * at a rough goal, as the caller must lower the floor again.
   */
  settle(goal: f64): Outcome {
    const flows = this.flows;
    this.steps = 0;
    this.lastError = Infinity;
    if (this.scanner.stranded && !this.ensureFeasible()) return givenUp(this.run, this.feasibility);
    let errorToBeat = Infinity;
    let idleSteps = 0;
    while (!(flows.error <= goal) || (this.travelling && flows.error > CLOSER_GOAL * goal)) {
      if (!this.run.proceed(flows.error)) return Outcome.Stopped;
      if (this.scanner.flooded) return Outcome.Stalled;
      if (this.sweeping) {
        this.sweep(goal);
        continue;
      }
      if (flows.error < 0.7 * errorToBeat) {
        errorToBeat = flows.error;
        idleSteps = 0;
      }
      // Slow steps at a smaller error usually end by themselves.
      const allowed = (flows.error > USEFUL_ERROR ? 1 : 3) * LOST_STEPS;
      const lost = ++idleSteps > allowed && flows.error > SETTLED_ERROR && this.raises < MAX_RAISES;
      // The steps lack routes, or a thicker plan, and the list has room for neither.
      if (idleSteps > CRAMPED_STEPS && this.scanner.nearlyFull) return Outcome.Stalled;
      // In a broad problem, a maximum flow would flood the list.
      const suspect =
        ++this.steps >= SUSPECT_STEPS * (this.core.restricted ? 1 : this.isBroad ? Infinity : 2 * this.breadth);
      if ((suspect || (lost && this.core.restricted && this.feasibility != null)) && !this.ensureFeasible())
        return givenUp(this.run, this.feasibility);
      if (this.steps > MAX_STEPS * this.breadth || isNaN(flows.error)) return Outcome.Stalled;
      if (lost && flows.anchored && this.raises >= 2) return Outcome.Stalled;
      if (lost) {
        this.raiseFloor();
        goal = max(goal, 0.2 * USEFUL_ERROR);
        errorToBeat = Infinity;
      }
      this.newtonStep(flows.error <= goal ? CLOSER_GOAL * goal : goal);
    }
    return Outcome.Converged;
  }

  get isBroad(): bool {
    return this.breadth > BROAD;
  }

  /** Whether prices have had to leap, as between tiers of costs. */
  get leapt(): bool {
    return this.bridged || this.newton.radius > LEAP * this.scales.margin;
  }

  /** Where few rows or only full routes join two groups of columns, prices may have far to go though little mass is misplaced. */
  private get travelling(): bool {
    if (!this.flows.floor.raisesAny || !(this.newton.travel > TRAVELLING * this.scales.margin)) return false;
    // Along a chain, each person who is misplaced must move through every row. That is quick only while the plan is thick.
    return this.core.isTall || this.candidates.list.bounded || (this.isBroad && this.inFirstStage && this.isChain);
  }

  private get inFirstStage(): bool {
    return this.flows.floor.level >= this.scales.floor;
  }

  /** Whether the plan lies along a curve. */
  get isChain(): bool {
    this.candidates.indexColumns();
    const position = mark();
    const depth = new MaximumFlow(this.candidates).depthFrom(this.core.rows >> 1);
    rewind(position);
    return depth > CHAIN * this.breadth;
  }

  /** Newton's method gets lost when prices must move much further than the gains of the stiffest routes. */
  private raiseFloor(): void {
    this.raises++;
    this.flows.setFloor(MOST_FLOOR_RATIO * max(this.flows.floor.level, this.core.leastCongestion), false);
    this.flows.move(this.flows.residual, 0);
    this.scanner.rescan(true);
  }

  lowerFloor(floor: f64, anchored: bool): void {
    const flows = this.flows;
    if (this.sweepsOnly) {
      flows.setFloor(floor, anchored);
      flows.move(flows.residual, 0);
    } else {
      // A radius that grew while the plan was nearly still would let whole regions overshoot. Without congestion,
      // long steps save the simplex method more than they cost.
      if (this.core.greatestCongestion > 0)
        this.newton.radius = min(this.newton.radius, max(this.scales.margin, this.newton.travel));
      this.newton.followFloor(floor, anchored);
      this.restrainStep(USEFUL_ERROR);
      if (this.isBroad) this.smooth();
    }
    if (this.scanIsDue(0, this.probe.missed(true))) this.scanner.rescan(false);
    else this.scanner.prune();
  }

  /**
   * A step is judged on the candidates alone, and a scan far from them would flood the list. A broad problem always
   * has some corner that is far, and does not wait for it. Returns what is missed.
   */
  private restrainStep(errorBefore: f64): f64 {
    if (this.isBroad) this.smooth();
    let missed = this.probe.missed(true);
    if (this.isBroad) return missed;
    for (let k = 0; k < MAX_HALVINGS && missed > USEFUL_ERROR + errorBefore; k++) {
      const before = missed;
      this.newton.halve();
      missed = this.probe.missed(false);
      // What a shorter step does not lessen was missed before it.
      if (missed > HELPFUL_HALVING * before) break;
    }
    return missed;
  }

  private scanIsDue(goal: f64, missed: f64): bool {
    const error = this.flows.error;
    const starved = this.candidates.list.bounded && this.flows.rowError > 0.1 * max(goal, error);
    // Once steps converge quickly, the next would be wasted if it took the error below what is missed.
    const quick = error < 0.25 * SETTLED_ERROR && !this.flows.floor.raisesAny;
    return starved || missed > TOLERATED_MISS * max(goal, quick ? error * sqrt(error) : error);
  }

  private sweep(goal: f64): void {
    const flows = this.flows;
    const before = flows.error;
    const exact = this.sweepsOnly || before > WILD_ERROR;
    flows.sweep(exact, this.relaxation);
    // An estimate may lift a column past a great many tied routes.
    if (!exact && flows.error > before + USEFUL_ERROR) {
      flows.move(flows.columnShift, -1);
      flows.sweep(true);
    }
    const paid = flows.error < PAYING_SWEEP * before;
    // Richardson's best factor, if the share of the error just left is that of the slowest mode.
    const steady = !this.sweepsOnly && before < SETTLED_ERROR && paid;
    this.relaxation = steady ? 2 / (1 + (1 - flows.error / before) / this.relaxation) : 1;
    if (flows.error <= 0.5 * this.errorToHalve) {
      this.errorToHalve = flows.error;
      this.sweepsSinceHalving = 0;
    }
    if (++this.sweepsSinceHalving > PATIENT_SWEEPS) this.sweepsOnly = false;
    this.sweeping = this.sweepsOnly || paid;
    if (this.scanIsDue(goal, this.probe.missed(true))) this.scanner.rescan(false);
    else if (before >= SETTLED_ERROR && flows.error < SETTLED_ERROR) this.scanner.prune();
  }

  private newtonStep(goal: f64): void {
    const feasibility = this.feasibility;
    const newton = this.newton;
    if (feasibility) this.run.algorithm = Algorithm.Newton;
    const cautious = !feasibility || !feasibility.confirmed;
    if (cautious) newton.radius = min(newton.radius, CAUTIOUS_RADIUS * this.scales.margin);
    const flows = this.flows;
    const before = flows.error;
    this.joinIslands();
    this.lastError = before;
    newton.step(goal);
    if (this.scanIsDue(goal, this.restrainStep(before))) {
      // The first steps leave many candidates behind, and between many points those would be most of the memory.
      const first = before > SETTLED_ERROR && this.inFirstStage;
      this.scanner.rescan(!(first && this.isBroad && this.core.points != null));
      if (this.isBroad) this.smooth();
      else newton.retreat(true);
    }
    // After a step that gained more than two good sweeps would, the next step gains more for its time.
    if (flows.error > max(goal, this.isBroad ? 0 : PAYING_SWEEP * PAYING_SWEEP * before)) this.smooth();
    // Judged on the candidates the step may have succeeded, and ever longer ones would never settle.
    if (this.isBroad && flows.error > (newton.slopeLeft > UPHILL ? UPHILL_ERROR : STUCK) * before)
      newton.shorten(this.scales.margin);
  }

  /**
   * A sweep mends the single columns that a step overshot, at far less cost unless the problem is tall. One that does
   * harm has opened a stiff route, and is taken back; a broad problem always has such a corner, and curbs just that.
   */
  private smooth(): void {
    const flows = this.flows;
    // A sample gains little by it, and its steps are what the next start is judged by.
    if (!this.isBroad && (this.core.isTall || !this.feasibility)) return;
    const before = flows.error;
    flows.sweep(false);
    if (this.isBroad) curbFloods(flows, F64.none());
    else if (flows.error > before) flows.move(flows.columnShift, -1);
  }

  /** A thin plan often falls apart, and is searched unless the steps gain much. A thick one, only if they gain little. */
  private joinIslands(): void {
    const core = this.core;
    const left = this.flows.error / this.lastError;
    const slow = left > 0.5;
    const stuck = left > STUCK;
    const thin = left > 0.15 && this.census.free < THIN_PLAN * (core.rows + core.columns);
    if (!(thin || stuck || (slow && this.newton.limited)) || this.slide(false) || !slow) return;
    // A broad problem's islands are whole towns, whose wider margins would flood the list.
    if (!this.isBroad) {
      this.islands.widenMargins();
      this.scanner.scan();
      if (this.islands.join(false) || !stuck) return;
    }
    if (stuck) this.bridged = true;
    this.islands.bridge();
    if (!this.slide(true) && !this.feasibility && core.restricted) this.ensureFeasible();
    if (!this.candidates.keepAll) this.flows.prune();
  }

  /**
   * A slide that passes routes off the list is made again with them. Bridges say nothing of the routes between two islands
   * that both slide `far`. In a broad problem even a near one may pass some, as a remote line's margin holds too many to list.
   */
  private slide(far: bool): bool {
    const tolerated = far ? 0 : WILD_ERROR;
    let joined = this.islands.join(far);
    for (let k = 0; k < MAX_SLIDES && (far || this.isBroad) && !this.scanner.flooded; k++) {
      if (!(this.probe.missed(far) > this.flows.error + tolerated)) break;
      this.islands.undo();
      joined = this.islands.join(far);
    }
    return joined;
  }

  /**
   * From here on the candidates hold a feasible plan and only grow, so the steps cannot go round in circles. A sample
   * gives up the mass that it cannot place, and gets no second chance.
   */
  private ensureFeasible(): bool {
    const feasibility = this.feasibility;
    const candidates = this.candidates;
    this.scanner.stranded = false;
    if (candidates.keepAll) return feasibility != null;
    candidates.keepAll = true;
    this.flows.held.release();
    this.flows.anchored = false;
    if (!feasibility) new ShortageSearch(candidates).dropShortage();
    const feasible = !feasibility || feasibility.check(candidates);
    this.flows.load();
    return feasible;
  }
}
