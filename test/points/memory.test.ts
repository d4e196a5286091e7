import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { solve } from "hqot";
import { describe, expect, it } from "vitest";
import { pointProblem } from "../../bench/point-workloads.js";
import { generator, pointWorkload } from "../../bench/workloads.js";
import { statusWithin, touchedPerLine } from "../support/memory.js";

/** The message from a process whose WebAssembly may have 64 MiB. It must then solve a small problem. */
async function messageWithin64MiB(problem) {
  const script = `
    import { solve } from "hqot";
    let seed = 1;
    const noise = (count) => new Float64Array(count).map(() => (seed = (16807 * seed) % 2147483647) / 2147483647);
    const ones = (count) => new Float64Array(count).fill(1);
    const square = (n) => ({ supply: ones(n), demand: ones(n) });
    const cloud = (n) => ({ ...square(n), points: { supply: noise(2 * n), demand: noise(2 * n) } });
    function listed(n) {
      const [from, to] = [new Int32Array(n * n), new Int32Array(n * n)];
      for (let k = 0; k < n * n; k++) [from[k], to[k]] = [k / n, k % n];
      return { ...square(n), routes: { from, to } };
    }
    try { solve(${problem}); } catch (error) { console.log(error.name, error.message); }
    if (solve(cloud(10)).status !== "optimal") process.exit(1);`;
  const flags = ["--wasm-max-mem-pages=1024", "--input-type=module", "--eval", script];
  return (await promisify(execFile)(process.execPath, flags)).stdout;
}

it.concurrent.each([
  ["{ ...cloud(150000), congestion: 1 }", "its 300000 groups and places"],
  ["{ ...square(100), points: { supply: ones(4e6), demand: ones(4e6) } }", "the coordinates"],
  ["{ ...square(3000), cost: new Float64Array(9e6) }", "its 9000000 routes; use routes or points"],
  ["{ ...listed(2500), cost: ones(2500 ** 2) }", "its 6250000 routes; list fewer"],
  ["{ ...square(1200), cost: noise(1200 ** 2), openingCost: 1 }", "Branch-and-bound"],
  ["{ ...cloud(4000), entropy: 10 }", "Its entropy spreads"],
  ["{ ...cloud(4000), congestion: { perPlace: ones(4000).fill(1e6) } }", "Its congestion spreads"],
  ["{ ...cloud(4000), congestion: { perPlace: 0 }, capacity: 1 / 3900 }", "Too many routes are in use"],
])("names what fills the memory in %s", async (problem, cause) => {
  const message = await messageWithin64MiB(problem);
  expect(message).toContain("InvalidProblemError The problem is too large for the 64 MiB of memory that this system");
  expect(message).toContain(cause);
});

it("matches 8,500 points a side within 64 MiB", async () => {
  expect(await messageWithin64MiB("cloud(8500)")).toBe("");
});

it("does so for two clouds that lie apart in Manhattan distance", async () => {
  const points = `{ supply: noise(16400), demand: noise(16400).map((x) => x + 0.3), metric: "manhattan" }`;
  expect(await messageWithin64MiB(`{ ...square(8200), points: ${points} }`)).toBe("");
});

it("does so for 12,500 unequal masses a side at squared distances", async () => {
  const points = `{ supply: noise(25000), demand: noise(25000).map((x) => x * x), metric: "squared-euclidean" }`;
  const problem = `((mass) => ({ supply: mass, demand: mass, points: ${points} }))(noise(12500).map((x) => x + 0.5))`;
  expect(await messageWithin64MiB(problem)).toBe("");
});

/** A few heavy points, which are most of a sample, and far from them many light ones whose routes nearly tie. */
function hiddenTies(count) {
  const random = generator(1);
  const masses = new Float64Array(count).map((_, k) => (k % 10 ? 1 : 30));
  const [supply, demand] = [0, 0.5].map((shift) =>
    Array.from(masses, (mass) => (mass > 1 ? [random(), random()] : [random() + 2 + shift, random() + shift])),
  );
  return { supply: masses, demand: masses, points: { supply, demand } };
}

// Each runs out of memory without the guard that its comment names.
describe.concurrent("without congestion, memory is kept", () => {
  // listLimit
  it("by a limit on the candidates", async () => {
    expect(await statusWithin(64, pointProblem("lattice/manhattan/8200"))).toBe("optimal");
  });

  // Scanner.flooded
  it("by leaving ties that no sample showed to the simplex method", async () => {
    expect(await statusWithin(56, hiddenTies(8200))).toBe("optimal");
  });
});

// Each bound lies between what the problem takes with the choice that its comment names, and without.
describe.concurrent("little memory is written", () => {
  // expectedArcs, Candidates.reserve, and the double count in Candidates.shareOfLimit: it fails without any one.
  it("as lists start with room enough not to move", async () => {
    expect(await touchedPerLine(pointProblem("circle/euclidean/8200", 11))).toBeLessThan(1380);
  });

  // listLimit
  it("as many coordinates take the place of some routes", async () => {
    expect(await touchedPerLine(pointProblem("cloud/squared-euclidean/10000/32", 3))).toBeLessThan(1390);
  });

  // Ascent.newtonStep
  it("as the candidates that the first steps leave behind are dropped", async () => {
    expect(await touchedPerLine(pointWorkload("town/varied/0.1/8000x8000", 2))).toBeLessThan(6850);
  });
});

// Ascent.settle
it("seeks no maximum flow in a broad problem that is slow to settle", async () => {
  const discs = { ...pointProblem("discs/squared-euclidean/48"), congestion: 1000 };
  expect(await statusWithin(64, discs)).toBe("optimal");
});

// Ascent.slide
it("slides remote points again where they passed routes that were not listed", async () => {
  const remote = { ...pointProblem("heavy tails/squared-euclidean/2500", 3), congestion: 1 };
  expect(await statusWithin(64, remote)).toBe("optimal");
});

// Continuation.drownsCosts
it("does not take all the routes within the longest trip for ties", async () => {
  expect(await statusWithin(80, pointProblem("nation/great-circle/30000/70", 2))).toBe("optimal");
});

it("never stores a matrix that allows only a few routes", async () => {
  const cost = "new Float64Array(9e6).map((_, k) => (k % 3001 < 3 ? k % 7 : Infinity))";
  expect(await messageWithin64MiB(`{ ...square(3000), cost: ${cost} }`)).toBe("");
});

it("blames WebAssembly's own limit where the system would give more", () => {
  // Nothing reads these 4.3 GB, so they take no memory.
  const coordinates = new Float64Array(2 ** 29);
  const problem = { supply: [1], demand: [1], points: { supply: coordinates, demand: coordinates } };
  expect(() => solve(problem)).toThrow(/the 4 GiB of memory that WebAssembly can address.*the coordinates/);
});
