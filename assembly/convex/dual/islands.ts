import { mark, rewind } from "../../memory/arena";
import { F64, I32 } from "../../memory/views";
import { NodeHeap } from "../../numeric/heap";
import { Lanes } from "../../numeric/lanes";
import { WEAK_LINK } from "../tuning";
import { Census } from "./census";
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

/**
 * The free routes split the columns into islands, and each row belongs to that of its hub. Newton's method cannot
 * see how far an island with too much or too little supply must move before another route opens, so this slides each
 * one that far and joins it to the island that it meets. Flows all but stay as they are, and the dual only rises.
 */
@final
export class Islands {
  /** For each row, a column on the island that its strong routes lead to; failing those, see `moor`. */
  private hub: I32;
  private parent: I32;
  /** Each island's columns form a ring. */
  private nextMember: I32;
  private size: I32;
  /** For each island: demand − load over its columns. */
  private shortfall: F64;
  /** The changes of the prices: the rows', then the columns'. */
  private shift: F64;
  private queue: NodeHeap;
  /** The routes between islands. Crossing c has an end 2c in the list of its row's hub, and 2c + 1 in its column's. */
  private firstEnd: I32;
  private nextEnd: I32 = I32.none();
  private crossing: I32 = I32.none();
  /** Where crossings are merged: for each free one, the weight of all that it stands for. */
  private merged: F64 = F64.none();
  /** For each column of an island that met no route: 1 if it has supply to spare, −1 if it is short. */
  private adrift: I32;
  /** The least margin among the rows of each island, as `find` left it. */
  private rowMargin: F64;
  /** The islands that the strong routes of the row in hand lead to. */
  private strong: I32;
  /** The nodes that `bridge` looks for routes out of. */
  private inside: I32;
  private typicalMargin: f64 = 0;
  /** How many more crossings this join may look at. */
  private work: f64 = 0;

  constructor(
    private flows: Flows,
    private census: Census,
  ) {
    const columns = flows.core.columns;
    this.hub = I32.allocate(flows.core.rows);
    this.parent = I32.allocate(columns);
    this.nextMember = I32.allocate(columns);
    this.size = I32.allocate(columns);
    this.shortfall = F64.allocate(columns);
    this.shift = F64.allocate(flows.core.rows + columns);
    this.firstEnd = I32.allocate(columns);
    this.strong = I32.allocate(columns + 1);
    this.adrift = I32.allocate(columns);
    this.inside = I32.allocate(flows.core.rows + columns);
    this.rowMargin = F64.allocate(columns);
    this.queue = new NodeHeap(2 * columns);
  }

  /**
   * The routes that were met count as free until flows move. Islands slide only within their margins, unless `far`.
   * Returns false if too many meet nothing.
   */
  join(far: bool): bool {
    const flows = this.flows;
    const core = flows.core;
    const queue = this.queue;
    this.shift.fill(core.rows + core.columns, 0);
    if (!this.find()) return true;
    queue.size = 0;
    for (let j = 0; j < core.columns; j++) if (this.mustSlide(j)) queue.insert(j, this.size[j]);
    if (queue.size == 0) return true;
    const position = mark();
    this.listCrossings();
    this.adrift.fill(core.columns, 0);
    let adrift: f64 = 0;
    // Smallest first, so that the large ones are seldom walked.
    while (queue.size > 0 && this.work > 0) {
      const size = queue.leastKey;
      const island = queue.pop();
      if (this.size[island] != size || !this.mustSlide(island) || this.slide(island, far)) continue;
      const side = this.shortfall[island] > 0 ? -1 : 1;
      for (let j = island, left = this.size[island]; left > 0; left--, j = this.nextMember[j]) this.adrift[j] = side;
      adrift += abs(this.shortfall[island]);
    }
    rewind(position);
    const shift = this.shift;
    for (let row = 0; row < core.rows; row++) shift[row] = shift[row] - shift[core.rows + this.hub[row]];
    flows.shiftPrices(shift);
    return adrift < ADRIFT_SHARE * flows.error * core.massScale;
  }

  /** Lists the best of the routes that the last `join` slid past, and takes it back. */
  undo(): void {
    const shift = this.shift;
    const core = this.flows.core;
    this.flows.candidates.refresh(true);
    for (let i = 0; i < core.rows; i++) core.prices.raiseRow(i, -shift[i]);
    for (let j = 0; j < core.columns; j++) core.prices.raiseColumn(j, -shift[core.rows + j]);
    this.flows.load();
  }

  /** Widens the margins around the islands that the last `join` left adrift. A scan must follow. */
  widenMargins(): void {
    const candidates = this.flows.candidates;
    // Full routes stop an island on its other side, where some may be held off the list.
    const lowest = candidates.held.count > 0 ? -1 : 1;
    for (let side = lowest; side <= 1; side += 2) {
      for (let row = 0; row < candidates.list.rows; row++) {
        if (this.adrift[this.hub[row]] == side) this.widen(candidates.rowMargin, row);
      }
      for (let j = 0; j < candidates.list.columns; j++)
        if (this.adrift[j] == -side) this.widen(candidates.columnMargin, j);
    }
  }

  private widen(margin: F64, line: i32): void {
    margin[line] = 2 * REACH * max(margin[line], this.typicalMargin);
  }

  /** Lists the nearest routes out of the islands that the last `join` left adrift with supply, and into the others. */
  bridge(): void {
    const candidates = this.flows.candidates;
    const rows = candidates.core.rows;
    const inside = this.inside;
    for (let side = -1; side <= 1; side += 2) {
      let count = 0;
      for (let node = 0; node < rows + candidates.core.columns; node++) {
        const member = this.adrift[node < rows ? this.hub[node] : node - rows] == side;
        count += i32(member);
        inside[node] = i32(member == side > 0);
      }
      if (count > 0) candidates.bridge(inside, true);
    }
    this.flows.load();
  }

  /** The largest island stays where it is. */
  private mustSlide(island: i32): bool {
    const flows = this.flows;
    const unbalanced = abs(this.shortfall[island]) > NEGLIGIBLE_SHARE * flows.error * flows.core.massScale;
    return this.parent[island] == island && unbalanced && 2 * this.size[island] <= flows.core.columns;
  }

  /** Finds the islands. Returns false as soon as there is only one. */
  private find(): bool {
    const flows = this.flows;
    const list = flows.candidates.list;
    const weight = flows.weight;
    const parent = this.parent;
    let islands = 0;
    for (let j = 0; j < list.columns; j++) {
      parent[j] = this.nextMember[j] = j;
      this.size[j] = 1;
      this.shortfall[j] = flows.residual[j];
      islands += i32(flows.core.demand[j] > 0);
    }
    const weakest = WEAK_LINK * this.census.heaviest;
    const strong = this.strong;
    for (let turn = 0; turn < list.rows && islands > 1; turn++) {
      const row = flows.candidates.order[turn];
      let count = 0;
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
        strong[count] = parent[list.column[k]];
        count += i32(flows.isFree(k)) & i32(weight[k] >= weakest);
      }
      this.hub[row] = count > 0 ? strong[0] : this.moor(row);
      for (let k = 1; k < count; k++) {
        if (strong[k] != strong[0]) islands -= i32(this.unite(strong[k], strong[0]));
      }
    }
    return islands > 1;
  }

  /** The hub of a row with no strong route. If none is even free, its price falls until a full one is about to be. */
  private moor(row: i32): i32 {
    const flows = this.flows;
    const list = flows.candidates.list;
    let best = NONE;
    let least = Infinity;
    for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
      const key = flows.isFree(k) ? -flows.weight[k] : flows.gain[k] - list.flow[k] / flows.weight[k];
      if (key >= least || !(list.flow[k] > 0)) continue;
      least = key;
      best = k;
    }
    if (best == NONE) return 0;
    this.shift[row] = -max(0, least);
    return list.column[best];
  }

  private listCrossings(): void {
    const candidates = this.flows.candidates;
    const core = candidates.core;
    const list = candidates.list;
    const island = this.parent;
    const firstEnd = this.firstEnd;
    const nextEnd = (this.nextEnd = I32.allocate(2 * list.count));
    const crossing = (this.crossing = I32.allocate(2 * list.count + 2));
    this.typicalMargin = 0;
    for (let j = 0; j < core.columns; j++) {
      island[j] = this.rootOf(j);
      firstEnd[j] = NONE;
      this.rowMargin[j] = Infinity;
      if (j < core.innerColumns) this.typicalMargin += candidates.columnMargin[j] / core.innerColumns;
    }
    let ends = 0;
    for (let turn = 0; turn < core.rows; turn++) {
      const row = candidates.order[turn];
      const own = island[this.hub[row]];
      this.rowMargin[own] = Lanes.min(this.rowMargin[own], candidates.rowMargin[row]);
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
        crossing[ends] = row;
        crossing[ends + 1] = k;
        ends += 2 * i32(island[list.column[k]] != own);
      }
    }
    ends = this.mergeCrossings(ends);
    for (let end = 0; end < ends; end++) {
      const owner = end & 1 ? list.column[crossing[end]] : this.hub[crossing[end]];
      nextEnd[end] = firstEnd[owner];
      firstEnd[owner] = end;
    }
    this.work = MOST_WALKS * list.count;
  }

  /**
   * A few islands may have most of a thick plan between them, and each slide would walk it. From one to another, only the
   * nearest empty route, the nearest full one and the weight of the free ones matter. Returns how many ends are left.
   */
  private mergeCrossings(ends: i32): i32 {
    const flows = this.flows;
    const list = flows.candidates.list;
    const crossing = this.crossing;
    const number = this.strong;
    let islands = 0;
    for (let j = 0; j < list.columns; j++) if (this.parent[j] == j) number[j] = islands++;
    this.merged = F64.none();
    if (8.0 * islands * islands > ends) return ends;
    for (let j = 0; j < list.columns; j++) number[j] = number[this.parent[j]];
    const places = I32.filled(3 * islands * islands, NONE);
    const merged = (this.merged = F64.allocate(3 * islands * islands));
    let kept = 0;
    for (let end = 0; end < ends; end += 2) {
      const row = crossing[end];
      const route = crossing[end + 1];
      const free = flows.isFree(route);
      const used = list.flow[route] > 0;
      const gain = flows.gain[route] + this.shift[row];
      const excess = gain - list.flow[route] / flows.weight[route];
      const distance = (2 * i32(used) - 1) * excess + Lanes.infinityIf(list.capacityOf(route) == 0);
      const kind = 3 * (number[this.hub[row]] * islands + number[list.column[route]]) + i32(used) + i32(free);
      let place = places[kind];
      if (place == NONE) places[kind] = place = kept++;
      else if (free || !(distance < merged[place])) {
        merged[place] = merged[place] + Lanes.zeroUnless(free, flows.weight[route]);
        continue;
      }
      merged[place] = free ? flows.weight[route] : distance;
      crossing[2 * place] = row;
      crossing[2 * place + 1] = route;
    }
    return 2 * kept;
  }

  /**
   * Raises the island's column prices and lowers its row prices if it is short of supply, or the reverse. Returns false
   * if nothing stops it.
   */
  private slide(island: i32, far: bool): bool {
    const flows = this.flows;
    const list = flows.candidates.list;
    const shift = this.shift.from(list.rows);
    const rising = this.shortfall[island] > 0;
    // The margins that count are those of the side whose gains rise.
    const margins = rising ? flows.candidates.columnMargin : this.rowMargin;
    let margin = Infinity;
    let nearest = Infinity;
    let stop = NONE;
    let yielding: f64 = 0;
    for (let j = island, left = this.size[island]; left > 0; left--, j = this.nextMember[j]) {
      margin = Lanes.min(margin, margins[j]);
      for (let end = this.firstEnd[j]; end != NONE; end = this.nextEnd[end], this.work--) {
        const row = this.crossing[end & -2];
        const route = this.crossing[end | 1];
        const hub = this.hub[row];
        const column = list.column[route];
        // Gains that rise are stopped by empty routes, and gains that fall by full ones.
        const gaining = bool(end & 1) == rising;
        const free = flows.isFree(route);
        const gain = flows.gain[route] + this.shift[row] + (shift[column] - shift[hub]);
        const distance = gaining ? -gain : gain - list.capacityOf(route) / flows.weight[route];
        if (!free && (!(distance < nearest) || list.flow[route] > 0 == gaining || list.capacityOf(route) == 0))
          continue;
        if (this.rootOf(end & 1 ? hub : column) == island) continue;
        if (free) yielding += this.merged.exists ? this.merged[end >> 1] : flows.weight[route];
        else {
          nearest = max(0, distance);
          stop = end;
        }
      }
    }
    const reach = far ? Infinity : REACH * max(this.typicalMargin, margin);
    // Newton's method does see weak links, and can be left to an island that they will balance.
    if (yielding * min(nearest, reach) > 0.3 * abs(this.shortfall[island])) return true;
    if (!(nearest < reach)) return false;
    for (let j = island, left = this.size[island]; left > 0; left--, j = this.nextMember[j]) {
      shift[j] = shift[j] + (rising ? nearest : -nearest);
    }
    this.meet(this.crossing[stop & -2], this.crossing[stop | 1]);
    return true;
  }

  private meet(row: i32, route: i32): void {
    const flows = this.flows;
    const list = flows.candidates.list;
    for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
      if (k == route || (list.column[k] == this.hub[row] && list.flow[k] > 0)) flows.setFree(k);
    }
    this.unite(this.hub[row], list.column[route]);
    const joined = this.rootOf(this.hub[row]);
    this.queue.insert(joined, this.size[joined]);
  }

  @inline private rootOf(column: i32): i32 {
    const parent = this.parent;
    while (parent[column] != column) {
      parent[column] = parent[parent[column]];
      column = parent[column];
    }
    return column;
  }

  /** Returns whether the two columns were on different islands. */
  private unite(one: i32, other: i32): bool {
    const first = this.rootOf(one);
    const second = this.rootOf(other);
    if (first == second) return false;
    const root = this.size[second] > this.size[first] ? second : first;
    const child = first + second - root;
    const next = this.nextMember[root];
    this.nextMember[root] = this.nextMember[child];
    this.nextMember[child] = next;
    this.parent[child] = root;
    this.size[root] = this.size[root] + this.size[child];
    this.shortfall[root] = this.shortfall[root] + this.shortfall[child];
    return true;
  }
}
