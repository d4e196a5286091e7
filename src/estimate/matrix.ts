// Vectors and symmetric matrices with one entry a weight.

export type Matrix = Float64Array[];

export function matrixOf(size: number, entry: (p: number, q: number) => number): Matrix {
  return Array.from({ length: size }, (_, p) => Float64Array.from({ length: size }, (_, q) => entry(p, q)));
}

export function sum(x: Float64Array): number {
  return x.reduce((total, value) => total + value, 0);
}

export function dot(x: Float64Array, y: Float64Array): number {
  return x.reduce((total, value, k) => total + value * y[k], 0);
}

/** x + factor × y. */
export function plus(x: Float64Array, factor: number, y: Float64Array): Float64Array {
  return x.map((value, k) => value + factor * y[k]);
}

export function times(matrix: Matrix, x: Float64Array): Float64Array {
  return Float64Array.from(matrix, (row) => dot(row, x));
}

export function diagonal(matrix: Matrix): Float64Array {
  return Float64Array.from(matrix, (row, k) => row[k]);
}

/** An index depends on earlier ones if they leave less than this share of its diagonal entry. */
const DEPENDENT = 1e-11;
/** By default, an earlier index takes part in that if it gives more than this share. */
const INVOLVED = 1e-5;

export interface Inverse {
  /** Has zeros in the rows and columns of dependent indices. */
  inverse: Matrix;
  /** For each dependent index: the earlier ones that it depends on, and then itself. */
  dependencies: number[][];
}

/** Inverts a positive semidefinite matrix by sweeps, passing over each index whose pivot is at most its `floor`. */
export function invert(matrix: Matrix, floor?: Float64Array, share = INVOLVED): Inverse {
  const work = matrix.map((row) => row.slice());
  const swept: number[] = [];
  const dependencies: number[][] = [];
  matrix.forEach((original, k) => {
    const pivot = work[k][k];
    const least = floor?.[k] ?? 0;
    if (!(pivot > Math.max(least, DEPENDENT * original[k]))) {
      const involved = (j: number): boolean =>
        original[k] > least && work[j][k] ** 2 * matrix[j][j] > share ** 2 * original[k];
      dependencies.push([...swept.filter(involved), k]);
      return;
    }
    const column = work[k].slice();
    work.forEach((row, p) => {
      row.forEach((_, q) => (row[q] -= (column[p] * column[q]) / pivot));
    });
    work.forEach((row, p) => (row[k] = work[k][p] = column[p] / pivot));
    work[k][k] = -1 / pivot;
    swept.push(k);
  });
  const kept = new Set(swept);
  return { inverse: matrixOf(matrix.length, (p, q) => (kept.has(p) && kept.has(q) ? -work[p][q] : 0)), dependencies };
}
