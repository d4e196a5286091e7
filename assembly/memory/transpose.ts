import { F64 } from "./views";

/** Each column is written in runs of this many rows, so that the source's lines stay in the cache. */
const BAND = 64;
/** So many rows fill a cache line of the target. */
const BLOCK = 8;

/** Writes a few rows as columns of a matrix whose own rows are `stride` long. */
export function transposeBand(source: F64, rows: i32, columns: i32, target: F64, stride: i32): void {
  if (rows < BLOCK || columns < 2) {
    for (let j = 0; j < columns; j++) for (let i = 0; i < rows; i++) target[j * stride + i] = source[i * columns + j];
    return;
  }
  // In blocks two columns wide. Along a side that they do not divide, the last overlaps the one before.
  for (let left = 0; left < columns; left += 2) {
    const j = min(left, columns - 2);
    for (let top = 0; top < rows; top += BLOCK) {
      const i = min(top, rows - BLOCK);
      const first = target.from(j * stride + i);
      const second = first.from(stride);
      const block = source.from(i * columns + j);
      Square.transpose(block, columns, 0, first, second);
      Square.transpose(block, columns, 2, first, second);
      Square.transpose(block, columns, 4, first, second);
      Square.transpose(block, columns, 6, first, second);
    }
  }
}

class Square {
  /** Writes two entries of a row, and of the next, as two entries of `first` and of `second`. */
  @inline static transpose(source: F64, columns: i32, row: i32, first: F64, second: F64): void {
    const upper = source.pair(row * columns);
    const lower = source.pair(row * columns + columns);
    first.setPair(row, v128.shuffle<f64>(upper, lower, 0, 2));
    second.setPair(row, v128.shuffle<f64>(upper, lower, 1, 3));
  }
}

export function transposed(source: F64, rows: i32, columns: i32): F64 {
  const target = F64.allocate(rows * columns);
  for (let first = 0; first < rows; first += BAND) {
    transposeBand(source.from(first * columns), min(BAND, rows - first), columns, target.from(first), rows);
  }
  return target;
}
