import { ApproximateCholesky } from "../algebra/cholesky";
import { Stars } from "../algebra/stars";
import { F64 } from "../memory/views";
import { random } from "../numeric/random";
import { Kernel } from "./kernel";

/** Shares of the mass below this count as none, so that their inverses stay finite. */
const VANISHING = 1e-200;
/** A sample of this many routes is not made denser, and none starts above 8 times it. That bounds the factor's memory. */
const LARGE_SAMPLE = 1000000;

/** The dual's Hessian, a Laplacian on the columns, factored from a sample of the routes. */
@final
export class Curvature {
  cholesky: ApproximateCholesky;
  /** About how many routes are drawn for each line. */
  private density: f64;
  private stars: Stars;
  private rowLinks: F64;
  private columnLinks: F64;
  /** A column's next route is drawn when this reaches 1, so no column is left out by chance. */
  private due: F64;
  /** The shift, and the loads from rows that leave people unserved: those link no columns. */
  private diagonal: F64;

  constructor(public kernel: Kernel) {
    const core = kernel.core;
    this.density = min(8.0, (8.0 * LARGE_SAMPLE) / (core.rows + core.columns));
    this.cholesky = new ApproximateCholesky(core.columns);
    this.stars = new Stars(core.rows, core.columns);
    this.rowLinks = F64.allocate(core.rows);
    this.columnLinks = F64.allocate(core.columns);
    this.due = F64.allocate(core.columns);
    this.diagonal = F64.allocate(core.columns);
  }

  /** Draws more routes from now on, for problems that hang together by their weakest. */
  refine(): void {
    if (this.stars.entries < LARGE_SAMPLE) this.density = min(1e12, 16 * this.density);
  }

  /** Factors the sample + diag(shift). */
  factor(shift: F64): void {
    const kernel = this.kernel;
    const core = kernel.core;
    const columnLinks = this.columnLinks;
    columnLinks.fill(core.columns, 0);
    this.diagonal.copyFrom(shift, core.columns);
    this.visit(false);
    for (let j = 0; j < core.columns; j++) {
      columnLinks[j] = this.density / (columnLinks[j] + VANISHING);
      this.due[j] = random();
    }
    this.stars.clear(<i32>min(<f64>kernel.list.count, (this.density + 2) * (core.rows + core.columns)));
    this.visit(true);
    this.cholesky.factor(this.stars, this.diagonal);
  }

  /**
   * A route links its column to the rest of its row with strength π(1 − π/μ). The first visit adds these up for each
   * line, and the second draws each route by its part in its two lines' sums.
   */
  private visit(drawing: bool): void {
    const kernel = this.kernel;
    const core = kernel.core;
    const list = kernel.list;
    const stars = this.stars;
    const columnLinks = this.columnLinks;
    const due = this.due;
    const column = list.column;
    const weight = list.flow;
    const scaling = kernel.scaling;
    for (let row = 0; row < core.rows; row++) {
      const mass = kernel.rowShare[row];
      const factor = kernel.factorOf(row);
      const capped = kernel.isCapped(row);
      const rowRate = this.density / (this.rowLinks[row] + VANISHING);
      let links: f64 = 0;
      let drawn = stars.entries;
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
        const j = column[k];
        const part = weight[k] * scaling[j] * factor;
        if (capped) {
          if (!drawing) this.diagonal[j] = this.diagonal[j] + mass * part;
          continue;
        }
        const link = mass * part * abs(1 - part);
        links += link;
        if (!drawing) {
          columnLinks[j] = columnLinks[j] + link;
          continue;
        }
        let chance = link * (rowRate + columnLinks[j]);
        // A row's main route holds its other routes together, however little they carry.
        if (chance > 1 || part > 0.5) chance = 1;
        due[j] = due[j] + chance;
        if (due[j] < 1 || mass * part < VANISHING) continue;
        due[j] = due[j] - 1;
        stars.column[drawn] = j;
        stars.weight[drawn++] = (mass * part) / chance;
      }
      this.rowLinks[row] = links;
      if (drawing) stars.closeStar(drawn - stars.entries);
    }
  }
}
