import { F64, I32 } from "../memory/views";
import { NodeHeap } from "./heap";
import { Lanes } from "./lanes";

/**
 * Dijkstra's method, from a node with too much flow to the nearest that is short of it. The caller owns the arcs: for
 * each node that `next` gives, it offers those that leave it.
 */
@final
export class PathSearch {
  /** The nearest node so far that is short of flow, or −1. */
  sink: i32 = -1;
  /** The arc by which each node was reached, as the caller names it. */
  via: I32;
  /** The nodes that the last search reached. */
  reached: I32;
  reachedCount: i32 = 0;
  /** No path this long is of use. */
  private limit: f64 = 0;
  private distance: F64;
  private heap: NodeHeap;

  constructor(nodes: i32) {
    this.via = I32.allocate(nodes);
    this.reached = I32.allocate(nodes);
    this.distance = F64.filled(nodes, Infinity);
    this.heap = new NodeHeap(nodes);
  }

  /** The source's own arcs are to be offered first. */
  begin(source: i32, limit: f64): void {
    this.sink = -1;
    this.limit = limit;
    this.heap.size = 0;
    this.distance[source] = 0;
    this.reached[0] = source;
    this.reachedCount = 1;
  }

  /** The nearest node whose arcs have not been offered; −1 once the search is over. */
  @inline next(): i32 {
    const heap = this.heap;
    return heap.size > 0 && heap.leastKey < this.limit ? heap.pop() : -1;
  }

  @inline distanceOf(node: i32): f64 {
    return this.distance[node];
  }

  @inline isShortCut(node: i32, distance: f64): bool {
    return distance < Lanes.min(this.distance[node], this.limit);
  }

  /** Takes a short cut to a node that is not short of flow. */
  @inline pass(node: i32, distance: f64, arc: i32): void {
    if (this.record(node, distance, arc)) this.heap.insert(node, distance);
    else this.heap.lower(node, distance);
  }

  /** Takes a short cut to a node that is short of flow. Only a path that is shorter by `tie` can replace it. */
  @inline arrive(node: i32, distance: f64, arc: i32, tie: f64): void {
    this.record(node, distance, arc);
    this.sink = node;
    this.limit = distance - tie;
  }

  /** If a sink was found, adds `sign` × how much nearer each node is to its potential, which makes the path free. */
  finish(potential: F64, sign: f64): void {
    const distance = this.distance;
    for (let k = 0; k < this.reachedCount; k++) {
      const node = this.reached[k];
      if (this.sink >= 0) potential[node] = potential[node] + sign * Lanes.max(0, this.limit - distance[node]);
      distance[node] = Infinity;
    }
  }

  /** Returns whether the node is new to this search. */
  @inline private record(node: i32, distance: f64, arc: i32): bool {
    const isNew = this.distance[node] == Infinity;
    if (isNew) this.reached[this.reachedCount++] = node;
    this.distance[node] = distance;
    this.via[node] = arc;
    return isNew;
  }
}
