import { solve, verify } from "hqot";
import { expect, test } from "vitest";
import { expectNear } from "../support/checks.js";
import { asMatrix, cloud, generator, LAYOUTS, METRICS } from "../points/clouds.js";

// Prices far below any saving make every load take its limit, so the bound shows those.
test.each(Object.keys(METRICS))("verify limits targets between points as in their matrix, by %s distance", (metric) => {
  Object.keys(LAYOUTS).forEach((layout, seed) => {
    const random = generator(seed + 1);
    const free = cloud({ metric, layout, seed });
    const distance = asMatrix(free).cost[0].reduce((x, y) => x + y) / free.demand.length;
    const [supplyPenalty, demandPenalty] = [free.supply, free.demand].map((sizes) =>
      sizes.map(() => 0.1 * distance * (0.1 + random())),
    );
    const { from, to } = solve(free).plan;
    const bans = seed % 2 ? { forbidden: { from, to }, maxCost: 0.5 * distance } : {};
    const problem = { ...free, supplyPenalty, demandPenalty, ...bans };
    const solution = solve(problem);
    expect(verify(problem, solution).optimal).toBe(true);
    const [supplyPrices, demandPrices] = [free.supply, free.demand].map((sizes) => sizes.map(() => -1e3 * distance));
    const mispriced = { ...solution, supplyPrices, demandPrices };
    expectNear(verify(problem, mispriced).lowerBound, verify(asMatrix(problem), mispriced).lowerBound, 1e-8, 1e-6);
  });
});
