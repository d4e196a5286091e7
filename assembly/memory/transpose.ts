import { F64 } from "./views";

const TILE = 64;

export function transpose(source: F64, rows: i32, columns: i32, target: F64): void {
  for (let firstRow = 0; firstRow < rows; firstRow += TILE) {
    const endRow = min(rows, firstRow + TILE);
    for (let j = 0; j < columns; j++) {
      const column = target.from(j * rows);
      let i = firstRow;
      for (; i + 1 < endRow; i += 2) {
        column.setPair(i, v128.load64_lane(source.address((i + 1) * columns + j), source.single(i * columns + j), 1));
      }
      if (i < endRow) column[i] = source[i * columns + j];
    }
  }
}

export function transposed(source: F64, rows: i32, columns: i32): F64 {
  const target = F64.allocate(rows * columns);
  transpose(source, rows, columns, target);
  return target;
}
