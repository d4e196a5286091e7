import { F64, I32 } from "../../memory/views";

export const NONE = -1;

/**
 * A rooted spanning tree with a potential on each node. A ring lists its nodes parents first, so a subtree is a run.
 * A childless row may be *parked*: it is then off the ring, and holds its potential relative to its parent's. With many
 * rows to a column nearly all rows are, and a pivot costs no more than among the columns alone.
 */
@final
export class SpanningTree {
  parent: I32;
  /**
   * Twice the columns in a node's subtree, plus 1 for a row; the root counts as a column. It rises toward the root, as a
   * count of all nodes would, but parking a row changes no other node's.
   */
  rank: I32;
  potential: F64;
  next: I32;
  /** A parked node's parent; for the others, a spare node whose potential is 0. */
  carrier: I32;
  previous: I32;
  /** The end of each subtree's run. */
  private last: I32;

  /** The nodes are the rows, then the columns, then the root, each alone at first. */
  constructor(
    private rows: i32,
    public root: i32,
  ) {
    this.parent = I32.filled(root + 1, NONE);
    this.rank = I32.filled(root + 1, 2);
    this.potential = F64.filled(root + 2, 0);
    this.carrier = I32.filled(root + 1, root + 1);
    this.next = I32.range(root + 1);
    this.previous = I32.range(root + 1);
    this.last = I32.range(root + 1);
    this.rank.fill(rows, 1);
  }

  @inline potentialOf(node: i32): f64 {
    return this.potential[node] + this.potential[this.carrier[node]];
  }

  /** The node that follows a subtree's run. */
  @inline after(top: i32): i32 {
    return this.next[this.last[top]];
  }

  @inline isParked(node: i32): bool {
    return this.carrier[node] < this.root;
  }

  /** Parks a node that is off the ring, with its potential this far above its new parent's. */
  @inline park(node: i32, parent: i32, offset: f64): void {
    this.parent[node] = parent;
    this.carrier[node] = parent;
    this.potential[node] = offset;
  }

  /** Takes a childless node off the ring. */
  parkInPlace(node: i32): void {
    const parent = this.parent[node];
    this.unlink(node, parent);
    this.park(node, parent, this.potential[node] - this.potential[parent]);
  }

  unpark(node: i32): void {
    this.potential[node] = this.potentialOf(node);
    this.carrier[node] = this.root + 1;
    this.last[node] = node;
    this.link(node, this.parent[node], this.parent[node]);
  }

  /** Asserts that the ring, the ranks and the ends of the runs all describe the tree that the parents do. */
  checkInvariants(): void {
    let columns = 1;
    for (let node = this.next[this.root]; node != this.root; node = this.next[node]) {
      columns += i32(node >= this.rows);
      const parent = this.parent[node];
      assert(this.next[this.previous[node]] == node, "The ring is broken");
      let before = this.previous[node];
      let rank = node < this.rows ? 1 : 2;
      // The run before a node is its parent alone, or ends a sibling's subtree.
      for (; before != parent && before != NONE; before = this.parent[before]) {
        assert(this.last[before] == this.previous[node], "A subtree's run ends in the wrong place");
      }
      assert(before == parent, "A node comes outside its parent's run");
      for (let child = this.next[node]; this.parent[child] == node; child = this.next[this.last[child]]) {
        rank += this.rank[child] & ~1;
      }
      assert(rank == this.rank[node], "A subtree's rank is wrong");
    }
    assert(2 * columns == this.rank[this.root], "The ring misses a node");
  }

  /** Hangs a loose subtree from `parent`. Ranks are updated up to, but not including, `apex`. */
  link(top: i32, parent: i32, apex: i32): void {
    const last = this.last[top];
    this.join(last, this.next[parent]);
    this.join(parent, top);
    this.parent[top] = parent;
    this.updateAncestors(parent, apex, this.rank[top] & ~1, parent, last);
  }

  unlink(top: i32, apex: i32): void {
    const before = this.previous[top];
    this.join(before, this.next[this.last[top]]);
    this.updateAncestors(this.parent[top], apex, -(this.rank[top] & ~1), this.last[top], before);
  }

  /** Makes `node` the top of the loose subtree at `top`, turning the path between them upside down. */
  reroot(node: i32, top: i32): void {
    const parent = this.parent;
    const rank = this.rank;
    const whole = rank[top] & ~1;
    let tail = this.last[node];
    let childLast = tail;
    let beforeChild = this.previous[node];
    let afterChild = this.next[tail];
    let childRank = rank[node];
    let child = node;
    rank[node] = whole + (childRank & 1);
    // Each ancestor follows with what it had before its child's run, then what it had after.
    for (let ancestor = parent[node]; child != top;) {
      const above = parent[ancestor];
      const before = this.previous[ancestor];
      const last = this.last[ancestor];
      const own = rank[ancestor];
      this.join(tail, ancestor);
      tail = beforeChild;
      if (last != childLast) {
        const after = this.next[last];
        this.join(tail, afterChild);
        tail = last;
        afterChild = after;
      }
      parent[ancestor] = child;
      rank[ancestor] = whole - (childRank & ~1) + (own & 1);
      childLast = last;
      beforeChild = before;
      childRank = own;
      child = ancestor;
      ancestor = above;
    }
    for (; child != node; child = parent[child]) this.last[child] = tail;
    this.last[node] = tail;
  }

  /** Adds to the potentials of the nodes whose run goes from `first` to `last`. */
  shiftPotentials(first: i32, last: i32, shift: f64): void {
    const potential = this.potential;
    const next = this.next;
    const previous = this.previous;
    // From both ends at once, as each step must wait for the one before it.
    while (first != last) {
      potential[first] = potential[first] + shift;
      first = next[first];
      if (first == last) break;
      potential[last] = potential[last] + shift;
      last = previous[last];
    }
    potential[first] = potential[first] + shift;
  }

  /** Adds to the potentials of a subtree, hung or loose. */
  @inline shiftBelow(top: i32, shift: f64): void {
    this.shiftPotentials(top, this.last[top], shift);
  }

  @inline private join(first: i32, second: i32): void {
    this.next[first] = second;
    this.previous[second] = first;
  }

  private updateAncestors(from: i32, apex: i32, growth: i32, oldLast: i32, newLast: i32): void {
    const parent = this.parent;
    const rank = this.rank;
    const last = this.last;
    for (let node = from; node != apex; node = parent[node]) rank[node] = rank[node] + growth;
    for (let node = from; node != NONE && last[node] == oldLast; node = parent[node]) last[node] = newLast;
  }
}
