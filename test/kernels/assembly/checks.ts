import { F64, I32 } from "../../../assembly/memory/views";

export function readDouble(array: F64, index: i32): f64 {
  return array[index];
}

export function writeDouble(array: F64, index: i32): void {
  array[index] = 1;
}

export function readInteger(array: I32, index: i32): i32 {
  return array[index];
}

export function writeInteger(array: I32, index: i32): void {
  array[index] = 1;
}

export function readPair(array: F64, index: i32): f64 {
  return f64x2.extract_lane(array.pair(index), 0);
}

export function writePair(array: F64, index: i32): void {
  array.setPair(index, f64x2.splat(1));
}

export function viewFrom(array: F64, index: i32): F64 {
  return array.from(index);
}

export function copyDoubles(target: F64, source: F64, count: i32): void {
  target.copyFrom(source, count);
}

export function assertPositive(value: f64): void {
  assert(value > 0, "The value is not positive");
}

class Box {
  value: f64 = 0;
}

export function makeObjects(count: i32): void {
  for (let k = 0; k < count; k++) new Box();
}
