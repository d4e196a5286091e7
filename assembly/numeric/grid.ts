// Flows on a grid of a power of two add up exactly, as long as the grid is not too fine for their masses.

/** The finest such grid, as a share of a mass: 2⁻⁴⁸. */
export const FINEST_SHARE: f64 = 1.0 / 281474976710656.0;

export function powerOfTwoBelow(value: f64): f64 {
  return reinterpret<f64>(reinterpret<u64>(value) & 0x7ff0000000000000);
}
