import type { PointBoxes } from "./point-boxes.js";

/**
 * For each origin, the most by which its price and that of a point in the boxes exceed their `cost`, or 0. The cost is
 * their distance, or `Infinity`.
 */
export function greatestGainsIn(
  boxes: PointBoxes,
  origins: Float64Array,
  originPrices: Float64Array,
  cost: (origin: number, point: number) => number,
  maxCost: number,
): Float64Array {
  const axes = origins.length / originPrices.length;
  const gains = new Float64Array(originPrices.length);

  function search(box: number, i: number, origin: Float64Array): void {
    if (box >= boxes.firstLeaf) {
      for (let k = boxes.first[box]; k < boxes.end[box]; k++) {
        gains[i] = Math.max(gains[i], originPrices[i] + boxes.prices[k] - cost(i, boxes.order[k]));
      }
      return;
    }
    // The nearer half comes first, as its gain may rule out the other.
    const distances = [boxes.leastDistance(2 * box, origin), boxes.leastDistance(2 * box + 1, origin)];
    for (const side of distances[0] <= distances[1] ? [0, 1] : [1, 0]) {
      const half = 2 * box + side;
      if (distances[side] > maxCost || boxes.rulesOut(half, origin, originPrices[i] - gains[i])) continue;
      search(half, i, origin);
    }
  }

  for (let i = 0; i < gains.length; i++) search(1, i, origins.subarray(i * axes, (i + 1) * axes));
  return gains;
}
