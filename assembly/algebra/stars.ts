import { F64, I32 } from "../memory/views";
import { Lanes } from "../numeric/lanes";

export function swapEntries(weight: F64, node: I32, one: i32, other: i32): void {
  const ownWeight = weight[one];
  const ownNode = node[one];
  weight[one] = weight[other];
  node[one] = node[other];
  weight[other] = ownWeight;
  node[other] = ownNode;
}

export function moveHeaviestFirst(weight: F64, node: I32, count: i32): void {
  let heaviest = 0;
  // Positive doubles are in the order of their bits, and integers compare without a branch or a wait.
  let bits = reinterpret<i64>(weight[0]);
  for (let k = 1; k < count; k++) {
    const own = reinterpret<i64>(weight[k]);
    heaviest = select(k, heaviest, own > bits);
    bits = select(own, bits, own > bits);
  }
  swapEntries(weight, node, 0, heaviest);
}

function sumAfterFirst(weight: F64, count: i32): f64 {
  let sums = count & 1 ? f64x2.splat(0) : weight.single(1);
  for (let k = 2 - (count & 1); k < count; k += 2) sums = f64x2.add(sums, weight.pair(k));
  return Lanes.sum(sums);
}

/**
 * The Laplacian on the columns that remains when the rows are eliminated. Each row is a star: weights w to some
 * columns, which give the matrix diag(w) − wwᵀ / Σw. A star's first entry, its hub, is its heaviest, or about
 * as heavy as the mean.
 */
@final
export class Stars {
  count: i32 = 0;
  entries: i32 = 0;
  /** Star s owns entries `start[s]` to `start[s + 1] − 1`. */
  start: I32;
  column: I32 = I32.none();
  weight: F64 = F64.none();
  /** 1 / Σw for each star. */
  inverseTotal: F64;
  diagonal: F64;
  private room: i32 = 0;

  constructor(
    rows: i32,
    public columns: i32,
  ) {
    this.start = I32.filled(rows + 1, 0);
    this.inverseTotal = F64.allocate(rows);
    this.diagonal = F64.allocate(columns);
  }

  /** Empties the matrix, and makes room for this many entries. */
  clear(entries: i32): void {
    if (entries > this.room) {
      this.room = max(entries, 2 * this.room);
      this.column = I32.allocate(this.room);
      this.weight = F64.allocate(this.room);
    }
    this.count = 0;
    this.entries = 0;
    this.diagonal.fill(this.columns, 0);
  }

  /** Makes a star of the `size` entries written from index `entries` on. One entry alone links nothing. */
  closeStar(size: i32): void {
    if (size < 2) return;
    const column = this.column.from(this.entries);
    const weight = this.weight.from(this.entries);
    // Under one congestion the weights are all alike, and their sum shows that sooner than a search.
    let others = weight[0] == weight[1] ? sumAfterFirst(weight, size) : Infinity;
    if (size * weight[0] < others) {
      moveHeaviestFirst(weight, column, size);
      others = sumAfterFirst(weight, size);
    }
    const hub = column[0];
    const hubWeight = weight[0];
    const inverseTotal = 1 / (hubWeight + others);
    const diagonal = this.diagonal;
    diagonal[hub] = diagonal[hub] + hubWeight * inverseTotal * others;
    for (let k = 1; k < size; k++) {
      const own = weight[k];
      const j = column[k];
      diagonal[j] = diagonal[j] + own * (1 - own * inverseTotal);
    }
    this.inverseTotal[this.count++] = inverseTotal;
    this.entries += size;
    this.start[this.count] = this.entries;
  }

  /** Adds the matrix times `vector` to `product`. Differences from the hub keep stiff stars accurate. */
  addProduct(vector: F64, product: F64): void {
    const column = this.column;
    const weight = this.weight;
    for (let star = 0; star < this.count; star++) {
      const first = this.start[star];
      const end = this.start[star + 1];
      const hub = column[first];
      const base = vector[hub];
      const bases = f64x2.splat(base);
      let pulls = f64x2.splat(0);
      // Pairs end at the last entry. If they start at the first, its difference is 0.
      for (let k = first + ((end - first) & 1); k < end; k += 2) {
        pulls = f64x2.add(pulls, f64x2.mul(weight.pair(k), f64x2.sub(vector.gather(column.from(k)), bases)));
      }
      const mean = Lanes.sum(pulls) * this.inverseTotal[star];
      const means = f64x2.splat(mean);
      if ((end - first) & 1) product[hub] = product[hub] - weight[first] * mean;
      for (let k = first + ((end - first) & 1); k < end; k += 2) {
        const columns = column.from(k);
        const one = columns.at(0);
        const other = columns.at(1);
        const differences = f64x2.sub(f64x2.sub(vector.gather(columns), bases), means);
        const sums = f64x2.add(product.gather(columns), f64x2.mul(weight.pair(k), differences));
        product[one] = f64x2.extract_lane(sums, 0);
        product[other] = f64x2.extract_lane(sums, 1);
      }
    }
  }
}
