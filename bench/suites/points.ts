import type { PointRun } from "../alone/points.js";
import { runAlone, runOnce } from "../harness/alone.js";
import { bytes, duration, times, whole } from "../harness/format.js";
import { allOf, atMost, provided, type Report, type Suite, type Target, tryRow } from "../harness/suite.js";

const TIME_LIMIT = 60;

/** Without congestion. Each has the easy solves that it may take, if there is a target. */
const LINEAR: [name: string, easySolves?: number][] = [
  ["images/squared-euclidean/128", 35],
  ["images/squared-euclidean/256", 200],
  ["images/squared-euclidean/512", 1200],
  ["images/euclidean/128", 200],
  ["images/manhattan/128"],
  ["bells/squared-euclidean/128"],
  ["discs/squared-euclidean/128"],
  ["line/euclidean/200000", 25],
  ["line/squared-euclidean/200000", 25],
  ["road/euclidean/7000", 100],
  ["bent road/euclidean/7000"],
  ["winding road/euclidean/7000"],
  ["circle/euclidean/10000"],
  ["rings/squared-euclidean/10000"],
  ["rings/manhattan/10000"],
  ["grid/manhattan/100", 100],
  ["grid/euclidean/100"],
  ["lattice/manhattan/10000"],
  ["clusters/euclidean/20000"],
  ["cities/euclidean/10000"],
  ["heavy tails/squared-euclidean/7000"],
  ["repeated/euclidean/20000"],
  ["cloud/squared-euclidean/10000/32"],
];
const NATION = "nation/great-circle/100000";
const LONGEST_TRIP = 50;

/** One pause of the machine can double a solve shorter than this many seconds. */
const BRIEF = 0.1;
const BRIEF_RUNS = 5;

/** For a brief solve, the median of several processes by `verify` over solve; but any that is not proved. */
function runPoints(name: string): PointRun {
  const args = [name, String(TIME_LIMIT)];
  const first = runOnce<PointRun>("points.ts", args, 4 * TIME_LIMIT);
  if (first.seconds >= BRIEF) return first;
  const runs = [first, ...runAlone<PointRun>("points.ts", args, 4 * TIME_LIMIT, BRIEF_RUNS - 1)];
  runs.sort((x, y) => x.verifySeconds / x.seconds - y.verifySeconds / y.seconds);
  return runs.find(({ status }) => status !== "optimal") ?? runs[runs.length >> 1];
}

function measure(report: Report, name: string, targets: (run: PointRun) => Target[]): PointRun | undefined {
  const run = tryRow(report, name, () => runPoints(name));
  if (!run) return undefined;
  const { seconds, easySeconds, verifySeconds, bytesPerPoint, status } = run;
  const proved = status === "optimal";
  const checking = verifySeconds / seconds;
  report.row(
    [
      name,
      duration(seconds) + (proved ? "" : ` (${status})`),
      whole(Math.round(seconds / easySeconds)),
      bytes(bytesPerPoint),
      proved ? times(checking) : "",
    ],
    provided(proved, allOf(...targets(run), atMost(checking, 3))),
  );
  return run;
}

export default {
  title: "Points",
  columns: ["Problem", "Time", "Easy solves", "Memory a point", "`verify` over solve"],
  run(report) {
    for (const [name, most] of LINEAR) {
      measure(report, name, ({ seconds, easySeconds, bytesPerPoint }) => [
        ...(most ? [atMost(seconds / easySeconds, most, "")] : []),
        atMost(bytesPerPoint / 1000, 2, " kB"),
      ]);
    }
    const free = measure(report, NATION, () => []);
    measure(report, `${NATION}/${LONGEST_TRIP}`, ({ seconds }) => [
      { text: "faster than the row above", met: free && seconds < free.seconds },
    ]);
    report.note(
      "An easy solve is the time of town/varied/0.1/1000x1000 in the same process. The size is the points a side, or " +
        "the width of an image or grid. Bells and discs are images with a faint ground. " +
        "A cloud's last number is its coordinates, and a nation's its `maxCost` in km. " +
        "Memory includes the input. `verify` judges each answer. Each is solved once in a fresh process; one that " +
        `takes under ${BRIEF} s is the median of ${BRIEF_RUNS} such processes, by the last ratio.`,
    );
  },
} satisfies Suite;
