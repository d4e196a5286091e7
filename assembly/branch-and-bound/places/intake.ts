import { F64, I32 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { Offers } from "./offers";

const MAX_STEPS = 60;
/** Well above the share by which a sum of prices is rounded. */
const ROUNDING = 1e-12;
/** A step towards a minimum load is this many times the one before. */
const STEP_GROWTH = 4;
/** The price of a full place seldom moves by more than this share of its distance from its ceiling. */
const USUAL_MOVE = 0.25;

/** What a place would do at one price for its seats. */
@final
class Trial {
  price: f64 = 0;
  /** No intake of the open place has a lower net cost. */
  value: f64 = 0;
  /** The load that the place prefers, less what its routes bring: the value's derivative. */
  room: f64 = 0;
}

/**
 * The least net cost of one open place, if group i pays it ξᵢ for each person that it takes. That is a knapsack with
 * one constraint, the place's load, so it is solved by a search for the price λ of a seat. Any λ gives a true bound.
 */
@final
export class Intake {
  /** Of the place solved last. */
  value: f64 = 0;
  /** The sizes of the value's terms, which its rounding is in proportion to. */
  size: f64 = 0;
  /** For each place: the best intake mixes those at two prices, with this share of the higher. */
  lowPrice: F64;
  highPrice: F64;
  private highShare: F64;
  /** About how many routes have been looked at. */
  work: f64 = 0;

  /** The routes that carry anyone at the highest seat price tried, side by side for the vector loop. */
  private count: i32 = 0;
  private greatestGain: f64 = 0;
  private found: I32;
  private gain: F64;
  private tangent: F64;
  private most: F64;
  private lift: F64;
  private congestion: F64;
  private low: Trial = new Trial();
  private high: Trial = new Trial();
  private next: Trial = new Trial();
  private place: i32 = 0;
  private groupPrice: F64 = F64.none();
  private rise: f64 = 0;

  constructor(private offers: Offers) {
    const places = offers.places.side.count;
    const room = offers.groups.side.count + 2;
    this.lowPrice = F64.filled(places, 0);
    this.highPrice = F64.filled(places, 0);
    this.highShare = F64.filled(places, 0);
    this.found = I32.allocate(room);
    this.gain = F64.allocate(room);
    this.tangent = F64.allocate(room);
    this.most = F64.allocate(room);
    this.lift = F64.allocate(room);
    this.congestion = F64.allocate(room);
  }

  /** The prices must not change while places are solved at them. */
  setPrices(groupPrice: F64): void {
    this.groupPrice = groupPrice;
    this.rise = this.offers.riseTo(groupPrice);
  }

  /** Sets `value` to within `precision` below the least net cost. */
  solve(place: i32, precision: f64): void {
    const loads = this.offers.places;
    const earlier = this.lowPrice[place];
    const ceiling = loads.ceilingPrice(place);
    this.place = place;
    this.value = -Infinity;
    if (earlier < ceiling && this.bracketNear(earlier, USUAL_MOVE * (ceiling - earlier))) return this.narrow(precision);
    this.list(ceiling);
    const first = this.attempt(ceiling);
    // Without a curved cost of its own, the place is content with any load from its least to its most.
    const lacking =
      loads.side.curvatureOf(place) > 0 ? first.room : first.room - (loads.most[place] - loads.least[place]);
    if (first.room >= 0 && lacking <= 0) return this.settle(ceiling, ceiling, 0);

    if (first.room < 0) {
      this.keep();
      const worthTrying = earlier < ceiling && earlier > -this.greatestGain;
      if (!worthTrying || this.attempt(earlier).room < 0) {
        if (worthTrying) this.keep();
        this.attempt(min(ceiling, -this.greatestGain));
      }
      this.keep();
    } else {
      first.room = lacking;
      this.keep();
      if (!this.climb(earlier > ceiling ? earlier - ceiling : this.firstStep(ceiling))) return;
    }
    this.narrow(precision);
  }

  /** Takes `share` of the place's intake from what each group has left to send. */
  subtractFrom(unsent: F64, place: i32, share: f64): void {
    const groupPrice = this.groupPrice;
    const offers = this.offers;
    const low = this.lowPrice[place];
    const high = this.highPrice[place];
    const highShare = share * this.highShare[place];
    for (let k = 0, count = this.find(place, high); k < count; k++) {
      const route = this.found[k];
      const group = offers.group[route];
      const gain = groupPrice[group] - offers.slope[route];
      let flow = (share - highShare) * offers.flowAt(route, gain + low);
      if (highShare > 0) flow += highShare * offers.flowAt(route, gain + high);
      unsent[group] = unsent[group] - flow;
    }
  }

  /** Brackets the price of a full place, from fewer routes than its ceiling would list. Fails if it has risen far. */
  private bracketNear(earlier: f64, move: f64): bool {
    this.list(earlier + move);
    if (this.attempt(earlier + move).room >= 0) return false;
    this.keep();
    for (let k = 0; k < 3; k++) {
      // At the last of these prices, no route brings anyone.
      const isBelow = this.attempt(k < 2 ? earlier - k * move : min(earlier - move, -this.greatestGain)).room < 0;
      this.keep();
      if (!isBelow) break;
    }
    return true;
  }

  /** Raises the price until the minimum load is met. Returns false if rounding leaves it a hair out of reach. */
  private climb(step: f64): bool {
    const ceiling = this.low.price;
    for (let steps = 0; steps < MAX_STEPS; steps++, step *= STEP_GROWTH) {
      this.list(ceiling + step);
      const isEnough = this.attempt(ceiling + step).room <= 1e-12 * this.offers.places.least[this.place];
      if (isEnough) this.next.room = min(this.next.room, -f64.MIN_NORMAL_VALUE);
      this.keep();
      if (isEnough) return true;
    }
    this.settle(this.low.price, this.low.price, 0);
    return false;
  }

  /** The least rise in price that brings in another route, or else one of the size of the prices. */
  private firstStep(price: f64): f64 {
    const offers = this.offers;
    let nearest = Infinity;
    let size = abs(price);
    for (let k = offers.start[this.place]; k < offers.end[this.place]; k++) {
      const lack = offers.slope[k] - this.groupPrice[offers.group[k]] - price;
      if (lack > 0) nearest = min(nearest, lack);
      else size = max(size, offers.congestion[k] * offers.most[k] - lack);
    }
    const step = size > 0 ? min(size, STEP_GROWTH * nearest) : STEP_GROWTH * nearest;
    return step < Infinity ? step : 1;
  }

  /** The value is concave in the price, so it lies below the tangents at both ends. They meet at the next trial. */
  private narrow(precision: f64): void {
    for (let step = 0; step < MAX_STEPS; step++) {
      const low = this.low;
      const high = this.high;
      const width = high.price - low.price;
      const rise = (high.value - low.value - high.room * width) / (low.room - high.room);
      if (!(low.value + low.room * rise - this.value > precision)) break;
      // Where the value is smooth, the derivative's own zero is the better guess.
      const price =
        low.price + (this.offers.curved && !(step & 1) ? (width * low.room) / (low.room - high.room) : rise);
      if (!(price > low.price && price < high.price)) break;
      this.attempt(price);
      this.keep();
    }
    this.settle(this.low.price, this.high.price, this.low.room / (this.low.room - this.high.room));
  }

  private settle(lowPrice: f64, highPrice: f64, highShare: f64): void {
    this.lowPrice[this.place] = lowPrice;
    this.highPrice[this.place] = highPrice;
    this.highShare[this.place] = highShare;
  }

  /** Makes the last trial an end of the bracket. */
  private keep(): void {
    const trial = this.next;
    this.next = trial.room < 0 ? this.high : this.low;
    if (trial.room < 0) this.high = trial;
    else this.low = trial;
  }

  /** Lists the place's routes that carry anyone at a seat price. */
  private find(place: i32, price: f64): i32 {
    const groupPrice = this.groupPrice;
    const offers = this.offers;
    const group = offers.group;
    const slope = offers.slope;
    const found = this.found;
    let count = 0;
    const end = offers.endOfGains(place, this.rise + price + ROUNDING * abs(price));
    for (let k = offers.start[place]; k < end; k++) {
      found[count] = k;
      count += i32(groupPrice[group[k]] - slope[k] + price > 0);
    }
    this.work += 10 + 4 * count + end - offers.start[place];
    return count;
  }

  private list(price: f64): void {
    const offers = this.offers;
    const count = this.find(this.place, price);
    const found = this.found;
    const gain = this.gain;
    let greatest = -Infinity;
    for (let k = 0; k < count; k++) {
      const route = found[k];
      greatest = Lanes.max(greatest, (gain[k] = this.groupPrice[offers.group[route]] - offers.slope[route]));
      this.tangent[k] = offers.tangent[route];
    }
    for (let k = 0; k < count && offers.curved; k++) {
      const route = found[k];
      this.most[k] = offers.most[route];
      this.lift[k] = offers.lift[route];
      this.congestion[k] = offers.congestion[route];
    }
    gain[count] = -Infinity;
    this.tangent[count] = this.most[count] = this.lift[count] = this.congestion[count] = 0;
    this.count = count;
    this.greatestGain = greatest;
  }

  private attempt(price: f64): Trial {
    const zero = f64x2.splat(0);
    const prices = f64x2.splat(price);
    const curved = this.offers.curved;
    const whole = this.offers.whole;
    let brought = zero;
    let profit = zero;
    for (let k = 0; k < this.count; k += 2) {
      const excess = f64x2.pmax(zero, f64x2.add(this.gain.pair(k), prices));
      const isUsed = f64x2.gt(excess, zero);
      const tangent = this.tangent.pair(k);
      let flow = tangent;
      profit = f64x2.add(profit, f64x2.mul(excess, tangent));
      if (curved) {
        const margin = f64x2.add(excess, this.lift.pair(k));
        const congestion = this.congestion.pair(k);
        flow = f64x2.div(margin, f64x2.add(congestion, congestion));
        // These keep their first argument where the second is NaN.
        flow = f64x2.pmin(this.most.pair(k), f64x2.pmax(tangent, whole ? f64x2.nearest(flow) : flow));
        const perPerson = f64x2.sub(margin, f64x2.mul(congestion, f64x2.add(flow, tangent)));
        profit = f64x2.add(profit, v128.and(isUsed, f64x2.mul(f64x2.sub(flow, tangent), perPerson)));
      }
      brought = f64x2.add(brought, v128.and(isUsed, flow));
    }
    const loads = this.offers.places;
    const load = loads.preferred(this.place, price);
    const own = loads.side.costAt(this.place, load);
    const trial = this.next;
    trial.price = price;
    trial.room = load - Lanes.sum(brought);
    trial.value = own + price * load - Lanes.sum(profit);
    const size = abs(own) + abs(price) * (load + Lanes.sum(brought)) + Lanes.sum(profit);
    if (trial.value > this.value) {
      this.value = trial.value;
      this.size = size;
    }
    this.work += 10 + this.count;
    return trial;
  }
}
