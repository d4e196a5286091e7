import { F64, I32 } from "../../../assembly/memory/views";
import { Sketch } from "../../../assembly/routes/sketch";
import { ThresholdScan } from "../../../assembly/routes/threshold";

/** Draws one row at the `reference` prices, and lists what it marks at others. Returns how many, or −1 if it cannot tell. */
export function markBySketch(
  cost: F64,
  count: i32,
  reference: F64,
  scale: f64,
  price: F64,
  threshold: f64,
  found: I32,
): i32 {
  const sketch = new Sketch(1, count, reference, scale);
  const scan = new ThresholdScan(count);
  sketch.priceColumns(price);
  return sketch.mark(0, cost, threshold, scan) ? scan.listMarked(found) : -1;
}
