import { ApproximateCholesky } from "../../../assembly/algebra/cholesky";
import { LaplacianSolver } from "../../../assembly/algebra/laplacian";
import { Links } from "../../../assembly/algebra/links";
import { Stars } from "../../../assembly/algebra/stars";
import { F64, I32 } from "../../../assembly/memory/views";
import { Run } from "../../../assembly/run";

export function makeStars(rows: i32, columns: i32, start: I32, column: I32, weight: F64): Stars {
  const stars = new Stars(rows, columns);
  stars.clear(start[rows]);
  for (let row = 0; row < rows; row++) {
    const size = start[row + 1] - start[row];
    stars.column.from(stars.entries).copyFrom(column.from(start[row]), size);
    stars.weight.from(stars.entries).copyFrom(weight.from(start[row]), size);
    stars.closeStar(size);
  }
  return stars;
}

/** Returns whether the solver needed a factor. */
export function solveLaplacian(stars: Stars, shift: F64, residual: F64, solution: F64, goal: f64): bool {
  const solver = new LaplacianSolver(stars, new Run(0, Infinity, false));
  solver.solve(shift, residual, solution, goal);
  return solver.factoring;
}

/** Solves one system, and then another that is said to be similar. */
export function solveInTurn(stars: Stars, next: Stars, shift: F64, residual: F64, solution: F64, goal: f64): void {
  const solver = new LaplacianSolver(stars, new Run(0, Infinity, false));
  solver.factoring = true;
  solver.solve(shift, residual.resized(stars.columns, stars.columns), solution, goal);
  solver.stars = next;
  solver.solve(shift, residual, solution, goal, true);
}

export function maySampleMore(columns: i32, entries: i32): bool {
  const stars = new Stars(0, columns);
  stars.entries = entries;
  return new LaplacianSolver(stars, new Run(0, Infinity, false)).maySampleMore;
}

export function solveByFactor(stars: Stars, shift: F64, vector: F64): void {
  const cholesky = new ApproximateCholesky(stars.columns);
  cholesky.factor(stars, shift);
  cholesky.solve(vector);
}

export function makeLinks(size: i32): Links {
  return new Links(size);
}

export function replaceStar(links: Links, column: I32, weights: F64, count: i32): void {
  links.replace(column, weights, count);
}

export function solveLinks(links: Links, shift: F64, vector: F64): void {
  links.solve(shift, vector);
}
