import { F64, I32 } from "../../memory/views";

export const NONE = -1;

/** A rooted spanning tree with a potential on each node. A ring lists its nodes parents first, so a subtree is a run. */
@final
export class SpanningTree {
  parent: I32;
  size: I32;
  potential: F64;
  next: I32;
  private previous: I32;
  /** The end of each subtree's run. */
  private last: I32;

  /** The nodes are 0 to `root`, each alone at first. */
  constructor(public root: i32) {
    this.parent = I32.filled(root + 1, NONE);
    this.size = I32.filled(root + 1, 1);
    this.potential = F64.filled(root + 1, 0);
    this.next = I32.range(root + 1);
    this.previous = I32.range(root + 1);
    this.last = I32.range(root + 1);
  }

  /** Hangs a loose subtree from `parent`. Sizes are updated up to, but not including, `apex`. */
  link(top: i32, parent: i32, apex: i32): void {
    const last = this.last[top];
    this.join(last, this.next[parent]);
    this.join(parent, top);
    this.parent[top] = parent;
    this.updateAncestors(parent, apex, this.size[top], parent, last);
  }

  unlink(top: i32, apex: i32): void {
    const before = this.previous[top];
    this.join(before, this.next[this.last[top]]);
    this.updateAncestors(this.parent[top], apex, -this.size[top], this.last[top], before);
  }

  /** Makes `node` the top of the loose subtree at `top`, turning the path between them upside down. */
  reroot(node: i32, top: i32): void {
    const parent = this.parent;
    const count = this.size[top];
    let tail = this.last[node];
    let childLast = tail;
    let beforeChild = this.previous[node];
    let afterChild = this.next[tail];
    let childSize = this.size[node];
    let child = node;
    this.size[node] = count;
    // Each ancestor follows with what it had before its child's run, then what it had after.
    for (let ancestor = parent[node]; child != top;) {
      const above = parent[ancestor];
      const before = this.previous[ancestor];
      const last = this.last[ancestor];
      const size = this.size[ancestor];
      this.join(tail, ancestor);
      tail = beforeChild;
      if (last != childLast) {
        const after = this.next[last];
        this.join(tail, afterChild);
        tail = last;
        afterChild = after;
      }
      parent[ancestor] = child;
      this.size[ancestor] = count - childSize;
      childLast = last;
      beforeChild = before;
      childSize = size;
      child = ancestor;
      ancestor = above;
    }
    for (; child != node; child = parent[child]) this.last[child] = tail;
    this.last[node] = tail;
  }

  /** Adds to the potentials of `count` nodes, from `node` on. */
  shiftPotentials(node: i32, count: i32, shift: f64): void {
    const potential = this.potential;
    const next = this.next;
    for (; count > 0; count--) {
      potential[node] = potential[node] + shift;
      node = next[node];
    }
  }

  @inline private join(first: i32, second: i32): void {
    this.next[first] = second;
    this.previous[second] = first;
  }

  private updateAncestors(from: i32, apex: i32, growth: i32, oldLast: i32, newLast: i32): void {
    const parent = this.parent;
    for (let node = from; node != apex; node = parent[node]) this.size[node] = this.size[node] + growth;
    for (let node = from; node != NONE && this.last[node] == oldLast; node = parent[node]) this.last[node] = newLast;
  }
}
