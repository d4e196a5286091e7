// exp and ln on arrays, by Padé approximants good to about 1e-15. The standard ones are scalar and bring large tables.
// Both work in pairs, so an array of odd length needs one spare entry.
import { F64 } from "../memory/views";

/** Adding 1.5 × 2⁵² rounds a double to a whole number and leaves that in the lowest bits. */
const ROUNDER = 6755399441055744.0;
/** exp is held at this argument, just short of underflow. */
const LEAST_EXPONENT = -700.0;

/** Vector constants are quicker to load than to build. */
const CONSTANTS = memory.data<f64>([
  LEAST_EXPONENT,
  ROUNDER,
  1.4426950408889634,
  0.6931471805599453,
  // The even and the odd part of exp's numerator.
  30,
  3360,
  30240,
  1,
  420,
  15120,
  // 2 atanh(s) / s as a ratio of cubics in s².
  -512,
  11886,
  -38500,
  30030,
  -1225,
  11025,
  -24255,
  15015,
  0.7071067811865476,
  1,
]);

enum Constant {
  LeastExponent,
  Rounder,
  Log2E,
  Ln2,
  Even,
  Odd = 7,
  Numerator = 10,
  Denominator = 14,
  RootHalf = 18,
  One,
}

class Pair {
  @inline static constant(index: i32): v128 {
    return v128.load64_splat(CONSTANTS + ((<usize>index) << 3));
  }

  @inline static quadratic(x: v128, first: i32): v128 {
    const linear = f64x2.add(f64x2.mul(x, Pair.constant(first)), Pair.constant(first + 1));
    return f64x2.add(f64x2.mul(x, linear), Pair.constant(first + 2));
  }

  @inline static cubic(x: v128, first: i32): v128 {
    return f64x2.add(f64x2.mul(x, Pair.quadratic(x, first)), Pair.constant(first + 3));
  }
}

/** Writes a pair, or only its first lane at the end of an odd count. */
function storeUpTo(results: F64, index: i32, count: i32, pair: v128): void {
  if (index + 1 < count) results.setPair(index, pair);
  else results[index] = f64x2.extract_lane(pair, 0);
}

/** No value may be above 700. */
export function exponentials(values: F64, count: i32, results: F64): void {
  for (let k = 0; k < count; k += 2) {
    const x = f64x2.pmax(Pair.constant(Constant.LeastExponent), values.pair(k));
    const rounded = f64x2.add(f64x2.mul(x, Pair.constant(Constant.Log2E)), Pair.constant(Constant.Rounder));
    const twos = f64x2.sub(rounded, Pair.constant(Constant.Rounder));
    const rest = f64x2.sub(x, f64x2.mul(twos, Pair.constant(Constant.Ln2)));
    const square = f64x2.mul(rest, rest);
    const even = Pair.quadratic(square, Constant.Even);
    const odd = f64x2.mul(rest, Pair.quadratic(square, Constant.Odd));
    storeUpTo(
      results,
      k,
      count,
      i64x2.add(f64x2.div(f64x2.add(even, odd), f64x2.sub(even, odd)), i64x2.shl(rounded, 52)),
    );
  }
}

/** Zero and subnormal values give about −709. */
export function logarithms(values: F64, count: i32, results: F64): void {
  for (let k = 0; k < count; k += 2) {
    const x = values.pair(k);
    // The power of two that leaves a rest between √½ and √2, in the upper half of each lane.
    const twos = i32x4.shr_s(i64x2.sub(x, Pair.constant(Constant.RootHalf)), 20);
    const rest = i64x2.sub(x, i64x2.shl(i64x2.shr_u(twos, 32), 52));
    const ratio = f64x2.div(f64x2.sub(rest, Pair.constant(Constant.One)), f64x2.add(rest, Pair.constant(Constant.One)));
    const square = f64x2.mul(ratio, ratio);
    const series = f64x2.div(Pair.cubic(square, Constant.Numerator), Pair.cubic(square, Constant.Denominator));
    const whole = f64x2.convert_low_i32x4_s(v128.shuffle<i32>(twos, twos, 1, 3, 1, 3));
    storeUpTo(results, k, count, f64x2.add(f64x2.mul(whole, Pair.constant(Constant.Ln2)), f64x2.mul(ratio, series)));
  }
}

const SCRATCH = memory.data(16, 16);

export function ln(value: f64): f64 {
  const pair = changetype<F64>(SCRATCH);
  pair[0] = value;
  logarithms(pair, 1, pair);
  return pair[0];
}

export function exp(value: f64): f64 {
  const pair = changetype<F64>(SCRATCH);
  pair[0] = value;
  exponentials(pair, 1, pair);
  return pair[0];
}
