import Benchmark from "benchmark";

export interface Timed<Result> {
  seconds: number;
  result: Result;
}

/** Calls that take longer than this, in seconds, are not sampled by benchmark.js, which makes at least seven. */
const SLOW = 0.4;
/** A slow call is repeated, three times at most, until this many seconds have gone. */
const REPEAT_WITHIN = 1.5;
/** The seconds for which a quick call is sampled. */
const SAMPLING = 0.5;
const TURNS = 3;
/** The seconds for which hqot and a peer alternate, and the least of one turn. */
const ALTERNATING = 2;
const TURN = 0.06;

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((total, x) => total + Math.log(x), 0) / values.length);

export function timeOnce<Result>(call: () => Result): Timed<Result> {
  const began = performance.now();
  const result = call();
  return { seconds: (performance.now() - began) / 1000, result };
}

/** The median time of a call once it is warm, and its last result. */
export function time<Result>(call: () => Result, sampling = SAMPLING): Timed<Result> {
  const runs = [timeOnce(call)];
  if (runs[0].seconds > SLOW) {
    while (runs.length < 3 && runs.length * runs[0].seconds < REPEAT_WITHIN) runs.push(timeOnce(call));
    return { seconds: median(runs.map(({ seconds }) => seconds)), result: runs[runs.length - 1].result };
  }
  let { result } = runs[0];
  const benchmark = new Benchmark(() => void (result = call()), { minSamples: 5, maxTime: sampling }).run();
  if (benchmark.error) throw benchmark.error;
  return { seconds: median(benchmark.stats.sample), result };
}

/** Like `time`, for calls whose ratio matters: they take turns, so a change in the machine's speed falls on all. */
export function timeInTurns<Result>(calls: (() => Result)[]): Timed<Result>[] {
  const turn = (): Timed<Result>[] => calls.map((call) => time(call, SAMPLING / TURNS));
  const turns = [turn()];
  // Slow calls were already repeated within the turn, and outlast the drift.
  const count = turns[0].some(({ seconds }) => seconds > SLOW) ? 2 : TURNS;
  while (turns.length < count) turns.push(turn());
  return turns[0].map(({ result }, k) => ({ seconds: median(turns.map((turn) => turn[k].seconds)), result }));
}

/**
 * The median of each timer, where each times one call. They take turns of at least `TURN` seconds, and the first call of a
 * turn does not count if there are more, as it finds the caches filled by the other.
 */
export function alternate(timers: (() => number)[]): number[] {
  const turn = (timer: () => number): number => {
    const calls = [timer()];
    while (calls.length * median(calls) < TURN) calls.push(timer());
    return median(calls.length > 1 ? calls.slice(1) : calls);
  };
  const turns: number[][] = [];
  const began = performance.now();
  while (turns.length < TURNS || performance.now() - began < 1000 * ALTERNATING) turns.push(timers.map(turn));
  return timers.map((_, k) => median(turns.map((times) => times[k])));
}
