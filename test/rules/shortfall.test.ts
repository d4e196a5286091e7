import { solve, verify } from "hqot";
import { expect, test } from "vitest";
import { asMatrix, cloud, generator, times } from "../points/clouds.js";
import { sum } from "../support/problems.js";

test.each(["groups-unplaced", "minimum-unmet"])("verify finds what any set lacks, for %s", (reason) => {
  const verdicts = { short: 0, served: 0 };
  for (let seed = 1; seed <= 150; seed++) {
    const random = generator(seed);
    const [n, m] = [60, 50];
    const [supply, demand] = [n, m].map((count) => times(count, () => Math.floor(9 * random())));
    const rules = { maxCost: 5 + 150 * random() ** 2, capacity: [0.05, 0.5, Infinity][seed % 3], minimumLoad: demand };
    const problem = {
      ...cloud({ metric: "euclidean", n, m, seed }),
      supply,
      demand,
      balance: "demand-at-most",
      ...rules,
    };
    const { cost } = asMatrix(problem);
    const unplaced = reason === "groups-unplaced";
    const [needs, offers] = unplaced ? [supply, demand] : [demand, supply];
    const share = random();
    const named = [...needs.keys()].filter(() => random() < share);
    const room = (k, other) =>
      needs[k] && cost[unplaced ? k : other][unplaced ? other : k] <= rules.maxCost ? rules.capacity : 0;
    const offered = offers.map((size, other) => Math.min(size, sum(named.map((k) => room(k, other)))));
    const lacking = sum(named.map((k) => needs[k])) - sum(offered);
    if (Math.abs(lacking) < 1e-6) continue;

    const [groups, places] = unplaced ? [named, [...offers.keys()]] : [[...offers.keys()], named];
    const isValid = (shortfall) => verify(problem, { status: "infeasible", reason, groups, places, shortfall }).valid;
    expect([isValid(Math.abs(lacking)), isValid(Math.abs(lacking) + 0.01)], `seed ${seed}`).toEqual([
      lacking > 0,
      false,
    ]);
    verdicts[lacking > 0 ? "short" : "served"]++;
  }
  expect(Math.min(verdicts.short, verdicts.served)).toBeGreaterThan(20);
});

test.each([
  ["groups-unplaced", 0.9, 0],
  ["minimum-unmet", 2, 1.1],
])("verify confirms %s among ten billion pairs", (reason, seats, minimumLoad) => {
  const count = 1e5;
  const random = generator(1);
  const [homes, sites] = [0, 1].map(() => new Float64Array(2 * count).map(random));
  const [supply, demand] = [1, seats].map((size) => new Float64Array(count).fill(size));
  const problem = { supply, demand, points: { supply: homes, demand: sites }, balance: "demand-at-most", minimumLoad };
  const all = Int32Array.from(supply.keys());
  expect(verify(problem, { status: "infeasible", reason, groups: all, places: all, shortfall: 1e4 }).faults).toEqual(
    [],
  );
});

test("says so plainly when no place may open", () => {
  const { warnings } = solve({ supply: [5], demand: [5], cost: 1, balance: "demand-at-most", maxOpenPlaces: 0 });
  expect(warnings.join()).toContain("5 of the people have no seat under maxOpenPlaces; raise maxOpenPlaces above 0");
});
