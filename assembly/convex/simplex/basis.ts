import { F64, I32 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { Core } from "../../problem/core";
import { STRIDE } from "../tuning";
import { Arcs, IN_TREE } from "./arcs";
import { ENDLESS, Segments } from "./segments";
import { NONE, SpanningTree } from "./tree";

/**
 * A simplex basis: a tree on the rows, the columns and a root, each of whose routes is confined to one segment.
 * Imbalances flow to and from the root on artificial arcs, which never return once they leave. The tree is strongly
 * feasible (any node can send more to the root), which rules out cycling.
 *
 * Between `open` and `close`, potentials add to the core's prices (a row's to ξ, a column's to −λ), and the flows of the
 * tree's routes are held here, not in the arcs.
 */
@final
export class Basis {
  tree: SpanningTree;
  /** The route that the last pivot put out of the tree, or that stayed out, and its row; NONE for an artificial arc. */
  leftArc: i32 = NONE;
  leftRow: i32 = NONE;
  /** For each node, the route that joins it to its parent; NONE under the root. */
  arc: I32;
  /** How much more each node can send to its parent, and take from it. */
  private roomUp: F64;
  private roomDown: F64;
  /** Where the segment of each node's route starts. */
  private segmentStart: F64;
  private rows: i32;

  constructor(
    public core: Core,
    public arcs: Arcs,
    private segments: Segments,
  ) {
    const nodes = core.rows + core.columns;
    this.rows = core.rows;
    this.tree = new SpanningTree(core.rows, nodes);
    this.arc = I32.filled(nodes, NONE);
    this.roomUp = F64.allocate(nodes);
    this.roomDown = F64.allocate(nodes);
    this.segmentStart = F64.allocate(nodes);
  }

  hangFromRoot(node: i32, excess: f64): void {
    this.tree.link(node, this.tree.root, NONE);
    this.roomUp[node] = excess < 0 ? -excess : Infinity;
    this.roomDown[node] = excess < 0 ? Infinity : excess;
  }

  /** The route must have room. */
  hangRow(row: i32, arc: i32): void {
    this.tree.park(row, this.rows + this.arcs.at(arc).column, 0);
    this.arc[row] = arc;
    this.arcs.at(arc).place = IN_TREE;
  }

  /** ξ + λ − c at the core's prices, with the rounding of ξ − c put back, or it would build up along the tree. */
  @inline baseGain(row: i32, arc: i32): f64 {
    const price = this.core.rowPrice[row];
    const cost = this.arcs.at(arc).cost;
    const difference = price - cost;
    const absorbed = price - difference;
    const lost = price - (difference + absorbed) + (absorbed - cost);
    return difference + this.core.columnPrice[this.arcs.at(arc).column] + lost;
  }

  /** The flow on the artificial arcs. */
  get imbalance(): f64 {
    const tree = this.tree;
    let total: f64 = 0;
    for (let top = tree.next[tree.root]; top != tree.root; top = tree.after(top)) {
      total += min(this.roomUp[top], this.roomDown[top]);
    }
    return total;
  }

  /** Takes up the arcs' flows and the segments as they now are, and sets the prices at which the tree breaks even. */
  open(): void {
    const tree = this.tree;
    const potential = tree.potential;
    for (let node = tree.next[tree.root]; node != tree.root; node = tree.next[node]) {
      const parent = tree.parent[node];
      if (parent == tree.root) continue;
      const row = min(node, parent);
      const gain = this.confine(node, row, this.arc[node]);
      potential[node] = potential[parent] + (node == row ? -gain : gain);
    }
    for (let row = 0; row < this.rows; row++) {
      if (tree.isParked(row)) potential[row] = -this.confine(row, row, this.arc[row]);
    }
    this.foldPotentials(0);
  }

  /** Writes the flows to the arcs, and the potentials into the prices. */
  close(): void {
    const arcs = this.arcs;
    const tree = this.tree;
    for (let node = 0; node < tree.root; node++) {
      const arc = this.arc[node];
      if (arc == NONE) continue;
      arcs.at(arc).flow = Lanes.max(0, Lanes.min(this.flowAbove(node), arcs.at(arc).capacity));
    }
    // Prices near 0 keep the most digits, so the largest column's is made 0.
    let largest = 0;
    for (let j = 1; j < this.core.columns; j++) if (this.core.demand[j] > this.core.demand[largest]) largest = j;
    this.foldPotentials(tree.potential[this.rows + largest] - this.core.columnPrice[largest]);
  }

  /** While open: makes the artificial arcs cost this much more. */
  penalise(penalty: f64): void {
    const tree = this.tree;
    for (let top = tree.next[tree.root]; top != tree.root; top = tree.after(top)) {
      tree.shiftBelow(top, this.roomUp[top] == Infinity ? penalty : -penalty);
    }
  }

  /** Pushes flow round the cycle that a route closes, raising or lowering it, until it settles or some arc blocks. */
  pivot(row: i32, arc: i32, raise: bool): void {
    const arcs = this.arcs;
    const tree = this.tree;
    const parent = tree.parent;
    const rank = tree.rank;
    const roomUp = this.roomUp;
    const roomDown = this.roomDown;
    const column = this.rows + arcs.at(arc).column;
    const tail = raise ? row : column;
    const head = raise ? column : row;
    const lead = tree.potentialOf(row) - tree.potential[column];
    const width = this.segments.width(row, arc);
    const gain = this.baseGain(row, arc) + lead;
    const destination = this.segments.destination(arc, width, gain, raise);
    const ownRoom = abs(destination - arcs.at(arc).flow);

    // The cycle runs down from the apex to the tail, over the arc, and up from the head. Its last tightest arc leaves.
    let downRoom = Infinity;
    let upRoom = Infinity;
    let downNode = NONE;
    let upNode = NONE;
    let apex = tail;
    for (let other = head; apex != other;) {
      if (rank[apex] < rank[other]) {
        downNode = select(apex, downNode, roomDown[apex] < downRoom);
        downRoom = Lanes.min(downRoom, roomDown[apex]);
        apex = parent[apex];
      } else {
        upNode = select(other, upNode, roomUp[other] <= upRoom);
        upRoom = Lanes.min(upRoom, roomUp[other]);
        other = parent[other];
      }
    }
    const amount = Lanes.min(ownRoom, Lanes.min(downRoom, upRoom));
    const onHeadSide = upRoom == amount;
    const leaving = onHeadSide ? upNode : downNode;
    this.leftArc = arc;
    this.leftRow = row;
    if (arcs.congested && amount < ownRoom && this.stride(row, arc, raise, gain, leaving, apex)) return;
    if (amount > 0) {
      this.push(tail, apex, -amount);
      this.push(head, apex, amount);
    }
    if (ownRoom == amount && !onHeadSide) {
      arcs.at(arc).flow = destination;
      return;
    }
    arcs.at(arc).flow = ownRoom == amount ? destination : arcs.at(arc).flow + (raise ? amount : -amount);
    arcs.at(arc).place = IN_TREE;
    this.release(leaving, onHeadSide == leaving < this.rows);
    if (leaving == row && tree.isParked(row)) tree.park(row, column, -this.confine(row, row, arc));
    else this.exchange(row, arc, onHeadSide ? head : tail, leaving, apex, lead);
  }

  /**
   * A route that gains far more than a segment of the `blocking` node's route costs would take a pivot for each segment.
   * This crosses all those that surely pay at once, and keeps the tree as it is. Returns whether it did.
   */
  private stride(row: i32, arc: i32, raise: bool, gain: f64, blocking: i32, apex: i32): bool {
    const arcs = this.arcs;
    const parent = this.tree.parent;
    const own = arcs.at(arc);
    if (!this.isCongested(blocking)) return false;
    const blockingWidth = this.roomUp[blocking] + this.roomDown[blocking];
    const sign: f64 = raise ? 1 : -1;
    let slope = sign * (gain - 2 * own.congestion * own.flow);
    if (!(slope > STRIDE * arcs.at(this.arc[blocking]).congestion * blockingWidth)) return false;
    const unit = own.congestion > 0 ? this.segments.width(row, arc) : this.widthAbove(blocking);
    let curvature = own.congestion;
    let room = raise ? own.capacity - own.flow : own.flow;
    slope -= own.congestion * unit;
    for (let side = 0; side < 2; side++) {
      const up = bool(side) == raise;
      for (let node = side ? this.rows + own.column : row; node != apex; node = parent[node]) {
        if (!this.isCongested(node)) {
          room = Lanes.min(room, up ? this.roomUp[node] : this.roomDown[node]);
          continue;
        }
        const link = arcs.at(this.arc[node]);
        link.flow = this.flowAbove(node);
        room = Lanes.min(room, up == node < this.rows ? link.capacity - link.flow : link.flow);
        curvature += link.congestion;
        // Chords may be this much steeper than the parabola. A stride that lost would be undone, over and over.
        slope -= 2 * link.congestion * (this.roomUp[node] + this.roomDown[node]);
      }
    }
    // It stops short of any bound, so the tree stays strongly feasible.
    const amount = unit * (ceil(Lanes.min(room, slope / (2 * curvature)) / unit) - 1);
    if (!(amount >= 2 * blockingWidth)) return false;
    own.flow += sign * amount;
    this.pushAcrossSegments(row, apex, -sign * amount);
    this.pushAcrossSegments(this.rows + own.column, apex, sign * amount);
    return true;
  }

  /** Each congested route on the way takes the segment of its new flow, and the prices below it follow. */
  private pushAcrossSegments(node: i32, apex: i32, amount: f64): void {
    const tree = this.tree;
    for (; node != apex; node = tree.parent[node]) {
      if (!this.isCongested(node)) {
        this.push(node, tree.parent[node], amount);
        continue;
      }
      const arc = this.arc[node];
      const own = this.arcs.at(arc);
      const row = min(node, tree.parent[node]);
      const sign: f64 = node == row ? 1 : -1;
      const before = this.baseGain(row, arc) - own.surcharge(this.segmentStart[node], this.widthAbove(node));
      own.flow += sign * amount;
      const shift = sign * (before - this.confine(node, row, arc));
      if (tree.isParked(node)) tree.potential[node] = tree.potential[node] + shift;
      else tree.shiftBelow(node, shift);
    }
  }

  private isCongested(node: i32): bool {
    return this.arc[node] != NONE && this.arcs.at(this.arc[node]).congestion > 0;
  }

  private widthAbove(node: i32): f64 {
    return this.segments.width(min(node, this.tree.parent[node]), this.arc[node]);
  }

  private flowAbove(node: i32): f64 {
    return this.segmentStart[node] + (node < this.rows ? this.roomDown[node] : this.roomUp[node]);
  }

  /** Takes the route above a node out of the tree, at one end of its segment. */
  @inline private release(node: i32, atEnd: bool): void {
    const arc = this.arc[node];
    this.leftArc = arc;
    this.leftRow = min(node, this.tree.parent[node]);
    if (arc == NONE) return;
    const start = this.segmentStart[node];
    this.arcs.at(arc).flow = atEnd ? this.arcs.at(arc).segmentEnd(start, this.widthAbove(node)) : start;
  }

  /** Cuts the tree above `leaving`, and hangs the loose part from the route by its end `moved`. */
  private exchange(row: i32, arc: i32, moved: i32, leaving: i32, apex: i32, lead: f64): void {
    const tree = this.tree;
    const anchor = moved == row ? this.rows + this.arcs.at(arc).column : row;
    if (tree.isParked(row)) tree.unpark(row);
    const movesMost = 2 * tree.rank[leaving] > tree.rank[tree.root];
    this.passArcsUp(moved, leaving);
    const gain = this.confine(moved, row, arc) + lead;
    const shift = moved == row ? -gain : gain;
    tree.unlink(leaving, apex);
    // Only differences of potentials matter, so shift whichever part is smaller.
    if (movesMost) tree.shiftPotentials(tree.root, tree.previous[tree.root], -shift);
    else tree.shiftBelow(leaving, shift);
    tree.reroot(moved, leaving);
    tree.link(moved, anchor, apex);
    const left = this.leftRow;
    if (left < this.rows && tree.rank[left] == 1 && tree.parent[left] != tree.root) tree.parkInPlace(left);
  }

  /**
   * Makes a route the arc above a node, on the segment that lets the node send more to its parent. Returns the
   * segment's gain at the core's prices.
   */
  private confine(node: i32, row: i32, arc: i32): f64 {
    const own = this.arcs.at(arc);
    const flow = own.flow;
    let width = ENDLESS;
    let start: f64 = 0;
    if (own.congestion > 0) {
      width = this.segments.width(row, arc);
      // Rounding can leave a row's route just full.
      start = node == row && flow < own.capacity ? Segments.above(flow, width) : Segments.below(flow, width);
    }
    const room = own.segmentEnd(start, width) - flow;
    this.arc[node] = arc;
    this.segmentStart[node] = start;
    this.roomUp[node] = node == row ? room : flow - start;
    this.roomDown[node] = node == row ? flow - start : room;
    return this.baseGain(row, arc) - own.surcharge(start, width);
  }

  /** Sends flow from a node up to `apex`. */
  @inline push(node: i32, apex: i32, amount: f64): void {
    for (; node != apex; node = this.tree.parent[node]) {
      this.roomUp[node] = this.roomUp[node] - amount;
      this.roomDown[node] = this.roomDown[node] + amount;
    }
  }

  /** Gives each node above `node`, up to `top`, the arc of its child, which is to become its parent. */
  private passArcsUp(node: i32, top: i32): void {
    let arc = this.arc[node];
    let start = this.segmentStart[node];
    let roomUp = this.roomUp[node];
    let roomDown = this.roomDown[node];
    while (node != top) {
      node = this.tree.parent[node];
      const ownArc = this.arc[node];
      const ownStart = this.segmentStart[node];
      const ownRoomUp = this.roomUp[node];
      const ownRoomDown = this.roomDown[node];
      this.arc[node] = arc;
      this.segmentStart[node] = start;
      this.roomUp[node] = roomDown;
      this.roomDown[node] = roomUp;
      arc = ownArc;
      start = ownStart;
      roomUp = ownRoomUp;
      roomDown = ownRoomDown;
    }
  }

  private foldPotentials(origin: f64): void {
    const core = this.core;
    const tree = this.tree;
    const ofColumn = tree.potential.from(core.rows);
    for (let i = 0; i < core.rows; i++) core.prices.raiseRow(i, tree.potentialOf(i) - origin);
    for (let j = 0; j < core.columns; j++) core.prices.raiseColumn(j, -(ofColumn[j] - origin));
    tree.potential.fill(tree.root + 1, 0);
  }
}
