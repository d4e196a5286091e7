import { allocate } from "../memory/arena";

/** What the frontier needs of a node. */
@unmanaged
export class Node {
  /** No plan under the node costs less. */
  bound!: f64;
  /** Links in the heap of waiting nodes, or in the list of free ones. */
  left!: Node | null;
  right!: Node | null;
}

/** The nodes that wait to be searched, in a skew heap with the lowest bound first, and the memory for all nodes. */
@final
export class Frontier {
  private top: Node | null = null;
  private free: Node | null = null;
  private nodeBytes: usize;

  constructor(
    nodeBytes: usize,
    public spareBytes: f64,
  ) {
    this.nodeBytes = (nodeBytes + 15) & ~15;
  }

  get isFull(): bool {
    return this.spareBytes <= 0;
  }

  get isEmpty(): bool {
    return this.top == null;
  }

  get leastBound(): f64 {
    const top = this.top;
    return top ? top.bound : Infinity;
  }

  /** A node with arbitrary contents. */
  create(): Node {
    const free = this.free;
    this.spareBytes -= <f64>this.nodeBytes;
    if (!free) return changetype<Node>(allocate(this.nodeBytes));
    this.free = free.left;
    return free;
  }

  discard(node: Node): void {
    node.left = this.free;
    this.free = node;
    this.spareBytes += <f64>this.nodeBytes;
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
