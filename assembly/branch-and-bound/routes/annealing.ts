import { F64, I32 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { splitAtRank } from "../../numeric/order";
import { random } from "../../numeric/random";
import { Incumbent } from "./incumbent";
import { Network } from "./network";
import { Patterns } from "./patterns/bound";
import { Route, Routes } from "./route";

/** A run cools in stages, from a share of the usual opening cost. */
const STAGES = 64;
const FIRST_TEMPERATURE = 0.15;
const COOLING = 0.98;
/** The first run tries this many moves for each line, and each later run more, up to a limit on all its moves. */
const FIRST_SWEEPS = 40;
const GROWTH = 1.5;
const MAX_MOVES = 3e7;
/** Moves draw on the plan's routes, and this many more for each line. */
const POOL_PER_LINE = 2;
/** After a run that finds nothing, the tree gets this many times its work. */
const REST_AFTER_FAILURE = 4;
/** A run that saves this share of the cost is followed by another at once. */
const GOOD_GAIN = 2e-3;
/** In dust. Smaller moves would save nothing, and blur which flows are 0. */
const LEAST_MOVE = 1e8;
const NONE = -1;

/**
 * Simulated annealing from the best plan. The lines are kept in a spanning forest, so that any other route closes one
 * cycle; a move sends flow round that cycle, either until a route closes or to where congestion is least.
 */
@final
export class Annealing {
  private sweeps: f64 = FIRST_SWEEPS;
  /** The route from each line toward its tree's root; 0 at a root. */
  private up: Routes;
  /** The line at its other end, which a climb would otherwise wait for; NONE at a root. */
  private parent: I32;
  private visit: I32;
  private visits: i32 = 0;
  /** The routes that moves may use, as indices. */
  private pool: I32;
  private poolSize: i32 = 0;
  private promise: F64;
  /** Each route's flow in the plan that is being changed. */
  private trial: F64;
  /** The cycle's routes, and the line at which flow enters each. */
  private cycle: Routes;
  private entry: I32;

  constructor(
    private network: Network,
    private incumbent: Incumbent,
  ) {
    this.up = changetype<Routes>(I32.allocate(network.lines));
    this.parent = I32.allocate(network.lines);
    this.visit = I32.allocate(network.lines);
    this.pool = I32.allocate(network.count);
    this.promise = F64.allocate(network.count);
    this.trial = F64.allocate(network.count);
    this.cycle = changetype<Routes>(I32.allocate(network.lines));
    this.entry = I32.allocate(network.lines);
  }

  /** Returns the network's work at which another run is due. The network must be at the root. */
  improve(patterns: Patterns | null): f64 {
    const network = this.network;
    const incumbent = this.incumbent;
    const began = network.work;
    if (!incumbent.hasPlan) return 2 * began + network.count;
    let temperature = FIRST_TEMPERATURE * this.prepare(patterns);
    let cost = incumbent.cost;
    let best = cost;
    const batch = 8 + (network.lines >> 2);
    for (let stage = 0; stage < STAGES; stage++, temperature *= COOLING) {
      if (stage == STAGES - 2) temperature = 0;
      for (
        let moves = min(MAX_MOVES, this.sweeps * network.lines) / STAGES;
        moves > 0 && network.spend(8 * batch);
        moves -= batch
      ) {
        for (let k = 0; k < batch; k++) cost += this.move(temperature);
        if (cost >= best - 1e-12 * abs(best)) continue;
        best = cost;
        for (let k = 0; k < this.poolSize; k++) incumbent.flow[this.pool[k]] = this.trial[this.pool[k]];
      }
    }
    const gain = incumbent.cost - best;
    const rest = gain > GOOD_GAIN * abs(best) ? 0 : gain > 1e-3 * GOOD_GAIN * abs(best) ? 1 : REST_AFTER_FAILURE;
    const due = network.work + rest * (network.work - began);
    this.sweeps *= GROWTH;
    incumbent.price();
    return due;
  }

  /** Fills the pool with the plan's routes and the most promising others. Returns the plan's usual opening cost. */
  private prepare(patterns: Patterns | null): f64 {
    const network = this.network;
    let count = 0;
    let used = 0;
    let charged = 0;
    changetype<I32>(this.up).fill(network.lines, 0);
    this.parent.fill(network.lines, NONE);
    this.visit.fill(network.lines, 0);
    this.visits = 0;
    const trial = this.trial;
    trial.copyFrom(this.incumbent.flow, network.count);
    let opening: f64 = 0;
    for (let k = 0; k < network.count; k++) {
      const route = network.route(k);
      if (trial[k] > 0) {
        used++;
        charged += i32(route.opening > 0);
        opening += route.opening;
        this.promise[count] = -Infinity;
      } else if (route.upper == 0) continue;
      else if (route.open) this.promise[count] = -Infinity;
      else if (patterns) this.promise[count] = -patterns.lean[k];
      else this.promise[count] = (route.slope - network.priceOf(route)) * route.tangent(network.whole);
      this.pool[count++] = k;
    }
    this.poolSize = min(count, used + POOL_PER_LINE * network.lines);
    splitAtRank(this.promise, this.pool, 0, count, this.poolSize);
    for (let k = 0; k < this.poolSize; k++) {
      const route = network.route(this.pool[k]);
      if (trial[this.pool[k]] > 0 && this.findCycle(route, route.row) == 0)
        this.hang(route, route.row, changetype<Route>(0));
    }
    network.work += network.count;
    return opening / max(1, charged);
  }

  /** Returns the change in cost. */
  private move(temperature: f64): f64 {
    const network = this.network;
    const dust = network.dust;
    const trial = this.trial;
    const drawn = this.pool[<i32>(random() * this.poolSize)];
    const chosen = network.route(drawn);
    if (this.up[chosen.row] == chosen || this.up[chosen.column] == chosen) return 0;
    const length = this.findCycle(chosen, trial[drawn] > 0 && random() < 0.5 ? chosen.column : chosen.row);
    if (length == 0) {
      this.hang(chosen, chosen.row, changetype<Route>(0));
      return 0;
    }

    // Sending t costs opened + slope × t + curvature × t², less what closes at the end of the room.
    let room = Infinity;
    let blocking = 0;
    let closed: f64 = 0;
    let opened: f64 = 0;
    let slope: f64 = 0;
    let curvature: f64 = 0;
    for (let k = 0; k < length; k++) {
      const route = this.cycle[k];
      const flow = trial[network.indexOf(route)];
      const falling = i32(this.entry[k] != route.row);
      const sign: f64 = 1 - 2 * falling;
      const own = Lanes.zeroUnless(!falling, route.capacity) - sign * flow;
      const closes = falling & i32(own <= room + dust);
      curvature += route.congestion;
      slope += sign * (route.cost + 2 * route.congestion * flow);
      opened += Lanes.zeroUnless(flow == 0, route.opening);
      closed = Lanes.zeroUnless(own >= room - dust, closed) + Lanes.zeroUnless(closes != 0, route.opening);
      blocking = select(k, blocking, closes | i32(own < room));
      room = Lanes.min(room, own);
    }

    let change: f64 = 0;
    if (room > 0) {
      change = opened - closed + (slope + curvature * room) * room;
      let amount = (-0.5 * slope) / curvature;
      if (network.whole) amount = nearest(amount);
      const partial = opened + (slope + curvature * amount) * amount;
      if (min(amount, room - amount) > LEAST_MOVE * dust && partial < change) {
        change = partial;
        blocking = <i32>(random() * length);
      } else amount = room;
      // The leading zeros of a random number stand in for its logarithm.
      if (!(change <= temperature * clz(<u32>(random() * 4294967296.0)))) return 0;
      // Near-ties may close other routes than foreseen, so opening costs are counted as they fall.
      change = (slope + curvature * amount) * amount;
      for (let k = 0; k < length; k++) {
        const route = this.cycle[k];
        const index = network.indexOf(route);
        const flow = trial[index] + (this.entry[k] == route.row ? amount : -amount);
        const kept = flow > dust ? Lanes.min(flow, route.capacity) : 0;
        change += route.opening * (i32(kept > 0) - i32(trial[index] > 0));
        trial[index] = kept;
      }
    }
    const leaving = this.cycle[blocking];
    if (leaving != chosen) {
      // Flow climbs the forest from the chosen route's far end, and comes down to its near end.
      const climbs = this.up[this.entry[blocking]] == leaving;
      this.hang(chosen, climbs ? chosen.across(this.entry[0]) : this.entry[0], leaving);
    }
    return change;
  }

  /** Lists the cycle that enters `route` at line `near`, and returns its length: 0 if the route joins two trees. */
  private findCycle(route: Route, near: i32): i32 {
    const up = this.up;
    const parent = this.parent;
    const visit = this.visit;
    const stamp = ++this.visits;
    let steps = -1;
    for (let line = near; line != NONE; line = parent[line], steps++) visit[line] = stamp;
    this.cycle[0] = route;
    this.entry[0] = near;
    let length = 1;
    let top = route.across(near);
    for (; visit[top] != stamp; top = parent[top]) {
      if (parent[top] == NONE) return 0;
      this.cycle[length] = up[top];
      this.entry[length++] = top;
    }
    for (let line = near; line != top;) {
      this.cycle[length] = up[line];
      this.entry[length++] = line = parent[line];
    }
    this.network.work += steps + 2 * length;
    return length;
  }

  /** Hangs `line` from `route`, and turns round the path from there up to `leaving`. */
  private hang(route: Route, line: i32, leaving: Route): void {
    while (true) {
      const previous = this.up[line];
      this.up[line] = route;
      this.parent[line] = route.across(line);
      if (previous == leaving) return;
      route = previous;
      line = previous.across(line);
    }
  }
}
