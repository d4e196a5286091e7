import { ApproximateCholesky } from "../continuous/cholesky";
import { Stars } from "../continuous/stars";
import { F64 } from "../memory/views";
import { random } from "../numeric/random";
import { Kernel } from "./kernel";

/** Keeps the matrix regular when the error is down to rounding. */
const LEAST_DAMPING = 1e-13;
/** A sample of this many routes is not made any denser, which bounds the factor's memory. */
const LARGE_SAMPLE = 1000000;

/** The dual's Hessian, a Laplacian on the columns, factored from a sample of the routes. */
@final
export class Curvature {
  cholesky: ApproximateCholesky;
  /** About how many routes are drawn for each line. */
  private density: f64 = 4;
  private stars: Stars;
  private rowLinks: F64;
  private columnLinks: F64;
  /** A column's next route is drawn when this reaches 1, so no column is left out by chance. */
  private due: F64;

  constructor(public kernel: Kernel) {
    const core = kernel.core;
    this.cholesky = new ApproximateCholesky(core.columns);
    this.stars = new Stars(core.rows, core.columns);
    this.rowLinks = F64.allocate(core.rows);
    this.columnLinks = F64.allocate(core.columns);
    this.due = F64.allocate(core.columns);
  }

  refine(): void {
    if (this.stars.entries < LARGE_SAMPLE) this.density = min(1e12, 4 * this.density);
  }

  /** A diagonal of |residual| / radius keeps every move within the radius, and fades as the error does. */
  factor(radius: f64): void {
    const kernel = this.kernel;
    const core = kernel.core;
    const columnLinks = this.columnLinks;
    columnLinks.fill(core.columns, 0);
    this.visit(false);
    for (let j = 0; j < core.columns; j++) {
      columnLinks[j] = this.density / (columnLinks[j] + 1e-200);
      this.due[j] = random();
    }
    this.stars.clear(<i32>min(<f64>kernel.list.count, (this.density + 2) * (core.rows + core.columns)));
    this.visit(true);
    const shift = this.due;
    const damping = max(kernel.error, LEAST_DAMPING);
    for (let j = 0; j < core.columns; j++) shift[j] = (abs(kernel.residual[j]) + damping * kernel.share[j]) / radius;
    this.cholesky.factor(this.stars, shift);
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
    for (let row = 0; row < core.rows; row++) {
      const mass = core.supply[row] / core.massScale;
      const inverseSum = 1 / kernel.rowSum[row];
      const rowRate = this.density / (this.rowLinks[row] + 1e-200);
      let links: f64 = 0;
      let drawn = stars.entries;
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
        const j = list.column[k];
        const part = list.flow[k] * kernel.scaling[j] * inverseSum;
        const link = mass * part * abs(1 - part);
        links += link;
        if (!drawing) {
          columnLinks[j] = columnLinks[j] + link;
          continue;
        }
        let chance = link * (rowRate + columnLinks[j]);
        if (chance > 1 || part > 0.5) chance = 1;
        due[j] = due[j] + chance;
        if (due[j] < 1 || mass * part < 1e-200) continue;
        due[j] = due[j] - 1;
        stars.column[drawn] = j;
        stars.weight[drawn++] = (mass * part) / chance;
      }
      this.rowLinks[row] = links;
      if (drawing) stars.closeStar(drawn - stars.entries);
    }
  }
}
