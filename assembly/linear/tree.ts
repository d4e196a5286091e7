import { F64, I32 } from "../memory/views";

export const NONE = -1;

/** A rooted spanning tree with a potential on each node, and the size of each subtree. */
@final
export class SpanningTree {
  parent: I32;
  size: I32;
  potential: F64;
  private firstChild: I32;
  private nextSibling: I32;
  private previousSibling: I32;

  /** The nodes are 0 to `root`. */
  constructor(public root: i32) {
    this.parent = I32.filled(root + 1, NONE);
    this.size = I32.filled(root + 1, 1);
    this.potential = F64.filled(root + 1, 0);
    this.firstChild = I32.filled(root + 1, NONE);
    this.nextSibling = I32.filled(root + 1, NONE);
    this.previousSibling = I32.allocate(root + 1);
  }

  @inline link(node: i32, parent: i32): void {
    const sibling = this.firstChild[parent];
    this.parent[node] = parent;
    this.nextSibling[node] = sibling;
    this.previousSibling[node] = NONE;
    if (sibling != NONE) this.previousSibling[sibling] = node;
    this.firstChild[parent] = node;
  }

  @inline unlink(node: i32): void {
    const next = this.nextSibling[node];
    const previous = this.previousSibling[node];
    if (next != NONE) this.previousSibling[next] = previous;
    if (previous != NONE) this.nextSibling[previous] = next;
    else this.firstChild[this.parent[node]] = next;
  }

  /** Adds `change` to the sizes from `node` up to, but not including, `ancestor`. */
  @inline resize(node: i32, ancestor: i32, change: i32): void {
    for (; node != ancestor; node = this.parent[node]) this.size[node] = this.size[node] + change;
  }

  /** The node after this one in a parents-first walk of the subtree at `top`, or NONE. */
  @inline after(node: i32, top: i32): i32 {
    if (this.firstChild[node] != NONE) return this.firstChild[node];
    while (node != top && this.nextSibling[node] == NONE) node = this.parent[node];
    return node == top ? NONE : this.nextSibling[node];
  }

  shiftPotentials(top: i32, shift: f64): void {
    const potential = this.potential;
    for (let node = top; node != NONE; node = this.after(node, top)) potential[node] = potential[node] + shift;
  }
}
