import { solve, verify } from "hqot";
import { expect, test } from "vitest";
import { generator } from "../../bench/workloads.js";

/** Small and tight, in any form, with either side the longer. */
function tightProblem(seed) {
  const random = generator(seed);
  const upTo = (most) => 1 + Math.floor(most * random());
  const list = (count, make) => Array.from({ length: count }, (_, k) => make(k));
  const sometimes = (fields) => (random() < 0.4 ? fields : {});
  const [n, m, unit] = [upTo(4), 1 + upTo(5), random() < 0.5 ? 1 : 0.3];
  const pairs = list(n * m, (k) => k).filter((k) => k % m === 0 || random() < 0.8);
  const forms = [
    { cost: list(n * m, () => (random() < 0.1 ? Infinity : upTo(9))) },
    { cost: pairs.map(() => upTo(9)), routes: { from: pairs.map((k) => (k / m) | 0), to: pairs.map((k) => k % m) } },
    { points: { supply: list(n, () => [random(), random()]), demand: list(m, () => [random(), random()]) } },
  ];
  const form = forms[upTo(3) - 1];
  const perRoute = (make) => (form.cost ? form.cost.map(make) : make());
  return {
    supply: list(n, () => unit * upTo(7)),
    demand: list(m, () => unit * (2 + upTo(4))),
    balance: "demand-at-most",
    integer: unit === 1 && random() < 0.5,
    ...form,
    ...(random() < 0.5 ? { maxOpenPlaces: upTo(2), ...sometimes({ mustOpen: [m - 1] }) } : { minimumFlow: Infinity }),
    ...sometimes({ minimumFlow: perRoute(() => (unit * upTo(14)) / 2) }),
    ...sometimes({ capacity: perRoute(() => unit * (2.5 + upTo(4))) }),
    ...sometimes({ maxCost: form.cost ? 8 : 0.9 }),
    ...(random() < 0.1 && { demandPenalty: 1, balance: undefined }),
  };
}

test("the kernel and verify blame the same groups or places for a conflict of rules", () => {
  const blamed = { groups: 0, places: 0, neither: 0 };
  for (let seed = 1; seed <= Number(process.env.FUZZ_RUNS ?? 1000); seed++) {
    const problem = tightProblem(seed);
    const solution = solve(problem);
    if (solution.reason !== "rules-conflict") continue;
    expect(verify(problem, solution).faults, `seed ${seed}`).toEqual([]);
    blamed[solution.groups.length ? "groups" : solution.places.length ? "places" : "neither"]++;
  }
  expect(Math.min(...Object.values(blamed))).toBeGreaterThan(10);
});
