import { LaplacianSolver } from "../algebra/laplacian";
import { Stars } from "../algebra/stars";
import { F64, I32 } from "../memory/views";
import { Run } from "../run";

/** Each pass gains this many digits, and the first imbalance may be thirty decades above the answer. */
const PASS_REDUCTION = 1e-8;
const MAX_PASSES = 20;
/** The imbalance, relative to the flows, that rounding leaves. */
const PRECISION = 1e-13;

/**
 * Adds weight × (a potential's drop from tail to head) to each arc's flow, so that every node but the `grounded` ones
 * sends out its `excess`. Returns whether it converged. Flows below `leastFlow` in all count as none.
 */
export function balanceArcs(
  nodes: i32,
  excess: F64,
  grounded: I32,
  arcs: i32,
  tail: I32,
  head: I32,
  weight: F64,
  flow: F64,
  leastFlow: f64,
): bool {
  // An arc is a star of two entries, each with twice its weight.
  const stars = new Stars(arcs, nodes);
  stars.clear(2 * arcs);
  for (let k = 0; k < arcs; k++) {
    stars.column[2 * k] = tail[k];
    stars.column[2 * k + 1] = head[k];
    stars.weight.from(2 * k).fill(2, 2 * weight[k]);
    stars.closeStar(2);
  }
  const ground = F64.allocate(nodes);
  for (let node = 0; node < nodes; node++) ground[node] = grounded[node] ? stars.diagonal[node] : 0;
  const solver = new LaplacianSolver(stars, new Run(0, Infinity, false));
  solver.factoring = true;
  const imbalance = F64.allocate(nodes);
  const potential = F64.allocate(nodes);

  // Flows move by increments, so a later pass restores the digits that a very heavy arc lost in an earlier one.
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    imbalance.copyFrom(excess, nodes);
    let size = leastFlow;
    for (let k = 0; k < arcs; k++) {
      imbalance[tail[k]] = imbalance[tail[k]] - flow[k];
      imbalance[head[k]] = imbalance[head[k]] + flow[k];
      size += abs(flow[k]);
    }
    let error: f64 = 0;
    for (let node = 0; node < nodes; node++) {
      if (grounded[node]) imbalance[node] = 0;
      error += abs(imbalance[node]);
    }
    if (error <= PRECISION * size) return true;
    solver.solve(ground, imbalance, potential, PASS_REDUCTION * error);
    for (let k = 0; k < arcs; k++) flow[k] = flow[k] + weight[k] * (potential[tail[k]] - potential[head[k]]);
  }
  return false;
}
