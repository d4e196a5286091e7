import { F64, I32 } from "../memory/views";
import { Candidates } from "../routes/candidates";

/** Adds to the candidates' flows until no more of what is `left` can be placed, by Dinic's method. */
@final
export class MaximumFlow {
  /** For each node (rows, then columns): 1 + its distance from unplaced supply, or 0 if it cannot be reached. */
  level: I32;
  /** What a row has left to send, or a column room to take. */
  left: F64;
  private queue: I32;
  private cursor: I32;
  private path: I32;

  constructor(public candidates: Candidates) {
    const nodes = candidates.core.rows + candidates.core.columns;
    this.level = I32.allocate(nodes);
    this.left = F64.allocate(nodes);
    this.queue = I32.allocate(nodes);
    this.cursor = I32.allocate(nodes);
    this.path = I32.allocate(nodes);
  }

  /** Less than `dust` is not worth sending. Returns false if time ran out. */
  maximise(dust: f64): bool {
    const candidates = this.candidates;
    while (candidates.run.hasTime() && this.layer(dust)) {
      for (let row = 0; row < candidates.core.rows; row++) if (this.level[row] == 1) this.drain(row, dust);
    }
    return !candidates.run.stopped;
  }

  /** How many routes lead from a row to the furthest line that it could send flow to. */
  depthFrom(row: i32): i32 {
    const nodes = this.candidates.core.rows + this.candidates.core.columns;
    this.left.fill(nodes, 0);
    this.left[row] = 1;
    this.layer(0);
    let depth = 0;
    for (let node = 0; node < nodes; node++) depth = max(depth, this.level[node]);
    return depth;
  }

  /** Moves the cut as close to the unfilled columns as it goes: only nodes that lead to one lose their level. */
  markUnableToFill(dust: f64): void {
    const candidates = this.candidates;
    const list = candidates.list;
    const level = this.level;
    let count = 0;
    for (let node = 0; node < list.rows + list.columns; node++) {
      level[node] = i32(node < list.rows || this.left[node] <= dust);
      if (!level[node]) this.queue[count++] = node;
    }
    for (let head = 0; head < count; head++) {
      const node = this.queue[head];
      for (let arc = this.firstArc(node), end = this.endArc(node); arc < end; arc++) {
        const route = node < list.rows ? arc : candidates.columnRoute[arc];
        const open = node < list.rows ? list.flow[route] > 0 : list.flow[route] < list.capacityOf(route);
        const next = this.target(node, arc);
        if (!open || !level[next]) continue;
        level[next] = 0;
        this.queue[count++] = next;
      }
    }
  }

  /** Sets the levels, and returns whether a column with room was reached. */
  private layer(dust: f64): bool {
    const rows = this.candidates.core.rows;
    const nodes = rows + this.candidates.core.columns;
    const level = this.level;
    this.candidates.indexColumns();
    let count = 0;
    for (let node = 0; node < nodes; node++) {
      level[node] = i32(node < rows && this.left[node] > dust);
      if (level[node]) this.queue[count++] = node;
      this.cursor[node] = this.firstArc(node);
    }
    let reached = false;
    for (let head = 0; head < count; head++) {
      const node = this.queue[head];
      if (node >= rows && this.left[node] > 0) reached = true;
      for (let arc = this.firstArc(node), end = this.endArc(node); arc < end; arc++) {
        const next = this.target(node, arc);
        if (level[next] || !(this.room(node, arc) > 0)) continue;
        level[next] = level[node] + 1;
        this.queue[count++] = next;
      }
    }
    return reached;
  }

  /** Sends a row's supply along rising levels until it is placed or blocked. */
  private drain(source: i32, dust: f64): void {
    const rows = this.candidates.core.rows;
    const path = this.path;
    const cursor = this.cursor;
    let depth = 0;
    path[0] = source;
    while (depth >= 0 && this.left[source] > dust) {
      const node = path[depth];
      if (node >= rows && this.left[node] > 0) {
        this.augment(depth);
        depth = 0;
        continue;
      }
      const end = this.endArc(node);
      let arc = cursor[node];
      while (arc < end && !(this.level[this.target(node, arc)] == this.level[node] + 1 && this.room(node, arc) > 0))
        arc++;
      cursor[node] = arc;
      if (arc < end) path[++depth] = this.target(node, arc);
      else if (--depth >= 0) cursor[path[depth]] = cursor[path[depth]] + 1;
    }
  }

  private augment(depth: i32): void {
    const list = this.candidates.list;
    const path = this.path;
    let amount = min(this.left[path[0]], this.left[path[depth]]);
    for (let k = 0; k < depth; k++) amount = min(amount, this.room(path[k], this.cursor[path[k]]));
    this.left[path[0]] = this.left[path[0]] - amount;
    this.left[path[depth]] = this.left[path[depth]] - amount;
    for (let k = 0; k < depth; k++) {
      const arc = this.cursor[path[k]];
      if (path[k] < list.rows) {
        list.flow[arc] = amount < this.room(path[k], arc) ? list.flow[arc] + amount : list.capacity[arc];
      } else {
        const route = this.candidates.columnRoute[arc];
        list.flow[route] = list.flow[route] - amount;
      }
    }
  }

  // A row's arcs are its routes; a column's are its entries in the column index, walked backward.

  @inline private firstArc(node: i32): i32 {
    const list = this.candidates.list;
    return node < list.rows ? list.start[node] : this.candidates.columnStart[node - list.rows];
  }

  @inline private endArc(node: i32): i32 {
    const list = this.candidates.list;
    return node < list.rows ? list.start[node + 1] : this.candidates.columnStart[node - list.rows + 1];
  }

  @inline private target(node: i32, arc: i32): i32 {
    const list = this.candidates.list;
    return node < list.rows ? list.rows + list.column[arc] : this.candidates.columnRow[arc];
  }

  @inline private room(node: i32, arc: i32): f64 {
    const list = this.candidates.list;
    return node < list.rows ? list.capacityOf(arc) - list.flow[arc] : list.flow[this.candidates.columnRoute[arc]];
  }
}
