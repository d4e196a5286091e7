import type { Plan } from "./types.js";

/** The plan as an array of rows, zeros included. */
export function toDense({ rows, columns, from, to, flow }: Plan): number[][] {
  const dense = Array.from({ length: rows }, () => new Array<number>(columns).fill(0));
  flow.forEach((amount, k) => (dense[from[k]][to[k]] = amount));
  return dense;
}
