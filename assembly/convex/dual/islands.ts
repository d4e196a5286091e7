import { F64, I32 } from "../../memory/views";
import { NodeHeap } from "../../numeric/heap";
import { Lanes } from "../../numeric/lanes";
import { WEAK_LINK } from "../tuning";
import { Flows } from "./flows";

const NONE = -1;
/** An island slides at most this many margins, beyond which routes off the list would stop it. */
const REACH = 2;
/** One join looks at each candidate about this often at most. */
const MOST_WALKS = 3;
/** A scan is worth its cost once islands that meet nothing hold this share of the error. */
const ADRIFT_SHARE = 0.05;
/** An island whose imbalance is below this share of the error is left where it is. */
const NEGLIGIBLE_SHARE = 1e-4;

enum Slide {
  Met,
  Held,
  Adrift,
}

/**
 * The free routes split the rows and columns into islands. Newton's method cannot see how far an island with too much
 * or too little supply must move before another route opens, so this slides each one that far and joins it to the
 * island that it meets. Flows all but stay as they are, and the dual only rises. Nodes are the rows, then the columns.
 */
@final
export class Islands {
  private parent: I32;
  /** Each island's members form a ring. */
  private nextMember: I32;
  private size: I32;
  /** For each island: demand − load over its columns. */
  private shortfall: F64;
  private shift: F64;
  private queue: NodeHeap;
  // The route that stops the island being slid, its far end, and how far off it is.
  private stop: i32 = NONE;
  private stopNode: i32 = NONE;
  private distance: f64 = 0;
  /** The weight of the weak links that leave it. */
  private yielding: f64 = 0;
  private walked: i32 = 0;
  /** For each node of an island that met no route: 1 if it has supply to spare, −1 if it is short. */
  private adrift: I32;
  private typicalMargin: f64 = 0;

  constructor(public flows: Flows) {
    const nodes = flows.core.rows + flows.core.columns;
    this.parent = I32.allocate(nodes);
    this.nextMember = I32.allocate(nodes);
    this.size = I32.allocate(nodes);
    this.shortfall = F64.allocate(nodes);
    this.shift = F64.allocate(nodes);
    this.adrift = I32.allocate(nodes);
    this.queue = new NodeHeap(2 * nodes);
  }

  /**
   * The routes that were met count as free until flows move. Islands slide only within their margins, unless `far`.
   * Returns false if too many meet nothing.
   */
  join(far: bool): bool {
    const flows = this.flows;
    const core = flows.core;
    const nodes = core.rows + core.columns;
    const queue = this.queue;
    const negligible = NEGLIGIBLE_SHARE * flows.error * core.massScale;
    if (this.find() < 2) return true;
    flows.candidates.indexColumns();
    this.shift.fill(nodes, 0);
    this.typicalMargin = 0;
    for (let j = 0; j < core.innerColumns; j++)
      this.typicalMargin += flows.candidates.columnMargin[j] / core.innerColumns;
    this.adrift.fill(nodes, 0);
    queue.size = 0;
    let adrift: f64 = 0;
    for (let node = core.rows; node < nodes; node++) {
      if (this.parent[node] == node && abs(this.shortfall[node]) > negligible) queue.insert(node, this.size[node]);
    }
    // Smallest first, so that the large ones are seldom walked.
    for (let work = <f64>MOST_WALKS * flows.candidates.list.count; queue.size > 0 && work > 0;) {
      const size = queue.leastKey;
      const island = queue.pop();
      if (this.parent[island] != island || this.size[island] != size || 2 * size > nodes) continue;
      if (!(abs(this.shortfall[island]) > negligible)) continue;
      const slide = this.slide(island, far);
      work -= this.walked;
      if (slide == Slide.Adrift) {
        this.markAdrift(island);
        adrift += abs(this.shortfall[island]);
      }
      if (slide != Slide.Met) continue;
      const joined = this.unite(island, this.rootOf(this.stopNode));
      queue.insert(joined, this.size[joined]);
    }
    flows.shiftPrices(this.shift);
    return adrift < ADRIFT_SHARE * flows.error * core.massScale;
  }

  /** The margins that count are those of the side whose gains rise. */
  private leastMargin(island: i32, rising: bool): f64 {
    const rows = this.flows.core.rows;
    let least = Infinity;
    let node = island;
    do {
      if (node < rows != rising) least = Lanes.min(least, this.marginOf(node)[0]);
      node = this.nextMember[node];
    } while (node != island);
    // With no such line, only a full route can stop the island, and those are all listed.
    return least;
  }

  private marginOf(node: i32): F64 {
    const candidates = this.flows.candidates;
    const rows = candidates.list.rows;
    return node < rows ? candidates.rowMargin.from(node) : candidates.columnMargin.from(node - rows);
  }

  private markAdrift(island: i32): void {
    const side = this.shortfall[island] > 0 ? -1 : 1;
    let node = island;
    do {
      this.adrift[node] = side;
      node = this.nextMember[node];
    } while (node != island);
  }

  /** Widens the margins around the islands that the last `join` left adrift. A scan must follow. */
  widenMargins(): void {
    const rows = this.flows.core.rows;
    for (let node = 0; node < rows + this.flows.core.columns; node++) {
      if (this.adrift[node] != (node < rows ? 1 : -1)) continue;
      const margin = this.marginOf(node);
      margin[0] = 2 * REACH * max(margin[0], this.typicalMargin);
    }
  }

  /** Lists the nearest routes out of the islands that the last `join` left adrift with supply, and into the others. */
  bridge(): void {
    const candidates = this.flows.candidates;
    const nodes = candidates.core.rows + candidates.core.columns;
    const inside = this.size;
    for (let side = -1; side <= 1; side += 2) {
      let count = 0;
      for (let node = 0; node < nodes; node++) {
        const member = this.adrift[node] == side;
        count += i32(member);
        inside[node] = i32(member == side > 0);
      }
      if (count > 0) candidates.bridge(inside, true);
    }
    this.flows.load();
  }

  /** Finds the islands, and returns how many have columns. Such an island's root is always a column. */
  private find(): i32 {
    const flows = this.flows;
    const list = flows.candidates.list;
    for (let node = 0; node < list.rows + list.columns; node++) {
      this.parent[node] = node;
      this.nextMember[node] = node;
      this.size[node] = 1;
      this.shortfall[node] = node < list.rows ? 0 : flows.residual[node - list.rows];
    }
    let weakest: f64 = 0;
    for (let k = 0; k < list.count; k++) weakest = Lanes.max(weakest, flows.weight[k] * f64(list.flow[k] > 0));
    weakest *= WEAK_LINK;
    let islands = list.columns + list.rows;
    for (let row = 0; row < list.rows; row++) {
      let root = row;
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
        if (!flows.isFree(k) || flows.weight[k] < weakest) continue;
        const other = this.rootOf(list.rows + list.column[k]);
        if (other == root) continue;
        root = this.unite(other, root);
        islands--;
      }
      islands -= i32(root == row);
    }
    return islands;
  }

  /** Raises the island's column prices and lowers its row prices if it is short of supply, or the reverse. */
  private slide(island: i32, far: bool): Slide {
    const candidates = this.flows.candidates;
    const list = candidates.list;
    const rising = this.shortfall[island] > 0;
    this.distance = far ? Infinity : REACH * max(this.typicalMargin, this.leastMargin(island, rising));
    this.stop = NONE;
    this.yielding = 0;
    this.walked = 0;
    let node = island;
    do {
      const isRow = node < list.rows;
      // Gains that rise are stopped by empty routes, and gains that fall by full ones.
      const gaining = isRow != rising;
      if (isRow) {
        for (let k = list.start[node], end = list.start[node + 1]; k < end; k++) {
          this.consider(k, node, list.rows + list.column[k], island, gaining);
        }
      } else {
        const end = candidates.columnStart[node - list.rows + 1];
        for (let entry = candidates.columnStart[node - list.rows]; entry < end; entry++) {
          this.consider(candidates.columnRoute[entry], node, candidates.columnRow[entry], island, gaining);
        }
      }
      node = this.nextMember[node];
    } while (node != island);
    // Newton's method does see weak links, and can be left to an island that they will balance.
    if (this.yielding * this.distance > 0.3 * abs(this.shortfall[island])) return Slide.Held;
    if (this.stop == NONE) return Slide.Adrift;

    const shift = rising ? this.distance : -this.distance;
    do {
      this.shift[node] = this.shift[node] + (node < list.rows ? -shift : shift);
      node = this.nextMember[node];
    } while (node != island);
    this.flows.setFree(this.stop);
    return Slide.Met;
  }

  @inline private consider(route: i32, near: i32, far: i32, island: i32, gaining: bool): void {
    const flows = this.flows;
    this.walked++;
    if (flows.isFree(route)) {
      if (this.rootOf(far) != island) this.yielding += flows.weight[route];
      return;
    }
    const gain = flows.gain[route] + this.shift[near] + this.shift[far];
    const distance = gaining ? -gain : gain - flows.candidates.list.capacityOf(route) / flows.weight[route];
    if (!(distance < this.distance) || flows.candidates.list.flow[route] > 0 == gaining) return;
    if (this.rootOf(far) == island || flows.candidates.list.capacityOf(route) == 0) return;
    this.distance = max(0, distance);
    this.stop = route;
    this.stopNode = far;
  }

  @inline private rootOf(node: i32): i32 {
    const parent = this.parent;
    while (parent[node] != node) {
      parent[node] = parent[parent[node]];
      node = parent[node];
    }
    return node;
  }

  /** `first` must hold a column. */
  private unite(first: i32, second: i32): i32 {
    const root = this.size[second] > this.size[first] ? second : first;
    const child = first + second - root;
    const next = this.nextMember[root];
    this.nextMember[root] = this.nextMember[child];
    this.nextMember[child] = next;
    this.parent[child] = root;
    this.size[root] = this.size[root] + this.size[child];
    this.shortfall[root] = this.shortfall[root] + this.shortfall[child];
    return root;
  }
}
