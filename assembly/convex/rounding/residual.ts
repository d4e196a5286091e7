import { F64, I32 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { splitAtRank } from "../../numeric/order";
import { Candidates } from "../../routes/candidates";

const SAMPLE_SIZE = 2048;

/**
 * The routes that are close to taking or losing a step of flow, each as an arc from its row and an arc back. Nodes are
 * the rows, then the columns; node v owns arcs `start[v]` to `start[v + 1] − 1`.
 */
@final
export class ResidualGraph {
  step: f64 = 1;
  /** Whether every candidate is in the graph. */
  complete: bool = false;
  /** No route left out has a cheaper detour. */
  window: f64 = Infinity;
  start: I32;
  head: I32 = I32.none();
  route: I32 = I32.none();
  twin: I32 = I32.none();
  /** What one step along the arc costs a unit; ∞ if there is no room. */
  cost: F64 = F64.none();
  /** −ξ for a row and λ for a column: an arc's length is its cost + the tail's potential − the head's. */
  potential: F64;

  private room: i32 = 0;
  private detour: F64;
  private backward: F64;
  private next: I32;
  private sample: F64 = F64.allocate(SAMPLE_SIZE);
  private sampleItems: I32 = I32.allocate(SAMPLE_SIZE);

  constructor(public candidates: Candidates) {
    const core = candidates.core;
    this.start = I32.filled(core.rows + core.columns + 1, 0);
    this.potential = F64.allocate(core.rows + core.columns);
    this.detour = F64.allocate(core.columns);
    this.backward = F64.allocate(core.columns);
    this.next = I32.allocate(core.columns);
  }

  /** Takes in about `wanted` routes, those with the cheapest detours, and all routes of rows with an `excess`. */
  build(step: f64, wanted: f64, excess: F64): void {
    const core = this.candidates.core;
    const list = this.candidates.list;
    const rows = core.rows;
    this.step = step;
    this.complete = 2 * wanted >= list.count;
    const window = this.complete ? Infinity : this.windowFor(wanted);
    this.window = window;
    if (list.count > this.room) {
      this.room = list.room;
      this.head = I32.allocate(2 * list.room);
      this.route = I32.allocate(2 * list.room);
      this.twin = I32.allocate(2 * list.room);
      this.cost = F64.allocate(2 * list.room);
    }

    const start = this.start;
    const next = this.next;
    next.fill(core.columns, 0);
    let arcs = 0;
    for (let row = 0; row < rows; row++) {
      const first = list.start[row];
      const count = list.start[row + 1] - first;
      const whole = this.complete || abs(excess[row]) > 0.5 * step;
      if (!whole) this.measureDetours(row);
      for (let k = 0; k < count; k++) {
        this.route[arcs] = first + k;
        arcs += i32(whole) | i32(this.detour[k] <= window);
      }
      start[row + 1] = arcs;
      this.potential[row] = -core.rowPrice[row];
    }
    for (let arc = 0; arc < arcs; arc++) next[list.column[this.route[arc]]] = next[list.column[this.route[arc]]] + 1;
    for (let j = 0; j < core.columns; j++) {
      start[rows + j + 1] = start[rows + j] + next[j];
      next[j] = start[rows + j];
      this.potential[rows + j] = core.columnPrice[j];
    }
    for (let row = 0; row < rows; row++) {
      for (let arc = start[row]; arc < start[row + 1]; arc++) {
        const column = list.column[this.route[arc]];
        const back = next[column];
        next[column] = back + 1;
        this.head[arc] = rows + column;
        this.head[back] = row;
        this.route[back] = this.route[arc];
        this.twin[arc] = back;
        this.twin[back] = arc;
        this.reprice(arc);
      }
    }
  }

  /** Sets the costs of an arc that leaves a row, and of its twin, from the route's flow. */
  reprice(arc: i32): void {
    const list = this.candidates.list;
    const route = this.route[arc];
    const flow = list.flow[route];
    const marginal = list.cost[route] + 2 * list.congestion[route] * flow;
    const curvature = list.congestion[route] * this.step;
    this.cost[arc] = flow + this.step <= list.capacityOf(route) ? marginal + curvature : Infinity;
    this.cost[this.twin[arc]] = flow >= this.step ? curvature - marginal : Infinity;
  }

  storePrices(): void {
    const core = this.candidates.core;
    for (let i = 0; i < core.rows; i++) core.prices.setRow(i, -this.potential[i]);
    for (let j = 0; j < core.columns; j++) core.prices.setColumn(j, this.potential[core.rows + j]);
  }

  /** For each of the row's routes: the least cost of moving a step between it and another of them. */
  private measureDetours(row: i32): void {
    const list = this.candidates.list;
    const columnPrice = this.candidates.core.columnPrice;
    const first = list.start[row];
    const count = list.start[row + 1] - first;
    const forward = this.detour;
    const backward = this.backward;
    const step = this.step;
    let leastForward = Infinity;
    let leastBackward = Infinity;
    for (let k = 0; k < count; k++) {
      const flow = list.flow[first + k];
      const congestion = list.congestion[first + k];
      const marginal = list.cost[first + k] - columnPrice[list.column[first + k]] + 2 * congestion * flow;
      forward[k] = marginal + congestion * step + Lanes.infinityIf(flow + step > list.capacityOf(first + k));
      backward[k] = congestion * step - marginal + Lanes.infinityIf(flow < step);
      leastForward = Lanes.min(leastForward, forward[k]);
      leastBackward = Lanes.min(leastBackward, backward[k]);
    }
    for (let k = 0; k < count; k++) forward[k] = Lanes.min(forward[k] + leastBackward, backward[k] + leastForward);
  }

  /** The detour cost below which about `wanted` routes lie, from a sample of rows. */
  private windowFor(wanted: f64): f64 {
    const list = this.candidates.list;
    let size = 0;
    for (let row = 0, stride = 1 + list.count / SAMPLE_SIZE; row < list.rows; row += stride) {
      this.measureDetours(row);
      const count = min(list.start[row + 1] - list.start[row], SAMPLE_SIZE - size);
      this.sample.from(size).copyFrom(this.detour, count);
      size += count;
    }
    const rank = <i32>((size * wanted) / list.count) + 1;
    if (rank >= size) return Infinity;
    splitAtRank(this.sample, this.sampleItems, 0, size, rank);
    let window: f64 = 0;
    for (let k = 0; k < rank; k++) window = Lanes.max(window, this.sample[k]);
    return window;
  }
}
