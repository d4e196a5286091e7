import { F64, I32 } from "../memory/views";
import { Sum, sumOf } from "../numeric/sum";

/** The groups or the places, as the user gave them. Either may serve as the rows. */
@final
export class Side {
  total: f64;
  /** The most that each line may carry, and their total: the masses, unless these may be exceeded or lines are closed. */
  most: F64;
  mostTotal: f64;
  /** Whether a line may carry more than its mass. `most` then holds limits that cannot bind: see limits.ts. */
  mayExceed: bool = false;
  /** What each line does not carry in the plan last priced. */
  idle: F64;
  /** The user's index of each line, if lines were reordered. */
  label: I32 = I32.none();
  /** If any, the masses are targets: a line pays this times the square of what it misses its mass by. */
  penalty: F64 = F64.none();
  /** The least load of an open line, if any. */
  minimumLoad: F64 = F64.none();
  /** What each line pays if it is open. It exists exactly if lines may close. */
  openingCost: F64 = F64.none();
  /** Where lines may close: 1 for those that may not, else 0. */
  mustOpen: F64 = F64.none();

  constructor(
    public count: i32,
    public mass: F64,
    /** Whether a line may carry less than its mass. */
    public atMost: bool,
    /** The price of each unit that a line does not carry, if any. */
    public idleCost: F64,
    /** A line pays this times the square of its load, if any. */
    public crowding: F64,
    /** Holds the warm start, and then the answer. */
    public price: F64,
  ) {
    this.idle = F64.filled(count, 0);
    this.most = mass;
    this.total = sumOf(mass, count);
    this.mostTotal = this.total;
  }

  limit(most: F64): void {
    this.most = most;
    this.mostTotal = sumOf(most, this.count);
  }

  /** The same side once it is settled which lines are open (non-zero). It has prices and idle masses of its own. */
  withOpen(open: F64): Side {
    const count = this.count;
    const side = new Side(
      count,
      this.mass,
      this.atMost,
      this.idleCost,
      this.crowding,
      this.price.resized(count, count),
    );
    const most = F64.allocate(count);
    for (let k = 0; k < count; k++) most[k] = open[k] ? this.most[k] : 0;
    side.limit(most);
    side.mayExceed = this.mayExceed;
    side.label = this.label;
    side.penalty = this.penalty;
    if (!this.minimumLoad.exists) return side;
    side.minimumLoad = F64.allocate(count);
    for (let k = 0; k < count; k++) side.minimumLoad[k] = open[k] ? this.minimumLoad[k] : 0;
    return side;
  }

  /** Whether its lines may cost anything themselves, apart from their routes. */
  @inline get hasCosts(): bool {
    return this.idleCost.exists || this.crowding.exists || this.penalty.exists;
  }

  idleCostOf(line: i32): f64 {
    return this.idleCost.exists ? this.idleCost[line] : 0;
  }

  crowdingOf(line: i32): f64 {
    return this.crowding.exists ? this.crowding[line] : 0;
  }

  penaltyOf(line: i32): f64 {
    return this.penalty.exists ? this.penalty[line] : 0;
  }

  @inline minimumLoadOf(line: i32): f64 {
    return this.minimumLoad.exists ? this.minimumLoad[line] : 0;
  }

  @inline mayClose(line: i32): bool {
    return this.openingCost.exists && !this.mustOpen[line];
  }

  /** The least that the line carries in any plan. */
  leastOf(line: i32): f64 {
    return !this.atMost ? this.mass[line] : this.mayClose(line) ? 0 : this.minimumLoadOf(line);
  }

  get leastTotal(): f64 {
    if (!this.atMost) return this.total;
    const total = new Sum();
    if (this.minimumLoad.exists) for (let k = 0; k < this.count; k++) total.add(this.leastOf(k));
    return total.value;
  }

  /** A line's own cost is a constant − saving × load + curvature × load². */
  savingOf(line: i32): f64 {
    return this.idleCostOf(line) + 2 * this.penaltyOf(line) * this.mass[line];
  }

  curvatureOf(line: i32): f64 {
    return this.crowdingOf(line) + this.penaltyOf(line);
  }

  @inline labelOf(line: i32): i32 {
    return this.label.exists ? this.label[line] : line;
  }

  /** What the line itself costs at this load, apart from its routes. */
  costAt(line: i32, load: f64): f64 {
    const left = this.mass[line] - load;
    return this.idleCostOf(line) * left + this.penaltyOf(line) * left * left + this.crowdingOf(line) * load * load;
  }

  reorder(order: I32): void {
    this.label = order;
    this.mass = this.mass.pick(order, this.count);
    this.most = this.mass;
    this.price = this.price.pick(order, this.count);
    if (this.idleCost.exists) this.idleCost = this.idleCost.pick(order, this.count);
    if (this.crowding.exists) this.crowding = this.crowding.pick(order, this.count);
    if (this.penalty.exists) this.penalty = this.penalty.pick(order, this.count);
    if (this.minimumLoad.exists) this.minimumLoad = this.minimumLoad.pick(order, this.count);
    if (this.openingCost.exists) this.openingCost = this.openingCost.pick(order, this.count);
    if (this.mustOpen.exists) this.mustOpen = this.mustOpen.pick(order, this.count);
  }

  /** A copy of one value a line, in the user's order. */
  inUserOrder(values: F64): F64 {
    const ordered = F64.allocate(this.count);
    for (let k = 0; k < this.count; k++) ordered[this.labelOf(k)] = values[k];
    return ordered;
  }
}
