/** A fit reads about this many points. */
const SAMPLE = 12;
/** Along a direction with less than this share of the points' spread, they say nothing of the slope. */
const THIN = 1e-4;

/**
 * Fits planes to runs of priced points, one point at a time: each corrects the slope only along the part of its offset
 * that earlier points have not covered, the longest part first. So points on a line give the slope that runs along it.
 */
export class PlaneFit {
  private readonly slope: Float64Array;
  /** For each sampled point, what is unexplained of its offset from the sample's mean and, last, of its price. */
  private readonly rest: Float64Array;
  private readonly direction: Float64Array;

  constructor(
    private readonly points: Float64Array,
    private readonly prices: Float64Array,
    private readonly axes: number,
  ) {
    this.slope = new Float64Array(axes);
    this.direction = new Float64Array(axes + 1);
    this.rest = new Float64Array(SAMPLE * (axes + 1));
  }

  /** The result is overwritten by the next call. */
  slopeOf(first: number, end: number): Float64Array {
    const { axes, rest, slope, direction } = this;
    const width = axes + 1;
    const count = Math.min(SAMPLE, end - first);
    const size = count * width;
    for (let axis = 0; axis < width; axis++) {
      let mean = 0;
      for (let k = 0; k < count; k++) {
        const point = first + Math.floor(((k + 0.5) * (end - first)) / count);
        mean += rest[k * width + axis] = axis < axes ? this.points[point * axes + axis] : this.prices[point];
      }
      mean /= count;
      for (let k = axis; k < size; k += width) rest[k] -= mean;
    }
    slope.fill(0);
    for (let step = 0, spread = 0; step < axes; step++) {
      let longest = 0;
      for (let k = 0; k < size; k += width) {
        let square = 0;
        for (let axis = 0; axis < axes; axis++) square += rest[k + axis] ** 2;
        if (square <= longest) continue;
        longest = square;
        for (let axis = 0; axis < width; axis++) direction[axis] = rest[k + axis];
      }
      spread ||= longest;
      if (!(longest > THIN * spread)) break;
      // Where the point's own price is met, every point's offset along it is explained.
      for (let axis = 0; axis < axes; axis++) slope[axis] += (direction[axes] * direction[axis]) / longest;
      for (let k = 0; k < size; k += width) {
        let along = 0;
        for (let axis = 0; axis < axes; axis++) along += rest[k + axis] * direction[axis];
        for (let axis = 0; axis < width; axis++) rest[k + axis] -= (along / longest) * direction[axis];
      }
    }
    return slope;
  }
}
