import { times } from "../harness/format.js";
import { type Ours, timerOf, timeShape, timeSolve } from "../harness/ours.js";
import { duelColumns, leadOver, reportDuel } from "../harness/rows.js";
import { type Report, type Suite, tryRow } from "../harness/suite.js";
import { median } from "../harness/timing.js";
import { balanced } from "../peers/balanced.js";
import { findLibrary, type Library } from "../peers/python.js";
import { contenders, type Finish, race } from "../peers/race.js";
import { POT_LINEAR, POT_SPARSE } from "../peers/settings.js";
import { SHAPE_SIZES, shaped, SHAPES } from "../shapes.js";
import { workload } from "../workloads.js";

const NAMES = ["town/same/0/1000x1000", "random/same/0/1000x1000", "town/same/0/4000x4000", "random/same/0/4000x4000"];

interface Duel {
  name: string;
  ours: Ours;
  peer: Finish;
  /** The speed-up, except that an unproved answer ranks worst and a peer without an answer best. */
  rank: number;
}

/** POT is stopped at this many times our time, rounded up to whole seconds. */
const PATIENCE = 10;

/** Races the shape at every size, and returns the one at which we do worst; undefined if POT cannot take it. */
function worstDuel(pot: Library, shape: string): Duel | undefined {
  let worst: Duel | undefined;
  for (const size of SHAPE_SIZES) {
    const name = `${shape}/none/${size}`;
    const problem = shaped(name);
    const theirs = balanced(problem);
    if (!theirs) return undefined;
    const ours = timeShape(problem);
    const field = contenders(pot, [...(theirs.cost.includes(Infinity) ? POT_SPARSE : []), ...POT_LINEAR]);
    // Waiting longer could not make this size the worst. The slack covers a slow first call.
    const enough = 1.25 * (worst?.rank ?? Infinity) * ours.seconds + 0.1;
    const timeLimit = Math.min(Math.ceil(PATIENCE * ours.seconds), Math.ceil(10 * enough) / 10);
    const peer = race(theirs, field, { bound: ours.bound, accept: 1e-8, timeLimit, rival: timerOf(problem) });
    const rank = ours.proved ? leadOver(peer, ours) || Number.MAX_VALUE : 0;
    if (!worst || rank < worst.rank) worst = { name, ours, peer, rank };
  }
  return worst;
}

function reportShapes(report: Report, pot: Library): void {
  const ratios = SHAPES.flatMap((shape) => {
    const duel = tryRow(report, shape, () => worstDuel(pot, shape));
    return duel ? reportDuel(report, duel.name, duel.ours, duel.peer, 1.5) : [];
  }).filter(Number.isFinite);
  if (ratios.length === 0) return;
  report.row([`Median of the ${ratios.length} shapes`, "", "", "", "", "", times(median(ratios))]);
  report.row(["Worst of them", "", "", "", "", "", times(Math.min(...ratios))]);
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
      const rules = { bound: ours.bound, accept: 1e-8, timeLimit: 20, rival: timerOf(problem) };
      reportDuel(report, name, ours, race(problem, contenders(pot, POT_LINEAR), rules), 3);
    }
    reportShapes(report, pot);
  },
} satisfies Suite;
