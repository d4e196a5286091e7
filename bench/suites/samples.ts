import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { solve, verify } from "hqot";
import { duration, speedUp } from "../harness/format.js";
import { withScratch } from "../harness/scratch.js";
import { atLeast, provided, type Suite, tryRow } from "../harness/suite.js";
import { time } from "../harness/timing.js";
import { planned } from "../judge/solution.js";
import { writeArrays } from "../peers/files.js";
import { environment, findLibrary, type Library } from "../peers/python.js";
import { pointProblem, type PointProblem } from "../point-workloads.js";

const SCRIPT = fileURLToPath(new URL("../peers/samples.py", import.meta.url));
const NAMES = ["cloud/squared-euclidean/3000/32", "cloud/squared-euclidean/10000/2"];
const WAYS = ["dist + emd", "solve_sample", "solve_sample, lazy"];
const TIME_LIMIT = 120;

/** The fastest way of calling POT that reaches the optimum. Each is stopped once it has lost to an earlier one. */
function timePot(pot: Library, { supply, points }: PointProblem, optimum: number): { way?: string; seconds: number } {
  return withScratch((folder) => {
    writeArrays(folder, { supply: points.supply, demand: points.demand });
    let best: { way?: string; seconds: number } = { seconds: TIME_LIMIT };
    for (const way of WAYS) {
      const args = [SCRIPT, folder, String(supply.length), way, String(best.seconds)];
      const { status, signal, stdout } = spawnSync(pot.python, args, { encoding: "utf8", env: environment(1) });
      if (signal === "SIGALRM") continue;
      const { seconds, cost } = (status === 0 ? JSON.parse(stdout) : {}) as { seconds: number; cost: number };
      if (!(Math.abs(cost - optimum) <= 1e-8 * optimum)) console.error(`POT's ${way} gave no optimum.`);
      else if (seconds < best.seconds) best = { way, seconds };
    }
    return best;
  });
}

export default {
  title: "Samples as points, against POT",
  columns: ["Workload", "hqot", "POT", "Its fastest way", "Speed-up"],
  run(report) {
    const pot = findLibrary("POT");
    report.version(pot.version);
    for (const name of NAMES) {
      tryRow(report, name, () => {
        const problem = pointProblem(name);
        const { seconds, result } = time(() => planned(solve(problem, { timeLimit: TIME_LIMIT })));
        const peer = timePot(pot, problem, result.objective);
        const ratio = peer.way ? peer.seconds / seconds : NaN;
        report.row(
          [
            name,
            duration(seconds),
            peer.way ? duration(peer.seconds) : "no answer",
            peer.way ?? "",
            speedUp(ratio, false),
          ],
          provided(verify(problem, result).optimal, atLeast(ratio, 3)),
        );
      });
    }
    report.note("Both are timed from the coordinates, on one thread, and their costs agree to 1e-8.");
  },
} satisfies Suite;
