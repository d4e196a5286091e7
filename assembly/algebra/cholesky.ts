import { F64, I32 } from "../memory/views";
import { sortByKey } from "../numeric/order";
import { random } from "../numeric/random";
import { Lanes } from "../numeric/lanes";
import { moveHeaviestFirst, Stars, swapEntries } from "./stars";

const NONE = -1;
/** About this many edges a node usually make a good preconditioner, however many the matrix has. */
export const EDGES_PER_NODE: f64 = 5;
/** Sorting more neighbours than this costs more than the better factor saves. */
const MOST_SORTED = 8;
/** A pass eliminates the nodes whose degree is at most this share of the mean. */
const LOW_DEGREE = 0.8;
/** A node is rare in a star if it has less than this share of the entries that the star's nodes have on average. */
const RARE = 0.1;

/** An early entry of a star is mostly linked by the later ones, and a sample of those would miss a rare node's few links. */
function moveRareLast(weight: F64, node: I32, count: i32, entries: I32): void {
  let total: f64 = 0;
  for (let k = 0; k < count; k++) total += entries[node[k]];
  const bar = <i32>((RARE * total) / count);
  for (let k = count - 1, last = k; k > 0; k--) if (entries[node[k]] < bar) swapEntries(weight, node, k, last--);
}

/**
 * An approximate Cholesky factor of a Laplacian plus a diagonal, after Kyng and Sachdeva (2016). Eliminating a node
 * links its neighbours by a random tree in place of a clique, so the graph never grows. It is exact on trees, and
 * never subtracts, so weights may span any range.
 */
@final
export class ApproximateCholesky {
  // The graph: edge e has halves 2e and 2e + 1, each in its own node's linked list.
  private head: I32;
  private nextHalf: I32 = I32.none();
  private target: I32 = I32.none();
  private edgeWeight: F64 = F64.none();
  private edges: i32 = 0;
  private edgeRoom: i32 = 0;
  private ground: F64;
  /** While stars are sampled: the share of an edge that each node is owed. */
  private credit: F64;

  /** How many live edges each node has. */
  private degree: I32;
  /** The nodes not yet eliminated. */
  private left: I32;

  // The neighbours of the node being eliminated.
  private neighbour: I32;
  private neighbourWeight: F64;
  private cumulative: F64;
  private slot: I32;
  private halfTo: I32;

  // The factor: step s eliminates `order[s]`, and owns entries `factorStart[s]` to `factorStart[s + 1] − 1`.
  private order: I32;
  private inversePivot: F64;
  private factorStart: I32;
  private factorNode: I32 = I32.none();
  private factorShare: F64 = F64.none();
  private factorRoom: i32 = 0;

  constructor(public size: i32) {
    this.head = I32.allocate(size);
    this.ground = F64.allocate(size);
    this.credit = F64.allocate(size);
    this.degree = I32.allocate(size);
    this.left = I32.allocate(size);
    this.neighbour = I32.allocate(size);
    this.neighbourWeight = F64.allocate(size);
    this.cumulative = F64.allocate(size);
    this.slot = I32.filled(size, NONE);
    this.halfTo = I32.allocate(size);
    this.order = I32.allocate(size);
    this.inversePivot = F64.allocate(size);
    this.factorStart = I32.filled(size + 1, 0);
  }

  /** Factors stars + diag(shift), from a sample of about so many edges a node. */
  factor(stars: Stars, shift: F64, edgesPerNode: f64 = EDGES_PER_NODE): void {
    const size = this.size;
    this.head.fill(size, NONE);
    this.degree.fill(size, 0);
    this.ground.copyFrom(shift, size);
    // Room for any matrix of this size, as growing for one with a few more entries would waste the first arrays.
    const edges = <i32>(3 * edgesPerNode * size);
    if (edges > this.edgeRoom) {
      this.edgeRoom = max(edges, 2 * this.edgeRoom);
      this.nextHalf = I32.allocate(2 * this.edgeRoom);
      this.target = I32.allocate(2 * this.edgeRoom);
      this.edgeWeight = F64.allocate(this.edgeRoom);
    }
    this.linkStars(stars, edgesPerNode);

    // Low degrees go first, but in passes along the nodes: the very lowest would lie all over memory.
    const left = this.left;
    for (let node = 0; node < size; node++) left[node] = node;
    for (let step = 0; step < size;) {
      const count = size - step;
      let total: f64 = 0;
      let lowest = i32.MAX_VALUE;
      for (let k = 0; k < count; k++) {
        total += this.degree[left[k]];
        lowest = min(lowest, this.degree[left[k]]);
      }
      const bar = max(lowest + 1, <i32>((LOW_DEGREE * total) / count));
      for (let k = 0, kept = 0; k < count; k++) {
        if (this.degree[left[k]] <= bar) this.eliminate(step++, left[k]);
        else left[kept++] = left[k];
      }
    }
  }

  /** Overwrites `vector` with the factor's inverse times it. */
  solve(vector: F64): void {
    const node = this.factorNode;
    const share = this.factorShare;
    const start = this.factorStart;
    for (let step = 0; step < this.size; step++) {
      const value = vector[this.order[step]];
      for (let k = start[step], end = start[step + 1]; k < end; k++)
        vector[node[k]] = vector[node[k]] + share[k] * value;
    }
    for (let step = this.size - 1; step >= 0; step--) {
      let value = vector[this.order[step]] * this.inversePivot[step];
      for (let k = start[step], end = start[step + 1]; k < end; k++) value += share[k] * vector[node[k]];
      vector[this.order[step]] = value;
    }
  }

  private eliminate(step: i32, node: i32): void {
    const count = this.gatherNeighbours(node);
    const neighbour = this.neighbour;
    const weight = this.neighbourWeight;
    let pivot = this.ground[node];
    for (let k = 0; k < count; k++) pivot += weight[k];
    const inversePivot = pivot > 0 ? 1 / pivot : 0;

    const first = this.factorStart[step];
    if (first + count > this.factorRoom) {
      this.factorRoom = (max(first + count, max(this.edgeRoom, this.factorRoom)) * 3) / 2;
      this.factorNode = this.factorNode.resized(first, this.factorRoom);
      this.factorShare = this.factorShare.resized(first, this.factorRoom);
    }
    for (let k = 0; k < count; k++) {
      const share = weight[k] * inversePivot;
      this.factorNode[first + k] = neighbour[k];
      this.factorShare[first + k] = share;
      this.ground[neighbour[k]] = this.ground[neighbour[k]] + share * this.ground[node];
      this.slot[neighbour[k]] = NONE;
    }
    this.order[step] = node;
    this.inversePivot[step] = inversePivot;
    this.factorStart[step + 1] = first + count;

    this.relinkNeighbours(count, inversePivot);
  }

  /** Lists the node's live neighbours, merging parallel edges into the first, and returns how many there are. */
  private gatherNeighbours(node: i32): i32 {
    const slot = this.slot;
    const weight = this.neighbourWeight;
    let count = 0;
    for (let half = this.head[node]; half != NONE; half = this.nextHalf[half]) {
      const edgeWeight = this.edgeWeight[half >> 1];
      if (edgeWeight == 0) continue;
      this.edgeWeight[half >> 1] = 0;
      const other = this.target[half];
      this.degree[other] = this.degree[other] - 1;
      if (slot[other] != NONE) {
        weight[slot[other]] = weight[slot[other]] + edgeWeight;
        continue;
      }
      slot[other] = count;
      this.halfTo[other] = half;
      this.neighbour[count] = other;
      weight[count++] = edgeWeight;
    }
    return count;
  }

  /** One of the first `count` entries, drawn in proportion to weight. */
  @inline private draw(count: i32): i32 {
    const drawn = random() * this.cumulative[count - 1];
    let low = 0;
    for (let span = count; span > 1;) {
      const half = span >> 1;
      low += select(half, 0, this.cumulative[low + half - 1] <= drawn);
      span -= half;
    }
    return low;
  }

  /**
   * Stands a tree in for each star's clique: every entry links to an earlier one. Where a node has many entries, only
   * a sample of them is linked, with weights raised to match.
   */
  private linkStars(stars: Stars, edgesPerNode: f64): void {
    const entries = this.halfTo;
    entries.fill(this.size, 0);
    for (let k = 0; k < stars.entries; k++) entries[stars.column[k]] = entries[stars.column[k]] + 1;
    const perEntry = this.neighbourWeight;
    const perWeight = this.inversePivot;
    const credit = this.credit;
    for (let node = 0; node < this.size; node++) {
      perEntry[node] = edgesPerNode / entries[node];
      perWeight[node] = (0.5 * edgesPerNode) / stars.diagonal[node];
      credit[node] = random();
    }
    let heaviest = 0;
    for (let star = 1; star < stars.count; star++)
      if (stars.inverseTotal[star] < stars.inverseTotal[heaviest]) heaviest = star;
    const cumulative = this.cumulative;
    this.edges = 0;
    for (let star = 0; star < stars.count; star++) {
      const column = stars.column.from(stars.start[star]);
      const weight = stars.weight.from(stars.start[star]);
      const count = stars.start[star + 1] - stars.start[star];
      const inverseTotal = stars.inverseTotal[star];
      if (star == heaviest) {
        // Linked to its hub alone, a star is wrong in just one direction, which costs conjugate gradients one step.
        for (let k = 1; k < count; k++) this.link(column[k], column[0], weight[k] * (1 - weight[k] * inverseTotal));
        continue;
      }
      if (count > MOST_SORTED) moveRareLast(weight, column, count, entries);
      const hubChance = perEntry[column[0]] / count;
      let earlier = weight[0];
      for (let k = 1; k < count; earlier += weight[k++]) {
        const node = column[k];
        cumulative[k - 1] = earlier;
        const edgeWeight = weight[k] * (earlier * inverseTotal);
        const chance = Lanes.min(1, perEntry[node] + perWeight[node] * edgeWeight + hubChance);
        // Chances add up to whole edges, so that no node is left short by bad luck.
        credit[node] = credit[node] + chance;
        if (credit[node] < 1) continue;
        credit[node] = credit[node] - 1;
        this.link(node, column[this.draw(k)], edgeWeight / chance);
      }
    }
  }

  @inline private link(one: i32, other: i32, weight: f64): void {
    if (this.edges == this.edgeRoom) return;
    const edge = this.edges++;
    this.edgeWeight[edge] = weight;
    this.attach(2 * edge, one, other);
    this.attach(2 * edge + 1, other, one);
  }

  /** The same for an eliminated node, heaviest neighbours first: each one's edge is swung over to an earlier one. */
  private relinkNeighbours(count: i32, inversePivot: f64): void {
    const neighbour = this.neighbour;
    const weight = this.neighbourWeight;
    if (count <= MOST_SORTED) {
      for (let k = 0; k < count; k++) weight[k] = -weight[k];
      sortByKey(weight, neighbour, 0, count);
      for (let k = 0; k < count; k++) weight[k] = -weight[k];
    } else moveHeaviestFirst(weight, neighbour, count);
    let earlier = weight[0];
    for (let k = 1; k < count; earlier += weight[k++]) {
      this.cumulative[k - 1] = earlier;
      const partner = neighbour[this.draw(k)];
      const half = this.halfTo[neighbour[k]];
      this.edgeWeight[half >> 1] = weight[k] * (earlier * inversePivot);
      this.attach(half, partner, neighbour[k]);
      this.target[half ^ 1] = partner;
      this.degree[neighbour[k]] = this.degree[neighbour[k]] + 1;
    }
  }

  @inline private attach(half: i32, owner: i32, target: i32): void {
    this.target[half] = target;
    this.nextHalf[half] = this.head[owner];
    this.head[owner] = half;
    this.degree[owner] = this.degree[owner] + 1;
  }
}
