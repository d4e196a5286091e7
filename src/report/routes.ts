import type { Plan } from "../index.js";

/** For each group, the index in the plan of its busiest route, or −1 if it has none. */
export function mainRoutes({ rows, from, flow }: Plan): Int32Array {
  const main = new Int32Array(rows).fill(-1);
  flow.forEach((amount, k) => {
    if (amount > (flow[main[from[k]]] ?? 0)) main[from[k]] = k;
  });
  return main;
}

/** Visits each route that any plan uses, with its flow in every plan. Plans are sorted, so this is a merge. */
export function forEachRoute(plans: Plan[], visit: (group: number, place: number, flows: number[]) => void): void {
  const { columns } = plans[0];
  const next = plans.map(() => 0);
  for (;;) {
    const keys = plans.map(({ from, to }, p) =>
      next[p] < from.length ? from[next[p]] * columns + to[next[p]] : Infinity,
    );
    const key = Math.min(...keys);
    if (key === Infinity) return;
    const flows = plans.map(({ flow }, p) => (keys[p] === key ? flow[next[p]++] : 0));
    visit(Math.floor(key / columns), key % columns, flows);
  }
}

/** What `other` puts on each route of `plan`. */
export function flowAlong(plan: Plan, other: Plan): Float64Array {
  const key = ({ from, to, columns }: Plan, k: number): number => from[k] * columns + to[k];
  let next = 0;
  return plan.flow.map((_, k) => {
    while (key(other, next) < key(plan, k)) next++;
    return key(other, next) === key(plan, k) ? other.flow[next] : 0;
  });
}

/** The plan with only the routes that `keep` accepts. */
export function filterRoutes(plan: Plan, keep: (route: number) => boolean): Plan {
  const kept = (_: number, k: number): boolean => keep(k);
  return { ...plan, from: plan.from.filter(kept), to: plan.to.filter(kept), flow: plan.flow.filter(kept) };
}
