import { F64 } from "../../../memory/views";
import { Lanes } from "../../../numeric/lanes";
import { Network } from "../network";
import { Pool } from "./pool";

/** A grudge grows while its place is broken, up to this many steps, and fades while it is not. */
const GRUDGE_GROWTH = 1.1;
const GRUDGE_FADING = 0.95;
const MOST_GRUDGE = 1e6;

/**
 * What each place's load costs while packing, net of the root's prices. A place may have too many or too few people,
 * at a penalty that stiffens as the packing cools, and empty seats cost no more than that penalty either.
 */
@final
export class Seats {
  /** The seats that a place has left; negative if it is overfull. */
  empty: F64;
  /** Each place's cost as it stands. */
  cost: F64;
  /** How many places have a load that no plan allows. */
  broken: i32 = 0;
  /** The true cost of the empty seats, above their least. */
  regret: f64 = 0;
  /** The penalty for missing by x is (grudge + stiffness × x) × x. */
  private stiffness: f64 = 0;
  private grudge: F64;
  /** The slack route: x empty seats cost (slope + curvature × x) × x − floor, which is 0 at `ideal`. */
  private slope: F64;
  private curvature: F64;
  private floor: F64;
  private ideal: F64;
  private mostEmpty: F64;

  constructor(
    private network: Network,
    pool: Pool,
  ) {
    const lines = network.lines;
    this.empty = network.mass.resized(lines, lines);
    this.cost = F64.filled(lines, 0);
    this.grudge = F64.filled(lines, 0);
    this.slope = F64.filled(lines, 0);
    this.curvature = F64.filled(lines, 0);
    this.floor = F64.filled(lines, 0);
    this.ideal = F64.filled(lines, 0);
    this.mostEmpty = F64.filled(lines, 0);
    for (let line = 0; line < lines; line++) if (!network.isPlace(line)) this.empty[line] = 0;
    for (let k = 0; k < pool.count; k++) this.empty[pool.at(k).place] = this.empty[pool.at(k).place] - pool.at(k).flow;
    const filler = network.fillerLine;
    for (let k = filler < 0 ? 0 : network.start[filler]; filler >= 0 && k < network.end[filler]; k++) {
      const route = network.incident[k];
      const place = route.across(filler);
      const price = network.priceOf(route);
      this.slope[place] = route.cost - price;
      this.curvature[place] = route.congestion;
      this.floor[place] = route.netCost(route.flow, price);
      this.ideal[place] = route.flow;
      this.mostEmpty[place] = route.upper;
    }
    for (let line = 0; line < lines; line++) this.count(line, 1);
  }

  /** What one more empty seat costs a place, on average. */
  get usualSlope(): f64 {
    let total: f64 = 0;
    let places = 0;
    for (let line = 0; line < this.network.lines; line++) {
      total += abs(this.slope[line] + 2 * this.curvature[line] * this.ideal[line]);
      places += i32(this.network.isPlace(line));
    }
    return total / places;
  }

  costAt(place: i32, empty: f64): f64 {
    const allowed = this.allowed(place, empty);
    const miss = abs(empty - allowed);
    const off = allowed - this.ideal[place];
    const within = Lanes.min(this.regretAt(place, allowed), this.stiffness * off * off);
    return within + (this.grudge[place] + this.stiffness * miss) * miss;
  }

  /** By how many people the place is overfull; negative if it has too few. */
  @inline surplus(place: i32): f64 {
    return this.allowed(place, this.empty[place]) - this.empty[place];
  }

  add(place: i32, people: f64): void {
    this.count(place, -1);
    this.empty[place] = this.empty[place] - people;
    this.cost[place] = this.costAt(place, this.empty[place]);
    this.count(place, 1);
  }

  /** Sets the penalty. Grudges grow by `step` against the places that are broken, and fade for the others. */
  stiffen(stiffness: f64, step: f64): void {
    this.stiffness = stiffness;
    for (let line = 0; line < this.network.lines; line++) {
      if (!this.network.isPlace(line)) continue;
      this.grudge[line] = this.isBroken(line)
        ? min(MOST_GRUDGE * step, GRUDGE_GROWTH * this.grudge[line] + step)
        : this.grudge[line] * GRUDGE_FADING;
      this.cost[line] = this.costAt(line, this.empty[line]);
    }
  }

  @inline private allowed(place: i32, empty: f64): f64 {
    return Lanes.min(this.mostEmpty[place], Lanes.max(0, empty));
  }

  @inline private regretAt(place: i32, empty: f64): f64 {
    return (this.slope[place] + this.curvature[place] * empty) * empty - this.floor[place];
  }

  @inline private isBroken(place: i32): bool {
    return abs(this.surplus(place)) > this.network.rounding;
  }

  private count(place: i32, sign: i32): void {
    this.broken += sign * i32(this.isBroken(place));
    this.regret += sign * this.regretAt(place, this.allowed(place, this.empty[place]));
  }
}
