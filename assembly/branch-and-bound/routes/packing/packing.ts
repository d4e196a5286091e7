import { power } from "../../../host";
import { mark, rewind } from "../../../memory/arena";
import { markObjects, rewindObjects } from "../../../memory/objects";
import { F64, I32 } from "../../../memory/views";
import { splitAtRank } from "../../../numeric/order";
import { Incumbent } from "../incumbent";
import { Network } from "../network";
import { Relaxation } from "../relaxation";
import { Pool } from "./pool";
import { Seats } from "./seats";
import { Transfers } from "./transfers";

/** The first run tries this many moves for each lot, and each later run more, up to a limit on all its moves. */
const FIRST_SWEEPS: f64 = 30;
const GROWTH = 2.5;
const MAX_MOVES = 3e7;
const WORK_PER_MOVE = 12;
/** Each group may use this many routes beside those of the root's flows, and more after each run that finds no plan. */
const FIRST_SPARE_ROUTES = 4;
/** After a run that finds nothing, the tree gets this many times its work. */
const REST_AFTER_FAILURE = 1.0;
/** A run cools in stages. Without a plan by then, it goes on stiffening for as many again. */
const STAGES = 500;
const OVERTIME_STIFFENING = 1.02;
/** The first temperature, as a share of what a group's next best route loses, and the last as a share of that. */
const FIRST_TEMPERATURE = 0.1;
const TOTAL_COOLING = 0.2;
/** Small lots settle best far colder than whole groups. So a run is this much colder after a gain, or else warmer. */
const TEMPERATURE_STEP = 2.5;
const COLDEST_START = 0.01;
/** In temperatures: the penalty for missing by a usual lot at first, and by the least amount that matters at last. */
const FIRST_PENALTY = 20.0;
const LAST_PENALTY = 1.5;
const GRUDGE_STEP = 0.3;

/**
 * Finds plans that obey minimum flows, by simulated annealing from the root's flows. Groups and routes always keep
 * their rules, while places may break theirs at a penalty that stiffens. Shortest paths then find the best flows on the
 * routes that a run ends with.
 */
@final
export class Packing {
  private sweeps: f64 = FIRST_SWEEPS;
  private warmth: f64 = FIRST_TEMPERATURE;
  private spareRoutes: i32 = FIRST_SPARE_ROUTES;
  /** For each of the network's routes: whether the run's best state uses it, and whether its last one does. */
  private inBest: I32 = I32.none();
  private inLast: I32 = I32.none();

  constructor(
    private network: Network,
    private relaxation: Relaxation,
    private incumbent: Incumbent,
  ) {
    this.inBest = I32.allocate(network.count);
    this.inLast = I32.allocate(network.count);
  }

  /** Returns the network's work at which another run is due. The network must be at the root, and solved. */
  improve(): f64 {
    const network = this.network;
    const began = network.work;
    const before = this.incumbent.cost;
    const arrays = mark();
    const objects = markObjects();
    const foundPlan = this.anneal(new Pool(network, this.spareRoutes));
    rewindObjects(objects);
    rewind(arrays);
    if (foundPlan) this.solveOn(this.inBest);
    this.solveOn(this.inLast);
    this.sweeps *= GROWTH;
    if (!this.incumbent.hasPlan) this.spareRoutes = min(network.lines, this.spareRoutes + 2);
    const gained = this.incumbent.cost < before;
    const warmth = gained ? this.warmth / TEMPERATURE_STEP : this.warmth * TEMPERATURE_STEP;
    this.warmth = max(COLDEST_START, min(FIRST_TEMPERATURE, warmth));
    return network.work + (gained ? 0 : REST_AFTER_FAILURE * (network.work - began));
  }

  /** Returns whether it met a state that breaks no rule. */
  private anneal(pool: Pool): bool {
    const network = this.network;
    const seats = new Seats(network, pool);
    const transfers = new Transfers(pool, seats, network.whole);
    const best = F64.allocate(pool.count);
    const lotSize = usualLot(pool);
    const grain = max(f64(network.whole), 0.01 * lotSize);
    let scale = max(usualLoss(pool), seats.usualSlope * grain);
    if (!(scale > 0)) scale = 1;
    let temperature = this.warmth * scale;
    let stiffness = (FIRST_PENALTY * temperature) / (lotSize * lotSize);
    const cooling = power(TOTAL_COOLING, 1.0 / STAGES);
    const stiffening = power((LAST_PENALTY * TOTAL_COOLING * temperature) / (grain * grain) / stiffness, 1.0 / STAGES);
    const moves = <i32>ceil(min(MAX_MOVES, this.sweeps * pool.count) / STAGES);
    let leastCost = Infinity;
    for (let stage = 0; stage < (leastCost < Infinity ? STAGES : 2 * STAGES); stage++) {
      if (pool.count == 0 || !network.spend(WORK_PER_MOVE * moves)) break;
      seats.stiffen(stiffness, GRUDGE_STEP * sqrt(temperature * stiffness));
      for (let move = 0; move < moves; move++) {
        if (!transfers.attempt(temperature) || seats.broken > 0 || transfers.cost + seats.regret >= leastCost) continue;
        leastCost = transfers.cost + seats.regret;
        for (let k = 0; k < pool.count; k++) best[k] = pool.at(k).flow;
      }
      if (stage < STAGES) temperature *= cooling;
      stiffness *= stage < STAGES ? stiffening : OVERTIME_STIFFENING;
    }
    this.inBest.fill(network.count, 0);
    this.inLast.fill(network.count, 0);
    for (let k = 0; k < pool.count; k++) {
      const index = network.indexOf(pool.at(k).route);
      this.inBest[index] = i32(leastCost < Infinity && best[k] > 0);
      this.inLast[index] = i32(pool.at(k).flow > 0);
    }
    return leastCost < Infinity;
  }

  /** Offers the best plan that opens just these routes, if there is one. */
  private solveOn(isUsed: I32): void {
    const network = this.network;
    const checkpoint = network.trail.checkpoint();
    for (let k = 0; k < network.count; k++) {
      const route = network.route(k);
      if (route.open || route.upper == 0 || !(isUsed[k] || route.flow > 0)) continue;
      network.restrict(route, 0, isUsed[k] ? route.upper : 0, isUsed[k] != 0);
    }
    // The other routes are empty, so they need only leave the lists, which spares the trail a copy of each.
    for (let line = 0; line < network.lines; line++) network.dropClosed(line, true);
    network.work += network.count;
    this.relaxation.solve();
    network.trail.undo(checkpoint);
  }
}

/** The mean minimum of the lots. */
function usualLot(pool: Pool): f64 {
  let total: f64 = 0;
  let count = 0;
  for (let k = 0; k < pool.count; k++) {
    const least = pool.at(k).route.least;
    total += least > 0 ? least : pool.at(k).flow;
    count += i32(least + pool.at(k).flow > 0);
  }
  return total / count;
}

/** The median, over the groups, of what opening the first unused lot would lose. */
function usualLoss(pool: Pool): f64 {
  const loss = F64.allocate(pool.count);
  let count = 0;
  for (let first = 0; first < pool.count; first += pool.at(first).siblings) {
    for (let k = first; k < first + pool.at(first).siblings; k++) {
      const lot = pool.at(k);
      loss[count] = lot.costAt(lot.least);
      if (lot.route.flow > 0 || !(loss[count] > 1e-9 * abs(lot.route.cost) * lot.least)) continue;
      count++;
      break;
    }
  }
  splitAtRank(loss, I32.allocate(count), 0, count, count >> 1);
  let median = Infinity;
  for (let k = count >> 1; k < count; k++) median = min(median, loss[k]);
  return count > 0 ? median : 0;
}
