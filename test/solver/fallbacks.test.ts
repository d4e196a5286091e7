// Each test fails without one fallback or guard of the convex solver, which its comment names. Bounds on the work lie
// about midway, by ratio, between what the problem takes with the guard and without.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { pointProblem } from "../../bench/point-workloads.js";
import { shaped } from "../../bench/shapes.js";
import { generator, pointWorkload, workload } from "../../bench/workloads.js";
import { expectOptimal, expectOptimalWithin, solveAndVerify } from "../support/checks.js";
import { forAll, problems, withMassesTimes } from "../support/problems.js";
import * as cases from "./fallback-cases.js";

/** Each group has a dear place of its own and two cheap ones further on, which no plan can use. */
function chain(length) {
  const random = generator(1);
  const routes = Array.from({ length }, (_, i) => {
    const next = 2 * (i >> 1) + 2;
    return [[i, i, 1 + random()], ...(next < length ? [next, next + 1].map((j) => [i, j, random()]) : [])];
  }).flat();
  const [from, to, cost] = [0, 1, 2].map((part) => routes.map((route) => route[part]));
  return { supply: Array(length).fill(1), demand: Array(length).fill(1), routes: { from, to }, cost };
}

/** Groups of varied tastes each name three places, and any other costs a penalty. */
function topThree(size, seed) {
  const problem = shaped(`cities/strong/${size}x${size}`, seed);
  const random = generator(problem.supply[0] * problem.supply[1]);
  const bell = () => random() + random() + random();
  const quality = Array.from({ length: size }, bell);
  const cost = new Float64Array(size * size).fill(100);
  for (let i = 0; i < size; i++) {
    const liking = quality.map((value) => value + 1.5 * bell());
    const bestFirst = [...quality.keys()].sort((j, k) => liking[k] - liking[j]);
    for (const rank of [1, 2, 3]) cost[i * size + bestFirst[rank - 1]] = rank * rank;
  }
  return { ...problem, cost };
}

/** Requires pivots, which report no marginal error, and then Newton steps, which do. */
function expectLinearStart(problem) {
  const errors = [];
  expectOptimalWithin(1e5, problem, { onProgress: ({ marginalError }) => errors.push(marginalError) });
  expect(errors).toContain(0);
  expect(errors.at(-1)).toBeGreaterThan(0);
}

describe("shortest paths take over", () => {
  // ConvexSolver.followPaths
  it("where wild scales stall the simplex method", () => {
    expectOptimal(cases.PIVOTS_STALL_IN_WHOLE_NUMBERS);
    expectOptimal(cases.PIVOTS_STALL_IN_REAL_NUMBERS);
  });

  // NetworkSimplex.optimise gives up on imbalance that is stuck.
  it("on a long chain of listed routes", () => {
    expect(expectOptimal(chain(15000)).method).toBe("shortest-paths");
  });
});

describe("the simplex method takes over", () => {
  // ConvexSolver.solve
  it("where Newton's method stalls", () => {
    expect(expectOptimal(cases.NEWTON_STALLS).method).toBe("network-simplex");
    expectOptimal(workload("ranks/wild/100000/120x90"));
  });

  // Ascent.settle
  it("where raising an anchored floor does not help", () => {
    expectOptimalWithin(110, cases.ANCHORED_STEPS_GET_LOST);
  });

  // RouteList.keepOnlyFull: fractions would stall it in turn.
  it("in whole numbers, without the fractions that Newton's method left", () => {
    expect(expectOptimal({ ...shaped("quotas/weak/100x1000"), integer: true }).method).toBe("network-simplex");
  });

  // startCongested
  it("where most routes of a tall problem tie, and have no congestion", () => {
    expect(expectOptimal(shaped("one-road/patchy/4000x30")).method).toBe("network-simplex");
  });

  it("also where those ties are at a penalty", () => {
    expect(expectOptimal(shaped("top-five-or-penalty/patchy/200x5000")).method).toBe("network-simplex");
  });

  // defeatsNewton, and pivotSample, which bears with wild prices
  it("between clusters of points", () => {
    expect(expectOptimal(pointProblem("clusters/squared-euclidean/10000")).scans).toBeLessThan(62);
  });

  // startCongested
  it("where a real plan would spread a few people over many routes", () => {
    const pairs = Array(600).fill(2);
    const problem = { ...shaped("cities/strong/600x600", 2), supply: pairs, demand: pairs, integer: true };
    expect(expectOptimal(problem).method).toBe("network-simplex");
  });

  // Guide.chooseWay
  it("in place of shortest paths where rows round alike", () => {
    expect(expectOptimal({ ...shaped("times-table/strong/400x400"), integer: true }).method).toBe("network-simplex");
  });

  it("and where some routes have no congestion", () => {
    expectOptimalWithin(18, { ...shaped("top-ten-or-unserved/strong/400x400"), integer: true });
  });
});

describe("the simplex method", () => {
  // Rounds.limit, and Segments.widen
  it("widens its segments when flow has far to go", () => {
    expectOptimalWithin(370, cases.FLOW_CRAWLS_THROUGH_NARROW_SEGMENTS);
  });

  // Basis.stride
  it("strides over many segments where one route gains far more than they cost", () => {
    expectOptimalWithin(330, shaped("images-manhattan/patchy/1000x1000", 53));
  });

  // Basis.stride
  it("makes no stride that a pivot would undo", () => {
    expectOptimalWithin(500, shaped("heavy-tailed-masses/patchy/600x600", 75));
  });

  // SAMPLE_PIVOTS
  it("solves a sample until few pivots are left", () => {
    expectOptimalWithin(190, shaped("times-table/none/1000x1000", 54));
  });

  // priceFromSample
  it("trusts its samples along a chain", () => {
    expect(expectOptimal(shaped("assortative/none/1000x1000", 90)).scans).toBeLessThan(38);
  });

  // Penalty.isVast
  it("raises a huge penalty further before it asks for a maximum flow", () => {
    expect(expectOptimal(shaped("deadlines/none/20000x50", 7)).scans).toBeLessThan(57);
  });

  // Rounds.gatherBudget
  it("lengthens its shortlist when ties fill it round after round", () => {
    expect(expectOptimal({ ...shaped("one-road/strong/100x2500", 106), integer: true }).scans).toBeLessThan(10);
  });

  // NetworkSimplex.refine, and the lower limit that playRound sets among narrow segments
  it("weighs every tied route before its segments get narrow", () => {
    expectOptimalWithin(190, shaped("images-squared/patchy/600x600", 74));
  });

  // NetworkSimplex.refine
  it("keeps its segments wide while flow is still on the move", () => {
    expectOptimalWithin(260, shaped("images-squared/patchy/600x600", 94));
  });

  // NetworkSimplex.refine
  it("goes on pivoting as it reads while most rows of a tall problem still move", () => {
    expectOptimalWithin(1350, { ...shaped("one-road/by-length/200x5000", 3), integer: true });
  });

  // NetworkSimplex.narrowing
  it("narrows wide segments by steps", () => {
    expectOptimalWithin(38, shaped("images-manhattan/patchy/600x600", 20));
  });

  // CoarseProblem.extendPrices
  it("keeps a sample's prices that lie a large penalty apart", () => {
    expectOptimalWithin(110, shaped("three-insurers/none/8000x100", 4));
  });

  // firstPenalty
  it("does not undo the flows that it is given for want of a penalty", () => {
    expectOptimalWithin(230, { ...shaped("three-insurers/by-length/600x600", 10), integer: true });
  });

  // pivotRoughly
  it("does not give up on samples for what the smallest says", () => {
    expectOptimalWithin(45, shaped("assortative/none/20000x50", 4));
  });

  // ConvexSolver.estimatePrices
  it("samples a few whole people without their congestion", () => {
    expectOptimalWithin(600, { ...shaped("top-five-or-penalty/strong/100x2500", 3), integer: true });
  });

  // pivotRoughly
  it("keeps a sample's wild prices where there are several rows to a column", () => {
    expect(expectOptimal(shaped("cities/none/200x5000", 112)).scans).toBeLessThan(31);
  });

  // Start.search
  it("does not start a row on a cheap route that congestion makes dear", () => {
    expectOptimalWithin(55, { ...shaped("assortative/patchy/6000x40"), integer: true });
  });

  // NetworkSimplex.narrowing
  it("hurries to single people once most segments are that narrow", () => {
    expect(expectOptimal({ ...shaped("embeddings/patchy/6000x40", 3), integer: true }).scans).toBeLessThan(28);
  });

  // Start.placeUntied
  it("starts tied rows where few others can go", () => {
    expectOptimalWithin(140, shaped("one-road/none/20000x50"));
    expectOptimalWithin(34, shaped("images-manhattan/none/1000x1000"));
  });

  it("fills small columns before the one that takes up slack", () => {
    expectOptimalWithin(15, shaped("top-ten-or-unserved/none/1000x1000", 10));
  });

  // firstPenalty
  it("starts few routes at a penalty that moves the unserved", () => {
    expect(expectOptimal(shaped("top-ten-or-unserved/none/200x5000")).scans).toBeLessThan(5);
  });

  // solveCondensed
  it("solves a problem whose lines are mostly empty only once, without them", () => {
    expect(expectOptimal(shaped("families/none/200x5000", 2)).scans).toBeLessThan(14);
  });

  it("still keeps off a forbidden pair of points then", () => {
    const sites = [0, 1, 2, 3, 4, 5].map((k) => [k, k * k]);
    const masses = [1, 1, 0, 0, 0, 0];
    const problem = { supply: masses, demand: masses, points: { supply: sites, demand: sites } };
    expect(solveAndVerify({ ...problem, forbidden: { from: [0], to: [0] } }).objective).toBeCloseTo(2 * Math.SQRT2);
  });

  // ConvexSolver.estimatePrices
  it("starts from Newton's prices for a sample where the routes between many points tie", () => {
    expect(expectOptimal(pointProblem("grid/manhattan/91")).scans).toBeLessThan(17);
  });

  // reachVertex
  it.each([
    ["one-road", 89],
    ["top-five-or-penalty", 134],
  ])("ends on a vertex among the ties of %s", (shape, seed) => {
    expect(solveAndVerify(shaped(`${shape}/none/60x60`, seed)).plan.flow.length).toBeLessThan(60 + 60);
  });

  // Arcs.writeTo
  it("lists no route that holds only rounding error", () => {
    forAll(problems({ side: 12 }), 300, (problem) => {
      const { plan } = solveAndVerify({ ...problem, congestion: 0 });
      fc.pre(plan !== undefined);
      // The masses are hundredths, so the flows of a vertex are too.
      expect(Math.min(...plan.flow)).toBeGreaterThan(0.005);
    });
  });
});

describe("Newton's method", () => {
  // ShortageSearch.dropShortage
  it("takes its first prices from a sample that has no plan", () => {
    expect(expectOptimal(shaped("deadlines/by-length/3000x30")).scans).toBeLessThan(40);
  });

  // HeldRoutes.release
  it.each(["weak", "patchy"])("puts back the full routes that it held off the list (%s)", (congestion) => {
    const problem = shaped(`quotas/${congestion}/8000x30`);
    expect(expectOptimal(problem).method).toBe("newton");
    expectOptimal({ ...problem, integer: true });
  });

  // Ascent.travelling
  it("keeps its floor while prices still have far to go", () => {
    expect(expectOptimal(shaped("cities/patchy/10000x50", 34)).scans).toBeLessThan(27);
  });

  it("does so among capacities too", () => {
    expect(expectOptimal(shaped("quotas/none/500x500")).scans).toBeLessThan(20);
  });

  // FirstScan.riseToFill
  it("first balances a row from the price that fills enough of its routes", () => {
    expectOptimalWithin(49, shaped("quotas/weak/10000x50", 38));
  });

  // raisesOnlySlack
  it("starts the slack routes of a thick plan at a low floor", () => {
    expectOptimalWithin(14, shaped("spare-seats/strong/4000x30", 12));
  });

  // Survey.suitsNewton
  it("leads where many crowded places share a few groups", () => {
    expect(expectOptimal(shaped("crowded-places/none/60x1500")).method).toBe("newton");
  });

  it.each(["crowded-places", "quotas"])("leads for the whole people of a tall problem with %s", (shape) => {
    expectOptimalWithin(90, { ...shaped(`${shape}/patchy/6000x40`), integer: true });
  });

  it("leads in a wide problem whose places mostly have no route", () => {
    const problem = { ...shaped("top-ten-or-unserved/strong/200x5000"), congestion: 1000 };
    expect(expectOptimalWithin(500, problem).method).not.toBe("network-simplex");
  });

  // climbSample distrusts a sample, and foretellsLinearStart then solves no larger one.
  it("starts without congestion where a sample misses the few cheap routes", () => {
    expectLinearStart(shaped("top-five-or-penalty/weak/500x500", 2));
  });

  // foretellsLinearStart
  it("does so where the sample's own start is wild", () => {
    const town = workload("town/same/0.001/800x800");
    expect(expectOptimal({ ...town, cost: town.cost.map((distance) => Math.min(4, distance)) }).scans).toBeLessThan(34);
  });

  // Ascent.leapt
  it("does so though the sample's prices leapt without a bridge", () => {
    expectLinearStart(shaped("top-five-or-penalty/by-length/600x600", 7));
  });

  // climbSample
  it("does so where a dense sample took many steps", () => {
    expectLinearStart(topThree(700, 2));
  });

  // climbSample
  it("does so where the floor would have to fall on tiers", () => {
    expectLinearStart(shaped("three-insurers/strong/1000x1000"));
  });

  it("or on a chain", () => {
    const timetable = shaped("cities/none/1000x1000", 3);
    const late = (k) => (100 * ((k % 1000) - Math.floor(k / 1000))) / 1000;
    const cost = timetable.cost.map((_, k) => Math.max(3 * late(k), -late(k)));
    expectLinearStart({ ...timetable, cost, congestion: cost.map((c) => c / 200) });
  });

  // suitsLinearStart
  it("or on the thick plan of a tall problem", () => {
    expectLinearStart(shaped("three-insurers/weak/100x2500", 4));
  });

  // Scales.tiered
  it("starts a tall problem with tiers of costs from its prices without congestion", () => {
    expectOptimalWithin(36, shaped("three-insurers/weak/6000x40", 2));
  });

  // climbSample
  it("thins the last sample of a matrix without congestion, so that the next plan fits the list", () => {
    expectOptimalWithin(160, workload("random/same/0/2500x2500", 7));
  });

  // Ascent.sweep
  it("redoes exactly a sweep whose estimates pass a tier of tied routes", () => {
    expectOptimalWithin(44, topThree(1000, 23));
  });

  // measureScales
  it("takes its floor from any route where all those of the sampled rows tie", () => {
    const ranked = shaped("top-five-or-penalty/weak/100x2500");
    expectOptimalWithin(22, { ...ranked, cost: ranked.cost.map((rank) => (rank <= 2 ? rank : 1000)) });
  });

  // climbSample
  it("lists a thick plan without structure in one scan", () => {
    expect(expectOptimal(workload("random/varied/10/1000x1000")).scans).toBeLessThan(5);
  });

  // Ascent.scanIsDue
  it("scans before a quick step, not after it", () => {
    expectOptimalWithin(17, workload("town/same/3/500x500", 84));
  });

  // Islands.bridge
  it("looks off the list for a route out of an island", () => {
    expectOptimalWithin(10, cases.ISLAND_MEETS_NO_CANDIDATE);
  });

  // Ascent.raiseFloor
  it("raises the floor when it gets lost", () => {
    expectOptimalWithin(100, cases.NEWTON_GETS_LOST);
  });

  // Ascent.lowerFloor
  it("follows a drop of the floor no further than its last step went", () => {
    expect(expectOptimal(shaped("images-squared/weak/600x600", 37)).scans).toBeLessThan(26);
  });

  // Continuation.converge
  it("lowers an anchored floor no further than the anchors need", () => {
    expectOptimalWithin(31, cases.ANCHORED_FLOOR_FALLS_TOO_FAR);
  });

  // Probe.chooseRow
  it("notices a small island that has passed routes off the list", () => {
    expect(expectOptimal(shaped("whole-minutes/by-length/600x600", 87)).scans).toBeLessThan(18);
  });

  // Flows.lowerFlooded
  it("lowers a column that a scan floods before it balances the rows", () => {
    expect(expectOptimal(shaped("cities/weak/800x800", 52)).scans).toBeLessThan(19);
  });

  // Newton.advance
  it("lowers one that a step floods", () => {
    expectOptimalWithin(11, cases.STEP_FLOODS_A_COLUMN);
  });

  // stopAtSlack
  it("stops a column where it opens a stiff route to the spare seats", () => {
    expectOptimalWithin(50, shaped("spare-seats/strong/400x400", 44));
  });

  // Ascent.smooth
  it("sweeps between its steps in a broad problem", () => {
    expectOptimalWithin(77, pointWorkload("town/varied/0.0001/6000x6000", 3));
  });

  it("takes back a sweep that opens a stiff route", () => {
    expectOptimalWithin(45, shaped("spare-seats/strong/600x600", 4));
  });

  const crowded = (seed) => pointWorkload("town/varied/0.00001/10000x10000", seed);

  it("curbs the floods that those sweeps make", () => {
    expectOptimalWithin(125, crowded(3));
  });

  // Flows.sweep
  it("lifts empty columns beyond their margins", () => {
    expect(expectOptimal(crowded(7)).scans).toBeLessThan(36);
  });

  // Flows.prune
  it("leaves an empty column its candidates", () => {
    expect(expectOptimal(pointWorkload("town/varied/0.00001/5000x5000", 4)).scans).toBeLessThan(36);
  });

  // Ascent.restrainStep
  it("shortens a step that routes off the list would spoil", () => {
    expectOptimalWithin(32, cases.STEP_OUTRUNS_THE_CANDIDATES);
  });

  // Scanner.liftBareLines
  it("is not tried on a place that no route reaches", () => {
    const { status, stats } = solveAndVerify({
      supply: [5],
      demand: [4.99, 0.01],
      cost: [0, Infinity],
      congestion: 60,
    });
    expect(status).toBe("infeasible");
    expect(stats.iterations).toBeLessThan(10);
  });

  // ConvexSolver.hidesShortage
  it("reports one person without a place among billions", () => {
    const problem = { supply: [1e10, 1e10 + 1], demand: [1e10 + 1, 1e10], cost: [1, 2, Infinity, 1], congestion: 1 };
    expect(solveAndVerify(problem)).toMatchObject({ status: "infeasible", shortfall: 1 });
  });
});

// ConvexSolver.relax
it("rounds vast masses only once a scan finds no route that the plan has missed", () => {
  const vast = withMassesTimes(1000, shaped("cities/strong/600x600", 82));
  expectOptimalWithin(47, { ...vast, congestion: 0.001, integer: true });
});

// Continuation.uncoverTies
describe("under slight congestion, whole numbers", () => {
  it("start from a floor as slight where routes tie", () => {
    expectOptimalWithin(150, { ...shaped("one-road/weak/3000x30"), congestion: 1e-9, integer: true });
  });

  it("but not where the plan is about a tree", () => {
    expectOptimalWithin(260, { ...shaped("cities/weak/8000x30", 161), congestion: 1e-11, integer: true });
  });
});

// sharpen
describe("whole numbers start from sharpened prices", () => {
  it("where costs are smooth and flows slight", () => {
    expectOptimalWithin(250, { ...shaped("assortative/none/400x400"), congestion: 10, integer: true });
  });

  it("where rows nearly tie, on more routes than they have people", () => {
    const town = workload("town/same/1/1000x1000", 2);
    const problem = { ...town, cost: town.cost.map(Math.sqrt), integer: true };
    expect(expectOptimalWithin(300, problem).method).toBe("network-simplex");
  });

  it("where some rows tie and the others nearly do", () => {
    expectOptimalWithin(300, { ...shaped("one-road/strong/600x600"), congestion: 30, integer: true });
  });

  it("where shortest paths would get lost among ties", () => {
    const vast = withMassesTimes(1000, shaped("one-road/strong/400x400"));
    expect(expectOptimal({ ...vast, congestion: 0.001, integer: true }).method).toBe("network-simplex");
  });

  it("where tied routes differ in congestion", () => {
    expectOptimalWithin(1000, { ...shaped("one-road/by-length/600x600"), integer: true });
  });

  it("where the rows of a tall problem would all round alike", () => {
    expectOptimalWithin(83, { ...shaped("three-insurers/by-length/4000x30", 77), integer: true });
  });

  it("and sooner where exchanges would mend them", () => {
    expectOptimalWithin(64, { ...shaped("top-five-or-penalty/by-length/8000x40"), integer: true });
  });

  // Guide.dwellsOnSlightFlows
  it("where slight routes are more congested than the rest, and round alike", () => {
    expectOptimalWithin(200, { ...shaped("images-manhattan/by-length/1000x1000", 8), integer: true });
  });

  it("with scans between ramps, so that exchanges need not move a crowd", () => {
    expectOptimalWithin(250, { ...shaped("three-insurers/by-length/20000x50", 15), integer: true });
  });

  it("but not where the plan uses no congested route", () => {
    const near = workload("random/same/0/300x300");
    const cost = near.cost.map((distance) => Number(distance > 15));
    const problem = { ...near, cost, congestion: cost.map((far) => far / 200), integer: true };
    expect(expectOptimal(problem).scans).toBeLessThan(60);
  });

  it.each(["spare-seats", "short-of-seats", "quotas", "deadlines", "three-insurers"])("and obey %s", (shape) => {
    const problem = shaped(`${shape}/by-length/200x150`);
    expectOptimal({ ...problem, congestion: problem.congestion.map((a) => 1e4 * a), integer: true });
  });
});

// settleRounding
it("keeps the rounding of the totals away from a tiny place", () => {
  const cost = [0, -7e6, 0, -1e-9];
  const problem = { supply: [0.0029, 20000], demand: [20000.002795296, 0.00010470360039814937], cost, congestion: 0 };
  expect(solveAndVerify(problem).status).toBe("optimal");
});

// writeWitness
it("does not blame a side that is short by rounding alone", () => {
  const problem = {
    supply: [1.2, 1.9, 2],
    demand: [5.1, 5.1],
    cost: [3, Infinity, 27, Infinity, 25, Infinity],
    balance: "demand-at-most",
    minimumLoad: [2.5, 0.5],
    demandPenalty: [5.9, 1.16],
  };
  expect(solveAndVerify(problem).status).toBe("infeasible");
});
