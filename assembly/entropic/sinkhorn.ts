import { F64 } from "../memory/views";
import { logarithms } from "./elementary";
import { Kernel } from "./kernel";
import { Newton } from "./newton";

/** Sinkhorn's steps go on while each leaves less than this share of the error. */
const QUICK_RATE = 0.3;
const FIRST_RADIUS = 4.0;
const LIGHT_STEPS = 30;

/** Sinkhorn's iteration for as long as it is quick, and then Newton's. */
@final
export class Sinkhorn {
  newton: Newton;
  private rowPrice: F64;

  constructor(public kernel: Kernel) {
    this.newton = new Newton(kernel);
    this.rowPrice = F64.allocate(kernel.core.rows);
  }

  /** Returns whether the kernel's goal was met before `patience` iterations in a row failed to cut the error tenfold. */
  converge(patience: i32): bool {
    const kernel = this.kernel;
    const newton = this.newton;
    newton.radius = FIRST_RADIUS;
    newton.staleness = Infinity;
    let record = Infinity;
    let quick = true;
    let relaxation: f64 = 1;
    for (let iteration = 0, idle = 0; !(kernel.error <= kernel.goal); iteration++) {
      const before = kernel.error;
      if (before < 0.1 * record) {
        record = before;
        idle = 0;
      }
      if (++idle > patience || !kernel.run.proceed(before)) return false;
      // Columns too light to count get only so many steps. They may have no balance to find, and must not hold up the rest.
      const negligible = iteration < LIGHT_STEPS ? 0 : (0.01 * kernel.goal) / kernel.core.columns;
      this.rescaleColumns(quick, quick ? relaxation : 1, negligible);
      if (quick) {
        const rate = kernel.error / before;
        quick = rate < QUICK_RATE;
        // The best step for errors that a plain one shrinks by factors from 0 to what this rate implies.
        relaxation = min(1.2, 2 / (1 + (1 - rate) / relaxation));
      } else if (!(kernel.error <= kernel.goal)) newton.step();
    }
    return true;
  }

  /** Sinkhorn's step. Unless `always`, it waits for a column so far off that a quadratic model is of no use. */
  private rescaleColumns(always: bool, relaxation: f64, negligible: f64): void {
    const kernel = this.kernel;
    const core = kernel.core;
    const direction = this.newton.direction;
    let starved = false;
    for (let j = 0; j < core.columns; j++) {
      const load = kernel.load[j];
      const share = kernel.share[j];
      const ratio = load > 0 && load + share > negligible ? min(1e300, share / load) : 1;
      direction[j] = ratio;
      if (kernel.isHeld(j)) continue;
      if (ratio > 2 || ratio < 0.5) always = true;
      if (load == 0 && share > negligible) starved = true;
    }
    if (!always && !starved) return;
    logarithms(direction, core.columns, direction);
    for (let j = 0; j < core.columns; j++) if (kernel.isHeld(j)) direction[j] = kernel.roomOf(j);
    if (starved) this.feedStarved(direction);
    kernel.move(direction, starved ? 1 : relaxation);
    this.newton.staleness += 1;
  }

  /** A column with no flow left in the kernel rises to where its best route breaks even, or as far as it may. */
  private feedStarved(direction: F64): void {
    const kernel = this.kernel;
    const core = kernel.core;
    const rowPrice = this.rowPrice;
    const breakEven = kernel.residual;
    for (let row = 0; row < core.rows; row++) rowPrice[row] = min(core.rowPrice[row], kernel.priceCeilingOf(row));
    core.routes.columnMinima(rowPrice, breakEven);
    for (let j = 0; j < core.columns; j++) {
      const rise = (breakEven[j] - core.columnPrice[j]) / kernel.blur - kernel.drift[j] + kernel.logShare[j];
      const allowed = min(rise, kernel.roomOf(j));
      if (kernel.load[j] == 0 && isFinite(allowed)) direction[j] = allowed;
    }
  }
}
