import { getEventListeners } from "node:events";
import { availableParallelism } from "node:os";
import fc from "fast-check";
import { InvalidProblemError, solve, solveAsync } from "hqot";
import { describe, expect, test } from "vitest";
import { pointWorkload, sparseWorkload, workload } from "../../bench/workloads.js";
import { errorOf, EXAMPLE, EXAMPLE_OBJECTIVE, runModule, SLOW, SLOWLY, withoutTime } from "./fixtures.js";

const town = workload("town/varied/0.1/70x12");
const rowsOf = (flat, width) =>
  Array.from({ length: flat.length / width }, (_, i) => flat.subarray(i * width, (i + 1) * width));
const masses = Array(1e5).fill(1);
const plainRows = () => rowsOf(town.cost, 12).map((row) => Array.from(row));

async function expectSameAsSolve(problem, options?) {
  expect(withoutTime(await solveAsync(problem, options))).toEqual(withoutTime(solve(problem, options)));
}

async function expectNextCallWorks() {
  expect((await solveAsync(EXAMPLE)).objective).toBeCloseTo(EXAMPLE_OBJECTIVE, 5);
}

describe("gives the solution of solve", () => {
  test("for every way to write a matrix", () =>
    fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 1, max: 20 }),
        fc.integer({ min: 1, max: 20 }),
        fc.constantFrom(Array, Float64Array, Float32Array, Int32Array, Uint8Array),
        fc.boolean(),
        async (n, m, Type, asRows) => {
          const problem = workload(`town/varied/0.1/${n}x${m}`);
          const cost = asRows ? rowsOf(problem.cost, m).map((row) => Type.from(row)) : Type.from(problem.cost);
          await expectSameAsSolve({ ...problem, cost });
        },
      ),
      { seed: 1, numRuns: 60 },
    ));

  const points = pointWorkload("town/varied/0.1/70x12");
  test.each([
    ["a route list", sparseWorkload("town/varied/0.1/70x12", 4)],
    ["points", { ...points, points: { supply: rowsOf(points.points.supply, 2), demand: points.points.demand } }],
    [
      "an infeasible problem",
      {
        ...EXAMPLE,
        cost: [
          [1, Infinity],
          [1, 1],
        ],
      },
    ],
    ["inherited fields", Object.assign(Object.create(EXAMPLE), { supply: [10, 30] })],
    [
      "a class's getters",
      new (class {
        supply = [10, 30];
        demand = [20, 20];
        cost = 1;
        get congestion() {
          return 2;
        }
      })(),
    ],
    ["a framework's reactive proxies", new Proxy({ ...EXAMPLE, supply: new Proxy([20, 20], {}) }, {})],
  ])("for %s", (_, problem) => expectSameAsSolve(problem));

  test("under options", async () => {
    await expectSameAsSolve(town, { maxIterations: 1 });
    await expectSameAsSolve(town, { warmStart: solve(town), tolerance: 1e-6 });
  });
});

test("leaves its input whole, and does not see changes made after the call", async () => {
  const problem = structuredClone(town);
  const calls = Array.from({ length: 2 * availableParallelism() + 1 }, () => solveAsync(problem));
  expect(problem).toEqual(town);
  problem.cost.fill(NaN);
  for (const solution of await Promise.all(calls)) expect(withoutTime(solution)).toEqual(withoutTime(solve(town)));
});

describe("rejects with the error of solve", () => {
  test.each([
    ["no problem", undefined],
    ["unequal totals", { ...EXAMPLE, supply: [20, 21] }],
    ["an unknown field", { ...EXAMPLE, costs: 1 }],
    ["NaN in a row", { ...town, cost: plainRows().with(3, Array(12).fill(NaN)) }],
    ["text in a row", { ...town, cost: plainRows().with(3, Array(12).fill("1")) }],
    ["null in a flat array", { ...town, cost: [...town.cost].with(5, null) }],
    ["a short row", { ...town, cost: plainRows().with(69, [1]) }],
    ["a missing row", { ...town, cost: Object.assign(plainRows().slice(0, 69), { length: 70 }) }],
    ["big integers", { ...EXAMPLE, supply: BigInt64Array.of(20n, 20n) }],
    ["too many routes", { supply: masses, demand: masses, cost: Array(1e5).fill(masses) }],
    ["a bad option", EXAMPLE, { tolerance: -1 }],
    ["an unknown option", EXAMPLE, { timeout: 1 }],
  ])("for %s", async (_, problem, options?) => {
    const error = await solveAsync(problem, options).catch((error) => error);
    expect(error).toBeInstanceOf(InvalidProblemError);
    expect(error.message).toBe(errorOf(() => solve(problem, options)).message);
  });
});

test("names what cannot go to a worker", async () => {
  const cycle = { ...EXAMPLE };
  cycle.capacity = cycle;
  for (const [problem, options, message] of [
    [{ ...EXAMPLE, cost: () => 1 }, {}, /cost/],
    [cycle, {}, /capacity/],
    [{ ...EXAMPLE, cost: Array(1e5).fill(masses) }, {}, /cost.*too large/],
    [EXAMPLE, { signal: new AbortController() }, /signal/],
    [EXAMPLE, { onProgress: true }, /onProgress/],
    [EXAMPLE, null, /options/],
  ]) {
    const error = await solveAsync(problem, options).catch((error) => error);
    expect(error).toBeInstanceOf(InvalidProblemError);
    expect(error.message).toMatch(message);
  }
});

describe("progress", () => {
  test("is thinned, but keeps the first and last reports", async () => {
    const [all, thinned] = [[], []];
    const options = { ...SLOWLY, maxIterations: 300 };
    const problem = workload("town/same/0.0001/60x60");
    solve(problem, { ...options, onProgress: ({ iterations }) => all.push(iterations) });
    const { stats } = await solveAsync(problem, {
      ...options,
      onProgress: ({ iterations }) => thinned.push(iterations),
    });
    expect([thinned[0], thinned.at(-1)]).toEqual([all[0], all.at(-1)]);
    expect(thinned.length).toBeLessThanOrEqual(2 + 20 * stats.time);
  });

  test("that throws rejects with that error", async () => {
    const error = new SyntaxError("enough");
    let calls = 0;
    const onProgress = () => {
      calls++;
      throw error;
    };
    await expect(solveAsync(SLOW, { ...SLOWLY, onProgress })).rejects.toBe(error);
    await expectNextCallWorks();
    expect(calls).toBe(1);
  });
});

describe("abort", () => {
  test("before the call rejects with the reason", async () => {
    await expect(solveAsync(EXAMPLE, { signal: AbortSignal.abort("no") })).rejects.toBe("no");
  });

  test("during a solve rejects before the event loop turns", async () => {
    const controller = new AbortController();
    let call;
    await new Promise((onProgress) => (call = solveAsync(SLOW, { ...SLOWLY, signal: controller.signal, onProgress })));
    controller.abort();
    const nextTurn = new Promise((resolve) => setImmediate(resolve));
    await expect(Promise.race([call, nextTurn])).rejects.toMatchObject({ name: "AbortError" });
    await expectNextCallWorks();
  });

  test("of running and waiting calls spares the others", async () => {
    const controllers = Array.from({ length: availableParallelism() + 1 }, () => new AbortController());
    const doomed = controllers.map(({ signal }) => solveAsync(SLOW, { ...SLOWLY, signal }).catch(({ name }) => name));
    const spared = solveAsync(EXAMPLE);
    for (const controller of controllers.toReversed()) controller.abort();
    expect(new Set(await Promise.all(doomed))).toEqual(new Set(["AbortError"]));
    expect((await spared).status).toBe("optimal");
  });

  test("leaves no listener on the signal", async () => {
    const { signal } = new AbortController();
    await solveAsync(EXAMPLE, { signal });
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });
});

describe("in a process of its own", () => {
  const DEFINE_SLOW = `const at = Array.from({ length: 900 }, (_, k) => k);
    const slow = { supply: at, demand: at.toReversed(), cost: at.map((i) => at.map((j) => (i - j) ** 2)), congestion: 1e-6 };`;

  test("abort ends the thread, even in a solve that never calls JavaScript", () => {
    const name = runModule(`
      ${DEFINE_SLOW}
      const exited = new Promise((resolve) => process.once("worker", (worker) => worker.once("exit", resolve)));
      await solveAsync(EXAMPLE);
      const options = { method: "coordinate-ascent", signal: AbortSignal.timeout(300) };
      const { name } = await solveAsync(slow, options).catch((error) => error);
      await exited;
      console.log(JSON.stringify(name));`);
    expect(name).toBe("TimeoutError");
  });

  test("one worker serves calls in turn, and does not keep Node alive", () => {
    const started = runModule(`
      let started = 0;
      process.on("worker", () => started++);
      for (let k = 0; k < 5; k++) await solveAsync(EXAMPLE);
      console.log(started);`);
    expect(started).toBe(1);
  });

  test("a crashed worker rejects, and is replaced", () => {
    const [message, status] = runModule(`
      let worker;
      process.once("worker", (started) => (worker = started));
      await solveAsync(EXAMPLE);
      ${DEFINE_SLOW}
      const onProgress = () => worker.terminate();
      const error = await solveAsync(slow, { ...${JSON.stringify(SLOWLY)}, onProgress }).catch((error) => error);
      console.log(JSON.stringify([error.message, (await solveAsync(EXAMPLE)).status]));`);
    expect(message).toMatch(/worker crashed/);
    expect(status).toBe("optimal");
  });

  test.runIf(process.platform === "linux")("a limit on address space is explained, and the remedy works", () => {
    const code = `const calls = [async () => solve(EXAMPLE), () => solveAsync(EXAMPLE)];
      const outcomes = calls.map((call) => call().then(({ status }) => status, ({ message }) => message));
      console.log(JSON.stringify(await Promise.all(outcomes)));`;
    const limited = ["sh", "-c", 'ulimit -v 4000000 && exec "$@"', "sh"];
    const remedy = "--disable-wasm-trap-handler";
    expect(runModule(code, [], limited)).toEqual(Array(2).fill(expect.stringMatching(`ulimit -v.*${remedy}`)));
    expect(runModule(code, [remedy], limited)).toEqual(["optimal", "optimal"]);
  });

  test.runIf(process.platform === "linux")("address space for one instance is enough to unpack and solve", () => {
    const limited = ["sh", "-c", 'ulimit -v 15000000 && exec "$@"', "sh"];
    expect(runModule("console.log(JSON.stringify(solve(EXAMPLE).status));", [], limited)).toBe("optimal");
  });

  test("forbidden workers are explained", () => {
    const permission = process.allowedNodeEnvironmentFlags.has("--permission")
      ? "--permission"
      : "--experimental-permission";
    const messages = runModule(
      `const calls = [solveAsync(EXAMPLE), solveMany([EXAMPLE]).next()];
      console.log(JSON.stringify(await Promise.all(calls.map((call) => call.catch((error) => error.message)))));`,
      [permission, "--allow-fs-read=*"],
    );
    expect(messages).toEqual(Array(2).fill(expect.stringContaining("--allow-worker")));
  });
});
