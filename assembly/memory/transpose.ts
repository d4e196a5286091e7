import { Lanes } from "../numeric/lanes";
import { F64 } from "./views";

/** Each column is written in runs of this many rows, so that the source's lines stay in the cache. */
const BAND = 64;
/** So many rows fill a cache line of the target. */
const BLOCK = 8;

/**
 * Writes a few rows as columns of a matrix whose own rows are `stride` long. While it waits for memory, it widens `range`
 * (least, greatest) to cover them. Returns false if it has not, or if one of them may be NaN.
 */
export function transposeBand(source: F64, rows: i32, columns: i32, target: F64, stride: i32, range: F64): bool {
  if (rows < BLOCK || columns < 2) {
    for (let j = 0; j < columns; j++) for (let i = 0; i < rows; i++) target[j * stride + i] = source[i * columns + j];
    return false;
  }
  let least = range.both(0);
  let greatest = range.both(1);
  // Only a sum passes on every NaN.
  let sum = f64x2.splat(0);
  // In blocks two columns wide. Along a side that they do not divide, the last overlaps the one before.
  for (let left = 0; left < columns; left += 2) {
    const j = min(left, columns - 2);
    for (let top = 0; top < rows; top += BLOCK) {
      const i = min(top, rows - BLOCK);
      const block = source.from(i * columns + j);
      const upper = target.from(j * stride + i);
      const a = block.pair(0);
      const b = block.pair(columns);
      const c = block.pair(2 * columns);
      const d = block.pair(3 * columns);
      Four.write(a, b, c, d, upper, upper.from(stride));
      const e = block.pair(4 * columns);
      const f = block.pair(5 * columns);
      const g = block.pair(6 * columns);
      const h = block.pair(7 * columns);
      Four.write(e, f, g, h, upper.from(4), upper.from(stride).from(4));
      least = f64x2.pmin(least, f64x2.pmin(Four.least(a, b, c, d), Four.least(e, f, g, h)));
      greatest = f64x2.pmax(greatest, f64x2.pmax(Four.greatest(a, b, c, d), Four.greatest(e, f, g, h)));
      sum = f64x2.add(sum, f64x2.add(Four.sum(a, b, c, d), Four.sum(e, f, g, h)));
    }
  }
  range[0] = Lanes.least(least);
  range[1] = Lanes.greatest(greatest);
  return !isNaN(Lanes.sum(sum));
}

/** Two entries from each of four rows. */
class Four {
  @inline static write(a: v128, b: v128, c: v128, d: v128, firsts: F64, seconds: F64): void {
    firsts.setPair(0, v128.shuffle<f64>(a, b, 0, 2));
    firsts.setPair(2, v128.shuffle<f64>(c, d, 0, 2));
    seconds.setPair(0, v128.shuffle<f64>(a, b, 1, 3));
    seconds.setPair(2, v128.shuffle<f64>(c, d, 1, 3));
  }

  @inline static least(a: v128, b: v128, c: v128, d: v128): v128 {
    return f64x2.pmin(f64x2.pmin(a, b), f64x2.pmin(c, d));
  }

  @inline static greatest(a: v128, b: v128, c: v128, d: v128): v128 {
    return f64x2.pmax(f64x2.pmax(a, b), f64x2.pmax(c, d));
  }

  @inline static sum(a: v128, b: v128, c: v128, d: v128): v128 {
    return f64x2.add(f64x2.add(a, b), f64x2.add(c, d));
  }
}

export function transposed(source: F64, rows: i32, columns: i32): F64 {
  const target = F64.allocate(rows * columns);
  const range = F64.filled(2, 0);
  for (let first = 0; first < rows; first += BAND) {
    const band = source.from(first * columns);
    transposeBand(band, min(BAND, rows - first), columns, target.from(first), rows, range);
  }
  return target;
}
