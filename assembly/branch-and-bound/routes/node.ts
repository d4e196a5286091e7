import { Frontier, Node } from "../frontier";
import { Route } from "./route";

/** One branch of the tree: new bounds for one route, on top of the parent's. The root has no route. */
@unmanaged
@final
export class RouteNode extends Node {
  lower!: f64;
  upper!: f64;
  route!: Route | null;
  parent!: RouteNode | null;
  /** The node's children, and 1 until it is searched. */
  holders!: i32;

  static create(frontier: Frontier, parent: RouteNode | null, route: Route | null, bound: f64): RouteNode {
    const node = changetype<RouteNode>(frontier.create());
    node.bound = bound;
    node.route = route;
    node.parent = parent;
    node.holders = 1;
    if (parent) parent.holders++;
    return node;
  }

  within(lower: f64, upper: f64): RouteNode {
    this.lower = lower;
    this.upper = upper;
    return this;
  }

  /** Frees a searched node once it has no children, and so on up the tree. */
  release(frontier: Frontier): void {
    if (--this.holders > 0) return;
    let above = this.parent;
    frontier.discard(this);
    while (above && --above.holders == 0) {
      frontier.discard(above);
      above = above.parent;
    }
  }
}
