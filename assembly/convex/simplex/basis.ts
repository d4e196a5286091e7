import { F64, I32 } from "../../memory/views";
import { Candidates } from "../../routes/candidates";
import { NONE, SpanningTree } from "./tree";

/**
 * A simplex basis. Nodes are the rows, the columns and a root; imbalances flow to and from the root on artificial
 * arcs, which never return once they leave. The tree is strongly feasible (any node can send more to the root), which
 * rules out cycling.
 */
@final
export class Basis {
  tree: SpanningTree;
  /** For each node, the candidate that joins it to its parent; NONE under the root. */
  route: I32;
  /** How much more each node can send to its parent, and take from it. */
  roomUp: F64;
  roomDown: F64;
  /** For each candidate: 1 if it is empty, −1 if it is full, 0 if it is in the tree or closed. */
  direction: F64 = F64.none();

  constructor(public candidates: Candidates) {
    const nodes = candidates.core.rows + candidates.core.columns;
    this.tree = new SpanningTree(nodes);
    this.route = I32.filled(nodes, NONE);
    this.roomUp = F64.allocate(nodes);
    this.roomDown = F64.allocate(nodes);
  }

  /** The flow on the arc above a node. A row's route points up, and a column's down. */
  @inline flowAbove(node: i32): f64 {
    if (this.route[node] == NONE) return min(this.roomUp[node], this.roomDown[node]);
    return node < this.candidates.core.rows ? this.roomDown[node] : this.roomUp[node];
  }

  hangFromRoot(node: i32, excess: f64): void {
    this.tree.link(node, this.tree.root, NONE);
    this.roomUp[node] = excess < 0 ? -excess : Infinity;
    this.roomDown[node] = excess < 0 ? Infinity : excess;
  }

  hangRow(row: i32, route: i32): void {
    const list = this.candidates.list;
    const column = list.rows + list.column[route];
    this.tree.link(row, column, NONE);
    this.route[row] = route;
    this.roomUp[row] = list.capacityOf(route) - list.flow[route];
    this.roomDown[row] = list.flow[route];
  }

  /** Pushes flow round the cycle that a route closes, raising the route if `raise`, until some arc blocks. Returns false if none does, which means that the artificial arcs are too cheap. */
  pivot(row: i32, route: i32, gain: f64, raise: bool): bool {
    const list = this.candidates.list;
    const tree = this.tree;
    const parent = tree.parent;
    const size = tree.size;
    const roomUp = this.roomUp;
    const roomDown = this.roomDown;
    const column = list.rows + list.column[route];
    const tail = raise ? row : column;
    const head = raise ? column : row;
    const capacity = list.capacityOf(route);
    const ownRoom = raise ? capacity - list.flow[route] : list.flow[route];

    // The cycle runs down from the apex to the tail, over the route, and up from the head. Its last tightest arc leaves.
    let downRoom = Infinity;
    let upRoom = Infinity;
    let downNode = NONE;
    let upNode = NONE;
    let apex = tail;
    for (let other = head; apex != other;) {
      if (size[apex] < size[other]) {
        if (roomDown[apex] < downRoom) {
          downRoom = roomDown[apex];
          downNode = apex;
        }
        apex = parent[apex];
      } else {
        if (roomUp[other] <= upRoom) {
          upRoom = roomUp[other];
          upNode = other;
        }
        other = parent[other];
      }
    }
    const amount = min(ownRoom, min(downRoom, upRoom));
    if (amount == Infinity) return false;
    if (amount > 0) {
      this.push(tail, apex, -amount);
      this.push(head, apex, amount);
    }
    if (ownRoom == amount && upRoom > amount) {
      list.flow[route] = raise ? capacity : 0;
      this.direction[route] = raise ? -1 : 1;
      return true;
    }

    const headSide = upRoom == amount;
    const leaving = headSide ? upNode : downNode;
    const left = this.route[leaving];
    if (left != NONE) {
      const filled = headSide == leaving < list.rows;
      list.flow[left] = filled ? list.capacity[left] : 0;
      this.direction[left] = filled ? -1 : 1;
    }
    this.direction[route] = 0;
    const flow = list.flow[route] + (raise ? amount : -amount);
    const moved = headSide ? head : tail;
    const anchor = headSide ? tail : head;
    const count = size[leaving];
    const shift = moved == row ? -gain : gain;
    const room = max(0, capacity - flow);
    tree.unlink(leaving, apex);
    // Only differences of potentials matter, so shift whichever part is smaller.
    if (2 * count > tree.root) tree.shiftPotentials(tree.root, tree.root + 1 - count, -shift);
    else tree.shiftPotentials(leaving, count, shift);
    this.passArcsUp(moved, leaving, route, moved == row ? room : flow, moved == row ? flow : room);
    tree.reroot(moved, leaving);
    tree.link(moved, anchor, apex);
    return true;
  }

  @inline private push(node: i32, apex: i32, amount: f64): void {
    for (; node != apex; node = this.tree.parent[node]) {
      this.roomUp[node] = this.roomUp[node] - amount;
      this.roomDown[node] = this.roomDown[node] + amount;
    }
  }

  /** Gives `node` a new arc, and each node up to `top` the arc of its child, which is to become its parent. */
  private passArcsUp(node: i32, top: i32, route: i32, roomUp: f64, roomDown: f64): void {
    for (const end = this.tree.parent[top]; node != end; node = this.tree.parent[node]) {
      const oldRoute = this.route[node];
      const oldRoomUp = this.roomUp[node];
      const oldRoomDown = this.roomDown[node];
      this.route[node] = route;
      this.roomUp[node] = roomUp;
      this.roomDown[node] = roomDown;
      route = oldRoute;
      roomUp = oldRoomDown;
      roomDown = oldRoomUp;
    }
  }
}
