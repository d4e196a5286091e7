import { F64, I32 } from "../memory/views";

/** A binary min-heap of nodes, whose keys can be lowered. */
@final
export class NodeHeap {
  size: i32 = 0;
  private key: F64;
  private node: I32;
  private position: I32;

  constructor(nodes: i32) {
    this.key = F64.allocate(nodes);
    this.node = I32.allocate(nodes);
    this.position = I32.allocate(nodes);
  }

  @inline get leastKey(): f64 {
    return this.key[0];
  }

  @inline insert(node: i32, key: f64): void {
    this.siftUp(this.size++, node, key);
  }

  @inline lower(node: i32, key: f64): void {
    this.siftUp(this.position[node], node, key);
  }

  pop(): i32 {
    const least = this.node[0];
    const size = --this.size;
    const key = this.key[size];
    let hole = 0;
    for (let child = 1; child < size; child = 2 * hole + 1) {
      child += i32(this.key[child + 1] < this.key[child]);
      if (this.key[child] >= key) break;
      this.place(hole, this.node[child], this.key[child]);
      hole = child;
    }
    this.place(hole, this.node[size], key);
    return least;
  }

  private siftUp(hole: i32, node: i32, key: f64): void {
    while (hole > 0) {
      const parent = (hole - 1) >> 1;
      if (this.key[parent] <= key) break;
      this.place(hole, this.node[parent], this.key[parent]);
      hole = parent;
    }
    this.place(hole, node, key);
  }

  @inline private place(index: i32, node: i32, key: f64): void {
    this.key[index] = key;
    this.node[index] = node;
    this.position[node] = index;
  }
}
