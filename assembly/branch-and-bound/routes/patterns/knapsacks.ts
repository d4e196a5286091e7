import { F64, I32 } from "../../../memory/views";
import { Lanes } from "../../../numeric/lanes";
import { Network } from "../network";
import { Grid } from "./grid";
import { Menu } from "./menus";

/**
 * Each line's knapsack: pick one choice on each of its routes so that the flows add up to its mass, at the least sum
 * of its shares. Between each two routes stands a table, by the flow of the routes before it, of the least cost of
 * those routes (after a forward pass) or of the rest (after a backward one). Tables are padded with ∞ on both sides.
 */
@final
export class Knapsacks {
  private left: I32;
  /** 1 for a line whose mass lies between two cells, so that it may fall one short. */
  private play: I32;
  /** A line's present table, as an index into `tables`. */
  private cursor: I32;
  private tables: F64;

  constructor(
    private network: Network,
    grid: Grid,
  ) {
    this.left = network.cellsLeft;
    const play = I32.allocate(network.lines);
    for (let line = 0; line < network.lines; line++) {
      play[line] = <i32>(grid.up(network.mass[line]) - grid.down(network.mass[line]));
    }
    this.play = play;
    this.cursor = I32.allocate(network.lines);
    this.tables = F64.allocate(<i32>grid.entries + 2).from(2);
  }

  /** Lays out the tables for a forward pass. Returns false if a line plainly cannot be met. */
  layOut(degree: I32): bool {
    for (let line = 0, next = 0; line < this.network.lines; line++) {
      const left = this.left[line];
      if (left < 0) return false;
      this.cursor[line] = next;
      this.tables[next - 1] = Infinity;
      next += (degree[line] + 1) * width(left);
    }
    this.turn(true);
    return true;
  }

  /** Ends a pass and begins the next. Returns the sum of the lines' least costs by the pass that ended. */
  turn(forward: bool): f64 {
    let total: f64 = 0;
    for (let line = 0; line < this.network.lines; line++) {
      const table = this.tables.from(this.cursor[line]);
      const left = this.left[line];
      const start = forward ? 0 : left;
      const otherStart = forward ? min(left, this.play[line]) : left;
      total += Lanes.min(table[start], table[otherStart]);
      clear(table, left);
      table[start] = table[otherStart] = 0;
    }
    return total;
  }

  /** For each choice on the line's next route, the least cost of the line's other routes. */
  complete(line: i32, menu: Menu, forward: bool, costs: F64): void {
    const left = this.left[line];
    const before = this.tables.from(this.cursor[line] - (forward ? 0 : width(left)));
    const after = before.from(width(left));
    for (let choice = menu.first, end = menu.end, k = 0; choice != end; choice = choice.next) {
      const flow = choice.flow;
      const shifted = after.from(flow);
      let least = f64x2.splat(Infinity);
      for (let x = left - flow; x >= 0; x -= 2)
        least = f64x2.pmin(least, f64x2.add(before.pair(x - 1), shifted.pair(x - 1)));
      costs[k++] = Lanes.least(least);
    }
  }

  /** Moves the line past its next route. */
  advance(line: i32, menu: Menu, forward: bool): void {
    const left = this.left[line];
    const source = this.tables.from(this.cursor[line]);
    this.cursor[line] = this.cursor[line] + (forward ? width(left) : -width(left));
    const target = this.tables.from(this.cursor[line]);
    const isRow = line < this.network.rows;
    clear(target, left);
    for (let choice = menu.first, end = menu.end; choice != end; choice = choice.next) {
      const flow = choice.flow;
      const share = f64x2.splat(isRow ? choice.rowShare : choice.columnShare);
      const offset = forward ? -flow : flow;
      // The target is always written in the same pairs, so that the processor can forward each store.
      for (let x = forward ? flow & ~1 : 0, last = forward ? left : left - flow; x <= last; x += 2) {
        target.setPair(x, f64x2.pmin(target.pair(x), f64x2.add(source.pair(x + offset), share)));
      }
    }
    target[left + 1] = Infinity;
  }
}

function clear(table: F64, left: i32): void {
  for (let x = 0; x <= left + 1; x += 2) table.setPair(x, f64x2.splat(Infinity));
}

/** A table's entries, with its padding, in whole pairs. */
function width(left: i32): i32 {
  return (left + 3) & ~1;
}
