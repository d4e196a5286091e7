import { F64, I32 } from "../memory/views";

const VALUES_PER_LINE = 8;

/** A per-route field: one value for all routes, or one each. */
@final
export class RouteValues {
  private mask: i32;

  constructor(
    public values: F64,
    public varies: bool,
  ) {
    this.mask = varies ? -1 : 0;
  }

  @inline at(route: i32): f64 {
    return this.values[route & this.mask];
  }

  /** Reads one value in each cache line of a run. WebAssembly has no prefetch, but the processor runs ahead of steady reads. */
  @inline prefetch(first: i32, count: i32): void {
    for (let k = 0; k < (count & this.mask); k += VALUES_PER_LINE) this.at(first + k);
  }

  /** Writes the values of the routes at `first` plus each offset. */
  @inline gather(first: i32, offsets: I32, count: i32, target: F64): void {
    const mask = this.mask;
    const values = this.values.from(first & mask);
    for (let k = 0; k < count; k++) target[k] = values[offsets[k] & mask];
  }

  /** The least non-zero magnitude among `count` routes; ∞ if there is none. */
  smallestMagnitude(count: i32): f64 {
    return smallestMagnitude(this.values, this.varies ? count : 1);
  }
}

export function smallestMagnitude(values: F64, count: i32): f64 {
  let smallest = Infinity;
  for (let k = 0; k < count; k++) {
    const magnitude = abs(values[k]);
    if (magnitude > 0 && magnitude < smallest) smallest = magnitude;
  }
  return smallest;
}
