import { F64, I32 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { Core } from "../../problem/core";
import { PRICE_ROUNDING } from "../../routes/candidates";
import { EARNED_ROUNDS, TRIAL_ROUNDS } from "../tuning";
import { Arcs, ASIDE, expectedArcs } from "./arcs";
import { Basis } from "./basis";
import { Segments } from "./segments";
import { NONE } from "./tree";

/** A gain below this share of the potentials is rounding, and pivoting on it might never end. */
const POTENTIAL_ROUNDING = 1e-14;
/** Enough bits to number the gains of a block, which is about the root of the list's length. */
const TAG: i64 = 0xffff;

/** The arcs outside the tree among which pivots are chosen. */
@final
export class Shortlist {
  count: i32 = 0;
  /** The place of the arcs that are on it. */
  sweep: i32 = ASIDE + 1;
  /** Where the next search starts. */
  private cursor: i32 = 0;
  private arc: I32 = I32.none();
  private row: I32 = I32.none();
  private column: I32 = I32.none();
  /** Two entries an arc: what a unit more, and a unit less, would gain at the core's prices. */
  private gain: F64 = F64.none();
  private room: i32 = 0;

  constructor(
    private core: Core,
    private arcs: Arcs,
    private segments: Segments,
    private basis: Basis,
    private rounding: f64,
  ) {
    this.grow(expectedArcs(core.rows, core.columns));
  }

  clear(): void {
    this.count = 0;
    this.sweep++;
  }

  /** What a unit more and a unit less would gain at the core's prices, less what may be rounding. */
  @inline gainsOf(row: i32, arc: i32): v128 {
    const cost = this.arcs.at(arc).cost;
    const rowPrice = this.core.rowPrice[row];
    const columnPrice = this.core.columnPrice[this.arcs.at(arc).column];
    const rounding = this.rounding + 2 * PRICE_ROUNDING * (abs(rowPrice) + abs(cost) + abs(columnPrice));
    const gains = f64x2.sub(f64x2.splat(rowPrice - cost + columnPrice), this.segments.surcharges(row, arc));
    return f64x2.sub(f64x2.mul(gains, f64x2(1, -1)), f64x2.splat(rounding));
  }

  /** The greater of them, once the potentials have added `lead` to the arc's gain. */
  @inline static greatest(gains: v128, lead: f64): f64 {
    return Lanes.greatest(f64x2.add(gains, f64x2(lead, -lead)));
  }

  /** Makes room for all the routes of one more row. */
  @inline reserveRow(): void {
    if (this.count + this.core.columns >= this.room) this.grow(2 * this.room);
  }

  /** Adds an arc if `wanted` is 1, and not if it is 0. That is too hard to foresee for a branch. */
  @inline add(row: i32, arc: i32, gains: v128, wanted: i32 = 1): void {
    const own = this.arcs.at(arc);
    const count = this.count;
    this.put(count, row, arc, gains);
    own.place = select(this.sweep, own.place, wanted);
    this.count = count + wanted;
  }

  /** Among the entries from `first` on, pivots on the best of the next `block` that has one that gains, if any does. */
  pivot(first: i32, block: i32): bool {
    const count = this.count;
    let move = NONE;
    let k = max(first, this.cursor);
    let left = count - first;
    while (left > 0 && move == NONE) {
      if (k >= count) k = first;
      const size = min(count - k, block);
      move = this.bestMove(k, k + size);
      left -= size;
      k += size;
    }
    if (move == NONE) return false;
    const best = move >> 1;
    // Where few routes gain, the next is likely a neighbour of this one.
    this.cursor = count - first - left > block ? best : k;
    const basis = this.basis;
    basis.pivot(this.row[best], this.arc[best], !(move & 1));
    // The arc that left the tree takes the place of the one that entered.
    if (basis.leftArc == NONE) this.move(--this.count, best);
    else {
      this.arcs.at(basis.leftArc).rounds = TRIAL_ROUNDS + EARNED_ROUNDS;
      this.arcs.at(basis.leftArc).place = this.sweep;
      this.put(best, basis.leftRow, basis.leftArc, this.gainsOf(basis.leftRow, basis.leftArc));
    }
    return true;
  }

  /** The place in `gain` of the greatest among some entries, if that is more than rounding. Ties go to the first. */
  @inline private bestMove(first: i32, end: i32): i32 {
    const potential = this.basis.tree.potential;
    const carrier = this.basis.tree.carrier;
    const rows = this.row;
    const columns = this.column;
    const gain = this.gain;
    // Each gain carries its place in its last bits, so the search has no branch to guess wrongly.
    let tags = i64x2(TAG, TAG - 1);
    let best = f64x2.splat(0);
    for (let k = first; k < end; k++) {
      const row = rows[k];
      const own = f64x2.add(potential.both(row), potential.both(carrier[row]));
      const gains = f64x2.add(gain.pair(2 * k), f64x2.mul(f64x2(1, -1), f64x2.sub(own, potential.both(columns[k]))));
      best = f64x2.pmax(best, v128.or(v128.and(gains, i64x2(~TAG, ~TAG)), tags));
      tags = i64x2.sub(tags, i64x2(2, 2));
    }
    const greatest = Lanes.greatest(best);
    if (reinterpret<i64>(greatest) <= TAG) return NONE;
    const move = 2 * first + <i32>(~reinterpret<i64>(greatest) & TAG);
    const potentials = abs(potential[rows[move >> 1]]) + abs(potential[columns[move >> 1]]);
    return greatest > POTENTIAL_ROUNDING * potentials ? move : NONE;
  }

  /** Among the entries from `first` on, sets aside those that are new and have had no pivot. */
  shorten(first: i32): void {
    let kept = first;
    for (let k = first; k < this.count; k++) {
      if (this.arcs.at(this.arc[k]).rounds != TRIAL_ROUNDS) this.move(k, kept++);
      else this.arcs.at(this.arc[k]).place = ASIDE;
    }
    this.count = kept;
  }

  /** Sets aside the entries that are further than `margin` from gaining. */
  tighten(margin: f64): void {
    const tree = this.basis.tree;
    let kept = 0;
    for (let k = 0; k < this.count; k++) {
      const lead = tree.potentialOf(this.row[k]) - tree.potential[this.column[k]];
      if (Shortlist.greatest(this.gain.pair(2 * k), lead) > -margin) this.move(k, kept++);
      else this.arcs.at(this.arc[k]).place = ASIDE;
    }
    this.count = kept;
  }

  @inline private put(entry: i32, row: i32, arc: i32, gains: v128): void {
    this.arc[entry] = arc;
    this.row[entry] = row;
    this.column[entry] = this.core.rows + this.arcs.at(arc).column;
    this.gain.setPair(2 * entry, gains);
  }

  private move(from: i32, to: i32): void {
    this.arc[to] = this.arc[from];
    this.row[to] = this.row[from];
    this.column[to] = this.column[from];
    this.gain.setPair(2 * to, this.gain.pair(2 * from));
  }

  private grow(room: i32): void {
    this.arc = this.arc.resized(this.count, room);
    this.row = this.row.resized(this.count, room);
    this.column = this.column.resized(this.count, room);
    this.gain = this.gain.resized(2 * this.count, 2 * room);
    this.room = room;
  }
}
