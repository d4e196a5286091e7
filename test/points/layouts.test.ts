// Each test fails without the choice that its comment names. Bounds on the work lie about midway, by ratio, between what
// the problem takes with it and without.
import { describe, expect, it } from "vitest";
import { pointProblem } from "../../bench/point-workloads.js";
import { expectOptimal, expectOptimalWithin } from "../support/checks.js";

describe("points along a curve", () => {
  // pivotsAreQuick, and Ascent.travelling
  it("settle their prices while the plan is thick", () => {
    expect(expectOptimal(pointProblem("circle/squared-euclidean/5000", 16)).scans).toBeLessThan(24);
  });

  // Newton.slopeLeft
  it("keep their steps long while the dual still rises", () => {
    expectOptimalWithin(145, pointProblem("circle/squared-euclidean/5000", 10));
  });

  // Newton.shorten
  it("shorten steps that a scan undoes", () => {
    expectOptimalWithin(143, pointProblem("rings/squared-euclidean/5000", 22));
  });

  // Rounds.gather
  it("remember the routes that held their prices back", () => {
    expect(expectOptimal(pointProblem("rings/squared-euclidean/5000", 3)).scans).toBeLessThan(17);
  });

  // CRAMPED_STEPS
  it("go to the simplex method when the steps stall on a full list", () => {
    expect(expectOptimal(pointProblem("circle/euclidean/8200")).scans).toBeLessThan(79);
  });

  // Penalty.raise
  it("let prices move far beyond the slack of neighbouring routes", () => {
    expect(expectOptimal(pointProblem("winding road/euclidean/7000", 5)).scans).toBeLessThan(64);
  });

  // EARNED_ROUNDS
  it("remember the routes that have left the tree", () => {
    expect(expectOptimal(pointProblem("winding road/euclidean/4000", 2)).scans).toBeLessThan(60);
  });

  // Rounds.sweep
  it("keep a long shortlist", () => {
    expect(expectOptimal(pointProblem("rings/euclidean/3000", 2)).scans).toBeLessThan(33);
  });
});

describe("ties", () => {
  // TRIAL_ROUNDS
  it("that never gain make way on the shortlist", () => {
    expect(expectOptimal(pointProblem("rings/manhattan/4000", 15)).scans).toBeLessThan(27);
  });

  // defeatsNewton, and Start.plant, which takes one of a row's tied routes
  it("that a sample shows are left to the simplex method", () => {
    expect(expectOptimal(pointProblem("rings/manhattan/8200")).scans).toBeLessThan(36);
  });

  // climbSample
  it("are not expected to thin out under a lower floor", () => {
    expect(expectOptimal(pointProblem("lattice/manhattan/8200", 6)).scans).toBeLessThan(20);
  });

  // ConvexSolver.estimatePrices
  it("do not have prices near a tree's", () => {
    expect(expectOptimal(pointProblem("images/manhattan/91", 5)).scans).toBeLessThan(19);
  });

  // measureScales
  it("between all routes do not make rounding the scale of the prices", () => {
    expect(expectOptimal(pointProblem("crossroads/squared-euclidean/1000", 6)).scans).toBeLessThan(13);
  });

  // Survey.repeats
  it("between a few points at each site are merged", () => {
    expectOptimalWithin(60, pointProblem("repeated/squared-euclidean/6000/32"));
  });
});

describe("faint regions", () => {
  // drawByCount
  it("are in the samples", () => {
    expectOptimalWithin(280, pointProblem("discs/squared-euclidean/64"));
  });

  // pivotsAreQuick
  it("are left to the simplex method", () => {
    expectOptimalWithin(250, pointProblem("bells/squared-euclidean/64/0.02"));
  });

  // priceByPivots
  it("stay with it though a sample's prices are far off", () => {
    expect(expectOptimal(pointProblem("bells/squared-euclidean/64/0.07")).scans).toBeLessThan(51);
  });
});

// SMOOTH_PLAN
it("leaves smooth prices to the pivots while their plan is still thick", () => {
  expect(expectOptimal(pointProblem("rings/squared-euclidean/10000", 4)).scans).toBeLessThan(27);
});

// SMOOTH_GOAL
it("solves smooth prices closely before it pivots", () => {
  expectOptimalWithin(617, pointProblem("images/squared-euclidean/256", 2));
});

// SAMPLE_ROUNDS
it("balances a sample whose prices have far to go before it prices the next", () => {
  expectOptimalWithin(1350, pointProblem("heavy tails/squared-euclidean/3000", 7));
});

// defeatsNewton
it("leaves clusters of equal masses to the simplex method", () => {
  expect(expectOptimal(pointProblem("clusters/squared-euclidean/10000", 3)).scans).toBeLessThan(64);
});

// Ascent.joinIslands
it("bridges clusters with congestion without wider margins", () => {
  expectOptimalWithin(93, { ...pointProblem("clusters/squared-euclidean/5000", 6), congestion: 0.1 });
});

// climbSample
it("thins the last sample of a cloud, so that the next plan fits the list", () => {
  expectOptimalWithin(185, pointProblem("cloud/squared-euclidean/5000/2"));
});
