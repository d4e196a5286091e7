import { FINEST_SHARE, powerOfTwoBelow } from "../../numeric/grid";
import { Lanes } from "../../numeric/lanes";
import { Core } from "../../problem/core";
import { Arcs } from "./arcs";
import { NONE } from "./tree";

/** The width of an uncongested route's only segment: no flow reaches it, yet it can be multiplied by 0. */
export const ENDLESS: f64 = 1e300;

/** No segment is wider than this share of its smaller line. */
export const WIDEST = 0.5;
/** Below this share of a line, segments change the flows but seldom which routes are in use. */
export const NARROW = 0.01;
/** Among narrow ones, prices move by at most about this many times the step from one segment's cost to the next's. */
const REACH: f64 = 16;

/**
 * Replaces each route's parabola by its chords between the multiples of a width, which makes the problem linear. From
 * `start` to `end` a unit costs c + a × (start + end). With a width of 1 that is the whole-number problem itself.
 */
@final
export class Segments {
  /** Whether every width is 1. */
  unit: bool = false;
  /** How many congested routes carried flow at the last `survey`. */
  inUse: i32 = 0;
  /** The typical and the greatest congestion of those in use. */
  private typical: f64;
  private greatest: f64;
  private widest: f64 = Infinity;
  /** A route with this congestion has a width of its smaller line's mass; with twice as much, half that. */
  private level: f64 = Infinity;
  private least: f64;

  constructor(
    private core: Core,
    private arcs: Arcs,
    /** Whether flows are whole numbers. */
    whole: bool,
  ) {
    this.least = f64(whole);
    this.typical = this.greatest = core.greatestCongestion;
  }

  /** The width of a typical route, as a share of its smaller line. */
  get share(): f64 {
    return this.unit || this.core.greatestCongestion == 0 ? 0 : this.level / this.typical;
  }

  get areNarrow(): bool {
    return this.share > 0 && this.share < NARROW;
  }

  /** About how far prices can still move. A route that is further than this from gaining is not worth listing. */
  get reach(): f64 {
    return this.areNarrow ? REACH * this.level * this.core.typicalMass : Infinity;
  }

  /** Whether an empty route's first segment costs c + a. */
  get countsFirstPerson(): bool {
    return this.unit && this.core.greatestCongestion > 0;
  }

  /** Makes `share` as given. */
  resize(share: f64): void {
    this.unit = share == 0 && this.least == 1;
    this.level = share * this.typical;
  }

  /** Divides the widths by `factor`, or more if only routes far less congested than the rest are in use. */
  narrow(factor: f64): void {
    const last = this.least == 1 && this.widest <= factor;
    this.resize(last ? 0 : min(this.level, this.greatest) / (factor * this.typical));
  }

  /** For when flow has far to go, in steps that are too small. */
  widen(): void {
    this.resize(64 * max(this.share, this.least / this.core.typicalMass));
  }

  survey(): void {
    const arcs = this.arcs;
    let bits: f64 = 0;
    let greatest: f64 = 0;
    let count = 0;
    this.widest = 0;
    for (let row = 0; row < this.core.rows && this.core.greatestCongestion > 0; row++) {
      for (let arc = arcs.first[row]; arc != NONE; arc = arcs.at(arc).next) {
        const congestion = arcs.at(arc).congestion;
        if (!(congestion > 0 && arcs.at(arc).flow > 0)) continue;
        // The bits of a double are about its logarithm, so this gives a geometric mean.
        bits += f64(reinterpret<i64>(congestion));
        greatest = Lanes.max(greatest, congestion);
        if (!this.unit) this.widest = Lanes.max(this.widest, this.width(row, arc));
        count++;
      }
    }
    this.inUse = count;
    if (count == 0) return;
    this.typical = reinterpret<f64>(i64(bits / count));
    this.greatest = greatest;
  }

  /**
   * A congested route's width. It is a power of two, so that a finer grid keeps every breakpoint, and sums are exact.
   * Slopes differ by about as much on every route, so no mistake in the prices takes many segments to mend.
   */
  @inline widthOf(row: i32, column: i32, congestion: f64): f64 {
    const share = Lanes.max(FINEST_SHARE, Lanes.min(WIDEST, this.level / congestion));
    const mass = Lanes.min(this.core.supply[row], this.core.demand[column]);
    return Lanes.max(this.least, powerOfTwoBelow(share * mass));
  }

  width(row: i32, arc: i32): f64 {
    const congestion = this.arcs.at(arc).congestion;
    return congestion > 0 ? (this.unit ? 1 : this.widthOf(row, this.arcs.at(arc).column, congestion)) : ENDLESS;
  }

  /** The start of the segment that a flow would rise through. */
  @inline static above(flow: f64, width: f64): f64 {
    return width * floor(flow / width);
  }

  /** The start of the segment that a flow would fall through. */
  @inline static below(flow: f64, width: f64): f64 {
    return width * Lanes.max(0, ceil(flow / width) - 1);
  }

  /** In two lanes: what the arc's next unit would cost beyond c (∞ if it is full), and its last (−∞ if it is empty). */
  @inline surcharges(row: i32, arc: i32): v128 {
    const arcs = this.arcs;
    const own = arcs.at(arc);
    const flow = own.flow;
    const bounds = v128.and(own.atBounds, f64x2(Infinity, -Infinity));
    if (this.unit) {
      const steps = f64x2.add(f64x2.splat(2 * flow), f64x2(1, -1));
      return f64x2.add(bounds, f64x2.mul(f64x2.splat(own.congestion), steps));
    }
    if (!(own.congestion > 0)) return bounds;
    const width = this.widthOf(row, own.column, own.congestion);
    const next = own.surcharge(Segments.above(flow, width), width);
    return f64x2.add(bounds, f64x2(next, own.surcharge(Segments.below(flow, width), width)));
  }

  /** The breakpoint at which an arc with this gain would settle, at least one segment up or down from its flow. */
  @inline destination(arc: i32, width: f64, gain: f64, raise: bool): f64 {
    const arcs = this.arcs;
    const most = Lanes.min(arcs.at(arc).capacity, ENDLESS);
    if (width == ENDLESS) return raise ? most : 0;
    const best = width * nearest(gain / (2 * arcs.at(arc).congestion * width));
    if (raise) return Lanes.min(most, Lanes.max(best, Segments.above(arcs.at(arc).flow, width) + width));
    return Lanes.max(0, Lanes.min(best, Segments.below(arcs.at(arc).flow, width)));
  }
}
