import { F64, I32 } from "../memory/views";
import { NodeHeap } from "../numeric/heap";
import { Lanes } from "../numeric/lanes";
import { Candidates } from "../routes/candidates";

/**
 * Moves flow along shortest paths, a step at a time, and updates prices so that every route stays optimal: with flow
 * x, its gain ξ + λ − c lies between a(2x − step) and a(2x + step). Nodes are the rows, then the columns.
 */
@final
export class ShortestPaths {
  /** What a row has yet to send, or a column has received beyond its demand. */
  excess: F64;
  /** Set for each node from which a search found nowhere to go. */
  blocked: I32;
  /** Searches give up beyond this distance. */
  horizon: f64 = Infinity;

  private rows: i32;
  private distance: F64;
  private viaRoute: I32;
  private viaNode: I32;
  private touched: I32;
  private touchedCount: i32 = 0;
  private heap: NodeHeap;
  private step: f64 = 1;
  /** The nearest node so far that is short of flow, and its distance. */
  private sink: i32 = -1;
  private sinkDistance: f64 = 0;

  constructor(public candidates: Candidates) {
    const nodes = candidates.core.rows + candidates.core.columns;
    this.rows = candidates.core.rows;
    this.excess = F64.allocate(nodes);
    this.blocked = I32.filled(nodes, 0);
    this.distance = F64.filled(nodes, Infinity);
    this.viaRoute = I32.allocate(nodes);
    this.viaNode = I32.allocate(nodes);
    this.touched = I32.allocate(nodes);
    this.heap = new NodeHeap(nodes);
  }

  /** Sends at least one step from `source` to the nearest node that is short, and returns it; −1 if there is none. */
  send(source: i32, step: f64): i32 {
    const heap = this.heap;
    this.step = step;
    this.sink = -1;
    this.sinkDistance = this.horizon;
    this.touchedCount = 0;
    heap.size = 0;
    this.reach(source, 0, -1, -1);
    while (heap.size > 0 && heap.leastKey < this.sinkDistance) {
      const node = heap.pop();
      if (node < this.rows) this.leaveRow(node);
      else this.leaveColumn(node - this.rows);
    }

    const core = this.candidates.core;
    const found = this.sink >= 0;
    if (found) this.augment(source);
    for (let k = 0; k < this.touchedCount; k++) {
      const node = this.touched[k];
      const rise = Lanes.max(0, this.sinkDistance - this.distance[node]);
      this.distance[node] = Infinity;
      if (!found) this.blocked[node] = 1;
      else if (node < this.rows) core.rowPrice[node] = core.rowPrice[node] + rise;
      else core.columnPrice[node - this.rows] = core.columnPrice[node - this.rows] - rise;
    }
    return this.sink;
  }

  private leaveRow(row: i32): void {
    const list = this.candidates.list;
    const columnPrice = this.candidates.core.columnPrice;
    const rowPrice = this.candidates.core.rowPrice[row];
    const here = this.distance[row];
    const step = this.step;
    for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
      const column = list.column[k];
      const flow = list.flow[k];
      const length = list.cost[k] - rowPrice - columnPrice[column] + list.congestion[k] * (2 * flow + step);
      const there = here + Lanes.max(0, length);
      if (there < Lanes.min(this.distance[this.rows + column], this.sinkDistance)) {
        if (flow + step <= list.capacityOf(k)) this.reach(this.rows + column, there, row, k);
      }
    }
  }

  private leaveColumn(column: i32): void {
    const candidates = this.candidates;
    const list = candidates.list;
    const rowPrice = candidates.core.rowPrice;
    const columnPrice = candidates.core.columnPrice[column];
    const here = this.distance[this.rows + column];
    const step = this.step;
    for (let entry = candidates.columnStart[column], end = candidates.columnStart[column + 1]; entry < end; entry++) {
      const k = candidates.columnRoute[entry];
      const flow = list.flow[k];
      if (flow < step) continue;
      const row = candidates.columnRow[entry];
      const length = rowPrice[row] - list.cost[k] + columnPrice - list.congestion[k] * (2 * flow - step);
      const there = here + Lanes.max(0, length);
      if (there < Lanes.min(this.distance[row], this.sinkDistance)) this.reach(row, there, this.rows + column, k);
    }
  }

  private reach(node: i32, distance: f64, from: i32, route: i32): void {
    const fresh = this.distance[node] == Infinity;
    if (fresh) this.touched[this.touchedCount++] = node;
    this.distance[node] = distance;
    this.viaNode[node] = from;
    this.viaRoute[node] = route;
    if (this.excess[node] < -0.5 * this.step) {
      this.sink = node;
      this.sinkDistance = distance;
    } else if (fresh) this.heap.insert(node, distance);
    else this.heap.lower(node, distance);
  }

  /** A path without congestion stays shortest however much it carries, so it takes all the steps that fit. */
  private augment(source: i32): void {
    const list = this.candidates.list;
    const step = this.step;
    let most = min(this.excess[source], -this.excess[this.sink]);
    for (let node = this.sink; node != source && most > step; node = this.viaNode[node]) {
      const k = this.viaRoute[node];
      const room = node < this.rows ? list.flow[k] : list.capacityOf(k) - list.flow[k];
      most = list.congestion[k] > 0 ? step : min(most, room);
    }
    const amount = step * max(1, floor(most / step));
    for (let node = this.sink; node != source; node = this.viaNode[node]) {
      const k = this.viaRoute[node];
      list.flow[k] = list.flow[k] + (node < this.rows ? -amount : amount);
    }
    this.excess[source] = this.excess[source] - amount;
    this.excess[this.sink] = this.excess[this.sink] + amount;
  }
}
