import { F64 } from "./views";

const TILE = 32;

export function transpose(source: F64, rows: i32, columns: i32, target: F64): void {
  for (let firstRow = 0; firstRow < rows; firstRow += TILE) {
    const endRow = min(rows, firstRow + TILE);
    for (let j = 0; j < columns; j++) {
      for (let i = firstRow; i < endRow; i++) target[j * rows + i] = source[i * columns + j];
    }
  }
}

export function transposed(source: F64, rows: i32, columns: i32): F64 {
  const target = F64.allocate(rows * columns);
  transpose(source, rows, columns, target);
  return target;
}
