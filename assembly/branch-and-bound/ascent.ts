import { F64, I32 } from "../memory/views";
import { NodeHeap } from "../numeric/heap";
import { Lanes } from "../numeric/lanes";
import { Network } from "./network";
import { Route, Routes } from "./route";

/** Steps lengthen after this many paths for each line, so that time does not grow with the masses. */
const PATHS_PER_LINE = 4;

/**
 * Dual ascent on a node's relaxation. Each step raises the prices of all the lines that an excess can reach at no
 * loss, so unlike ascent on one price at a time it cannot stall at a kink. It then sends flow along the path found.
 */
@final
export class PathAscent {
  private distance: F64;
  private via: Routes;
  private touched: I32;
  private heap: NodeHeap;

  constructor(
    private network: Network,
    /** Excess that may be left if it has nowhere to go. */
    private negligible: f64,
  ) {
    this.distance = F64.filled(network.lines, Infinity);
    this.via = changetype<Routes>(I32.allocate(network.lines));
    this.touched = I32.allocate(network.lines);
    this.heap = new NodeHeap(network.lines);
  }

  /** Makes the flows a plan. Returns false if the node has none, or time ran out. */
  balance(mayCoarsen: bool): bool {
    const network = this.network;
    const excess = network.excess;
    let paths = 0;
    for (let line = 0; line < network.lines; line++) {
      while (excess[line] > network.dust) {
        if (!network.spend(0)) return false;
        const sink = this.search(line);
        if (sink < 0) {
          if (excess[line] > this.negligible) return false;
          break;
        }
        if (this.augment(line, sink) && mayCoarsen && ++paths > PATHS_PER_LINE * network.lines) {
          network.setStride(4 * network.state.stride);
          paths = 0;
          line = 0;
        }
      }
    }
    return true;
  }

  /** Dijkstra's method. Returns the nearest line that is short of flow, with prices moved to make its path free. */
  private search(source: i32): i32 {
    const network = this.network;
    const potential = network.potential;
    const incident = network.incident;
    const distance = this.distance;
    const touched = this.touched;
    const heap = this.heap;
    let sink = -1;
    let sinkDistance = Infinity;
    let touchedCount = 1;
    let work = 0;
    touched[0] = source;
    distance[source] = 0;
    heap.size = 0;
    for (let line = source; ; line = heap.pop()) {
      const here = distance[line];
      const own = potential[line];
      const isRow = line < network.rows;
      const end = network.end[line];
      work += end - network.start[line] + 4;
      for (let k = network.start[line]; k < end; k++) {
        const route = incident[k];
        const next = isRow ? route.column : route.row;
        const length = (isRow ? route.forward : -route.backward) - own + potential[next];
        const there = here + Lanes.max(0, length);
        const known = distance[next];
        if (there >= Lanes.min(known, sinkDistance)) continue;
        if (known == Infinity) touched[touchedCount++] = next;
        distance[next] = there;
        this.via[next] = route;
        if (network.excess[next] < 0) {
          sink = next;
          sinkDistance = there;
        } else if (known == Infinity) heap.insert(next, there);
        else heap.lower(next, there);
      }
      if (heap.size == 0 || heap.leastKey >= sinkDistance) break;
    }
    for (let k = 0; k < touchedCount; k++) {
      const line = touched[k];
      if (sink >= 0) potential[line] = potential[line] + Lanes.max(0, sinkDistance - distance[line]);
      distance[line] = Infinity;
    }
    network.work += work;
    return sink;
  }

  /** Sends all that the path takes at its present cost. Returns whether the length of a step was the limit. */
  private augment(source: i32, sink: i32): bool {
    const network = this.network;
    let room = min(network.excess[source], -network.excess[sink]);
    let amount = Infinity;
    for (let line = sink; line != source;) {
      const route = this.via[line];
      const rising = line == route.column;
      room = Lanes.min(room, rising ? route.upper - route.flow : route.flow - route.lower);
      if (route.congestion > 0) amount = Lanes.min(amount, this.atSameCost(route, rising));
      line = rising ? route.row : route.column;
    }
    amount = min(room, network.roundDown(amount));
    const sent = network.excess[source] - amount;
    const received = network.excess[sink] + amount;
    for (let line = sink; line != source;) {
      const route = this.via[line];
      const rising = line == route.column;
      const flow = rising ? Lanes.min(route.upper, route.flow + amount) : Lanes.max(route.lower, route.flow - amount);
      network.setFlow(route, flow);
      line = rising ? route.row : route.column;
    }
    // An amount too small to change a large flow must still count as sent.
    network.excess[source] = sent;
    network.excess[sink] = received;
    return amount < room;
  }

  /** How far a congested route's flow can move: one step, or along all of the envelope's straight part. */
  @inline private atSameCost(route: Route, rising: bool): f64 {
    const step = this.network.stepOf(route);
    const straight = 0.5 * ((route.slope - route.cost) / route.congestion + step) - route.flow;
    return rising ? Lanes.max(step, straight) : straight >= 0 ? Infinity : step;
  }
}
