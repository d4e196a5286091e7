import { ahead, judgeSearches, ourSearch, searchCells } from "../harness/search.js";
import type { Suite } from "../harness/suite.js";
import { time } from "../harness/timing.js";
import { loadHighs, unitPieces } from "../peers/highs.js";
import { smallOpeningWorkload } from "../workloads.js";

const timeLimit = 10;

export default {
  title: "Opening costs, against highs",
  columns: ["Workload", `hqot: proof, or gap at ${timeLimit} s`, "Plan's cost", "highs", "Plan's cost", "Ahead"],
  async run(report) {
    const highs = await loadHighs(report);
    for (const kind of ["town/varied/1", "town/same/0"]) {
      for (const size of [10, 20, 50]) {
        const name = `${kind}/${size}x${size}`;
        const problem = { ...smallOpeningWorkload(name), integer: true };
        const runs = [ourSearch(problem, { timeLimit }), time(unitPieces(highs, problem, timeLimit))];
        const [ours, peer] = judgeSearches(problem, runs);
        const met = ahead(ours, peer);
        report.row(
          [name, ...searchCells(ours), ...searchCells(peer), met ? "hqot" : "highs"],
          problem.congestion === 0 ? undefined : { text: "ahead", met },
        );
      }
    }
  },
} satisfies Suite;
