import { F64, I32 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { Network } from "./network";

/** Flows on some routes, grouped by row, with their row and column sums. */
@final
export class Flows {
  count: i32 = 0;
  route: I32 = I32.none();
  flow: F64 = F64.none();
  supply: F64;
  demand: F64;
  private room: i32 = 0;

  constructor(public network: Network) {
    this.supply = F64.allocate(network.rows);
    this.demand = F64.allocate(network.columns);
  }

  /** Empties the list, and makes room for this many flows. */
  clear(count: i32): void {
    if (count > this.room) {
      this.room = min(this.network.count, max(count, 2 * this.room));
      this.route = I32.allocate(this.room);
      this.flow = F64.allocate(this.room);
    }
    this.count = 0;
    this.supply.fill(this.network.rows, 0);
    this.demand.fill(this.network.columns, 0);
  }

  @inline add(route: i32, flow: f64): void {
    const i = this.network.row[route];
    const j = this.network.column[route];
    this.route[this.count] = route;
    this.flow[this.count++] = flow;
    this.supply[i] = this.supply[i] + flow;
    this.demand[j] = this.demand[j] + flow;
  }

  /** The most that a route could carry: the smaller of the sums at its ends. */
  @inline limit(route: i32): f64 {
    return Lanes.min(this.supply[this.network.row[route]], this.demand[this.network.column[route]]);
  }

  /** The entry after the last one that shares a row with entry `first`. */
  endOfRow(first: i32): i32 {
    const row = this.network.row;
    const i = row[this.route[first]];
    let end = first + 1;
    while (end < this.count && row[this.route[end]] == i) end++;
    return end;
  }

  /** Takes the positive entries of one flow a route. */
  collect(flowOf: F64): void {
    const routes = this.network.count;
    let count = 0;
    for (let route = 0; route < routes; route++) count += i32(flowOf[route] > 0);
    this.clear(count);
    for (let route = 0; route < routes; route++) if (flowOf[route] > 0) this.add(route, flowOf[route]);
  }

  /** The number of independent cycles: how many flows are still free once the sums are given. */
  cycles(): i32 {
    const network = this.network;
    const parent = I32.range(network.rows + network.columns);
    let cycles = 0;
    for (let k = 0; k < this.count; k++) {
      const first = rootOf(parent, network.row[this.route[k]]);
      const second = rootOf(parent, network.rows + network.column[this.route[k]]);
      cycles += i32(first == second);
      parent[first] = second;
    }
    return cycles;
  }
}

function rootOf(parent: I32, node: i32): i32 {
  while (parent[node] != node) {
    parent[node] = parent[parent[node]];
    node = parent[node];
  }
  return node;
}
