import fc from "fast-check";
import type { Problem } from "hqot";

/** A problem with every per-route field as a flat matrix, which the references read. */
export interface Flat extends Problem {
  supply: number[];
  demand: number[];
  cost: number[];
  congestion: number[];
  capacity: number[];
  openingCost?: number[];
  minimumFlow?: number[];
  crowding?: number[];
  unservedCost?: number[];
}

const list = <T>(item: fc.Arbitrary<T>, length: number) => fc.array(item, { minLength: length, maxLength: length });
const whole = (min: number, max: number) => fc.integer({ min, max });
const cents = (min: number, max: number) => whole(100 * min, 100 * max).map((x) => x / 100);
const mostly = (usual: fc.Arbitrary<number>, rare: number) =>
  fc.oneof({ weight: 6, arbitrary: usual }, { weight: 1, arbitrary: fc.constant(rare) });

/** Whole masses, some of them 0, with ties, forbidden routes, capacities and planning fields. Some are infeasible. */
export function problems(maxSide: number, maxPeople: number): fc.Arbitrary<Flat> {
  return fc.tuple(whole(1, maxSide), whole(1, maxSide)).chain(([n, m]) => {
    const field = (...kinds: fc.Arbitrary<number>[]) => fc.oneof(...kinds.map((kind) => list(kind, n * m)));
    const planning = fc.oneof(
      { weight: 3, arbitrary: fc.constant({}) },
      fc.record({ balance: fc.constant("demand-at-most" as const), crowding: list(cents(0, 2), m) }),
      fc.record({ balance: fc.constantFrom("demand-at-most" as const, "supply-at-most" as const) }),
      fc.record({ balance: fc.constant("demand-at-most" as const), unservedCost: list(cents(0, 40), n) }),
    );
    const fields = fc.record({
      cost: field(whole(0, 2), cents(-10, 30), mostly(cents(0, 30), Infinity)),
      congestion: field(fc.constant(0), whole(0, 2), cents(0, 4)),
      capacity: field(fc.constant(Infinity), mostly(whole(1, Math.ceil(maxPeople / 3)), Infinity)),
      openingCost: field(whole(0, 3), cents(10, 120), mostly(cents(0, 30), 0)),
    });
    const people = fc.array(fc.tuple(whole(0, n - 1), whole(0, m - 1)), { maxLength: maxPeople, size: "max" });
    return fc.tuple(people, fields, planning, whole(0, 2)).map(([pairs, values, extra, more]) => {
      const supply = Array.from({ length: n }, (_, i) => pairs.filter(([from]) => from === i).length);
      const demand = Array.from({ length: m }, (_, j) => pairs.filter(([, to]) => to === j).length);
      if ("balance" in extra) (extra.balance === "demand-at-most" ? demand : supply)[0] += more;
      return { supply, demand, ...values, ...extra };
    });
  });
}

/** The same problem as a list of its allowed routes, last first. */
export function asRouteList(problem: Flat): Problem {
  const m = problem.demand.length;
  const allowed = problem.cost.flatMap((cost, k) => (cost < Infinity ? [k] : [])).reverse();
  const pick = (values: number[]) => allowed.map((k) => values[k]);
  return {
    ...problem,
    routes: { from: allowed.map((k) => Math.floor(k / m)), to: allowed.map((k) => k % m) },
    cost: pick(problem.cost),
    congestion: pick(problem.congestion),
    capacity: pick(problem.capacity),
    openingCost: problem.openingCost && pick(problem.openingCost),
    minimumFlow: problem.minimumFlow && pick(problem.minimumFlow),
  };
}
