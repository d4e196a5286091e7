import { timeShape, timeSolve } from "../harness/ours.js";
import { duelColumns, reportDuel } from "../harness/rows.js";
import type { Report, Suite } from "../harness/suite.js";
import { balanced } from "../peers/balanced.js";
import { findLibrary, type Library } from "../peers/python.js";
import { contenders, race } from "../peers/race.js";
import { POT_LINEAR, POT_SPARSE } from "../peers/settings.js";
import { SHAPE_SIZES, shaped, SHAPES } from "../shapes.js";
import { workload } from "../workloads.js";

const NAMES = ["town/same/0/1000x1000", "random/same/0/1000x1000", "town/same/0/4000x4000", "random/same/0/4000x4000"];

/** Races the shape at every size, and reports the one at which we do worst. */
function reportShape(report: Report, pot: Library, shape: string): void {
  const duels = SHAPE_SIZES.flatMap((size) => {
    const name = `${shape}/none/${size}`;
    const problem = shaped(name);
    const theirs = balanced(problem);
    if (!theirs) return [];
    const ours = timeShape(problem);
    const field = contenders(pot, [...(theirs.cost.includes(Infinity) ? POT_SPARSE : []), ...POT_LINEAR]);
    const peer = race(theirs, field, { bound: ours.bound, accept: 1e-8, timeLimit: Math.ceil(10 * ours.seconds) });
    // An unproved answer must show, and a size at which the peer has no answer says nothing.
    return [{ name, ours, peer, rank: ours.proved ? peer.seconds / ours.seconds || Number.MAX_VALUE : 0 }];
  });
  const [worst] = duels.sort((a, b) => a.rank - b.rank);
  if (worst) reportDuel(report, worst.name, worst.ours, worst.peer, 1.5);
}

export default {
  title: "No congestion, against POT's network simplex",
  columns: duelColumns("POT"),
  run(report) {
    const pot = findLibrary("POT");
    report.version(pot.version);
    for (const name of NAMES) {
      const problem = workload(name);
      const ours = timeSolve(problem);
      const peer = race(problem, contenders(pot, POT_LINEAR), { bound: ours.bound, accept: 1e-8, timeLimit: 20 });
      reportDuel(report, name, ours, peer, 3);
    }
    for (const shape of SHAPES) reportShape(report, pot, shape);
  },
} satisfies Suite;
