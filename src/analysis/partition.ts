/** Nodes in disjoint parts (union–find). */
export class Partition {
  private parent: Int32Array;

  constructor(size: number) {
    this.parent = new Int32Array(size).map((_, node) => node);
  }

  rootOf(node: number): number {
    const parent = this.parent;
    while (parent[node] !== node) node = parent[node] = parent[parent[node]];
    return node;
  }

  /** Returns whether the two were apart. */
  join(first: number, second: number): boolean {
    const root = this.rootOf(first);
    return root !== (this.parent[root] = this.rootOf(second));
  }
}
