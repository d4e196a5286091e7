import { F64, I32 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { PathSearch } from "../../numeric/path-search";
import { ResidualGraph } from "./residual";

const NONE = -1;
const MOST_SPREAD = 1024;
/** Lengths within this share of the numbers that make them up count as equal. */
const TIE = 2e-15;

/** Moves flow along shortest paths, and updates the potentials so that no arc's length falls below 0. */
@final
export class ShortestPaths {
  /** What a row has yet to send, or a column has received beyond its demand. */
  excess: F64;
  /** Set for each node from which a search found nowhere to go. */
  blocked: I32;
  /** Searches give up beyond this distance. */
  horizon: f64 = Infinity;

  private search: PathSearch;

  constructor(public graph: ResidualGraph) {
    const nodes = graph.candidates.core.rows + graph.candidates.core.columns;
    this.excess = F64.allocate(nodes);
    this.blocked = I32.filled(nodes, 0);
    this.search = new PathSearch(nodes);
  }

  /** Sends at least one step from `source` to the nearest node that is short, and returns it; −1 if there is none. */
  send(source: i32): i32 {
    const search = this.search;
    // A path longer than the graph's window may have a short cut outside it.
    search.begin(source, min(this.horizon, 0.5 * this.graph.window));
    for (let node = source; node != NONE; node = search.next()) this.leave(node);
    if (search.sink != NONE) this.augment(source);
    else for (let k = 0; k < search.reachedCount; k++) this.blocked[search.reached[k]] = 1;
    search.finish(this.graph.potential, -1);
    return search.sink;
  }

  /**
   * Has each node settle its imbalance with its nearest neighbours. That leaves small ones all over the graph, and
   * searches then end far sooner than when they must wind their way to a few large ones.
   */
  spreadImbalances(): void {
    const graph = this.graph;
    const excess = this.excess;
    const potential = graph.potential;
    const step = graph.step;
    const rows = graph.candidates.list.rows;
    const limit = min(this.horizon, 0.5 * graph.window);
    for (let turn = 0, nodes = rows + graph.candidates.list.columns; turn < nodes; turn++) {
      const node = nodes - 1 - turn;
      const giving = excess[node] > 0;
      const sign: f64 = giving ? 1 : -1;
      let moved: f64 = 0;
      for (let count = 0; count <= MOST_SPREAD; count++) {
        if (count == 0 && !(sign * excess[node] > 0.5 * step)) break;
        let best = NONE;
        let least = limit;
        for (let arc = graph.start[node], end = graph.start[node + 1]; arc < end; arc++) {
          const length =
            graph.cost[giving ? arc : graph.twin[arc]] + sign * (potential[node] - potential[graph.head[arc]]);
          if (length >= least) continue;
          least = length;
          best = arc;
        }
        if (best == NONE) break;
        // The price goes on to where the next step breaks even, which ties it to a neighbour's and shortens searches.
        moved = max(moved, least);
        if (count == MOST_SPREAD || !(sign * excess[node] > 0.5 * step)) break;
        this.push(giving ? best : graph.twin[best], step);
      }
      potential[node] = potential[node] - sign * moved;
    }
  }

  private push(arc: i32, amount: f64): void {
    const graph = this.graph;
    const list = graph.candidates.list;
    const head = graph.head[arc];
    const tail = graph.head[graph.twin[arc]];
    const backward = head < list.rows;
    list.flow[graph.route[arc]] = list.flow[graph.route[arc]] + (backward ? -amount : amount);
    graph.reprice(backward ? graph.twin[arc] : arc);
    this.excess[tail] = this.excess[tail] - amount;
    this.excess[head] = this.excess[head] + amount;
  }

  private leave(node: i32): void {
    const graph = this.graph;
    const head = graph.head;
    const cost = graph.cost;
    const potential = graph.potential;
    const search = this.search;
    const here = search.distanceOf(node);
    const own = potential[node];
    for (let arc = graph.start[node], end = graph.start[node + 1]; arc < end; arc++) {
      const next = head[arc];
      const there = here + Lanes.max(0, cost[arc] + own - potential[next]);
      if (!search.isShortCut(next, there)) continue;
      if (this.excess[next] >= -0.5 * graph.step) search.pass(next, there, arc);
      // Among ties, a path that is longer only by rounding would otherwise send the search through all of them.
      else search.arrive(next, there, arc, TIE * (abs(potential[next]) + abs(cost[arc])));
    }
  }

  /** A path without congestion stays shortest however much it carries, so it takes all the steps that fit. */
  private augment(source: i32): void {
    const graph = this.graph;
    const list = graph.candidates.list;
    const step = graph.step;
    let most = min(this.excess[source], -this.excess[this.search.sink]);
    for (
      let node = this.search.sink;
      node != source && most > step;
      node = graph.head[graph.twin[this.search.via[node]]]
    ) {
      const route = graph.route[this.search.via[node]];
      const room = node < list.rows ? list.flow[route] : list.capacityOf(route) - list.flow[route];
      most = list.congestion[route] > 0 ? step : min(most, room);
    }
    const amount = step * max(1, floor(most / step));
    for (let node = this.search.sink; node != source; node = graph.head[graph.twin[this.search.via[node]]]) {
      this.push(this.search.via[node], amount);
    }
  }
}
