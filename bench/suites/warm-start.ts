import { solve } from "hqot";
import { TIME_LIMIT, timePair } from "../harness/ours.js";
import { pairColumns, reportPair } from "../harness/rows.js";
import { atLeast, type Suite } from "../harness/suite.js";
import { generator, type Masses, sum, workload } from "../workloads.js";

const NAMES = ["random/varied/0.1/1000x1000", "town/varied/0.1/1000x1000", "town/varied/0.001/1000x1000"];

/** Moves every mass by up to 1% either way, and balances the totals again. */
function nudged(masses: Masses): Masses {
  const random = generator(2);
  const [supply, demand] = [masses.supply, masses.demand].map((side) => side.map((x) => x * (0.99 + 0.02 * random())));
  const scale = sum(supply) / sum(demand);
  return { supply, demand: demand.map((x) => x * scale) };
}

export default {
  title: "A warm start after a 1% change of masses",
  columns: pairColumns("From scratch", "Warm start", "Speed-up"),
  run(report) {
    for (const name of NAMES) {
      const before = workload(name);
      const warmStart = solve(before, { timeLimit: TIME_LIMIT });
      const after = { ...before, ...nudged(before) };
      reportPair(report, name, timePair([after], [after, { warmStart }]), (ratio) => atLeast(ratio, 3));
    }
  },
} satisfies Suite;
