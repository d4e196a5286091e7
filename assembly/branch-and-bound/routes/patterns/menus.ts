import { allocate } from "../../../memory/arena";
import { I32 } from "../../../memory/views";
import { Network } from "../network";
import { Route } from "../route";
import { narrow } from "../tighten";
import { Grid } from "./grid";

/** In whole doubles, which keeps the shares aligned. */
const CHOICE_BYTES: usize = (offsetof<Choice>() + 7) & ~7;
const MENU_BYTES: usize = (offsetof<Menu>() + 7) & ~7;
/** The stack holds this many copies of the root's menus, within these limits. Deeper copies are much smaller. */
const STACKED_COPIES = 200;
const MAX_STACK_BYTES = 1e8;

/** One flow that a route may still carry. Its net cost is split between the route's row and column. */
@unmanaged
@final
export class Choice {
  rowShare!: f64;
  columnShare!: f64;
  /** In cells, above the menu's base. */
  flow!: i32;
  /** Whether the opening cost is paid, which a flow that is rounded down to 0 does too. */
  open!: bool;

  @inline get next(): Choice {
    return changetype<Choice>(changetype<usize>(this) + CHOICE_BYTES);
  }

  @inline set(rowShare: f64, columnShare: f64, flow: i32, open: bool): Choice {
    this.rowShare = rowShare;
    this.columnShare = columnShare;
    this.flow = flow;
    this.open = open;
    return this.next;
  }
}

/** A route's choices, which follow it in memory by rising flow. */
@unmanaged
@final
export class Menu {
  route!: Route;
  end!: Choice;
  next!: Menu;
  base!: i32;

  @inline get first(): Choice {
    return changetype<Choice>(changetype<usize>(this) + MENU_BYTES);
  }

  @inline get last(): Choice {
    return changetype<Choice>(changetype<usize>(this.end) - CHOICE_BYTES);
  }
}

/** The menus of the routes whose flow is not settled. Each node on the way down has a copy, on a stack. */
@final
export class Menus {
  count: i32 = 0;
  /** How many menus each line has. */
  degree: I32;
  private list: I32;
  private stackEnd: usize;

  /** Lists every flow within the routes' bounds, and splits its net cost at the present prices in halves. */
  constructor(
    private network: Network,
    private grid: Grid,
  ) {
    const bytes = grid.choices * <f64>(CHOICE_BYTES + MENU_BYTES / 2);
    const room = <usize>min(STACKED_COPIES * bytes, max(4 * bytes, MAX_STACK_BYTES));
    const state = network.state;
    let menu = changetype<Menu>(allocate(room));
    this.degree = I32.allocate(network.lines);
    this.list = I32.allocate(network.count);
    this.stackEnd = changetype<usize>(menu) + room;
    state.menus = changetype<usize>(menu);
    for (let line = 0; line < network.lines; line++) {
      state.settledCost += network.potential[line] * (line < network.rows ? network.mass[line] : -network.mass[line]);
      network.cellsLeft[line] = <i32>grid.up(network.mass[line]);
    }
    for (let k = 0; k < network.count; k++) {
      const route = network.route(k);
      if (route.upper == 0) continue;
      let choice = menu.first;
      if (!route.open) choice = choice.set(0, 0, 0, false);
      // Rounding x cells up or down adds at most 1/4 to the mean of x², and at most x: less, where x is tiny.
      const squareCell = grid.exact ? 0 : route.congestion * grid.cell * grid.cell;
      const steep = squareCell > route.opening + abs(network.priceOf(route) - route.cost) * grid.cell;
      const least = max(grid.down(max(route.lower, route.least)), f64(grid.exact && !route.open));
      for (let flow = least, most = grid.up(route.upper); flow <= most; flow++) {
        const rounding = squareCell * (steep ? flow : 0.25);
        const share = 0.5 * (route.netCost(flow * grid.cell, network.priceOf(route)) - rounding);
        choice = choice.set(share, share, <i32>flow, true);
      }
      menu.base = 0;
      menu.route = route;
      menu.end = choice;
      menu = menu.next = changetype<Menu>(choice);
    }
    state.menusEnd = changetype<usize>(menu);
  }

  @inline at(index: i32): Menu {
    return changetype<Menu>(this.list[index]);
  }

  /** Whether the stack can take a child's copy, and one for a trial below that. */
  get hasRoom(): bool {
    const state = this.network.state;
    return (state.menusEnd - state.menus) << 1 <= this.stackEnd - state.menusEnd;
  }

  /**
   * Makes the menus and the routes' bounds agree, in a new copy if `fresh`. Returns false if a route is left with
   * no choice.
   */
  reconcile(fresh: bool): bool {
    const network = this.network;
    const state = network.state;
    const grid = this.grid;
    const end = changetype<Menu>(state.menusEnd);
    let source = changetype<Menu>(state.menus);
    let menu = fresh ? end : source;
    state.menus = changetype<usize>(menu);
    this.count = 0;
    this.degree.fill(network.lines, 0);
    while (source != end) {
      const route = source.route;
      const sourceEnd = source.end;
      const base = source.base;
      const lower = <i32>grid.down(route.lower) - base;
      const upper = route.open || route.upper > 0 ? <i32>grid.up(route.upper) - base : -1;
      const first = menu.first;
      let choice = source.first;
      let kept = first;
      let shift = 0;
      source = source.next;
      for (; choice != sourceEnd; choice = choice.next) {
        if (choice.open ? choice.flow < lower || choice.flow > upper : route.open) continue;
        if (kept == first) shift = choice.flow;
        kept = kept.set(choice.rowShare, choice.columnShare, choice.flow - shift, choice.open);
      }
      if (kept == first) return false;
      menu.route = route;
      menu.end = kept;
      menu.base = base + shift;

      const margin = i32(!grid.exact);
      const last = menu.last;
      const most = last.open ? grid.cell * (menu.base + last.flow + margin) : 0;
      if (most < route.upper || shift > 0 || first.open != route.open) {
        if (!narrow(network, route, grid.cell * (menu.base - margin), most, first.open)) return false;
      }
      const settled = first == last;
      this.enlist(route.row, shift, settled);
      this.enlist(route.column, shift, settled);
      if (settled) state.settledCost += first.rowShare + first.columnShare;
      else {
        this.list[this.count++] = changetype<i32>(menu);
        menu = menu.next = changetype<Menu>(kept);
      }
    }
    state.menusEnd = changetype<usize>(menu);
    return true;
  }

  private enlist(line: i32, cells: i32, settled: bool): void {
    const left = this.network.cellsLeft;
    left[line] = left[line] - cells;
    this.degree[line] = this.degree[line] + i32(!settled);
  }
}
