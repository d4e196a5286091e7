import { Network } from "../network";

/** How many cells the mean line of the longer side may have. */
const MOST_CELLS = 400;
const LEAST_CELLS = 16;
/** The cells that it is given if the masses have no common divisor. */
const UNEVEN_CELLS: f64 = 128;
/** Beyond these sizes, a pass takes too long or the tables too much memory. */
const MAX_PASS_STEPS = 2e8;
const MAX_TABLE_ENTRIES = 1.2e7;
const MAX_CHOICES = 1e6;
/** A mass this close to a multiple of the cell, as a share of itself, differs by rounding alone. */
const ROUNDING = 2e-15;

/**
 * Patterns count flow in cells. Where a cell is not one whole person, they still bound every plan: a plan is an average
 * of plans on the grid, in which each flow and each line's mass is rounded up or down.
 */
@final
export class Grid {
  cell: f64 = 1;
  /** Whether the plans on the grid are the very plans searched. */
  exact: bool = false;
  /** What the bound takes at the root: steps in a pass, entries in all tables and in the widest, and choices. */
  steps: f64 = 0;
  entries: f64 = 0;
  widest: f64 = 0;
  choices: f64 = 0;

  constructor(private network: Network) {}

  /** Chooses the cell. Returns false if the bound cannot be afforded. */
  fit(): bool {
    const network = this.network;
    const meanMass = network.massScale / max(network.rows, network.lines - network.rows);
    const divisor = this.commonDivisor(meanMass / MOST_CELLS);
    this.exact = network.whole && meanMass <= MOST_CELLS && divisor < 2;
    // Cells that divide the masses lose only a little congestion, and a finer division less still.
    const parts = network.whole && divisor < 2 ? 1 : ceil((divisor * LEAST_CELLS) / meanMass);
    this.cell = this.exact ? 1 : divisor / parts;
    if (this.cell > 0 && this.isAffordable(MAX_PASS_STEPS)) return true;
    this.exact = false;
    for (let cells = UNEVEN_CELLS; cells >= LEAST_CELLS; cells *= 0.8) {
      this.cell = meanMass / cells;
      if (this.isAffordable(0.2 * MAX_PASS_STEPS)) return true;
    }
    return false;
  }

  /** A flow or mass in cells, rounded. */
  down(flow: f64): f64 {
    return floor((flow / this.cell) * (1 + ROUNDING));
  }

  up(flow: f64): f64 {
    return ceil((flow / this.cell) * (1 - ROUNDING));
  }

  /** The largest amount that divides every mass, by Euclid's method; 0 if it is below `least`. */
  private commonDivisor(least: f64): f64 {
    let divisor: f64 = 0;
    for (let line = 0; line < this.network.lines; line++) {
      const mass = this.network.mass[line];
      for (let rest = mass; rest > 1e-9 * least;) {
        if (rest < least) return 0;
        const remainder = abs(divisor - rest * nearest(divisor / rest));
        divisor = rest;
        rest = remainder;
      }
      // Remainders gather rounding, which a plain quotient is free of.
      if (mass >= least) divisor = mass / nearest(mass / divisor);
    }
    return divisor;
  }

  private isAffordable(maxSteps: f64): bool {
    const network = this.network;
    this.steps = this.entries = this.widest = this.choices = 0;
    for (let line = 0; line < network.lines; line++) {
      const width = network.mass[line] / this.cell + 4;
      this.entries += width * (1 + network.end[line] - network.start[line]);
      this.widest = max(this.widest, width);
      for (let k = network.start[line]; k < network.end[line]; k++) {
        const route = network.incident[k];
        const choices = 4 + max(0, route.upper - max(route.lower, route.least)) / this.cell;
        this.choices += 0.5 * choices;
        this.steps += choices * width;
      }
      if (!(this.steps <= maxSteps && this.entries <= MAX_TABLE_ENTRIES && this.choices <= MAX_CHOICES)) return false;
    }
    return true;
  }
}
