import { F64 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { Core } from "../../problem/core";
import { Arcs } from "./arcs";

/** The width of an uncongested route's only segment: no flow reaches it, yet it can be multiplied by 0. */
const ENDLESS: f64 = 1e300;

function powerOfTwoBelow(value: f64): f64 {
  return reinterpret<f64>(reinterpret<u64>(value) & 0x7ff0000000000000);
}

/** Returns whether any width is above the least. */
function fitWidths(width: F64, mass: F64, count: i32, share: f64, least: f64): bool {
  let coarse = false;
  for (let k = 0; k < count; k++) {
    width[k] = Lanes.max(least, powerOfTwoBelow(share * mass[k]));
    if (width[k] > least) coarse = true;
  }
  return coarse;
}

/**
 * Replaces each route's parabola by its chords between the multiples of a width, which makes the problem linear. From
 * `start` to `end` a unit costs c + a × (start + end). With a width of 1 that is the whole-number problem itself.
 */
@final
export class Segments {
  /** Whether any route's width is above the least. */
  coarse: bool = false;
  /** Whether every width is 1. */
  unit: bool = false;
  private rowWidth: F64;
  private columnWidth: F64;

  constructor(
    private core: Core,
    private arcs: Arcs,
    /** Whether flows are whole numbers. */
    public whole: bool,
  ) {
    this.rowWidth = F64.allocate(core.rows);
    this.columnWidth = F64.allocate(core.columns);
  }

  /** Makes each width about `share` of the route's smaller line, and at least 1 for whole flows. */
  resize(share: f64): void {
    const least = f64(this.whole);
    const core = this.core;
    const coarseRows = fitWidths(this.rowWidth, core.supply, core.rows, share, least);
    const coarseColumns = fitWidths(this.columnWidth, core.demand, core.columns, share, least);
    this.coarse = coarseRows && coarseColumns && core.greatestCongestion > 0;
    this.unit = this.whole && !this.coarse;
  }

  /** A congested route's width: a power of two, so that a finer grid keeps every breakpoint, and sums are exact. */
  @inline widthBetween(row: i32, column: i32): f64 {
    return Lanes.min(this.rowWidth[row], this.columnWidth[column]);
  }

  @inline width(row: i32, arc: i32): f64 {
    return this.arcs.congestion[arc] > 0 ? this.widthBetween(row, this.arcs.column[arc]) : ENDLESS;
  }

  /** The start of the segment that a flow would rise through. */
  @inline static above(flow: f64, width: f64): f64 {
    return width * floor(flow / width);
  }

  /** The start of the segment that a flow would fall through. */
  @inline static below(flow: f64, width: f64): f64 {
    return width * Lanes.max(0, ceil(flow / width) - 1);
  }

  @inline end(arc: i32, start: f64, width: f64): f64 {
    return Lanes.min(this.arcs.capacity[arc], start + width);
  }

  /** What a unit on the segment costs beyond c. */
  @inline surcharge(arc: i32, start: f64, width: f64): f64 {
    return this.arcs.congestion[arc] * (start + this.end(arc, start, width));
  }

  /** In two lanes: what the arc's next unit would cost beyond c (∞ if it is full), and its last (−∞ if it is empty). */
  @inline surcharges(row: i32, arc: i32): v128 {
    const arcs = this.arcs;
    const flow = arcs.flow[arc];
    let next = Lanes.infinityIf(flow >= arcs.capacity[arc]);
    let last = -Lanes.infinityIf(flow <= 0);
    if (this.unit) {
      next += arcs.congestion[arc] * (2 * flow + 1);
      last += arcs.congestion[arc] * (2 * flow - 1);
    } else if (arcs.congestion[arc] > 0) {
      const width = this.widthBetween(row, arcs.column[arc]);
      next += this.surcharge(arc, Segments.above(flow, width), width);
      last += this.surcharge(arc, Segments.below(flow, width), width);
    }
    return f64x2(next, last);
  }

  /** The breakpoint at which an arc with this gain would settle, at least one segment up or down from its flow. */
  @inline destination(arc: i32, width: f64, gain: f64, raise: bool): f64 {
    const arcs = this.arcs;
    const most = Lanes.min(arcs.capacity[arc], ENDLESS);
    if (width == ENDLESS) return raise ? most : 0;
    const best = width * nearest(gain / (2 * arcs.congestion[arc] * width));
    if (raise) return min(most, max(best, Segments.above(arcs.flow[arc], width) + width));
    return max(0, min(best, Segments.below(arcs.flow[arc], width)));
  }
}
