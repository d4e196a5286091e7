import { dot } from "../algebra/laplacian";
import { F64 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { Curvature } from "./curvature";
import { Kernel } from "./kernel";

const MAX_TRIALS = 20;
/** A factor costs about as much as this many products, so the diagonal is tried for that long first. */
const DIAGONAL_STEPS = 8;
const FACTORED_STEPS = 60;
/** The factor is renewed after a solve of so many steps, or once a price has moved this many ε. */
const SLOW = 12;
const STALE_DRIFT = 10;
/** If a new factor needs so many steps, its sample is too thin. */
const SLOW_WHEN_FRESH = 30;
/** Keeps the matrix regular when the error is down to rounding. */
const LEAST_DAMPING = 1e-13;
/** A diagonal this many times a column's size holds it still in the preconditioner. */
const HOLDING = 1e6;
const HOLDING_ROUNDS = 3;
/** An error this small may be all rounding in the masses, which no price can mend. */
export const ROUNDING_ERROR = 4e-12;

/** Damped Newton steps on the column prices, by conjugate gradients on the kernel itself. */
@final
export class Newton {
  /** How far a step may move a price, in units of ε. It grows while full steps fall short. */
  radius: f64 = 0;
  /** How far prices have moved since the preconditioner was factored. */
  staleness: f64 = 0;
  direction: F64;
  /** Absent for as long as the diagonal serves. */
  private curvature: Curvature | null = null;
  private shift: F64;
  /** 0 for a column that is held at its highest price, else 1. */
  private free: F64;
  private remainder: F64;
  private conjugate: F64;
  private work: F64;
  private product: F64;

  constructor(public kernel: Kernel) {
    const columns = kernel.core.columns;
    this.direction = F64.allocate(columns);
    this.shift = F64.allocate(columns);
    this.free = F64.allocate(columns);
    this.remainder = F64.allocate(columns);
    this.conjugate = F64.allocate(columns);
    this.work = F64.allocate(columns);
    this.product = F64.allocate(columns);
  }

  step(): void {
    const kernel = this.kernel;
    // A diagonal of |residual| / radius keeps every move within the radius, and fades as the error does.
    const damping = max(kernel.error, LEAST_DAMPING);
    for (let j = 0; j < kernel.core.columns; j++) {
      this.shift[j] = (abs(kernel.residual[j]) + damping * kernel.share[j]) / this.radius;
      this.free[j] = f64(!kernel.isHeld(j));
      if (!this.free[j]) this.shift[j] = HOLDING * kernel.share[j];
    }
    // Far from the answer the Hessian will change anyway, so a rough solve serves.
    const goal = max(min(0.2, sqrt(kernel.error)) * kernel.error, 0.2 * kernel.goal);
    const curvature = this.curvature;
    if (curvature && this.staleness > STALE_DRIFT) {
      curvature.factor(this.shift);
      this.staleness = 0;
    }
    const limit = curvature ? FACTORED_STEPS : DIAGONAL_STEPS;
    const steps = this.solve(goal, limit);
    // Merely cutting a move short would tear the column from those that were to rise with it.
    for (let round = 0; round < HOLDING_ROUNDS && this.holdOvershooting(); round++) this.solve(goal, limit);
    if (!curvature) {
      if (steps == limit) this.curvature = new Curvature(kernel);
    } else if (steps > SLOW_WHEN_FRESH && this.staleness == 0) curvature.refine();
    if (!curvature || steps > SLOW) this.staleness = Infinity;
    this.search();
  }

  /** Holds the columns that the direction would take past their highest price. Returns whether there are any. */
  private holdOvershooting(): bool {
    let found = false;
    for (let j = 0; j < this.kernel.core.columns; j++) {
      if (!(this.direction[j] > this.kernel.roomOf(j))) continue;
      this.free[j] = 0;
      found = true;
    }
    return found;
  }

  /** Sets `product` to (Hessian + shift) × `vector`, in the columns that are free. */
  private multiply(vector: F64): void {
    const kernel = this.kernel;
    const product = this.product;
    for (let j = 0; j < kernel.core.columns; j++) this.work[j] = vector[j] * kernel.scaling[j];
    kernel.spread(this.work, product);
    for (let j = 0; j < kernel.core.columns; j++) {
      product[j] = this.free[j] * ((kernel.load[j] + this.shift[j]) * vector[j] - kernel.scaling[j] * product[j]);
    }
  }

  /** Solves (Hessian + shift) × direction = residual until `goal` is left of it, and returns the steps taken. */
  private solve(goal: f64, limit: i32): i32 {
    const kernel = this.kernel;
    const columns = kernel.core.columns;
    const curvature = this.curvature;
    const direction = this.direction;
    const remainder = this.remainder;
    const conjugate = this.conjugate;
    const work = this.work;
    const product = this.product;
    conjugate.fill(columns, 0);
    const free = this.free;
    let heldMove = false;
    for (let j = 0; j < columns; j++) {
      direction[j] = free[j] ? 0 : kernel.roomOf(j);
      remainder[j] = free[j] * kernel.residual[j];
      if (direction[j] > 0) heldMove = true;
    }
    if (heldMove) {
      this.multiply(direction);
      for (let j = 0; j < columns; j++) remainder[j] = remainder[j] - product[j];
    }
    let lastEnergy = Infinity;
    let steps = 0;
    for (let left = Infinity; left > goal && steps < limit && kernel.run.hasTime(); steps++) {
      work.copyFrom(remainder, columns);
      if (curvature) curvature.cholesky.solve(work);
      else for (let j = 0; j < columns; j++) work[j] = work[j] / (kernel.load[j] + this.shift[j] + 1e-300);
      const energy = dot(remainder, work, columns);
      const carry = energy / lastEnergy;
      lastEnergy = energy;
      for (let j = 0; j < columns; j++) conjugate[j] = free[j] * work[j] + carry * conjugate[j];
      this.multiply(conjugate);
      const length = energy / dot(conjugate, product, columns);
      if (!(length > 0 && length < Infinity)) break;
      left = 0;
      for (let j = 0; j < columns; j++) {
        direction[j] = direction[j] + length * conjugate[j];
        remainder[j] = remainder[j] - length * product[j];
        left += abs(remainder[j]);
      }
    }
    return steps;
  }

  /** The dual is concave, so a step is too long only if the slope has turned well below zero. */
  private search(): void {
    const kernel = this.kernel;
    const columns = kernel.core.columns;
    const direction = this.direction;
    for (let j = 0; j < columns; j++) direction[j] = min(direction[j], kernel.roomOf(j));
    let longest: f64 = 0;
    const negligible = (0.01 * kernel.error) / columns;
    for (let j = 0; j < columns; j++) if (kernel.share[j] > negligible) longest = Lanes.max(longest, abs(direction[j]));
    // Conjugate gradients hardly see the lightest columns, so these must not outrun the rest.
    for (let j = 0; j < columns; j++) direction[j] = Lanes.max(-longest, Lanes.min(longest, direction[j]));
    const initial = dot(kernel.residual, direction, columns);
    if (!(initial > 0 && longest < Infinity)) return;

    const full = min(1, (2 * this.radius) / longest);
    let length = full;
    let taken: f64 = 0;
    let slope: f64 = 0;
    for (let trial = 0; trial < MAX_TRIALS; trial++) {
      kernel.move(direction, length - taken);
      taken = length;
      slope = dot(kernel.residual, direction, columns);
      if (slope >= -0.6 * initial || !kernel.run.hasTime()) break;
      length *= max(0.25, initial / (initial - slope));
    }
    const moved = taken * longest;
    this.staleness += moved;
    if (taken < 0.5 * full) this.radius = max(1, min(this.radius, 2 * moved));
    else if (slope > 0.2 * initial && kernel.error > ROUNDING_ERROR) {
      // A slope that hardly fell shows that the damping alone held the step back.
      this.radius = max(slope > 0.7 * initial ? 4 * this.radius : this.radius, 4 * moved);
    }
  }
}
