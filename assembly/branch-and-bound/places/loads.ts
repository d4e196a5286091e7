import { F64 } from "../../memory/views";
import { Side } from "../../problem/side";

/** What the lines of one side may carry while open, and what each prefers if it is charged a price a person. */
@final
export class Loads {
  least: F64;

  constructor(
    public side: Side,
    public most: F64,
    private whole: bool,
  ) {
    this.least = F64.allocate(side.count);
    for (let k = 0; k < side.count; k++) this.least[k] = side.atMost ? side.minimumLoadOf(k) : side.mass[k];
  }

  /** At this price or above, the line prefers its least load. */
  ceilingPrice(line: i32): f64 {
    return this.side.savingOf(line) - 2 * this.side.curvatureOf(line) * this.least[line];
  }

  /** The load at which the line's cost plus price × load is least; the greatest such load in a tie. */
  preferred(line: i32, price: f64): f64 {
    const discount = this.ceilingPrice(line) - price;
    const curvature = this.side.curvatureOf(line);
    if (curvature == 0) return discount >= 0 ? this.most[line] : this.least[line];
    const load = this.least[line] + max(0, discount) / (2 * curvature);
    return min(this.most[line], this.whole ? nearest(load) : load);
  }
}
