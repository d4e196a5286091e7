import { F64, I32 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { RouteList } from "../../routes/list";
import { leastDifference, lowerMinima } from "../../routes/threshold";

export const NONE = -1;
/** Rows to a block, and how far apart its columns lie: at a power of two they would crowd each other out of the cache. */
const BLOCK = 512;
const STRIDE = BLOCK + 24;

/**
 * A move takes a person from one of a row's routes to another. This holds, for each two columns, a lower bound on what
 * the cheapest move between them costs, over all rows and over each block of rows. A bound that a move leaves too low
 * is mended only when it is asked for.
 */
@final
export class Moves {
  /** The columns, made even. */
  width: i32;
  /** Entry from × `width` + to. */
  least: F64;
  private leastInBlock: F64;
  /** For each two columns, the row at which to look first. */
  private cursor: I32;
  /** `nextCost` and `lastCost` by `cell`, with no route as ∞ and −∞. */
  private next: F64;
  private last: F64;
  private blocks: i32;

  constructor(private list: RouteList) {
    const width = (list.columns + 1) & -2;
    const blocks = 1 + list.rows / BLOCK;
    this.width = width;
    this.blocks = blocks;
    this.least = F64.filled(width * width, Infinity);
    this.leastInBlock = F64.filled(blocks * width * width, Infinity);
    this.cursor = I32.filled(width * width, 0);
    this.next = F64.filled(blocks * width * STRIDE, Infinity);
    this.last = F64.filled(blocks * width * STRIDE, -Infinity);
    const next = F64.allocate(width);
    for (let row = 0; row < list.rows; row++) this.enter(row, next);
    for (let block = 0; block < blocks; block++) lowerMinima(this.boundsOf(block), 0, width * width, this.least);
  }

  /** What one more person would cost on a route; ∞ if it is full. */
  @inline private nextCost(route: i32): f64 {
    const list = this.list;
    const flow = list.flow[route];
    return (
      list.cost[route] + list.congestion[route] * (2 * flow + 1) + Lanes.infinityIf(flow >= list.capacityOf(route))
    );
  }

  /** What the last person costs; −∞ if it is empty. */
  @inline lastCost(route: i32): f64 {
    const list = this.list;
    const flow = list.flow[route];
    return list.cost[route] + list.congestion[route] * (2 * flow - 1) - Lanes.infinityIf(flow < 1);
  }

  /** The row of a move that costs at most `tie` more than the bound. If there is none, it raises the bound and returns NONE. */
  find(from: i32, to: i32, tie: f64): i32 {
    const pair = from * this.width + to;
    const bar = this.least[pair] + tie;
    const first = this.cursor[pair];
    // Among ties, one of the next few rows will do. The gap after a block's last row holds no move.
    for (let k = 0, into = this.cell(first, to), out = this.cell(first, from); k <= STRIDE - BLOCK; k++)
      if (this.next[into + k] - this.last[out + k] <= bar) return (this.cursor[pair] = first + k);
    let lowest = Infinity;
    for (let block = first / BLOCK, left = this.blocks; left > 0; left--, block++) {
      if (block == this.blocks) block = 0;
      const bounds = this.boundsOf(block);
      if (bounds[pair] <= bar) {
        const next = this.next.from(this.cell(block * BLOCK, to));
        const last = this.last.from(this.cell(block * BLOCK, from));
        bounds[pair] = leastDifference(next, last, BLOCK);
        if (bounds[pair] <= bar) {
          let row = 0;
          while (next[row] - last[row] > bar) row++;
          return (this.cursor[pair] = block * BLOCK + row);
        }
      }
      if (bounds[pair] >= lowest) continue;
      lowest = bounds[pair];
      this.cursor[pair] = block * BLOCK;
    }
    this.least[pair] = lowest;
    return NONE;
  }

  /** Moves a person. The way back, or on from there, may then be the cheapest. */
  make(row: i32, from: i32, to: i32): void {
    const list = this.list;
    const bounds = this.boundsOf(row / BLOCK);
    const back = this.next[this.add(row, this.routeOf(row, from), -1)];
    const last = this.last[this.add(row, this.routeOf(row, to), 1)];
    for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
      this.lower(bounds, list.column[k] * this.width + from, back - this.lastCost(k));
      this.lower(bounds, to * this.width + list.column[k], this.nextCost(k) - last);
    }
  }

  /** Takes in a row's moves. `next` is scratch. */
  private enter(row: i32, next: F64): void {
    const list = this.list;
    const bounds = this.boundsOf(row / BLOCK);
    const end = list.start[row + 1];
    next.fill(this.width, Infinity);
    const nextCells = this.next.from(this.cell(row, 0));
    const lastCells = this.last.from(this.cell(row, 0));
    for (let k = list.start[row]; k < end; k++) {
      const column = list.column[k];
      const cost = this.nextCost(k);
      lastCells[column * STRIDE] = this.lastCost(k);
      nextCells[column * STRIDE] = cost;
      next[column] = cost;
    }
    for (let k = list.start[row]; k < end; k++) {
      const column = list.column[k];
      if (list.flow[k] > 0) lowerMinima(next, lastCells[column * STRIDE], this.width, bounds.from(column * this.width));
    }
  }

  /** Adds people to a route, and returns its cell. */
  private add(row: i32, route: i32, people: f64): i32 {
    const cell = this.cell(row, this.list.column[route]);
    this.list.flow[route] = this.list.flow[route] + people;
    this.next[cell] = this.nextCost(route);
    this.last[cell] = this.lastCost(route);
    return cell;
  }

  private routeOf(row: i32, column: i32): i32 {
    let route = this.list.start[row];
    while (this.list.column[route] != column) route++;
    return route;
  }

  /** A block's routes to one column lie together. */
  @inline private cell(row: u32, column: i32): i32 {
    return ((row / BLOCK) * this.width + column) * STRIDE + (row % BLOCK);
  }

  @inline private boundsOf(block: i32): F64 {
    return this.leastInBlock.from(block * this.width * this.width);
  }

  @inline private lower(bounds: F64, pair: i32, cost: f64): void {
    bounds[pair] = Lanes.min(bounds[pair], cost);
    this.least[pair] = Lanes.min(this.least[pair], cost);
  }
}
