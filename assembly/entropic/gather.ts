// The two halves of a product with one sparse row, four entries at a time. Loads with constant offsets save the engine
// an addition each.
import { F64, I32 } from "../memory/views";
import { Lanes } from "../numeric/lanes";

/** Σ weight[k] × vector[column[k]]. */
export function gather(weight: F64, column: I32, count: i32, vector: F64): f64 {
  let low = f64x2.splat(0);
  let high = low;
  for (; count >= 4; count -= 4, weight = weight.from(4), column = column.from(4)) {
    const at = column.address(0);
    const first = v128.load64_lane(
      vector.address(load<i32>(at, 4)),
      v128.load64_zero(vector.address(load<i32>(at))),
      1,
    );
    const second = v128.load64_lane(
      vector.address(load<i32>(at, 12)),
      v128.load64_zero(vector.address(load<i32>(at, 8))),
      1,
    );
    low = f64x2.add(low, f64x2.mul(first, v128.load(weight.address(0))));
    high = f64x2.add(high, f64x2.mul(second, v128.load(weight.address(0), 16)));
  }
  let sum = Lanes.sum(f64x2.add(low, high));
  for (let k = 0; k < count; k++) sum += weight[k] * vector[column[k]];
  return sum;
}

function addTo(address: usize, term: f64): void {
  store<f64>(address, load<f64>(address) + term);
}

/** Adds factor × weight[k] to vector[column[k]]. */
export function scatter(weight: F64, column: I32, count: i32, factor: f64, vector: F64): void {
  for (; count >= 4; count -= 4, weight = weight.from(4), column = column.from(4)) {
    const at = column.address(0);
    addTo(vector.address(load<i32>(at)), factor * load<f64>(weight.address(0)));
    addTo(vector.address(load<i32>(at, 4)), factor * load<f64>(weight.address(0), 8));
    addTo(vector.address(load<i32>(at, 8)), factor * load<f64>(weight.address(0), 16));
    addTo(vector.address(load<i32>(at, 12)), factor * load<f64>(weight.address(0), 24));
  }
  for (let k = 0; k < count; k++) addTo(vector.address(column[k]), factor * weight[k]);
}
