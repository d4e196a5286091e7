// Puts the user's list of routes in row order.
import { mark, rewind } from "../memory/arena";
import { F64, I32 } from "../memory/views";

/**
 * Fills `start` and `column` as SparseRoutes holds them, and `slot` with where each listed route went.
 * Returns the slot of a route that is listed twice, or −1.
 */
export function orderRoutes(
  rowOf: F64,
  columnOf: F64,
  count: i32,
  rows: i32,
  columns: i32,
  start: I32,
  column: I32,
  slot: I32,
): i32 {
  const position = mark();
  start.fill(rows + 1, 0);
  for (let k = 0; k < count; k++) start[<i32>rowOf[k] + 1] = start[<i32>rowOf[k] + 1] + 1;
  for (let row = 0; row < rows; row++) start[row + 1] = start[row + 1] + start[row];
  const next = start.resized(rows, rows);
  for (let k = 0; k < count; k++) {
    const row = <i32>rowOf[k];
    slot[k] = next[row];
    column[slot[k]] = <i32>columnOf[k];
    next[row] = slot[k] + 1;
  }
  const lastRow = I32.filled(columns, -1);
  let repeated = -1;
  for (let row = 0; row < rows && repeated < 0; row++) {
    for (let k = start[row]; k < start[row + 1]; k++) {
      if (lastRow[column[k]] == row) repeated = k;
      lastRow[column[k]] = row;
    }
  }
  rewind(position);
  return repeated;
}

export function allWhole(values: F64, count: i32): bool {
  for (let k = 0; k < count; k++) if (values[k] != floor(values[k])) return false;
  return true;
}

export function scatter(source: F64, slot: I32, count: i32, target: F64): void {
  for (let k = 0; k < count; k++) target[slot[k]] = source[k];
}
