import { setTimeout as sleep } from "node:timers/promises";
import { InvalidProblemError, solve, solveAsync, solveMany } from "hqot";
import { describe, expect, test } from "vitest";
import { workload } from "../../bench/workloads.js";
import { EXAMPLE, EXAMPLE_OBJECTIVE, runModule, SLOW, SLOWLY, withoutTime } from "./fixtures.js";

async function collect(results) {
  const all = [];
  for await (const result of results) all.push(result);
  return all;
}

/** Its objective tells which one it is. */
const numbered = (k) => ({ ...EXAMPLE, fixedCost: k / 4 });
const numberOf = ({ objective }) => Math.round(objective - EXAMPLE_OBJECTIVE + 0.1);
const upTo = (count) => Array.from({ length: count }, (_, k) => k);

function endless(problemAt = numbered) {
  const source = {
    read: 0,
    closed: false,
    *[Symbol.iterator]() {
      try {
        for (;;) yield problemAt(source.read++);
      } finally {
        source.closed = true;
      }
    },
  };
  return source;
}

test.each([1, 2, 3])("%i workers give the solutions of solve, in input order", async (workers) => {
  const problems = upTo(40).map((k) => workload(`town/varied/0.1/${k % 7 ? `${k}x5` : "90x80"}`, k));
  const results = await collect(solveMany(problems, { workers, warmStart: false }));
  expect(results.map(withoutTime)).toEqual(problems.map((problem) => withoutTime(solve(problem))));
});

test("an empty input gives no results", async () => {
  expect(await collect(solveMany([]))).toEqual([]);
});

test("warm starts save iterations among shapes that alternate, and change no optimum", async () => {
  const bases = [workload("town/varied/0.1/60x50"), workload("town/varied/0.1/40x70")];
  const problems = upTo(30).map((k) => ({
    ...bases[k % 2],
    cost: bases[k % 2].cost.map((c, r) => c + 0.01 * Math.sin(k * r)),
  }));
  const warm = await collect(solveMany(problems, { workers: 2 }));
  const cold = problems.map((problem) => solve(problem));
  warm.forEach(({ objective }, k) => expect(objective / cold[k].objective).toBeCloseTo(1, 8));
  const iterations = (solutions) => solutions.reduce((total, { stats }) => total + stats.iterations, 0);
  expect(iterations(warm)).toBeLessThan(0.7 * iterations(cold));
});

test("a sweep does not start from the solutions of an earlier one", async () => {
  const problem = workload("town/varied/0.1/60x50");
  await collect(solveMany([problem], { workers: 1 }));
  const [again] = await collect(solveMany([problem], { workers: 1 }));
  expect(withoutTime(again)).toEqual(withoutTime(solve(problem)));
});

test("a generator may reuse its arrays", async () => {
  const base = workload("town/varied/0.1/20x20");
  function* shifted() {
    const cost = base.cost.slice();
    for (let k = 0; k < 50; k++) {
      cost.set(base.cost.map((c) => c + k));
      yield { ...base, cost };
    }
  }
  const people = base.supply.reduce((total, x) => total + x);
  const results = await collect(solveMany(shifted()));
  expect(results.map(({ objective }) => Math.round((objective - results[0].objective) / people))).toEqual(upTo(50));
});

test("scenarios that differ from the first in one entry, or not at all, are told apart", async () => {
  const base = workload("town/varied/0.1/12x10");
  const forms = [
    (flat) => flat,
    (flat) => [...flat],
    (flat) => upTo(12).map((i) => [...flat.subarray(10 * i, 10 * i + 10)]),
  ];
  const costs = [base.cost, base.cost.with(0, -500), base.cost.with(119, -500), base.cost.slice()];
  for (const firstForm of forms) {
    const problems = [firstForm, ...forms].flatMap((form) => costs.map((cost) => ({ ...base, cost: form(cost) })));
    const results = [];
    for await (const result of solveMany(problems, { warmStart: false })) {
      results.push(result);
      // Another call on the same worker makes it forget the first scenario.
      if (results.length === 2) await solveAsync(EXAMPLE);
    }
    expect(results.map(withoutTime)).toEqual(problems.map((problem) => withoutTime(solve(problem))));
  }
});

describe("reading", () => {
  test("stays a bounded distance ahead, and closes the input on break", async () => {
    const source = endless();
    let taken = 0;
    for await (const result of solveMany(source, { workers: 2 })) {
      expect(numberOf(result)).toBe(taken++);
      if (taken % 20 === 0) await sleep(30);
      expect(source.read - taken).toBeLessThanOrEqual(8);
      if (taken === 100) break;
    }
    expect(source.closed).toBe(true);
  });

  test("does not hold back a result that the input waits for", async () => {
    let seen;
    async function* lockstep() {
      for (const k of upTo(5)) {
        const wasSeen = new Promise((resolve) => (seen = resolve));
        yield numbered(k);
        await wasSeen;
      }
    }
    const numbers = [];
    for await (const result of solveMany(lockstep())) {
      numbers.push(numberOf(result));
      seen();
    }
    expect(numbers).toEqual(upTo(5));
  });

  test("throws the input's error after the results before it", async () => {
    const error = new Error("disk full");
    async function* failing() {
      yield* upTo(3).map(numbered);
      throw error;
    }
    const results = solveMany(failing());
    for (const k of upTo(3)) expect(numberOf((await results.next()).value)).toBe(k);
    await expect(results.next()).rejects.toBe(error);
  });
});

test("bad scenarios are reported with their index, and counted", async () => {
  const problems = upTo(12)
    .map(numbered)
    .with(2, { ...EXAMPLE, supply: [-1, 41] })
    .with(5, null)
    .with(9, { ...EXAMPLE, cost: Math.abs });
  const reports = [];
  const results = await collect(solveMany(problems, { onProgress: (progress) => reports.push(progress) }));
  expect(results.map((result, k) => (result.status === "error" ? -result.index : numberOf(result) - k))).toEqual([
    0, 0, -2, 0, 0, -5, 0, 0, 0, -9, 0, 0,
  ]);
  expect(results[2].error).toBeInstanceOf(InvalidProblemError);
  expect(results[2].error.message).toMatch(/supply\[0\]/);
  expect(reports.map(({ completed }) => completed - 1)).toEqual(upTo(12));
  expect(reports.at(-1).failed).toBe(3);
});

test("a crash costs at most the scenario that was running", () => {
  const results = runModule(`
    let worker;
    process.once("worker", (started) => (worker = started));
    const problems = Array.from({ length: 200 }, (_, k) => ({ ...EXAMPLE, fixedCost: new Float64Array(4).fill(k / 4) }));
    const results = [];
    const onProgress = ({ completed }) => completed === 50 && worker.terminate();
    for await (const { objective } of solveMany(problems, { workers: 1, onProgress })) results.push({ objective });
    console.log(JSON.stringify(results));`);
  expect(results).toHaveLength(200);
  expect(results.filter(({ objective }) => objective === undefined)).toHaveLength(1);
  results.forEach((result, k) => result.objective === undefined || expect(numberOf(result)).toBe(k));
});

test.each([
  [EXAMPLE, {}, /problems/],
  [undefined, {}, /problems/],
  [[EXAMPLE], { workers: 0 }, /workers/],
  [[EXAMPLE], { workers: 1.5 }, /workers/],
  [[EXAMPLE], { warmStart: {} }, /warmStart/],
  [[EXAMPLE], { tolerance: -1 }, /tolerance/],
  [[EXAMPLE], { threads: 2 }, /threads/],
])("bad arguments end the sweep (%#)", async (problems, options, message) => {
  const error = await collect(solveMany(problems, options)).catch((error) => error);
  expect(error).toBeInstanceOf(InvalidProblemError);
  expect(error.message).toMatch(message);
});

describe("stopping", () => {
  test("abort ends running solves and closes the input", async () => {
    const source = endless(() => SLOW);
    await expect(collect(solveMany(source, { ...SLOWLY, signal: AbortSignal.timeout(200) }))).rejects.toMatchObject({
      name: "TimeoutError",
    });
    expect((await collect(solveMany([numbered(1)]))).map(numberOf)).toEqual([1]);
    expect(source.closed).toBe(true);
  });

  test("abort does not wait for a silent input", async () => {
    const silent = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) };
    await expect(collect(solveMany(silent, { signal: AbortSignal.timeout(10) }))).rejects.toMatchObject({
      name: "TimeoutError",
    });
  });

  test("an onProgress that throws ends the sweep with its error", async () => {
    const error = new RangeError("enough");
    const onProgress = () => {
      throw error;
    };
    await expect(collect(solveMany(endless(), { onProgress }))).rejects.toBe(error);
  });

  test("a sweep that is left unfinished does not keep Node alive", () => {
    const code = `function* endless() { for (;;) yield EXAMPLE; }
      console.log(JSON.stringify((await solveMany(endless()).next()).value.status));`;
    expect(runModule(code)).toBe("optimal");
  });
});

test("an endless sweep shares the pool with solveAsync and with other sweeps", async () => {
  const controller = new AbortController();
  const sweep = collect(solveMany(endless(), { signal: controller.signal })).catch(({ name }) => name);
  for await (const result of solveMany(upTo(20).map(numbered)))
    expect(numberOf(await solveAsync(numbered(numberOf(result))))).toBe(numberOf(result));
  controller.abort();
  expect(await sweep).toBe("AbortError");
});
