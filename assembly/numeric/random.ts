const SEED: u32 = 0x9e3779b9;
let state: u32 = SEED;

/** Called before each solve, so that the same problem always gets the same answer. */
export function resetRandom(): void {
  state = SEED;
}

/** Uniform in [0, 1), by xorshift. */
export function random(): f64 {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return <f64>state * (1.0 / 4294967296.0);
}
