// npx tsx examples/cluster/worker.ts [--jobs COUNT] [--lease SECONDS]

import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { type Job, UnrecoverableError, Worker } from "bullmq";
import { InvalidProblemError, solveAsync } from "hqot";
import { parseProblem, stringifySolution } from "hqot/io";
import { connect, exitWith, KEEP_SECONDS, QUEUE_NAME, readSeconds, type Scenario, solutionKey } from "./queue.js";

const { values } = parseArgs({ options: { jobs: { type: "string" }, lease: { type: "string" } } });
const concurrency = Number(values.jobs ?? availableParallelism());
if (!Number.isInteger(concurrency) || concurrency < 1) exitWith(`--jobs is "${values.jobs}". Give a count above 0.`);
const leaseMs = Math.ceil(1000 * readSeconds("--lease", values.lease ?? "30"));

async function solveScenario({ id, name, data }: Job<Scenario>): Promise<void> {
  console.log(`started ${name}`);
  try {
    const { problem, groupNames, placeNames } = parseProblem(data.problem, name);
    // Not `solve`: this thread must stay free to renew the job's lease.
    const solution = await solveAsync(problem, { timeLimit: data.timeLimit });
    const text = stringifySolution({ solution, groupNames, placeNames });
    await connection.set(solutionKey(id!), text, "EX", KEEP_SECONDS);
  } catch (error) {
    // Another attempt would find the same fault in the file.
    throw error instanceof InvalidProblemError ? new UnrecoverableError(error.message) : error;
  }
}

const connection = await connect();
const worker = new Worker(QUEUE_NAME, solveScenario, {
  connection,
  concurrency,
  lockDuration: leaseMs,
  stalledInterval: leaseMs,
  maxStalledCount: 3,
});
worker.on("error", (error) => console.error(error.message));
await worker.waitUntilReady().catch(() => exitWith("Redis went away while this worker was starting. Start it again."));

// The first signal lets running jobs finish; a second ends the process, and its jobs go to other workers.
for (const signal of ["SIGINT", "SIGTERM"])
  process.once(signal, () => worker.close().then(() => connection.disconnect()));
console.log("ready");
