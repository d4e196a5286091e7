import { dot } from "../continuous/laplacian";
import { F64 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { Curvature } from "./curvature";
import { logarithms } from "./elementary";
import { Kernel } from "./kernel";

/** How many past steps shape the next. A power of two. */
const MEMORY = 8;
const MAX_TRIALS = 20;
/** An error this small may be all rounding in the masses, which no price can mend. */
export const ROUNDING_ERROR = 4e-12;

function addScaled(target: F64, factor: f64, source: F64, count: i32): void {
  const factors = f64x2.splat(factor);
  for (let k = 0; k < count; k += 2) target.setPair(k, f64x2.add(target.pair(k), f64x2.mul(factors, source.pair(k))));
}

/** Sinkhorn's iteration, accelerated by L-BFGS and, once that is slow too, by a factor of the Hessian. */
@final
export class Sinkhorn {
  /** How far a step may move a price, in units of ε. */
  radius: f64 = 0;
  private curvature: Curvature | null = null;
  /** How far prices have moved since the Hessian was factored. */
  private staleness: f64 = 0;
  private direction: F64;
  /** Ring buffers of past steps, and of what each took off the residual. */
  private steps: F64;
  private changes: F64;
  private stride: i32;
  private remembered: i32 = 0;
  private inverseCurvature: F64 = F64.allocate(MEMORY);
  private coefficient: F64 = F64.allocate(MEMORY);

  constructor(public kernel: Kernel) {
    const stride = (kernel.core.columns + 1) & ~1;
    this.stride = stride;
    this.direction = F64.filled(stride, 0);
    this.steps = F64.allocate(MEMORY * stride);
    this.changes = F64.allocate(MEMORY * stride);
  }

  /** Returns whether the kernel's goal was met before `patience` iterations in a row failed to halve the error. */
  converge(patience: i32): bool {
    const kernel = this.kernel;
    this.radius = 4;
    this.staleness = Infinity;
    this.remembered = 0;
    let record = Infinity;
    let checkpoint = kernel.error;
    for (let idle = 0, iteration = 1; !(kernel.error <= kernel.goal); iteration++) {
      if (kernel.error < 0.5 * record) {
        record = kernel.error;
        idle = 0;
      }
      if (++idle > patience || !kernel.run.proceed(kernel.error)) return false;
      this.rescaleOutliers();
      this.step();
      if (iteration % 5 != 0) continue;
      if (kernel.error > 0.1 * checkpoint) {
        if (!this.curvature) this.curvature = new Curvature(kernel);
        else if (this.radius > 0) this.curvature!.refine();
        this.staleness = Infinity;
      }
      checkpoint = kernel.error;
    }
    return true;
  }

  /** A plain Sinkhorn step for the columns whose load is far off, where a quadratic model is of no use. */
  private rescaleOutliers(): void {
    const kernel = this.kernel;
    const core = kernel.core;
    const direction = this.direction;
    let outliers = false;
    let starved = false;
    for (let j = 0; j < core.columns; j++) {
      const ratio = kernel.load[j] > 0 ? kernel.share[j] / kernel.load[j] : 1;
      direction[j] = ratio;
      if (ratio > 2 || ratio < 0.5) outliers = true;
      if (kernel.load[j] == 0 && kernel.share[j] > kernel.goal / core.columns) starved = true;
    }
    if (!outliers && !starved) return;
    logarithms(direction, core.columns, direction);
    if (starved) {
      // A column with no route left in the kernel rises to where its best route breaks even.
      const breakEven = kernel.residual;
      core.routes.columnMinima(core.rowPrice, breakEven);
      for (let j = 0; j < core.columns; j++) {
        const rise = (breakEven[j] - core.columnPrice[j]) / kernel.blur - kernel.drift[j];
        if (kernel.load[j] == 0 && isFinite(rise)) direction[j] = rise + kernel.logShare[j];
      }
    }
    kernel.move(direction, 1);
    this.staleness += 1;
  }

  private step(): void {
    const kernel = this.kernel;
    const columns = kernel.core.columns;
    const direction = this.direction;
    this.chooseDirection();
    const initial = dot(kernel.residual, direction, columns);
    let longest: f64 = 0;
    for (let j = 0; j < columns; j++) longest = Lanes.max(longest, abs(direction[j]));
    if (!(initial > 0 && longest < Infinity)) {
      this.staleness = Infinity;
      this.remembered = 0;
      return;
    }

    const slot = this.remembered & (MEMORY - 1);
    const step = this.steps.from(slot * this.stride);
    const change = this.changes.from(slot * this.stride);
    change.copyFrom(kernel.residual, columns);
    const full = min(1, (2 * this.radius) / longest);
    let length = full;
    let taken: f64 = 0;
    let slope: f64 = 0;
    // The dual is concave, so a step is too long only if the slope has turned well below zero.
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
    else if (slope > 0.2 * initial && kernel.error > ROUNDING_ERROR) this.radius = max(this.radius, 4 * moved);

    step.fill(columns, 0);
    addScaled(step, taken, direction, columns);
    addScaled(change, -1, kernel.residual, columns);
    this.inverseCurvature[slot] = 1 / (taken * (initial - slope));
    this.remembered = slope < 0.99 * initial ? this.remembered + 1 : 0;
  }

  /** The two loops of L-BFGS, around Sinkhorn's step or Newton's. */
  private chooseDirection(): void {
    const kernel = this.kernel;
    const columns = kernel.core.columns;
    const direction = this.direction;
    const curvature = this.curvature;
    if (curvature && this.staleness > 2) {
      curvature.factor(this.radius);
      this.staleness = 0;
      this.remembered = 0;
    }
    const oldest = max(0, this.remembered - MEMORY);
    direction.copyFrom(kernel.residual, columns);
    for (let past = this.remembered - 1; past >= oldest; past--) {
      const slot = past & (MEMORY - 1);
      const coefficient = this.inverseCurvature[slot] * dot(this.steps.from(slot * this.stride), direction, columns);
      this.coefficient[slot] = coefficient;
      addScaled(direction, -coefficient, this.changes.from(slot * this.stride), columns);
    }
    if (curvature) curvature.cholesky.solve(direction);
    else
      for (let j = 0; j < columns; j++) direction[j] = (2 * direction[j]) / (kernel.share[j] + kernel.load[j] + 1e-300);
    for (let past = oldest; past < this.remembered; past++) {
      const slot = past & (MEMORY - 1);
      const undone = this.inverseCurvature[slot] * dot(this.changes.from(slot * this.stride), direction, columns);
      addScaled(direction, this.coefficient[slot] - undone, this.steps.from(slot * this.stride), columns);
    }
  }
}
