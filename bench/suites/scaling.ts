import { coordinateAscent } from "../baseline/coordinate-ascent.js";
import { duration } from "../harness/format.js";
import { timeSolve } from "../harness/ours.js";
import { type Sample, scalingPlot } from "../harness/plot.js";
import { ifPresent, type Report, type Suite } from "../harness/suite.js";
import { time } from "../harness/timing.js";
import { judgeSolution } from "../judge/solution.js";
import { loadHighs, timeQuadraticProgram } from "../peers/highs.js";
import { findLibrary, type Setting } from "../peers/python.js";
import { contenders, type Finish, race, timedOutAt } from "../peers/race.js";
import { POT_QUADRATIC, POT_QUADRATIC_ACCURACY, REGOT_QUADRATIC } from "../peers/settings.js";
import { type DenseWorkload, workload } from "../workloads.js";

const KIND = "town/same/0.1";
const SIZES = [10, 30, 100, 300, 1000, 3000];
const timeLimit = 6;

type Runner = (problem: DenseWorkload, bound: number) => Finish;

function baseline(problem: DenseWorkload): Finish {
  const { seconds, result } = time(() => coordinateAscent(problem, { timeLimit }));
  if (result.status !== "optimal") return timedOutAt(timeLimit);
  return { seconds, timedOut: false, cells: [duration(seconds), judgeSolution(problem, result).accuracy, ""] };
}

function python(report: Report, name: "POT" | "RegOT", settings: Setting[], accept: number): Runner | undefined {
  const library = ifPresent(report, () => findLibrary(name));
  if (!library) return undefined;
  report.version(library.version);
  return (problem, bound) => race(problem, contenders(library, settings), { bound, accept, timeLimit });
}

export default {
  title: "Scaling",
  columns: ["Size", "hqot", "RegOT", "POT", "TypeScript", "highs"],
  async run(report) {
    const highs = await loadHighs(report);
    const peers: Record<string, Runner | undefined> = {
      RegOT: python(report, "RegOT", REGOT_QUADRATIC.slice(0, 2), 1e-8),
      POT: python(report, "POT", POT_QUADRATIC, POT_QUADRATIC_ACCURACY),
      TypeScript: baseline,
      highs: (problem, bound) => timeQuadraticProgram(highs, problem, bound, timeLimit),
    };
    const samples: Sample[] = [];
    for (const size of SIZES) {
      const problem = workload(`${KIND}/${size}x${size}`);
      const ours = timeSolve(problem);
      if (ours.proved) samples.push({ solver: "hqot", size, seconds: ours.seconds });
      const cells = Object.entries(peers).map(([solver, run]) => {
        if (!run) return "";
        const { seconds, timedOut, cells } = run(problem, ours.bound);
        // The next size has ten times the routes.
        if (seconds > timeLimit / 5) peers[solver] = undefined;
        if (timedOut || Number.isNaN(seconds)) return cells[0];
        samples.push({ solver, size, seconds });
        return `${cells[0]} (${cells[1]})`;
      });
      report.row([`${size}x${size}`, `${duration(ours.seconds)} (${ours.accuracy})`, ...cells]);
    }
    const title = `Time to solve ${KIND}`;
    report.figure("performance-scaling.svg", `${title}, by size and solver`, scalingPlot(samples, title));
  },
} satisfies Suite;
