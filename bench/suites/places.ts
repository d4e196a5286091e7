import { ahead, judgeSearches, ourSearch, searchCells } from "../harness/search.js";
import type { Suite } from "../harness/suite.js";
import { time } from "../harness/timing.js";
import { costUnderRules } from "../judge/rules.js";
import { loadHighs } from "../peers/highs.js";
import { facilityLocation } from "../peers/highs-places.js";
import { locationWorkload, type SearchWorkload, withSeats, withSmallGroups } from "../search-workloads.js";

const timeLimit = 5;
/** The seconds for which a quick search is sampled. */
const SAMPLING = 0.2;

const opening = (name: string, ratio: number, level: number): [string, SearchWorkload] => [
  `${name}, ${ratio}× the seats`,
  locationWorkload(name, ratio, level),
];
const limited = (name: string, ratio: number, maxOpenPlaces: number): [string, SearchWorkload] => [
  `${name}, ${ratio}× the seats, at most ${maxOpenPlaces} places`,
  { ...withSeats(name, ratio), maxOpenPlaces },
];

const LINEAR = [
  opening("town/same/0/50x16", 1.5, 20),
  opening("town/same/0/50x50", 5, 20),
  opening("random/same/0/50x50", 3, 20),
  opening("town/same/0/200x50", 3, 20),
  limited("town/same/0/100x40", 8, 6),
];
const CONGESTED = [
  opening("town/varied/0.1/50x16", 1.5, 20),
  opening("town/varied/0.1/50x50", 5, 20),
  opening("random/varied/0.1/30x30", 3, 20),
  limited("town/varied/0.1/60x20", 5, 5),
];

export default {
  title: "Which places to open, against highs",
  columns: ["Workload", `hqot: proof, or gap at ${timeLimit} s`, "Plan's cost", "highs", "Plan's cost", "Ahead"],
  async run(report) {
    const highs = await loadHighs(report);
    const problems = [...LINEAR, ...CONGESTED.map(([label, problem]) => [label, withSmallGroups(problem)] as const)];
    for (const [label, problem] of problems) {
      const runs = [
        ourSearch(problem, { timeLimit }, SAMPLING),
        time(facilityLocation(highs, problem, timeLimit), SAMPLING),
      ];
      const [ours, peer] = judgeSearches(problem, runs, (plan) => costUnderRules(problem, plan));
      const met = ahead(ours, peer);
      report.row([label, ...searchCells(ours), ...searchCells(peer), met ? "hqot" : "highs"], { text: "ahead", met });
    }
    report.note(
      "highs gets the strong formulation. It takes no squares in a search, so the congested problems are in whole " +
        "numbers, with a tenth of the people and one variable for each person and route.",
    );
  },
} satisfies Suite;
