// What is done to an optimal basis before its plan is handed over.
import { F64 } from "../../memory/views";
import { Core } from "../../problem/core";
import { ASIDE, IN_TREE } from "./arcs";
import { Basis } from "./basis";
import { NONE } from "./tree";

/** At the optimum of a linear problem: pivots on the routes outside the tree that are neither empty nor full. */
export function reachVertex(basis: Basis): void {
  const arcs = basis.arcs;
  let opened = false;
  for (let row = 0; row < basis.core.rows; row++) {
    for (let arc = arcs.first[row]; arc != NONE; arc = arcs.at(arc).next) {
      const own = arcs.at(arc);
      if (own.place == IN_TREE || !(own.flow > 0 && own.flow < own.capacity)) continue;
      if (!opened) basis.open();
      opened = true;
      basis.pivot(row, arc, false);
      if (basis.leftArc != NONE) arcs.at(basis.leftArc).place = ASIDE;
    }
  }
  if (opened) basis.close();
}

/**
 * Makes each line sum again after the rounding of many pivots. What is left over would swamp a tiny line, so it goes
 * to the largest one below each artificial arc.
 */
export function settleRounding(basis: Basis): void {
  const core = basis.core;
  const tree = basis.tree;
  const excess = measureExcess(basis);
  basis.open();
  for (let row = 0; row < core.rows; row++) if (tree.isParked(row)) passUp(basis, row, excess);
  for (let node = tree.previous[tree.root]; node != tree.root; node = tree.previous[node]) {
    if (tree.parent[node] != tree.root) passUp(basis, node, excess);
  }
  for (let top = tree.next[tree.root]; top != tree.root; top = tree.after(top)) {
    let largest = top;
    for (let node = top, end = tree.after(top); node != end; node = tree.next[node]) {
      if (massOf(core, node) > massOf(core, largest)) largest = node;
    }
    let amount = -excess[top];
    for (let node = largest; node != top; node = tree.parent[node]) amount = withinRoom(basis, node, amount);
    basis.push(largest, top, amount);
  }
  basis.close();
}

function massOf(core: Core, node: i32): f64 {
  return node < core.rows ? core.supply[node] : core.demand[node - core.rows];
}

/** What each row has yet to send, and each column has received beyond its demand. */
function measureExcess(basis: Basis): F64 {
  const core = basis.core;
  const arcs = basis.arcs;
  const excess = F64.allocate(basis.tree.root);
  for (let node = 0; node < basis.tree.root; node++) excess[node] = (node < core.rows ? 1 : -1) * massOf(core, node);
  for (let row = 0; row < core.rows; row++) {
    for (let arc = arcs.first[row]; arc != NONE; arc = arcs.at(arc).next) {
      const column = core.rows + arcs.at(arc).column;
      excess[row] = excess[row] - arcs.at(arc).flow;
      excess[column] = excess[column] + arcs.at(arc).flow;
    }
  }
  return excess;
}

function passUp(basis: Basis, node: i32, excess: F64): void {
  const parent = basis.tree.parent[node];
  const amount = withinRoom(basis, node, excess[node]);
  basis.push(node, parent, amount);
  excess[parent] = excess[parent] + amount;
}

/** As much of `amount` as the route above a node can pass up. It may leave its segment, but not its bounds. */
function withinRoom(basis: Basis, node: i32, amount: f64): f64 {
  const own = basis.arcs.at(basis.arc[node]);
  const spare = own.capacity - own.flow;
  return node < basis.core.rows ? max(-own.flow, min(spare, amount)) : max(-spare, min(own.flow, amount));
}
