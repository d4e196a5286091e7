import { mark, rewind } from "../../memory/arena";
import { F64, I32 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { Candidates, PRICE_ROUNDING } from "../../routes/candidates";
import { Algorithm } from "../../run";
import { Moves, NONE } from "./moves";
import { PATHS_PER_ITERATION } from "./repair";
import { Rounding } from "./rounding";

/**
 * Makes a tall plan whole and optimal. Each row is rounded at least cost for the columns' prices, and people are then
 * moved between the columns. Returns false, with whole flows, if it leaves some imbalance.
 */
export function exchangePeople(candidates: Candidates): bool {
  const core = candidates.core;
  const excess = F64.allocate(core.rows + core.columns);
  const rounding = new Rounding(candidates, 1, excess);
  candidates.run.algorithm = Algorithm.ShortestPaths;
  candidates.setMargins(0);
  levelSlack(candidates);
  do {
    rounding.conform(1);
    for (let row = 0; row < core.rows; row++) if (excess[row] != 0) return false;
    const position = mark();
    const exchanges = new Exchanges(candidates, excess.from(core.rows));
    const drained = exchanges.drain();
    exchanges.priceRows();
    rewind(position);
    if (!drained) return false;
    candidates.refresh();
  } while (candidates.gaining > 0);
  return true;
}

/** Makes the extra row's uncongested routes in use break even exactly. The slightest loss would empty one of thousands. */
function levelSlack(candidates: Candidates): void {
  const core = candidates.core;
  const list = candidates.list;
  for (let k = list.start[core.innerRows]; k < list.count; k++) {
    if (list.congestion[k] == 0 && list.flow[k] > 0 && list.flow[k] < list.capacityOf(k))
      core.prices.setColumn(list.column[k], list.cost[k] - core.rowPrice[core.innerRows]);
  }
}

/** Costs within this much of each other, at a column of this price, differ only by rounding. */
function tieAt(price: f64): f64 {
  return 2 * PRICE_ROUNDING * abs(price);
}

/** Shortest paths that are chains of moves. A search visits only the columns, however many rows tie. */
@final
class Exchanges {
  private moves: Moves;
  /** For each column that a search has settled, its distance; for the others, the least found so far. */
  private distance: F64;
  private estimate: F64;
  /** Each column's price, or −∞ once it is settled. */
  private offer: F64;
  /** The column before each on its path, as a double so that one mask chooses both this and the estimate. */
  private previous: F64;
  /** For each column on the path, the row of the move into it. */
  private mover: I32;

  constructor(
    private candidates: Candidates,
    /** What each column has received beyond its demand. */
    private excess: F64,
  ) {
    const moves = new Moves(candidates.list);
    this.moves = moves;
    this.distance = F64.allocate(moves.width);
    this.estimate = F64.allocate(moves.width);
    this.offer = F64.filled(moves.width, -Infinity);
    this.previous = F64.allocate(moves.width);
    this.mover = I32.allocate(moves.width);
  }

  /** Returns false if a column cannot pass on its excess, or a limit is hit. */
  drain(): bool {
    const core = this.candidates.core;
    for (let source = 0, tries = 0; source < core.columns; source++) {
      for (let sink = NONE; this.excess[source] > 0;) {
        if (tries++ % PATHS_PER_ITERATION == 0 && !this.candidates.run.proceed(0)) return false;
        if ((sink == NONE || !this.send(source, sink)) && (sink = this.search(source)) == NONE) return false;
      }
    }
    return true;
  }

  /**
   * Dijkstra's search for the nearest column that is short. The prices then make the path to it cost nothing. Each move
   * counts for a little more than it costs, so that of tied paths the one with the fewest is taken.
   */
  private search(source: i32): i32 {
    const core = this.candidates.core;
    const price = core.columnPrice;
    const width = this.moves.width;
    const estimate = this.estimate;
    const offer = this.offer;
    const previous = this.previous;
    for (let j = 0; j < core.columns; j++) offer[j] = price[j] - tieAt(price[j]);
    estimate.fill(width, Infinity);
    let column = source;
    let here: f64 = 0;
    while (!(this.excess[column] < 0)) {
      this.distance[column] = here;
      estimate[column] = Infinity;
      offer[column] = -Infinity;
      const least = this.moves.least.from(column * width);
      const base = f64x2.splat(here + price[column] + tieAt(price[column]));
      const own = f64x2.splat(column);
      let nearest = f64x2.splat(Infinity);
      for (let j = 0; j < width; j += 2) {
        const there = f64x2.add(least.pair(j), f64x2.sub(base, offer.pair(j)));
        const better = f64x2.pmin(estimate.pair(j), there);
        previous.setPair(j, v128.bitselect(own, previous.pair(j), f64x2.lt(there, estimate.pair(j))));
        estimate.setPair(j, better);
        nearest = f64x2.pmin(nearest, better);
      }
      here = Lanes.least(nearest);
      if (here == Infinity) return NONE;
      for (column = 0; estimate[column] != here;) column++;
    }
    for (let j = 0; j < core.columns; j++)
      if (offer[j] == -Infinity && price[j] > -Infinity) core.prices.raiseColumn(j, this.distance[j] - here);
    return column;
  }

  /** Sends one person. Returns false if the path costs more than its bounds said, or is no longer needed. */
  private send(source: i32, sink: i32): bool {
    const moves = this.moves;
    const price = this.candidates.core.columnPrice;
    const excess = this.excess;
    let open = excess[sink] < 0;
    for (let to = sink; to != source; to = <i32>this.previous[to]) {
      const from = <i32>this.previous[to];
      if ((this.mover[to] = moves.find(from, to, tieAt(price[from]) + tieAt(price[to]))) == NONE) open = false;
    }
    if (!open) return false;
    for (let to = sink; to != source; to = <i32>this.previous[to])
      moves.make(this.mover[to], <i32>this.previous[to], to);
    excess[source] = excess[source] - 1;
    excess[sink] = excess[sink] + 1;
    return true;
  }

  /** Sets each row's price to that of its dearest person, the lowest that keeps its flows. */
  priceRows(): void {
    const core = this.candidates.core;
    const list = this.candidates.list;
    for (let row = 0; row < core.rows; row++) {
      let last = -Infinity;
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++)
        last = Lanes.max(last, this.moves.lastCost(k) - core.columnPrice[list.column[k]]);
      core.prices.setRow(row, last);
    }
  }
}
