import { dot, LaplacianSolver } from "../../algebra/laplacian";
import { Stars } from "../../algebra/stars";
import { F64 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { BLURRED_ERROR, ROUGHEST_SOLVE, SETTLED_ERROR, THICK_PLAN } from "../tuning";
import { extrapolate } from "./extrapolate";
import { curbFloods } from "./floods";
import { Flows } from "./flows";
import { assemble, assembleBlurred } from "./hessian";
import { LinkedHessian } from "./linked-hessian";
import { stopAtSlack } from "./slack";

const MAX_TRIALS = 30;
const TRIALS_AFTER_SCAN = 3;
/** A step is taken once the dual's slope, as a share of its first, lies between these. */
const LEAST_SLOPE = -0.5;
const GREATEST_SLOPE = 0.8;
/** The diagonal that all columns share, as a share of the mean residual. */
const DAMPING = 0.3;
/** Keeps the matrix regular when the error is down to rounding. */
const LEAST_DAMPING = 1e-13;

/** Semismooth Newton steps on the column prices, the rows being kept in balance. */
@final
export class Newton {
  /** No column price moves further in one step. It grows while full steps succeed. */
  radius: f64 = 0;
  /** Whether the radius cut the last step short. */
  limited: bool = false;
  private solver: LaplacianSolver;
  private stars: Stars;
  private hessian: LinkedHessian | null = null;
  /** Whether the matrix in hand is that one, and not the stars. */
  private linked: bool = false;
  /** The dual's slope at the start of the last step, and the share of that step that was taken. */
  private initialSlope: f64 = 0;
  private taken: f64 = 0;
  /** The error that the last step started from; 0 if the floor has fallen since. */
  private lastError: f64 = 0;
  private longest: f64 = 0;
  private shift: F64;
  private target: F64;
  private direction: F64;

  constructor(public flows: Flows) {
    const core = flows.core;
    const stars = new Stars(core.rows, core.columns);
    this.stars = stars;
    this.solver = new LaplacianSolver(stars, flows.candidates.run);
    this.shift = F64.allocate(core.columns);
    this.target = F64.allocate(core.columns);
    this.direction = F64.allocate(core.columns);
  }

  /** The furthest that the last step meant to move a price. */
  get travel(): f64 {
    return this.longest;
  }

  /** The share of the dual's slope along the last step that is still there. */
  get slopeLeft(): f64 {
    return dot(this.flows.residual, this.direction, this.flows.core.columns) / this.initialSlope;
  }

  /** One step toward an error of `goal`. */
  step(goal: f64): void {
    const flows = this.flows;
    const columns = flows.core.columns;
    // After such a step few routes have changed, and among so many they hardly change the matrix.
    const same = flows.error < SETTLED_ERROR * this.lastError && this.stars.entries > THICK_PLAN * columns;
    if (this.linked || !same) this.assemble(flows.error > BLURRED_ERROR && !flows.core.isTall && this.stars.count > 0);
    this.target.copyFrom(flows.residual, columns);
    // A close solve is wasted while steps gain little.
    const left = this.lastError > 0 ? flows.error / this.lastError : 1;
    const share = min(ROUGHEST_SOLVE, max(0.3 * left * left, sqrt(flows.error)));
    const settled = this.taken == 1 && flows.error < min(0.1 * SETTLED_ERROR, 0.3 * this.lastError);
    this.solve(max(share * flows.error, 0.3 * goal), settled);
    this.lastError = flows.error;

    this.initialSlope = dot(flows.residual, this.direction, columns);
    this.advance();
    this.limited = this.longest > 0.3 * this.radius;
    this.retreat();
    const taken = this.taken;
    const longest = this.longest;
    if (taken == 1) this.radius = max(this.radius, 4 * longest);
    else if (taken < 0.5) this.radius = max(0.1 * this.radius, 2 * taken * longest);
  }

  /** Takes back half of the last step, and keeps the next as short. */
  halve(): void {
    this.taken *= 0.5;
    this.flows.move(this.direction, -this.taken);
    this.radius = this.taken * this.longest;
  }

  /** Keeps the next step to a quarter of the last one's full length, or to `least` if that is longer. */
  shorten(least: f64): void {
    this.radius = min(this.radius, max(least, 0.25 * this.longest));
  }

  /** Lowers the floor, and moves the prices to where they would go if the same routes stayed in use. */
  followFloor(floor: f64, anchored: bool): void {
    const flows = this.flows;
    const list = flows.candidates.list;
    const target = this.target;
    flows.setFloor(floor, anchored);
    extrapolate(flows, target);
    let size: f64 = 0;
    for (let j = 0; j < list.columns; j++) size += abs(target[j]);
    this.assemble(false);
    this.solve(flows.error + 0.01 * min(1, size / flows.core.massScale), false);
    this.lastError = 0;
    this.advance();
  }

  private assemble(blurred: bool): void {
    const flows = this.flows;
    this.linked = LinkedHessian.suits(flows);
    if (!this.linked) return blurred ? assembleBlurred(flows, this.stars) : assemble(flows, this.stars);
    if (!this.hessian) this.hessian = new LinkedHessian(flows);
    this.hessian!.update();
  }

  private advance(): void {
    this.longest = 0;
    for (let j = 0; j < this.flows.core.columns; j++) this.longest = Lanes.max(this.longest, abs(this.direction[j]));
    this.taken = 1;
    this.flows.move(this.direction, 1);
    curbFloods(this.flows, this.direction);
  }

  /** A diagonal of |residual| / radius keeps every move within the radius, and fades as the error does. */
  private solve(goal: f64, similar: bool): void {
    const flows = this.flows;
    const core = flows.core;
    // Even a tiny column is damped as much as the rest, or it would leap by the whole radius for nothing.
    const damping = (max(DAMPING * flows.error, LEAST_DAMPING) * core.massScale) / core.columns;
    for (let j = 0; j < core.columns; j++) this.shift[j] = (abs(flows.residual[j]) + damping) / this.radius;
    if (this.linked) {
      this.direction.copyFrom(this.target, core.columns);
      this.hessian!.links.solve(this.shift, this.direction);
    } else this.solver.solve(this.shift, this.target, this.direction, goal * core.massScale, similar);
    stopAtSlack(flows, this.direction);
  }

  /**
   * Takes back some of the last step, until the dual's slope along it is not far below zero. Routes that a scan has
   * added since may have gained before the step too, and then no retreat would help.
   */
  retreat(rescanned: bool = false): void {
    const flows = this.flows;
    const columns = flows.core.columns;
    const initial = this.initialSlope;
    if (!(initial > 0)) return;
    let low: f64 = 0;
    let lowSlope = initial;
    let high = this.taken;
    let highSlope: f64 = 0;
    const trials = rescanned ? TRIALS_AFTER_SCAN : MAX_TRIALS;
    for (let trial = 0; trial < trials; trial++) {
      const taken = this.taken;
      const slope = dot(flows.residual, this.direction, columns);
      if (slope >= LEAST_SLOPE * initial && (trial == 0 || slope <= GREATEST_SLOPE * initial)) break;
      if (slope > 0) {
        low = taken;
        lowSlope = slope;
      } else {
        high = taken;
        highSlope = slope;
      }
      // A slope that stays far below zero is a stiff route's, which opened early in the step; one that stays above, late.
      const least = low == 0 && trial > 0 ? 0.1 : slope > 0 && trial > 2 ? 0.8 : 0.3;
      const secant = lowSlope / (lowSlope - highSlope);
      this.taken = low + (high - low) * min(0.9, max(least, secant));
      flows.move(this.direction, this.taken - taken);
    }
  }
}
