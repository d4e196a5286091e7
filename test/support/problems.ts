// Random problems for property tests. Every per-route field is an array of rows.
import fc from "fast-check";

export const sum = (values) => values.reduce((total, x) => total + x, 0);
export const transpose = (rows) => rows[0].map((_, j) => rows.map((row) => row[j]));
export const mapRows = (rows, change) => rows.map((row, i) => row.map((x, j) => change(x, i, j)));

export const list = (entry, length) => fc.array(entry, { minLength: length, maxLength: length });
export const matrix = (entry, n, m) => list(list(entry, m), n);
export const whole = (min, max) => fc.integer({ min, max });
export const hundredths = (min, max) => whole(100 * min, 100 * max).map((x) => x / 100);
const sometimes = (rare, usual) =>
  fc.oneof({ arbitrary: usual, weight: 4 }, { arbitrary: fc.constant(rare), weight: 1 });

/** Runs a seeded property. */
export function forAll(arbitrary, numRuns, check): void {
  fc.assert(
    fc.property(arbitrary, (value) => void check(value)),
    { seed: 1, numRuns },
  );
}

const COSTS = [hundredths(1, 50), hundredths(-20, 50), whole(0, 3), sometimes(Infinity, hundredths(1, 50))];
const MILD_CONGESTION = [hundredths(0.25, 4), whole(0, 2), sometimes(0, hundredths(0.25, 4)), fc.constant(0)];
const WILD_CONGESTION = sometimes(
  0,
  hundredths(-5, 5).map((power) => 10 ** power),
);

function planningFields(n, m, amount) {
  const fields = {
    capacity: matrix(sometimes(Infinity, amount), n, m),
    balance: fc.constantFrom("demand-at-most", "supply-at-most"),
    crowding: list(hundredths(0, 2), m),
    unservedCost: list(hundredths(0, 60), n),
    fixedCost: matrix(whole(0, 9), n, m),
  };
  return fc.record(fields, { requiredKeys: [], noNullPrototype: true });
}

/** The masses are the marginals of a random plan, so they balance; forbidden routes may still leave no plan. */
export function problems({ side = 7, flow = 6, integer = false, planning = false, wild = false } = {}) {
  const congestions = wild ? [...MILD_CONGESTION, WILD_CONGESTION] : MILD_CONGESTION;
  const amount = integer ? whole : hundredths;
  return fc
    .tuple(whole(1, side), whole(1, side), fc.constantFrom(...COSTS), fc.constantFrom(...congestions))
    .chain(([n, m, cost, congestion]) =>
      fc.tuple(
        matrix(sometimes(0, amount(0, flow)), n, m),
        matrix(cost, n, m),
        matrix(congestion, n, m),
        planning ? planningFields(n, m, amount(0, 2 * flow)) : fc.constant({}),
        list(amount(0, 2 * flow), n + m),
      ),
    )
    .map(([plan, cost, congestion, fields, extra]) => {
      const moreSupply = fields.balance === "supply-at-most" || fields.unservedCost !== undefined;
      const supply = plan.map((row, i) => sum(row) + (moreSupply ? extra[i] : 0));
      const demand = transpose(plan).map(
        (column, j) => sum(column) + (fields.balance === "demand-at-most" ? extra.at(-1 - j) : 0),
      );
      return { supply, demand, cost, congestion, integer, ...fields };
    });
}

/** The same problem with its allowed routes listed, last first. */
export function toSparse(problem) {
  const pairs = mapRows(problem.cost, (_, i, j) => [i, j])
    .flat()
    .reverse();
  const kept = pairs.filter(([i, j]) => problem.cost[i][j] < Infinity || problem.fixedCost);
  const sparse = { ...problem, routes: { from: kept.map(([i]) => i), to: kept.map(([, j]) => j) } };
  for (const field of ["cost", "congestion", "capacity", "fixedCost"]) {
    if (problem[field]) sparse[field] = kept.map(([i, j]) => problem[field][i][j]);
  }
  return sparse;
}

/** The same problem with every group and place `factor` times as large. */
export function withMassesTimes(factor, problem) {
  const scaled = (masses) => masses.map((mass) => factor * mass);
  return { ...problem, supply: scaled(problem.supply), demand: scaled(problem.demand) };
}
