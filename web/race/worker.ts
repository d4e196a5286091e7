// The solvers take turns on this one thread, on the same arrays, to the same tolerance and under the same clock.
import { type Progress, type Solution, solve, verify } from "hqot";
import { coordinateAscent } from "../../bench/baseline/coordinate-ascent.js";
import { type DenseWorkload, workload } from "../../bench/workloads.js";
import { type Lane, type LaneResult, LANES, type RaceEvent, TIME_LIMIT_SECONDS } from "./protocol.js";

interface RunOptions {
  timeLimit: number;
  onProgress?: (progress: Progress) => void;
}

const WARM_UP_SECONDS = 0.3;
const MAX_RUNS = 5;
/** A solver is run again only while its runs total less than this. */
const REPEAT_SECONDS = 1.5;
const REPORT_SECONDS = 0.1;

const SOLVERS: Record<Lane, (problem: DenseWorkload, options: RunOptions) => Solution> = {
  baseline(problem, options) {
    const { iterations, time, ...answer } = coordinateAscent(problem, options);
    return {
      ...answer,
      unserved: new Float64Array(problem.supply.length),
      spare: new Float64Array(problem.demand.length),
      warnings: [],
      stats: { method: "coordinate-ascent", iterations, time, scans: 2 * iterations, nodes: 0 },
    };
  },
  "same-method": (problem, options) => solve(problem, { ...options, method: "coordinate-ascent" }),
  auto: solve,
};

const emit = (event: RaceEvent): void => self.postMessage(event);
const now = (): number => performance.now() / 1000;

function race(lane: Lane, problem: DenseWorkload): LaneResult {
  // Browsers optimise code only once it has run for a while, TypeScript and WebAssembly alike.
  for (const start = now(); now() - start < WARM_UP_SECONDS;) SOLVERS[lane](problem, { timeLimit: WARM_UP_SECONDS });

  const times: number[] = [];
  const began = now();
  let solution: Solution;
  do {
    let reported = 0;
    const onProgress = ({ time }: Progress): void => {
      if (times.length || time - reported < REPORT_SECONDS) return;
      emit({ type: "running", lane, seconds: (reported = time) });
    };
    const start = now();
    solution = SOLVERS[lane](problem, { timeLimit: TIME_LIMIT_SECONDS, onProgress });
    times.push(now() - start);
  } while (times.length < MAX_RUNS && now() - began < REPEAT_SECONDS);

  times.sort((a, b) => a - b);
  const { optimal, objective } = verify(problem, solution);
  return {
    seconds: (times[times.length >> 1] + times[(times.length - 1) >> 1]) / 2,
    runs: times.length,
    outcome: solution.status === "time-limit" ? "out-of-time" : optimal ? "verified" : "unproved",
    objective,
  };
}

self.onmessage = ({ data: name }: MessageEvent<string>): void => {
  const problem = workload(name);
  for (const lane of LANES) {
    emit({ type: "running", lane, seconds: 0 });
    emit({ type: "finished", lane, result: race(lane, problem) });
  }
  emit({ type: "done" });
};
