import { F64, I32 } from "../memory/views";
import { Lanes } from "../numeric/lanes";

/** The stars' Laplacian written out, as the weight between each two columns. It suits many rows to few columns. */
@final
export class Links {
  /** A link is the sum of two entries, one on each side of the diagonal. */
  private weight: F64;
  private factor: F64;
  private ground: F64;

  constructor(private size: i32) {
    this.weight = F64.filled(size * size, 0);
    this.factor = F64.allocate(size * size + 1);
    this.ground = F64.allocate(size);
  }

  clear(): void {
    this.weight.fill(this.size * this.size, 0);
  }

  /** Replacing a star leaves rounding behind, which must not make a link negative. */
  @inline between(one: i32, other: i32): f64 {
    return Lanes.max(0, this.weight[one * this.size + other] + this.weight[other * this.size + one]);
  }

  /** Replaces a star. `weights` has two entries for each of its columns: the new weight and the old, either of which may be 0. */
  replace(column: I32, weights: F64, count: i32): void {
    let totals = f64x2.splat(f64.MIN_NORMAL_VALUE);
    for (let k = 0; k < count; k++) totals = f64x2.add(totals, weights.pair(2 * k));
    const signed = f64x2.div(f64x2(1, -1), totals);
    for (let k = 1; k < count; k++) {
      const links = this.weight.from(column[k] * this.size);
      const shares = f64x2.mul(weights.pair(2 * k), signed);
      for (let other = 0; other < k; other++) {
        const j = column[other];
        links[j] = links[j] + Lanes.sum(f64x2.mul(shares, weights.pair(2 * other)));
      }
    }
  }

  /** Solves (Laplacian + diag(shift)) x = b in place, for a positive shift. It never subtracts, so weights may span any range. */
  solve(shift: F64, vector: F64): void {
    const size = this.size;
    const ground = this.ground;
    ground.copyFrom(shift, size);
    for (let j = 0; j < size; j++) {
      const links = this.factor.from(j * size);
      for (let k = 0; k < j; k++) links[k] = this.between(j, k);
    }
    for (let j = size - 1; j >= 0; j--) {
      const links = this.factor.from(j * size);
      let pivot = ground[j];
      for (let k = 0; k < j; k++) pivot += links[k];
      for (let k = 0; k < j; k++) {
        if (links[k] == 0) continue;
        const share = links[k] / pivot;
        const shares = f64x2.splat(share);
        const target = this.factor.from(k * size);
        for (let n = 0; n < k; n += 2) target.setPair(n, f64x2.add(target.pair(n), f64x2.mul(shares, links.pair(n))));
        ground[k] = ground[k] + share * ground[j];
        vector[k] = vector[k] + share * vector[j];
      }
      ground[j] = pivot;
    }
    for (let j = 0; j < size; j++) {
      const links = this.factor.from(j * size);
      let value = vector[j];
      for (let k = 0; k < j; k++) value += links[k] * vector[k];
      vector[j] = value / ground[j];
    }
  }
}
