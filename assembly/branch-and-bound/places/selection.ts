import { F64, I32 } from "../../memory/views";
import { sortByKey, splitAtRank } from "../../numeric/order";
import { Decision, PlaceNode } from "./node";

/** The rounding error of a total, as a share of the sizes of its terms. */
const ROUNDING = 1e-14;
const MAX_PRICE_STEPS = 30;
/** Enumeration gives up after this many steps, and this many more for each place. */
const ENUMERATION_STEPS = 200;
const ENUMERATION_STEPS_PER_PLACE = 4;

/**
 * Chooses the places of least total value that have seats for everyone and are neither too few nor too many. It
 * first puts a price on the seats, which allows fractions of places, and then enumerates the whole choices near that.
 */
@final
export class Selection {
  /** No choice has a lower total; with fractions allowed, none has a lower one than `relaxed`. */
  bound: f64 = 0;
  relaxed: f64 = 0;
  /** How far rounding may have raised those. */
  doubt: f64 = 0;
  /** Each place's share in a choice that attains the bound. */
  share: F64;
  /** 1 for the places of the best whole choice found, else 0. */
  chosen: I32;
  /** The undecided places. */
  count: i32 = 0;
  place: I32;

  /** What the node's open places leave to the undecided ones. */
  private need: f64 = 0;
  private fewest: i32 = 0;
  private most: i32 = 0;
  private value: F64 = F64.none();
  private bySeats: I32;

  /** At the present price: places by value less seats' worth, of which the first `taken` are taken. */
  private seatPrice: f64 = 0;
  private key: F64;
  private order: I32;
  private taken: i32 = 0;
  private takenSeats: f64 = 0;
  private takenValue: f64 = 0;
  private lastTaken: f64 = 0;
  private firstLeft: f64 = 0;
  private isTaken: I32;
  private isInShort: I32;
  private isInAmple: I32;

  private chosenValue: f64 = 0;
  private threshold: f64 = 0;
  private nearCount: i32 = 0;
  private stepsLeft: i32 = 0;
  private flips: I32;

  constructor(
    private places: i32,
    private seats: F64,
    /** The seats that any plan needs. */
    private people: f64,
    private mostOpen: i32,
  ) {
    this.share = F64.allocate(places);
    this.chosen = I32.allocate(places);
    this.place = I32.allocate(places);
    this.key = F64.allocate(places);
    this.order = I32.allocate(places);
    this.isTaken = I32.allocate(places);
    this.isInShort = I32.allocate(places);
    this.isInAmple = I32.allocate(places);
    this.flips = I32.allocate(places);
    this.bySeats = I32.range(places);
    for (let j = 0; j < places; j++) this.key[j] = -seats[j];
    sortByKey(this.key, this.bySeats, 0, places);
  }

  /** Takes a node's decisions. Returns false if they leave no choice. */
  prepare(node: PlaceNode): bool {
    let opened = 0;
    this.need = this.people;
    this.count = 0;
    for (let k = 0; k < this.places; k++) {
      const j = this.bySeats[k];
      const decision = node.decisions[j];
      if (decision != Decision.Undecided) this.share[j] = this.chosen[j] = i32(decision == Decision.Open);
      if (decision == Decision.Undecided) this.place[this.count++] = j;
      if (decision != Decision.Open) continue;
      opened++;
      this.need -= this.seats[j];
    }
    let fewest = 0;
    let lacking = this.need;
    while (lacking > 0 && fewest < this.count) lacking -= this.seats[this.place[fewest++]];
    this.fewest = fewest;
    this.most = min(this.count, this.mostOpen - opened);
    return lacking <= 0 && this.fewest <= this.most;
  }

  /** Whether any number of the undecided places may open. */
  get hasRoomForAll(): bool {
    return this.most == this.count;
  }

  /** The totals count the undecided places alone. */
  solve(value: F64): void {
    this.value = value;
    this.take(0);
    if (this.takenSeats >= this.need) {
      this.copy(this.isTaken, this.chosen);
      this.bound = this.relaxed;
    } else {
      this.priceSeats();
      if (!this.enumerate()) return;
      this.bound = max(this.relaxed, this.chosenValue);
    }
    for (let k = 0; k < this.count; k++) this.share[this.place[k]] = this.chosen[this.place[k]];
  }

  /** Whether the relaxed choice takes an undecided place. */
  takes(place: i32): bool {
    return this.isTaken[place] != 0;
  }

  /** How much higher `relaxed` is at least, if an undecided place is decided against the relaxed choice. */
  regret(place: i32): f64 {
    const own = this.value[place] - this.seatPrice * this.seats[place];
    if (this.takes(place)) return (this.taken > this.fewest ? min(0, this.firstLeft) : this.firstLeft) - own;
    return own - (this.taken < this.most ? max(0, this.lastTaken) : this.lastTaken);
  }

  /** The best choice if seats earn a price and need not suffice. */
  private take(seatPrice: f64): void {
    const key = this.key;
    const order = this.order;
    let negative = 0;
    for (let k = 0; k < this.count; k++) {
      const j = (order[k] = this.place[k]);
      negative += i32((key[k] = this.value[j] - seatPrice * this.seats[j]) < 0);
    }
    const taken = max(this.fewest, min(this.most, negative));
    if (taken != negative) splitAtRank(key, order, 0, this.count, taken);
    let size = seatPrice * abs(this.need);
    this.takenSeats = this.takenValue = 0;
    this.lastTaken = -Infinity;
    this.firstLeft = Infinity;
    for (let k = 0; k < this.count; k++) {
      const j = order[k];
      const isTaken = taken == negative ? key[k] < 0 : k < taken;
      this.isTaken[j] = i32(isTaken);
      if (isTaken) {
        this.takenSeats += this.seats[j];
        this.takenValue += this.value[j];
        size += abs(this.value[j]) + seatPrice * this.seats[j];
        this.lastTaken = max(this.lastTaken, key[k]);
      } else this.firstLeft = min(this.firstLeft, key[k]);
    }
    this.taken = taken;
    this.doubt = ROUNDING * size;
    this.seatPrice = seatPrice;
    this.relaxed = this.takenValue + seatPrice * (this.need - this.takenSeats);
  }

  /** Finds the price at which a choice that is short of seats ties with an ample one. */
  private priceSeats(): void {
    let shortSeats = this.takenSeats;
    let shortValue = this.takenValue;
    let ampleSeats: f64 = 0;
    let ampleValue: f64 = 0;
    this.copy(this.isTaken, this.isInShort);
    for (let k = 0; k < this.count; k++) {
      const j = this.place[k];
      this.chosen[j] = this.isInAmple[j] = i32(k < this.most);
      if (k >= this.most) continue;
      ampleSeats += this.seats[j];
      ampleValue += this.value[j];
    }
    this.chosenValue = ampleValue;
    for (let step = 0; step < MAX_PRICE_STEPS && ampleSeats > shortSeats; step++) {
      this.take(max(0, (ampleValue - shortValue) / (ampleSeats - shortSeats)));
      if (this.takenSeats <= shortSeats || this.takenSeats >= ampleSeats) break;
      if (this.takenSeats < this.need) {
        shortSeats = this.takenSeats;
        shortValue = this.takenValue;
        this.copy(this.isTaken, this.isInShort);
        continue;
      }
      ampleSeats = this.takenSeats;
      ampleValue = this.takenValue;
      this.copy(this.isTaken, this.isInAmple);
      if (ampleValue >= this.chosenValue) continue;
      this.chosenValue = ampleValue;
      this.copy(this.isTaken, this.chosen);
    }
    const ampleShare = ampleSeats > this.need ? (this.need - shortSeats) / (ampleSeats - shortSeats) : 1;
    for (let k = 0; k < this.count; k++) {
      const j = this.place[k];
      this.share[j] = ampleShare * this.isInAmple[j] + (1 - ampleShare) * this.isInShort[j];
    }
    this.bound = this.relaxed;
  }

  /** Tries the choices that differ from the relaxed one at little loss. Returns whether it has tried them all. */
  private enumerate(): bool {
    // Any threshold between the taken and the others will do, if a change in their number gains nothing by it.
    this.threshold =
      this.taken < this.most
        ? max(0, this.lastTaken)
        : this.taken > this.fewest
          ? min(0, this.firstLeft)
          : this.lastTaken;
    this.nearCount = 0;
    for (let k = 0; k < this.count; k++) {
      const j = this.place[k];
      const loss = abs(this.value[j] - this.seatPrice * this.seats[j] - this.threshold);
      this.key[this.nearCount] = loss;
      this.order[this.nearCount] = j;
      this.nearCount += i32(this.relaxed + loss < this.chosenValue);
    }
    sortByKey(this.key, this.order, 0, this.nearCount);
    this.stepsLeft = ENUMERATION_STEPS + ENUMERATION_STEPS_PER_PLACE * this.count;
    this.flipFrom(this.nearCount, 0, this.relaxed, this.takenValue, this.takenSeats, this.taken);
    return this.stepsLeft >= 0;
  }

  /** Visits a choice, then flips each of the first `below` near places in turn. `floor` bounds all that follows. */
  private flipFrom(below: i32, depth: i32, floor: f64, value: f64, seats: f64, count: i32): void {
    if (value < this.chosenValue && seats >= this.need && count >= this.fewest && count <= this.most) {
      this.chosenValue = value;
      this.copy(this.isTaken, this.chosen);
      for (let k = 0; k < depth; k++) this.chosen[this.flips[k]] = 1 - this.isTaken[this.flips[k]];
    }
    for (let k = 0; k < below && floor + this.key[k] < this.chosenValue && --this.stepsLeft >= 0; k++) {
      const j = (this.flips[depth] = this.order[k]);
      const sign = 1 - 2 * this.isTaken[j];
      this.flipFrom(
        k,
        depth + 1,
        floor + this.key[k],
        value + sign * this.value[j],
        seats + sign * this.seats[j],
        count + sign,
      );
    }
  }

  private copy(source: I32, target: I32): void {
    for (let k = 0; k < this.count; k++) target[this.place[k]] = source[this.place[k]];
  }
}
