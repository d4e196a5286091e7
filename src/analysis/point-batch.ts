/** Groups that are asked for in order are measured this many at a time. */
const BATCH = 4;

/**
 * Measures from a group to every place, where boxes would rule out too few. Each coordinate of a place is loaded once
 * for four groups, whose sums do not wait on each other.
 */
export class PointBatch {
  private readonly sums: Float64Array;
  /** The batch's coordinates, one axis after another. */
  private readonly origins: Float64Array;
  private first = -BATCH;

  constructor(
    private readonly groups: Float64Array,
    private readonly places: Float64Array,
    private readonly axes: number,
    private readonly manhattan: boolean,
  ) {
    this.sums = new Float64Array((BATCH * places.length) / axes);
    this.origins = new Float64Array(BATCH * axes);
  }

  /** For each place, Σ|x − y| or Σ(x − y)² over the coordinates. The next call may overwrite it. */
  sumsFrom(group: number): Float64Array {
    const { groups, origins, axes, sums } = this;
    if (group < this.first || group >= this.first + BATCH) {
      this.first = group;
      for (let k = 0; k < origins.length; k++) origins[k] = groups[(group + (k % BATCH)) * axes + (k >> 2)] ?? 0;
      (this.manhattan ? sumOffsets : sumSquares)(origins, this.places, axes, sums);
    }
    const count = sums.length / BATCH;
    return sums.subarray((group - this.first) * count, (group - this.first + 1) * count);
  }
}

function sumSquares(origins: Float64Array, places: Float64Array, axes: number, sums: Float64Array): void {
  for (let j = 0, count = sums.length / BATCH; j < count; j += 2) {
    // An odd count measures its last place twice.
    const next = Math.min(j + 1, count - 1);
    let [a, b, c, d, e, f, g, h] = [0, 0, 0, 0, 0, 0, 0, 0];
    for (let axis = 0, p = j * axes, q = next * axes; axis < axes; axis++) {
      const y = places[p + axis];
      const z = places[q + axis];
      let x = origins[BATCH * axis];
      a += (x - y) * (x - y);
      e += (x - z) * (x - z);
      x = origins[BATCH * axis + 1];
      b += (x - y) * (x - y);
      f += (x - z) * (x - z);
      x = origins[BATCH * axis + 2];
      c += (x - y) * (x - y);
      g += (x - z) * (x - z);
      x = origins[BATCH * axis + 3];
      d += (x - y) * (x - y);
      h += (x - z) * (x - z);
    }
    keep(sums, j, count, a, b, c, d);
    keep(sums, next, count, e, f, g, h);
  }
}

function sumOffsets(origins: Float64Array, places: Float64Array, axes: number, sums: Float64Array): void {
  for (let j = 0, count = sums.length / BATCH; j < count; j++) {
    let [a, b, c, d] = [0, 0, 0, 0];
    for (let axis = 0, p = j * axes; axis < axes; axis++) {
      const y = places[p + axis];
      a += Math.abs(origins[BATCH * axis] - y);
      b += Math.abs(origins[BATCH * axis + 1] - y);
      c += Math.abs(origins[BATCH * axis + 2] - y);
      d += Math.abs(origins[BATCH * axis + 3] - y);
    }
    keep(sums, j, count, a, b, c, d);
  }
}

function keep(sums: Float64Array, place: number, count: number, a: number, b: number, c: number, d: number): void {
  sums[place] = a;
  sums[place + count] = b;
  sums[place + 2 * count] = c;
  sums[place + 3 * count] = d;
}
