import type { Plan } from "hqot";

/** For each group, the index in the plan of its busiest route, or −1 if it has none. */
export function mainRoutes({ rows, from, flow }: Plan): Int32Array {
  const main = new Int32Array(rows).fill(-1);
  flow.forEach((amount, k) => {
    if (amount > (flow[main[from[k]]] ?? 0)) main[from[k]] = k;
  });
  return main;
}
