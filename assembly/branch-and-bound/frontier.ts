import { allocate } from "../memory/arena";
import { Route } from "./route";

const NODE_BYTES = 48;

/** One branch of the tree: new bounds for one route, on top of the parent's. The root has no route. */
@unmanaged
@final
export class Node {
  /** No plan under the node costs less. */
  bound!: f64;
  lower!: f64;
  upper!: f64;
  route!: Route | null;
  parent!: Node | null;
  /** The node's children, and 1 until it is searched. */
  holders!: i32;
  /** Links in the heap of waiting nodes, or in the list of free ones. */
  left!: Node | null;
  right!: Node | null;
}

/** The nodes that wait to be searched, in a skew heap with the lowest bound first, and the memory for all nodes. */
@final
export class Frontier {
  private top: Node | null = null;
  private free: Node | null = null;

  constructor(private spareBytes: f64) {}

  get isFull(): bool {
    return this.spareBytes <= 0;
  }

  get leastBound(): f64 {
    const top = this.top;
    return top ? top.bound : Infinity;
  }

  create(parent: Node | null, route: Route | null, lower: f64, upper: f64, bound: f64): Node {
    const free = this.free;
    const node = free ? free : changetype<Node>(allocate(NODE_BYTES));
    if (free) this.free = free.left;
    this.spareBytes -= NODE_BYTES;
    node.bound = bound;
    node.lower = lower;
    node.upper = upper;
    node.route = route;
    node.parent = parent;
    node.holders = 1;
    if (parent) parent.holders++;
    return node;
  }

  /** Frees a searched node once it has no children, and so on up the tree. */
  release(node: Node | null): void {
    while (node && --node.holders == 0) {
      node.left = this.free;
      this.free = node;
      this.spareBytes += NODE_BYTES;
      node = this.free!.parent;
    }
  }

  push(node: Node): void {
    node.left = node.right = null;
    this.merge(node, this.top);
  }

  pop(): Node {
    const top = this.top!;
    this.merge(top.left, top.right);
    return top;
  }

  private merge(one: Node | null, other: Node | null): void {
    let last: Node | null = null;
    while (true) {
      if (!one || (other && other.bound < one.bound)) {
        const lower = other;
        other = one;
        one = lower;
      }
      if (last) last.left = one;
      else this.top = one;
      if (!one || !other) return;
      last = one;
      one = last.right;
      last.right = last.left;
    }
  }
}
