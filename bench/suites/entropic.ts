import { duelColumns, reportDuel } from "../harness/rows.js";
import { timeSolve } from "../harness/ours.js";
import { Absent, ifPresent, type Suite } from "../harness/suite.js";
import { findLibrary } from "../peers/python.js";
import { contenders, race } from "../peers/race.js";
import { POT_ENTROPIC, REGOT_ENTROPIC } from "../peers/settings.js";
import { workload } from "../workloads.js";

export default {
  title: "Entropic transport, against POT and RegOT",
  columns: duelColumns("Fastest peer"),
  run(report) {
    const [pot, regot] = (["POT", "RegOT"] as const).map((name) => ifPresent(report, () => findLibrary(name)));
    const field = [...(pot ? contenders(pot, POT_ENTROPIC) : []), ...(regot ? contenders(regot, REGOT_ENTROPIC) : [])];
    if (field.length === 0) throw new Absent("POT and RegOT are both absent.");
    for (const { library } of field) report.version(library.version);

    for (const costs of ["random", "town"]) {
      const { supply, demand, cost } = workload(`${costs}/same/0/1000x1000`);
      const range = cost.reduce((a, b) => Math.max(a, b)) - cost.reduce((a, b) => Math.min(a, b));
      for (const percent of [1, 0.1]) {
        const problem = { supply, demand, cost, congestion: 0, entropy: (range * percent) / 100 };
        const ours = timeSolve(problem);
        const peer = race(problem, field, { bound: ours.bound, accept: 1e-8, timeLimit: 15 });
        reportDuel(report, `${costs}, 1000x1000, α = ${percent}%`, ours, peer, 2);
      }
    }
  },
} satisfies Suite;
