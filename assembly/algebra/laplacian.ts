import { F64 } from "../memory/views";
import { Run } from "../run";
import { ApproximateCholesky, EDGES_PER_NODE } from "./cholesky";
import { Stars } from "./stars";

/** A factor costs about as much as this many products, so the diagonal is tried for that long first. */
const DIAGONAL_STEPS = 30;
const FACTORED_STEPS = 100;
/** A factor that takes more steps than this is made again from twice the edges, unless it has them all. */
const PATIENT_STEPS = 30;
/** Nor if it has this many: so large a graph takes more steps however it is sampled, and edges are much of the memory. */
const MANY_EDGES = 800_000;
/** With less than this share of the edges, a factor would cost little beside the products that it could save. */
const LEAST_SAMPLED = 0.04;

/** Solves (stars + diag(shift)) x = b by conjugate gradients. */
@final
export class LaplacianSolver {
  /** Set once the diagonal has proved too weak a preconditioner. */
  factoring: bool = false;
  private cholesky: ApproximateCholesky | null = null;
  private edgesPerNode: f64 = EDGES_PER_NODE;
  /** How many steps the last attempt took. */
  private steps: i32 = 0;
  private preconditioned: F64;
  private direction: F64;
  private product: F64;

  constructor(
    public stars: Stars,
    public run: Run,
  ) {
    this.preconditioned = F64.allocate(stars.columns);
    this.direction = F64.allocate(stars.columns);
    this.product = F64.allocate(stars.columns);
  }

  /**
   * `residual` holds b, and is left holding b − Ax. Stops when its sum of magnitudes is at most `goal`. If the matrix is
   * `similar` to the last, that one's factor is tried first, if it took few steps.
   */
  solve(shift: F64, residual: F64, solution: F64, goal: f64, similar: bool = false): void {
    solution.fill(this.stars.columns, 0);
    const reuses = similar && 2 * this.steps <= DIAGONAL_STEPS;
    if ((!this.factoring || reuses) && this.iterate(shift, residual, solution, goal, DIAGONAL_STEPS)) return;
    this.factoring = true;
    if (!this.cholesky) this.cholesky = new ApproximateCholesky(this.stars.columns);
    const cholesky = this.cholesky!;
    this.edgesPerNode = max(this.edgesPerNode, (LEAST_SAMPLED * this.stars.entries) / this.stars.columns);
    cholesky.factor(this.stars, shift, this.edgesPerNode);
    if (this.maySampleMore) {
      if (this.iterate(shift, residual, solution, goal, PATIENT_STEPS)) return;
      cholesky.factor(this.stars, shift, (this.edgesPerNode *= 2));
    }
    this.iterate(shift, residual, solution, goal, FACTORED_STEPS);
  }

  /** Where weights differ widely, a thin sample misses links that matter. */
  get maySampleMore(): bool {
    return this.edgesPerNode * this.stars.columns < min(this.stars.entries, MANY_EDGES);
  }

  private iterate(shift: F64, residual: F64, solution: F64, goal: f64, steps: i32): bool {
    const size = this.stars.columns;
    const preconditioned = this.preconditioned;
    const direction = this.direction;
    const product = this.product;
    direction.fill(size, 0);
    let lastEnergy = Infinity;
    for (let step = 0; step < steps && this.run.hasTime(); step++) {
      this.steps = step + 1;
      this.precondition(shift, residual);
      const energy = dot(residual, preconditioned, size);
      if (!(energy > 0)) return true;
      const carry = energy / lastEnergy;
      lastEnergy = energy;
      for (let j = 0; j < size; j++) {
        direction[j] = preconditioned[j] + carry * direction[j];
        product[j] = shift[j] * direction[j];
      }
      this.stars.addProduct(direction, product);
      const length = energy / dot(direction, product, size);
      if (!(length > 0 && length < Infinity)) return true;
      let left: f64 = 0;
      for (let j = 0; j < size; j++) {
        solution[j] = solution[j] + length * direction[j];
        residual[j] = residual[j] - length * product[j];
        left += abs(residual[j]);
      }
      if (left <= goal) return true;
    }
    return this.run.stopped;
  }

  private precondition(shift: F64, residual: F64): void {
    const size = this.stars.columns;
    if (this.factoring) {
      this.preconditioned.copyFrom(residual, size);
      this.cholesky!.solve(this.preconditioned);
      return;
    }
    for (let j = 0; j < size; j++) {
      const diagonal = this.stars.diagonal[j] + shift[j];
      this.preconditioned[j] = diagonal > 0 ? residual[j] / diagonal : 0;
    }
  }
}

export function dot(x: F64, y: F64, count: i32): f64 {
  let sums = f64x2.splat(0);
  let k = 0;
  for (; k + 2 <= count; k += 2) sums = f64x2.add(sums, f64x2.mul(x.pair(k), y.pair(k)));
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1) + (k < count ? x[k] * y[k] : 0);
}
