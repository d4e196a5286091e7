import { allocate } from "../../../memory/arena";
import { F64, I32 } from "../../../memory/views";
import { sortByKey, splitAtRank } from "../../../numeric/order";
import { Network } from "../network";
import { Route } from "../route";

/** A route that packing may use. Its cost is net of the root's prices, so that what is left to gain is small. */
@unmanaged
@final
export class Lot {
  flow!: f64;
  cost!: f64;
  congestion!: f64;
  opening!: f64;
  least!: f64;
  most!: f64;
  route!: Route;
  /** A line of the network. */
  place!: i32;
  /** The lots of the same group are `siblings` from number `first` on. */
  first!: i32;
  siblings!: i32;
  /** Where the lot stands in its place's list. */
  slot!: i32;

  @inline costAt(flow: f64): f64 {
    return flow > 0 ? this.opening + (this.cost + this.congestion * flow) * flow : 0;
  }
}

const LOT_BYTES: usize = (offsetof<Lot>() + 7) & ~7;

/** Each group's most promising routes, with flows that meet the group's size and its routes' minimums. */
@final
export class Pool {
  count: i32 = 0;
  /** A place's lots are listed from `start[place]` on, and the first `used[place]` of them have flow. */
  used: I32;
  private start: I32;
  private listed: I32;
  private lots: usize;
  private key: F64;
  private order: I32;

  /** Takes the routes that the network's flows use, and `spare` more for each group. */
  constructor(
    private network: Network,
    spare: i32,
  ) {
    this.used = I32.filled(network.lines, 0);
    this.start = I32.filled(network.lines + 1, 0);
    this.listed = I32.allocate(network.count);
    this.lots = allocate(<u64>network.count * LOT_BYTES);
    this.key = F64.allocate(network.lines);
    this.order = I32.allocate(network.lines);
    for (let line = 0; line < network.lines; line++) {
      if (!network.isGroup(line)) continue;
      const first = this.count;
      // Moves keep a group's total, so one that starts short of its size would never be part of a plan.
      for (let extra = spare; ; extra *= 2) {
        this.count = first;
        this.addLots(line, extra);
        if (this.choose(first, network.mass[line]) || extra >= network.lines) break;
      }
      this.spread(first, network.mass[line]);
    }
    this.listByPlace();
  }

  @inline at(index: i32): Lot {
    return changetype<Lot>(this.lots + <usize>index * LOT_BYTES);
  }

  /** One of the place's lots that have flow. */
  @inline usedAt(place: i32, rank: i32): Lot {
    return changetype<Lot>(this.listed[this.start[place] + rank]);
  }

  setFlow(lot: Lot, flow: f64): void {
    const wasUsed = lot.flow > 0;
    lot.flow = flow;
    if (wasUsed == flow > 0) return;
    const place = lot.place;
    this.used[place] = this.used[place] + (wasUsed ? -1 : 1);
    const slot = this.start[place] + this.used[place] - i32(!wasUsed);
    const other = changetype<Lot>(this.listed[slot]);
    this.put(other, lot.slot);
    this.put(lot, slot);
  }

  @inline private put(lot: Lot, slot: i32): void {
    this.listed[slot] = changetype<i32>(lot);
    lot.slot = slot;
  }

  /** The fullest routes come first, and then those that would lose least by opening. */
  private addLots(group: i32, spare: i32): void {
    const network = this.network;
    let count = 0;
    let wanted = spare;
    for (let k = network.start[group]; k < network.end[group]; k++) {
      const route = network.incident[k];
      if (route.upper == 0) continue;
      wanted += i32(route.flow > 0);
      this.key[count] = route.flow > 0 ? -route.flow : max(0, route.slope - network.priceOf(route));
      this.order[count++] = k;
    }
    wanted = min(wanted, count);
    splitAtRank(this.key, this.order, 0, count, wanted);
    sortByKey(this.key, this.order, 0, wanted);
    for (let k = 0; k < wanted; k++) {
      const route = network.incident[this.order[k]];
      const lot = this.at(this.count + k);
      lot.flow = 0;
      lot.cost = route.cost - network.priceOf(route);
      lot.congestion = route.congestion;
      lot.opening = route.opening;
      lot.least = max(route.least, f64(network.whole));
      lot.most = route.upper;
      lot.route = route;
      lot.place = route.across(group);
      lot.first = this.count;
      lot.siblings = wanted;
    }
    this.count += wanted;
    network.work += count;
  }

  /** Gives some of the last group's lots flows near the network's. Returns whether those lots can carry the group. */
  private choose(first: i32, size: f64): bool {
    const dust = this.network.dust;
    let leastTotal: f64 = 0;
    let mostTotal: f64 = 0;
    for (let k = first; k < this.count; k++) {
      const lot = this.at(k);
      const isNeeded = mostTotal < size - dust;
      if (!(isNeeded || lot.route.flow > 0.5 * lot.least)) continue;
      const excess = leastTotal + lot.least - size - dust;
      if (excess > 0) {
        const narrow = isNeeded ? this.narrowest(first, excess) : null;
        if (!narrow || narrow.most >= lot.most) continue;
        narrow.flow = 0;
        leastTotal -= narrow.least;
        mostTotal -= narrow.most;
      }
      leastTotal += lot.least;
      mostTotal += lot.most;
      lot.flow = min(lot.most, max(max(dust, lot.least), lot.route.flow));
    }
    return mostTotal >= size - dust;
  }

  /** Of the last group's lots that have flow and a minimum of `least` or more, the one that can carry least. */
  private narrowest(first: i32, least: f64): Lot | null {
    let found: Lot | null = null;
    for (let k = first; k < this.count; k++) {
      const lot = this.at(k);
      if (lot.flow > 0 && lot.least >= least && (!found || lot.most < found.most)) found = lot;
    }
    return found;
  }

  /** Moves the flows of the chosen lots, within their bounds, until they add up to the group. */
  private spread(first: i32, size: f64): void {
    let left = size;
    for (let k = first; k < this.count; k++) left -= this.at(k).flow;
    for (let k = first; k < this.count; k++) {
      const lot = this.at(k);
      if (lot.flow == 0) continue;
      const flow = min(lot.most, max(lot.least, lot.flow + left));
      left -= flow - lot.flow;
      lot.flow = flow;
    }
  }

  private listByPlace(): void {
    const start = this.start;
    const lines = this.network.lines;
    for (let k = 0; k < this.count; k++) start[this.at(k).place + 1] = start[this.at(k).place + 1] + 1;
    for (let line = 0; line < lines; line++) start[line + 1] = start[line + 1] + start[line];
    const next = this.order;
    next.copyFrom(start, lines);
    for (let k = 0; k < this.count; k++) {
      const lot = this.at(k);
      const flow = lot.flow;
      this.put(lot, next[lot.place]);
      next[lot.place] = lot.slot + 1;
      lot.flow = 0;
      this.setFlow(lot, flow);
    }
  }
}
