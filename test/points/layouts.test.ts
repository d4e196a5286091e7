// Each test fails without the choice that its comment names. Bounds on the work lie about midway, by ratio, between what
// the problem takes with it and without.
import { describe, expect, it } from "vitest";
import { pointProblem } from "../../bench/point-workloads.js";
import { expectOptimal, expectOptimalWithin } from "../support/checks.js";

describe("points along a curve", () => {
  // pivotsAreQuick, and Ascent.startsChain
  it("settle their prices while the plan is thick", () => {
    expect(expectOptimal(pointProblem("rings/squared-euclidean/5000", 2)).scans).toBeLessThan(22);
  });

  // Newton.slopeLeft
  it("keep their steps long while the dual still rises", () => {
    expectOptimalWithin(200, pointProblem("winding road/squared-euclidean/5000", 2));
  });

  // Penalty.raise, and EARNED_ROUNDS: it fails without either.
  it("let prices move far beyond the slack of neighbouring routes", () => {
    expect(expectOptimal(pointProblem("winding road/euclidean/4000")).scans).toBeLessThan(60);
  });
});

describe("ties", () => {
  // TRIAL_ROUNDS
  it("that never gain make way on the shortlist", () => {
    expect(expectOptimal(pointProblem("rings/manhattan/4000")).scans).toBeLessThan(30);
  });

  // defeatsNewton, and Start.plant, which takes one of a row's tied routes
  it("that a sample shows are left to the simplex method", () => {
    expect(expectOptimal(pointProblem("rings/manhattan/8200")).scans).toBeLessThan(70);
  });

  // climbSample
  it("are not expected to thin out under a lower floor", () => {
    expectOptimalWithin(320, pointProblem("lattice/manhattan/8200", 6));
  });

  // measureScales
  it("between all routes do not make rounding the scale of the prices", () => {
    expect(expectOptimal(pointProblem("crossroads/squared-euclidean/1000", 3)).scans).toBeLessThan(27);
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
    expect(expectOptimal(pointProblem("bells/squared-euclidean/64/0.05")).scans).toBeLessThan(52);
  });
});

describe("clusters with congestion", () => {
  const clusters = (count, congestion, seed) => ({
    ...pointProblem(`clusters/squared-euclidean/${count}`, seed),
    congestion,
  });

  // Ascent.joinIslands
  it("are bridged without wider margins", () => {
    expectOptimalWithin(225, clusters(5000, 0.01, 1));
  });

  // Ascent.slideFar
  it("slide again where they passed a route that was not listed", () => {
    expectOptimalWithin(430, clusters(3000, 0.1, 2));
  });
});

// climbSample
it("thins the last sample of a cloud, so that the next plan fits the list", () => {
  expectOptimalWithin(185, pointProblem("cloud/squared-euclidean/5000/2"));
});
