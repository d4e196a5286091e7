import { Lanes } from "../../numeric/lanes";
import { PathSearch } from "../../numeric/path-search";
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
  private paths: PathSearch;
  private via: Routes;

  constructor(private network: Network) {
    const paths = new PathSearch(network.lines);
    this.paths = paths;
    this.via = changetype<Routes>(paths.via);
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
          if (excess[line] > network.rounding) return false;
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

  /** Returns the nearest line that is short of flow, with prices moved to make its path free. */
  private search(source: i32): i32 {
    const network = this.network;
    const potential = network.potential;
    const incident = network.incident;
    const paths = this.paths;
    let work = 0;
    paths.begin(source, Infinity);
    for (let line = source; line >= 0; line = paths.next()) {
      const here = paths.distanceOf(line);
      const own = potential[line];
      const isRow = line < network.rows;
      const end = network.end[line];
      work += end - network.start[line] + 4;
      for (let k = network.start[line]; k < end; k++) {
        const route = incident[k];
        const next = isRow ? route.column : route.row;
        const there = here + Lanes.max(0, (isRow ? route.forward : -route.backward) - own + potential[next]);
        if (!paths.isShortCut(next, there)) continue;
        if (network.excess[next] < 0) paths.arrive(next, there, changetype<i32>(route), 0);
        else paths.pass(next, there, changetype<i32>(route));
      }
    }
    paths.finish(potential, 1);
    network.work += work;
    return paths.sink;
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
      // The envelope has a corner at the least flow, and is straight below it.
      const toCorner = rising ? route.least - route.flow : route.flow - route.least;
      if (toCorner > 0) room = Lanes.min(room, toCorner);
      const isStraight = rising ? toCorner > 0 : toCorner <= 0;
      if (route.congestion > 0 && !isStraight) amount = Lanes.min(amount, this.atSameCost(route, rising));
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
