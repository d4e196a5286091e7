// Transport between two densities on [0, 1], in the weighted form of the paper's Appendix A, on finer and finer grids.
// Run: npx tsx examples/continuous-densities.ts
import { solve, weightedCongestion } from "hqot";

type Kernel = (x: number, y: number) => number;

// The distribution functions of the densities 2x and 6y(1 − y), which give each cell its exact mass.
const homesBelow = (x: number): number => x * x;
const placesBelow = (y: number): number => y * y * (3 - 2 * y);

function optimum(cells: number, epsilon: number, weight: Kernel): number {
  const centres = Array.from({ length: cells }, (_, k) => (k + 0.5) / cells);
  const masses = (below: (x: number) => number): number[] =>
    centres.map((_, k) => below((k + 1) / cells) - below(k / cells));
  const table = (kernel: Kernel): number[][] => centres.map((x) => centres.map((y) => kernel(x, y)));
  const problem = { supply: masses(homesBelow), demand: masses(placesBelow), cost: table((x, y) => (x - y) ** 2) };
  const congestion = weightedCongestion(problem, { epsilon, weight: table(weight) });
  const solution = solve({ ...problem, congestion });
  if (solution.status !== "optimal") throw new Error(`The solve ended as ${solution.status}.`);
  return solution.objective;
}

function refine(title: string, epsilon: number, weight: Kernel): void {
  console.log(`${title}\n cells    objective     change`);
  let previous: number | undefined;
  for (let cells = 8; cells <= 512; cells *= 2) {
    const objective = optimum(cells, epsilon, weight);
    const change = previous === undefined ? "" : (objective - previous).toExponential(2);
    console.log(`${String(cells).padStart(6)}  ${objective.toFixed(9)}  ${change.padStart(9)}`);
    previous = objective;
  }
}

refine("ε = 1, w = 1", 1, () => 1);
// Here every pair is used, with density 1 + 2(x − Ex)(y − Ey)/ε, so the limit is E(x − y)² + ε/2 − 2 Var x Var y / ε.
const [homeVariance, placeVariance, meanDistance] = [1 / 18, 1 / 20, 2 / 3 - 1 / 2];
const limit = homeVariance + placeVariance + meanDistance ** 2 + 1 / 2 - 2 * homeVariance * placeVariance;
console.log(` limit  ${limit.toFixed(9)}\n`);

refine("ε = 0.01, w = 1 + 20xy", 0.01, (x, y) => 1 + 20 * x * y);
