import { F64 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { Stars } from "./stars";

/** The matrix pays while it has fewer entries than the stars have, and filling it takes this many steps for each. */
const STEPS_PER_ENTRY = 12;

/** The stars' Laplacian written out, as the weight between each two columns. It suits many rows to few columns. */
@final
export class Links {
  private weight: F64 = F64.none();

  constructor(private stars: Stars) {}

  /** Fills the matrix, if that pays. Returns whether it did. */
  fill(): bool {
    const stars = this.stars;
    const size = stars.columns;
    const pairs = (0.5 * stars.entries * stars.entries) / stars.count;
    if (!(<f64>size * size < stars.entries && pairs < <f64>STEPS_PER_ENTRY * stars.entries)) return false;
    if (!this.weight.exists) this.weight = F64.allocate(size * size);
    const matrix = this.weight;
    const column = stars.column;
    const weight = stars.weight;
    matrix.fill(size * size, 0);
    for (let star = 0; star < stars.count; star++) {
      const end = stars.start[star + 1];
      for (let k = stars.start[star]; k < end - 1; k++) {
        const links = matrix.from(column[k] * size);
        const share = weight[k] * stars.inverseTotal[star];
        for (let other = k + 1; other < end; other++)
          links[column[other]] = links[column[other]] + share * weight[other];
      }
    }
    for (let j = 0; j < size; j++) {
      for (let k = 0; k < j; k++) {
        const both = matrix[j * size + k] + matrix[k * size + j];
        matrix[j * size + k] = both;
        matrix[k * size + j] = both;
      }
    }
    return true;
  }

  /** Adds the Laplacian times `vector` to `product`. */
  addProduct(vector: F64, product: F64): void {
    const size = this.stars.columns;
    for (let j = 0; j < size; j++) {
      const links = this.weight.from(j * size);
      let pulls = f64x2.splat(0);
      for (let k = 1; k < size; k += 2) {
        pulls = f64x2.add(pulls, f64x2.mul(links.pair(k - 1), f64x2.sub(vector.both(j), vector.pair(k - 1))));
      }
      const last = size & 1 ? links[size - 1] * (vector[j] - vector[size - 1]) : 0;
      product[j] = product[j] + Lanes.sum(pulls) + last;
    }
  }
}
