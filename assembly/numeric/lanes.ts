/** Helpers for f64x2 values. They also stand in for scalar min and max, which compile to branches. */
export class Lanes {
  @inline static sum(pair: v128): f64 {
    return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
  }

  @inline static least(pair: v128): f64 {
    return Lanes.min(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
  }

  @inline static greatest(pair: v128): f64 {
    return Lanes.max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
  }

  @inline static min(x: f64, y: f64): f64 {
    return f64x2.extract_lane(f64x2.pmin(f64x2.splat(x), f64x2.splat(y)), 0);
  }

  @inline static max(x: f64, y: f64): f64 {
    return f64x2.extract_lane(f64x2.pmax(f64x2.splat(x), f64x2.splat(y)), 0);
  }

  /** ∞ if the condition holds, else 0. By a mask, as the optimiser makes a choice of doubles, and so a branch, of any other. */
  @inline static infinityIf(condition: bool): f64 {
    return reinterpret<f64>(-i64(condition) & 0x7ff0000000000000);
  }

  @inline static zeroUnless(condition: bool, value: f64): f64 {
    return reinterpret<f64>(-i64(condition) & reinterpret<i64>(value));
  }

  /** All ones in the lanes of entries `index` and `index + 1` that lie before `end`. */
  @inline static before(index: i32, end: i32): v128 {
    return i32x4.gt_s(i32x4.splat(end - index), i32x4(0, 0, 1, 1));
  }
}
