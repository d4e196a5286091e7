import { F64 } from "../../../memory/views";
import { Lanes } from "../../../numeric/lanes";
import { wellAbove } from "../../goal";
import { Grid } from "./grid";
import { Menu, Menus } from "./menus";
import { Incumbent } from "../incumbent";
import { Knapsacks } from "./knapsacks";
import { Network } from "../network";

/** The rounding error of the bound, as a share of Σ|price| × mass. */
const BOUND_ROUNDING = 1e-14;

/**
 * The pattern bound. Each row and each column picks whole flows for its routes that add up to its mass, with no regard
 * for the others, and pays its share of their true cost. Any split of the costs gives a bound. Passes over the routes
 * raise it, by splitting each so that its row and its column rank its choices alike.
 */
@final
export class Patterns {
  menus: Menus;
  /** For each route, how much higher the bound is with it closed than open. */
  lean: F64;
  private knapsacks: Knapsacks;
  private rowCosts: F64;
  private columnCosts: F64;
  private doubt: f64 = 0;
  private bound: f64 = 0;
  /** Well above the cost of any plan. */
  private beyondAll: f64;

  constructor(
    private network: Network,
    private incumbent: Incumbent,
    grid: Grid,
  ) {
    this.beyondAll = wellAbove(network.state.settledCost + dearestFlows(network));
    this.doubt = BOUND_ROUNDING * abs(network.state.settledCost);
    this.menus = new Menus(network, grid);
    this.lean = F64.filled(network.count, 0);
    this.knapsacks = new Knapsacks(network, grid);
    this.rowCosts = F64.allocate(<i32>(2 * grid.widest));
    this.columnCosts = F64.allocate(<i32>(2 * grid.widest));
    for (let line = 0; line < network.lines; line++) {
      this.doubt += BOUND_ROUNDING * abs(network.potential[line]) * network.mass[line];
    }
  }

  /**
   * Makes passes until one closes less than `leastGain` of the gap to the cutoff, and rules out the choices that cannot
   * beat the cutoff. Returns the bound. A node's first call must be `fresh`.
   */
  ascend(fresh: bool, leastGain: f64, maxPasses: i32): f64 {
    const menus = this.menus;
    const knapsacks = this.knapsacks;
    const network = this.network;
    if (!menus.reconcile(fresh) || !knapsacks.layOut(menus.degree)) return Infinity;
    const constant = network.state.settledCost - this.doubt;
    let bound = -Infinity;
    for (let pass = 0; pass <= maxPasses; pass++) {
      const forward = (pass & 1) == 0;
      for (let k = 0; k < menus.count; k++) {
        const menu = menus.at(forward ? k : menus.count - 1 - k);
        const route = menu.route;
        if (pass > 0 && !this.equalise(menu, forward)) return Infinity;
        knapsacks.advance(route.row, menu, forward);
        knapsacks.advance(route.column, menu, forward);
        const choices = (changetype<usize>(menu.end) - changetype<usize>(menu)) >> 4;
        if (!network.spend(<f64>choices * (4 + 0.1 * (network.cellsLeft[route.row] + network.cellsLeft[route.column]))))
          return bound;
      }
      const previous = bound;
      bound = this.bound = constant + knapsacks.turn(!forward);
      if (bound >= this.incumbent.cutoff) return bound;
      // Where there is no plan, passes may raise the bound for ever.
      if (bound > this.beyondAll) return Infinity;
      if (bound - previous < leastGain * this.incumbent.gapFrom(bound)) break;
    }
    return menus.reconcile(false) ? bound : Infinity;
  }

  /** Splits the cost of each choice anew, and drops the hopeless ones. Returns false if none is left. */
  private equalise(menu: Menu, forward: bool): bool {
    const route = menu.route;
    const rowCosts = this.rowCosts;
    const columnCosts = this.columnCosts;
    const end = menu.end;
    this.knapsacks.complete(route.row, menu, forward, rowCosts);
    this.knapsacks.complete(route.column, menu, forward, columnCosts);
    let rowLeast = Infinity;
    let columnLeast = Infinity;
    for (let choice = menu.first, k = 0; choice != end; choice = choice.next, k++) {
      rowLeast = Lanes.min(rowLeast, (rowCosts[k] = rowCosts[k] + choice.rowShare));
      columnLeast = Lanes.min(columnLeast, (columnCosts[k] = columnCosts[k] + choice.columnShare));
    }

    const gap = this.incumbent.cutoff - this.bound;
    let closed = Infinity;
    let open = Infinity;
    let kept = menu.first;
    for (let choice = kept, k = 0; choice != end; choice = choice.next, k++) {
      const rowRegret = rowCosts[k] - rowLeast;
      const columnRegret = columnCosts[k] - columnLeast;
      const regret = rowRegret + columnRegret;
      if (!(regret < gap)) continue;
      if (!choice.open) closed = regret;
      else open = Lanes.min(open, regret);
      const transfer = 0.5 * (rowRegret - columnRegret);
      kept = kept.set(choice.rowShare - transfer, choice.columnShare + transfer, choice.flow, choice.open);
    }
    menu.end = kept;
    this.lean[this.network.indexOf(route)] = closed - open;
    this.bound += Lanes.min(closed, open);
    return kept != menu.first;
  }
}

/** No plan's routes cost more in all. */
function dearestFlows(network: Network): f64 {
  let total: f64 = 0;
  for (let row = 0; row < network.rows; row++) {
    let dearest: f64 = 0;
    for (let k = network.start[row]; k < network.end[row]; k++) {
      const route = network.incident[k];
      dearest = max(dearest, route.cost + route.congestion * route.upper);
      total += route.opening;
    }
    total += dearest * network.mass[row];
  }
  return total;
}
