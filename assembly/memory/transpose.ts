import { F64 } from "./views";

/** Each column is written in runs of this many rows, so that the source's lines stay in the cache. */
const BAND = 64;

/** Writes a few rows as columns of a matrix whose own rows are `stride` long. */
export function transposeBand(source: F64, rows: i32, columns: i32, target: F64, stride: i32): void {
  for (let j = 0; j < columns; j++) {
    const column = target.from(j * stride);
    let i = 0;
    for (; i + 1 < rows; i += 2) {
      column.setPair(i, v128.load64_lane(source.address((i + 1) * columns + j), source.single(i * columns + j), 1));
    }
    if (i < rows) column[i] = source[i * columns + j];
  }
}

export function transposed(source: F64, rows: i32, columns: i32): F64 {
  const target = F64.allocate(rows * columns);
  for (let first = 0; first < rows; first += BAND) {
    transposeBand(source.from(first * columns), min(BAND, rows - first), columns, target.from(first), rows);
  }
  return target;
}
