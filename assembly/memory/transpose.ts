import { F64 } from "./views";

/** Each column is written in runs of this many rows, so that the source's lines stay in the cache. */
const BAND = 64;

/** Writes a few rows as columns of a matrix whose own rows are `stride` long. */
export function transposeBand(source: F64, rows: i32, columns: i32, target: F64, stride: i32): void {
  if (rows == 1 || columns == 1) {
    for (let k = 0; k < rows * columns; k++) target[rows == 1 ? k * stride : k] = source[k];
    return;
  }
  // In squares of two by two. Where a side is odd, the last square overlaps the one before it.
  for (let next = 0; next < columns; next += 2) {
    const j = min(next, columns - 2);
    const left = target.from(j * stride);
    const right = left.from(stride);
    for (let k = 0; k < rows; k += 2) {
      const i = min(k, rows - 2);
      const upper = source.pair(i * columns + j);
      const lower = source.pair((i + 1) * columns + j);
      left.setPair(i, v128.shuffle<f64>(upper, lower, 0, 2));
      right.setPair(i, v128.shuffle<f64>(upper, lower, 1, 3));
    }
  }
}

export function transposed(source: F64, rows: i32, columns: i32): F64 {
  const target = F64.allocate(rows * columns);
  for (let first = 0; first < rows; first += BAND) {
    transposeBand(source.from(first * columns), min(BAND, rows - first), columns, target.from(first), rows);
  }
  return target;
}
