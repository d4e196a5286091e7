/** What rounding took from `sum`, the computed x + y (Knuth's two-sum). */
export function sumError(x: number, y: number, sum: number): number {
  const part = sum - x;
  return x - (sum - part) + (y - part);
}

/** The leading 26 bits of x, whose products with each other are exact (Veltkamp's split). */
function leadingHalf(x: number): number {
  const scaled = 134217729 * x;
  return scaled - (scaled - x);
}

/** What rounding took from `product`, the computed x × y (Dekker's product); 0 where the split overflows. */
function productError(x: number, y: number, product: number): number {
  const xHigh = leadingHalf(x);
  const yHigh = leadingHalf(y);
  return xHigh * yHigh - product + xHigh * (y - yHigh) + (x - xHigh) * yHigh + (x - xHigh) * (y - yHigh) || 0;
}

/** A sum kept to about 32 digits, so that huge terms that cancel leave the small ones whole. */
export class Sum {
  private high = 0;
  private low = 0;
  /** The most that rounding can have cost, besides the last digit of `value`. */
  doubt = 0;

  add(x: number): void {
    const high = this.high + x;
    this.low += sumError(this.high, x, high) || 0;
    this.high = high;
    this.doubt += Number.EPSILON * Math.abs(this.low);
  }

  addProduct(x: number, y: number): void {
    if (x === 0 && Number.isFinite(y)) return;
    const product = x * y;
    const high = this.high + product;
    const error = (sumError(this.high, product, high) || 0) + productError(x, y, product);
    this.low += error;
    this.high = high;
    this.doubt += Number.EPSILON * (Math.abs(error) + Math.abs(this.low));
  }

  /** Adds slope × x + curvature × x². */
  addParabola(slope: number, curvature: number, x: number): void {
    const rise = curvature * x;
    this.addProduct(slope, x);
    this.addProduct(rise, x);
    this.addProduct(productError(curvature, x, rise), x);
  }

  addSum(other: Sum, sign: number): void {
    this.add(sign * other.high);
    this.add(sign * other.low);
    this.doubt += other.doubt;
  }

  get value(): number {
    return this.high + this.low;
  }
}

export function total(values: ArrayLike<number>): number {
  const sum = new Sum();
  for (let k = 0; k < values.length; k++) sum.add(values[k]);
  return sum.value;
}
