import { F64 } from "./views";

/** Each column is written in runs of this many rows, so that the source's lines stay in the cache. */
const BAND = 64;

/** Writes a few rows as columns of a matrix whose own rows are `stride` long. */
export function transposeBand(source: F64, rows: i32, columns: i32, target: F64, stride: i32): void {
  if (min(rows, columns) == 1) {
    for (let k = 0; k < rows * columns; k++) target[rows == 1 ? k * stride : k] = source[k];
    return;
  }
  // In squares of two by two. Along an odd side, the last overlaps the one before.
  for (let left = 0; left < columns; left += 2) {
    const j = min(left, columns - 2);
    const first = target.from(j * stride);
    const second = first.from(stride);
    for (let top = 0; top < rows; top += 2) {
      const i = min(top, rows - 2);
      const upper = source.pair(i * columns + j);
      const lower = source.pair(i * columns + columns + j);
      first.setPair(i, v128.shuffle<f64>(upper, lower, 0, 2));
      second.setPair(i, v128.shuffle<f64>(upper, lower, 1, 3));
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
