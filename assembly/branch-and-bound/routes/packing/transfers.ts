import { Lanes } from "../../../numeric/lanes";
import { random } from "../../../numeric/random";
import { Lot, Pool } from "./pool";
import { Seats } from "./seats";

/** The moves of packing: people of one group change their place, and people of another may make room for them. */
@final
export class Transfers {
  /** What the lots cost, against their cost at the start. */
  cost: f64 = 0;

  constructor(
    private pool: Pool,
    private seats: Seats,
    private whole: bool,
  ) {}

  /** Tries one random move, and makes it if it costs little enough for the temperature. Returns whether it did. */
  attempt(temperature: f64): bool {
    const pool = this.pool;
    const seats = this.seats;
    const from = pool.at(<i32>(random() * pool.count)).place;
    if (pool.used[from] == 0) return false;
    const source = pool.usedAt(from, <i32>(random() * pool.used[from]));
    const target = this.drawSibling(source);
    const to = target.place;
    if (to == from) return false;
    const draw = random();
    const amount = this.nearestAmount(
      source,
      target,
      draw < 0.3 ? source.flow : source.flow * draw * draw * draw * random(),
    );
    if (amount == 0) return false;

    // The leading zeros of a random number stand in for its logarithm.
    const allowance = temperature * clz(<u32>(random() * 4294967296.0)) + seats.cost[from] + seats.cost[to];
    const change = changeOf(source, target, amount);
    if (change > allowance + temperature) return false;
    const leftBehind = seats.costAt(from, seats.empty[from] + amount);
    if (change + leftBehind + seats.costAt(to, seats.empty[to] - amount) <= allowance) {
      this.transfer(source, target, amount);
      return true;
    }

    for (let tries = 0; tries < 4 && pool.used[to] > 0; tries++) {
      const displaced = pool.usedAt(to, <i32>(random() * pool.used[to]));
      if (displaced.first == source.first) continue;
      let refuge = this.drawSibling(displaced);
      for (let k = 0; k < displaced.siblings && tries > 0; k++) {
        if (pool.at(displaced.first + k).place == from) refuge = pool.at(displaced.first + k);
      }
      const next = refuge.place;
      if (next == to) continue;
      const moved = this.nearestAmount(displaced, refuge, amount + (tries & 1 ? seats.surplus(to) : 0));
      if (moved == 0) continue;
      let total = change + changeOf(displaced, refuge, moved) + seats.costAt(to, seats.empty[to] - amount + moved);
      if (next == from) total += seats.costAt(from, seats.empty[from] + amount - moved);
      else total += leftBehind + seats.costAt(next, seats.empty[next] - moved) - seats.cost[next];
      if (!(total <= allowance)) continue;
      this.transfer(source, target, amount);
      this.transfer(displaced, refuge, moved);
      return true;
    }
    return false;
  }

  /** A lot of the same group, more often one of its first. */
  @inline private drawSibling(lot: Lot): Lot {
    const draw = random();
    return this.pool.at(lot.first + <i32>(draw * (0.3 + 0.7 * draw) * lot.siblings));
  }

  /** The amount nearest to `wish` that leaves both lots within their bounds; 0 if there is none. */
  @inline private nearestAmount(source: Lot, target: Lot, wish: f64): f64 {
    const least = target.flow > 0 ? f64(this.whole) : target.least;
    const room = target.most - target.flow;
    const most = Lanes.min(room, source.flow - source.least);
    const all = source.flow >= least && source.flow <= room ? source.flow : 0;
    if (most < least) return all;
    const part = Lanes.min(most, Lanes.max(least, this.whole ? nearest(wish) : wish));
    return all > 0 && all - wish < wish - part ? all : part;
  }

  private transfer(source: Lot, target: Lot, amount: f64): void {
    this.cost += changeOf(source, target, amount);
    this.pool.setFlow(source, source.flow - amount);
    this.pool.setFlow(target, target.flow + amount);
    this.seats.add(source.place, -amount);
    this.seats.add(target.place, amount);
  }
}

function changeOf(source: Lot, target: Lot, amount: f64): f64 {
  const before = source.costAt(source.flow) + target.costAt(target.flow);
  return source.costAt(source.flow - amount) + target.costAt(target.flow + amount) - before;
}
