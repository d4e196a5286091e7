import { InvalidProblemError } from "hqot";
import { estimate } from "hqot/estimate";
import { describe, expect, test } from "vitest";
import { sum } from "../support/problems.js";
import { town } from "./town.js";

const { supply, demand, cost, fee, narrow, truth, field, flowsOf, sample, bare, full } = town();
const observed = flowsOf(truth);
const base = { congestionFeatures: { base: 1 } };
const ENTROPIC = { model: "entropic" };
const SAMPLED = { counts: "sampled" };

function expectRefusal(observations, message, options = {}) {
  const fit = () => estimate({ ...bare, observed, ...observations }, options);
  expect(fit).toThrow(InvalidProblemError);
  expect(fit).toThrow(message);
}

describe("features that no flows could weigh", () => {
  const additive = field((i, j) => Math.sqrt(i) + 100 * narrow[j]);
  const mix = fee.map((x, k) => 2 * x + additive[k]);

  test.each([
    [{ costFeatures: { fee, additive } }, /costFeatures.additive is a term for the group plus .* prices absorb/],
    [{ costFeatures: { single: Float32Array.from(additive) } }, /costFeatures.single .* prices absorb/],
    [{ costFeatures: { one: 1 } }, /costFeatures.one .* prices absorb/],
    [{ cost: additive }, /^cost is a term .* cannot set the unit/],
    [
      { costFeatures: { fee, other: field((i, j) => (i * j) % 7), mix } },
      /^costFeatures.fee and costFeatures.mix are collinear/,
    ],
    [{ costFeatures: { miles: cost.map((c) => c / 1.6) } }, /^cost and costFeatures.miles are collinear/],
  ])("%#", (observations, message) => {
    expectRefusal(observations, message);
    expectRefusal(observations, message, ENTROPIC);
  });

  test("are named where a file's rounding hides it", () => {
    const warningsOf = (costFeatures) => estimate({ ...bare, observed, costFeatures }).warnings;
    const miles = cost.map((c) => Number((c / 1.609).toFixed(1)));
    const quality = additive.map((x) => Number(x.toFixed(2)));
    const collinear = /^cost and costFeatures.miles are almost collinear/;
    expect(warningsOf({ fee })).toEqual([]);
    expect(warningsOf({ fee, quality })[0]).toMatch(/^costFeatures.quality is almost a term .* prices absorb/);
    expect(warningsOf({ fee, miles })[0]).toMatch(collinear);
    expectRefusal({ costFeatures: { fee, miles } }, collinear, ENTROPIC);
  });

  test("congestion features that are collinear, or never positive together", () => {
    const wide = narrow.map((z) => 1 - z);
    expectRefusal({ congestionFeatures: { base: 1, fee, narrow, wide } }, /base, \S+narrow and \S+wide are collinear/);
    expectRefusal(
      { congestionFeatures: { signed: fee.map((x) => x - 0.5) } },
      /No weights on \S+signed make congestion positive/,
    );
  });

  test("routes that leave one plan", () => {
    const only = { rows: 2, columns: 2, observed: [5, 2, 0, 3], cost: [1, 2, Infinity, 1] };
    expectRefusal(only, "Only one plan has the observed sums");
  });
});

describe("features that these flows cannot weigh", () => {
  const shunned = field((i, j) => ((i + j) % 6 ? 0 : 1));
  const avoiding = flowsOf({ cost: cost.map((c, k) => c + 1e4 * shunned[k]), congestion: 0.5 });

  test.each([{}, ENTROPIC, SAMPLED])("a cost on routes that nobody takes, with %j", (options) => {
    const observations = { observed: sample(avoiding), costFeatures: { fee, shunned } };
    expectRefusal(observations, "do not determine the weight of costFeatures.shunned", options);
  });

  test("congestion on routes that nobody takes, or only one sampled person", () => {
    const congestionFeatures = { base: 1, shunned };
    expectRefusal(
      { observed: avoiding, congestionFeatures },
      /shunned is 0 on all routes in use, so its weight is unbounded/,
    );
    const strays = sample(avoiding).map((count, k) => count + shunned[k]);
    expectRefusal({ observed: strays, congestionFeatures }, "0 on all routes with two or more people", SAMPLED);
    expectRefusal({ observed: observed.map(Math.sign) }, "No route has two sampled people", SAMPLED);
  });

  test("costs that differ only on routes that nobody takes", () => {
    const twin = fee.map((x, k) => x + (observed[k] ? 0 : 1));
    const observations = { ...full, costFeatures: { fee, twin } };
    expectRefusal(observations, /cannot tell the weights of costFeatures.fee and costFeatures.twin apart/);
  });
});

describe.each([
  ["Appendix A", {}, {}, "congestion"],
  ["one congestion", base, {}, "congestion"],
  ["several features", full, {}, "congestion"],
  ["entropy", {}, ENTROPIC, "entropy"],
  ["entropy and a feature", { costFeatures: { fee } }, ENTROPIC, "entropy"],
])("under %s", (_, features, options, noun) => {
  test("a linear plan has a best level of 0", () => {
    for (let seed = 1; seed <= 6; seed++) {
      const made = town(40, 8, seed);
      const linear = { ...features, cost: made.cost, observed: made.flowsOf({}) };
      expectRefusal(linear, `The best ${noun} is 0`, options);
      expectRefusal({ ...linear, observed: made.sample(linear.observed) }, `The best ${noun} is 0`, {
        ...options,
        ...SAMPLED,
      });
    }
  });

  test.each([
    ["ignore cost", field((i, j) => (supply[i] * demand[j]) / sum(supply))],
    ["seek cost", flowsOf({ cost: cost.map((c) => -c), congestion: 1 })],
  ])("flows that %s have an unbounded level", (_, flows) => {
    expectRefusal({ ...features, observed: flows }, `The best ${noun} is unbounded`, options);
  });
});

test("the limit of ever more congestion is unbounded, with or without a cost feature that stays", () => {
  expectRefusal({ ...base, observed: flowsOf({ cost: 0, congestion: 1 }) }, "congestion is unbounded");
  expectRefusal(
    { ...base, costFeatures: { fee }, observed: flowsOf({ cost: fee, congestion: 0.2 }) },
    "congestion is unbounded",
  );
});

test("counts that are more even than sampling could leave them have an unbounded congestion", () => {
  const even = flowsOf({ congestion: 30 }).map(Math.round);
  expectRefusal({ ...base, observed: even }, "The best congestion is unbounded", SAMPLED);
});

test("a vertex among tied linear plans has a best congestion of 0", () => {
  const tied = field((i, j) => (i + j) % 3);
  expectRefusal({ ...base, cost: tied, observed: flowsOf({ cost: tied }) }, "The best congestion is 0");
});

describe("a number comes with a warning", () => {
  const warningsOf = (observations, options = {}) => estimate({ ...bare, ...observations }, options).warnings.join();

  test("when the best congestion is 0 on some routes", () => {
    const slope = field((_, j) => j / 8);
    const flows = flowsOf({ congestion: slope }).map((flow, k) => (k % 8 === 0 && flow > 0 ? 1.2 * flow : flow));
    const result = estimate({ ...bare, observed: flows, congestionFeatures: { base: 1, slope } });
    expect(result.warnings.join()).toMatch(
      /best congestion is 0 on some routes, such as that from group \d+ to place 0/,
    );
    expect(Math.min(...result.problem.congestion)).toBeGreaterThanOrEqual(0);
    expect(result.congestionWeights.slope.value).toBeCloseTo(1, 0);
  });

  test("when the level is lost in the noise", () => {
    const flows = flowsOf({ entropy: 1000 });
    const counts = flows.map(Math.round);
    expect(warningsOf({ observed: counts }, { ...ENTROPIC, ...SAMPLED })).toContain("barely show the level of entropy");
  });

  test("when ignoring cost would fit better", () => {
    expect(warningsOf({ ...base, observed: flowsOf({ entropy: 300 }) })).toContain(
      "further from the flows than spreading",
    );
  });

  test("when any flows would fit", () => {
    const { congestionWeights, warnings } = estimate({
      observed: [
        [7, 3],
        [3, 7],
      ],
      cost: [
        [1, 5],
        [5, 1],
      ],
      ...base,
    });
    expect(congestionWeights.base.value).toBeCloseTo(0.5, 9);
    expect(congestionWeights.base.standardError).toBeNaN();
    expect(warnings.join()).toContain("no standard errors can be given");
  });
});

describe("malformed input", () => {
  const small = {
    rows: undefined,
    columns: undefined,
    observed: [
      [7, 3],
      [3, 7],
    ],
    cost: [
      [1, 5],
      [5, 1],
    ],
  };
  const routes = { from: [0, 0, 1], to: [0, 1, 1] };
  const plan = { rows: 2, columns: 2, from: [0, 1], to: [0, 0], flow: [4, 2] };

  test.each([
    [
      {
        cost: [
          [1, 5],
          [Infinity, 1],
        ],
      },
      "observed[1][0] has 3 people on the route from group 1 to place 0, which is forbidden",
    ],
    [
      { routes, cost: [1, Infinity, 1], observed: [1, 2, 3] },
      "observed[1] has 2 people on the route from group 0 to place 1, which is forbidden",
    ],
    [
      { routes, cost: [1, 2, 1], observed: plan },
      "observed.flow[1] has 2 people on the route from group 1 to place 0, which is forbidden",
    ],
    [
      {
        observed: [
          [7, -3],
          [3, 7],
        ],
      },
      "observed[0][1] is -3",
    ],
    [{ observed: [7, "3", 3, 7] }, 'observed[1] (group 0, place 1) is "3"'],
    [{ observed: [[7, 3], [3]] }, "observed[1] is an array of length 1"],
    [{ observed: 0 }, "observed holds no people"],
    [{ observed: undefined }, "observed is missing"],
    [{ observed: { ...plan, to: [0, 2] } }, "observed.to[1] is 2; use a whole number from 0 to 1"],
    [{ observed: { ...plan, flow: [4, null] } }, "observed.flow[1] is null"],
    [
      {
        cost: [
          [1, NaN],
          [5, 1],
        ],
      },
      "cost[0][1] is NaN",
    ],
    [{ cost: [1, 2, 3] }, "use 2 rows of 2 numbers, or one flat array of 4"],
    [{ costFeatures: { fee: [0, Infinity, 0, 0] } }, "costFeatures.fee[1] (group 0, place 1) is Infinity"],
    [{ costFeatures: [[0, 1, 0, 0]] }, "use an object with a per-route field under each name"],
    [{ observed: [7, 3, 3, 7], cost: [1, 5, 5, 1] }, "add rows and columns"],
    [{ rows: 1.5 }, "rows is 1.5"],
    [{ rows: 1e5, columns: 1e5 }, "too large"],
    [{ routes: { from: [0, 1, 0], to: [1, 1, 1] }, observed: 1, cost: 1 }, "from group 0 to place 1 twice"],
    [{ routes: { from: [0, -1], to: [1, 1] } }, "routes.from[1] is -1"],
    [{ supply: [10, 10] }, 'unknown field "supply"'],
  ])("%# is named", (change, message) => expectRefusal({ ...small, ...change }, message));

  test.each([
    [{}, { counts: "poisson" }, 'use one of "exact", "sampled"'],
    [{}, { seed: "1" }, 'seed is "1"'],
    [{}, { onProgress: true }, "use a function"],
    [base, ENTROPIC, 'congestionFeatures cannot be combined with model "entropic"'],
    [{ observed: [7, 3.5, 3, 7] }, SAMPLED, "is 3.5; sampled counts are whole"],
  ])("options %#", (change, options, message) => expectRefusal({ ...small, ...change }, message, options));
});
