// A node of the plain TypeScript tree: a whole-number min-cost flow on each route's convex envelope.

import { type DenseWorkload, entry } from "../workloads.js";

export type TreeProblem = DenseWorkload & { openingCost?: Float64Array };

/** What branching has decided about a route. An open route carries at least 1. */
export const FREE = 0;
export const OPEN = 1;
export const CLOSED = 2;

export class Relaxation {
  readonly flow: Float64Array;
  readonly state: Uint8Array;
  readonly opening: Float64Array;
  /** The flow at which a free route's envelope leaves its straight part. */
  readonly tangent: Float64Array;
  private readonly rows: number;
  private readonly columns: number;
  private readonly cost: Float64Array;
  private readonly congestion: Float64Array;
  private readonly upper: Float64Array;
  private readonly slope: Float64Array;
  /** The cost of a unit more, and the saving from a unit less, over one step; ±∞ at a bound. */
  private readonly forward: Float64Array;
  private readonly backward: Float64Array;
  /** By line, rows first: ξ and −λ, and the flow that has yet to leave. */
  private readonly potential: Float64Array;
  private readonly excess: Float64Array;
  private readonly distance: Float64Array;
  private readonly settled: Uint8Array;
  private readonly via: Int32Array;
  /** Route, flow and state before each change. */
  private readonly trail: number[] = [];
  private step = 1;

  constructor({ supply, demand, cost, congestion, openingCost }: TreeProblem) {
    const columns = (this.columns = demand.length);
    const lines = (this.rows = supply.length) + columns;
    this.cost = cost;
    this.congestion = cost.map((_, k) => entry(congestion, k));
    this.opening = openingCost ?? new Float64Array(cost.length);
    this.upper = cost.map((_, k) => Math.min(supply[Math.floor(k / columns)], demand[k % columns]));
    this.tangent = this.opening.map((opening, k) => {
      const below = opening > 0 ? Math.min(this.upper[k], Math.floor(Math.sqrt(opening / this.congestion[k]))) : 0;
      const best = below + Number(this.congestion[k] * below * (below + 1) < opening);
      return Math.max(1, Math.min(this.upper[k], best));
    });
    this.slope = this.tangent.map((flow, k) => this.usedCost(k, flow) / flow);
    [this.flow, this.forward, this.backward] = [0, 1, 2].map(() => new Float64Array(cost.length));
    this.state = new Uint8Array(cost.length);
    this.excess = Float64Array.from([...supply, ...demand.map((mass) => -mass)]);
    this.potential = new Float64Array(lines);
    this.distance = new Float64Array(lines);
    this.settled = new Uint8Array(lines);
    this.via = new Int32Array(lines);
  }

  /** Solves the root in ever shorter steps, so that large masses need few paths. */
  solveRoot(): void {
    const largest = this.upper.reduce((most, upper) => Math.max(most, upper), 1);
    for (this.step = 4 ** Math.max(0, Math.floor(Math.log2(largest) / 2) - 1); ; this.step /= 4) {
      for (let k = 0; k < this.flow.length; k++) {
        const price = this.price(k);
        this.set(k, this.flow[k], FREE);
        while (this.forward[k] < price) this.set(k, this.flow[k] + this.step, FREE);
        while (this.backward[k] > price) this.set(k, this.flow[k] - this.step, FREE);
      }
      this.balance();
      this.trail.length = 0;
      if (this.step === 1) return;
    }
  }

  /** Decides a free route, at the flow that the present prices ask of it. */
  decide(k: number, state: number): void {
    this.change(k, state === OPEN ? this.bestResponse(k) : 0, state);
  }

  /** Makes the flows a plan by shortest paths, which raise the prices. Returns false if the node has no plan. */
  balance(): boolean {
    const { excess, step } = this;
    for (let line = 0; line < excess.length; line++) {
      while (excess[line] >= step) {
        const sink = this.search(line);
        if (sink < 0) return false;
        this.augment(line, sink);
      }
    }
    return true;
  }

  /** Of balanced flows: their cost on the envelopes, which bounds the node, and their true cost. */
  appraise(): { bound: number; cost: number } {
    let bound = 0;
    let cost = 0;
    for (let k = 0; k < this.flow.length; k++) {
      if (this.flow[k] === 0) continue;
      bound += this.envelope(k, this.flow[k], this.state[k]);
      cost += this.usedCost(k, this.flow[k]);
    }
    return { bound, cost };
  }

  /** Decides the routes whose other choice would alone raise the bound by more than `gap`. */
  fixByReducedCost(gap: number): void {
    for (let k = 0; k < this.flow.length; k++) {
      if (this.state[k] !== FREE) continue;
      const flow = this.bestResponse(k);
      const netCost = this.usedCost(k, flow) - this.price(k) * flow;
      if (netCost > gap && this.flow[k] === 0) this.change(k, 0, CLOSED);
      else if (-netCost > gap && this.flow[k] >= this.tangent[k]) this.change(k, this.flow[k], OPEN);
    }
  }

  /** Returns the function that comes back here. */
  checkpoint(): () => void {
    const { trail } = this;
    const length = trail.length;
    const potential = this.potential.slice();
    return () => {
      for (let at = trail.length - 3; at >= length; at -= 3) this.set(trail[at], trail[at + 1], trail[at + 2]);
      trail.length = length;
      this.potential.set(potential);
    };
  }

  private price(k: number): number {
    return this.potential[Math.floor(k / this.columns)] - this.potential[this.rows + (k % this.columns)];
  }

  private usedCost(k: number, flow: number): number {
    return this.opening[k] + (this.cost[k] + this.congestion[k] * flow) * flow;
  }

  private envelope(k: number, flow: number, state: number): number {
    return state === FREE && flow < this.tangent[k] ? this.slope[k] * flow : this.usedCost(k, flow);
  }

  private bestResponse(k: number): number {
    const gain = this.price(k) - this.cost[k];
    return gain > 0 ? Math.max(1, Math.min(this.upper[k], Math.round(gain / (2 * this.congestion[k])))) : 1;
  }

  private change(k: number, flow: number, state: number): void {
    this.trail.push(k, this.flow[k], this.state[k]);
    this.set(k, flow, state);
  }

  private set(k: number, flow: number, state: number): void {
    const { step } = this;
    this.excess[Math.floor(k / this.columns)] -= flow - this.flow[k];
    this.excess[this.rows + (k % this.columns)] += flow - this.flow[k];
    this.flow[k] = flow;
    this.state[k] = state;
    const here = this.envelope(k, flow, state);
    const mayRise = state !== CLOSED && flow + step <= this.upper[k];
    const mayFall = flow - step >= (state === OPEN ? 1 : 0);
    this.forward[k] = mayRise ? (this.envelope(k, flow + step, state) - here) / step : Infinity;
    this.backward[k] = mayFall ? (here - this.envelope(k, flow - step, state)) / step : -Infinity;
  }

  /** Dijkstra's method to the nearest line that is short of flow, with prices moved to make its path free. */
  private search(source: number): number {
    const { rows, columns, forward, backward, potential, distance, settled, via } = this;
    distance.fill(Infinity)[source] = 0;
    settled.fill(0);
    let line = source;
    while (this.excess[line] > -this.step) {
      settled[line] = 1;
      const isRow = line < rows;
      const end = isRow ? rows + columns : rows;
      const stride = isRow ? 1 : columns;
      const here = distance[line] - potential[line];
      for (let next = isRow ? rows : 0, k = isRow ? line * columns : line - rows; next < end; next++, k += stride) {
        const there = here + (isRow ? forward[k] : -backward[k]) + potential[next];
        if (there >= distance[next] || settled[next]) continue;
        distance[next] = there;
        via[next] = k;
      }
      let least = Infinity;
      for (let next = 0; next < distance.length; next++) {
        if (distance[next] < least && !settled[next]) least = distance[(line = next)];
      }
      if (least === Infinity) return -1;
    }
    for (let k = 0; k < distance.length; k++) if (settled[k]) potential[k] += distance[line] - distance[k];
    return line;
  }

  /** Sends all that the path takes at its present cost. */
  private augment(source: number, sink: number): void {
    const { rows, columns, via, flow, state, step } = this;
    const before = (line: number): number =>
      line < rows ? rows + (via[line] % columns) : Math.floor(via[line] / columns);
    let amount = Math.min(this.excess[source], -this.excess[sink]);
    for (let line = sink; line !== source; line = before(line)) {
      const k = via[line];
      const straightUpTo = this.congestion[k] === 0 ? this.upper[k] : state[k] === FREE ? this.tangent[k] : 0;
      const falling = flow[k] <= straightUpTo ? flow[k] - Number(state[k] === OPEN) : 0;
      amount = Math.min(amount, line < rows ? falling : straightUpTo - flow[k]);
    }
    amount = step * Math.max(1, Math.floor(amount / step));
    for (let line = sink; line !== source; line = before(line)) {
      this.change(via[line], flow[via[line]] + (line < rows ? -amount : amount), state[via[line]]);
    }
  }
}
