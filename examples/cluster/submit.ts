// npx tsx examples/cluster/submit.ts --out FOLDER [--time-limit SECONDS] PROBLEM.json...

import { randomUUID } from "node:crypto";
import type { EventEmitter } from "node:events";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { type Job, Queue, QueueEvents } from "bullmq";
import { parseSolution } from "hqot/io";
import { connect, exitWith, KEEP_SECONDS, QUEUE_NAME, readSeconds, type Scenario, solutionKey } from "./queue.js";

/** Bounds what Redis holds. Raise it for a cluster with more cores than this. */
const JOBS_IN_FLIGHT = 256;
/** No event tells of a job that Redis has lost, so each is looked up this often. */
const LOOK_UP_MS = 2000;
const JOB_OPTIONS = { attempts: 3, removeOnComplete: { age: KEEP_SECONDS }, removeOnFail: { age: KEEP_SECONDS } };

const { values, positionals: files } = parseArgs({
  options: { out: { type: "string" }, "time-limit": { type: "string" } },
  allowPositionals: true,
});
const folder = values.out ?? exitWith("Give --out FOLDER, for the solutions.");
const timeLimit = values["time-limit"] === undefined ? undefined : readSeconds("--time-limit", values["time-limit"]);
if (files.length === 0) exitWith("Give one or more problem files.");

const resultPath = (file: string): string => join(folder, `${basename(file, ".json")}.solution.json`);
const resultPaths = new Set<string>();
for (const path of files.map(resultPath)) {
  if (resultPaths.has(path)) exitWith(`Two problems would both be answered in ${path}. Rename one.`);
  resultPaths.add(path);
}

await mkdir(folder, { recursive: true });
const connection = await connect();
const queue = new Queue<Scenario>(QUEUE_NAME, { connection }).setMaxListeners(0);
const events = new QueueEvents(QUEUE_NAME, { connection });
// `connect` reports a broken connection already.
for (const emitter of [queue, events]) (emitter as EventEmitter).on("error", () => {});
await events.waitUntilReady();

/** Waits for a job to end, and removes it. Returns its solution file, or null if Redis has lost it. */
async function collect(job: Job<Scenario>): Promise<string | null> {
  do {
    // Whether it failed, was lost or is just slow, its state tells.
    await job.waitUntilFinished(events, LOOK_UP_MS).catch(() => {});
  } while (!["completed", "failed", "unknown"].includes(await job.getState()));
  const failure = (await job.isFailed()) && (await queue.getJob(job.id!))?.failedReason;
  await job.remove();
  if (failure) throw new Error(failure);
  return connection.getdel(solutionKey(job.id!));
}

async function solveRemotely(file: string): Promise<string> {
  const scenario = { problem: await readFile(file, "utf8"), timeLimit };
  for (;;) {
    // The queue's own numbers would start again from 1 in an emptied Redis.
    const text = await collect(await queue.add(file, scenario, { ...JOB_OPTIONS, jobId: randomUUID() }));
    if (text !== null) return text;
    console.error(`Redis has lost ${file}; submitting it again.`);
  }
}

async function solveFile(file: string): Promise<string> {
  const text = await solveRemotely(file);
  await writeFile(`${resultPath(file)}.partial`, text);
  await rename(`${resultPath(file)}.partial`, resultPath(file));
  const { solution } = parseSolution(text);
  return solution.status === "infeasible" ? solution.status : `${solution.status}\t${solution.objective}`;
}

const unsent = files.values();
async function sendInTurn(): Promise<void> {
  for (const file of unsent) {
    try {
      console.log(`${file}\t${await solveFile(file)}`);
    } catch (error) {
      console.log(`${file}\terror\t${(error as Error).message}`);
      process.exitCode = 1;
    }
  }
}

console.error(`Submitting ${files.length} problems; ${await queue.getWorkersCount()} workers are connected.`);
await Promise.all(Array.from({ length: JOBS_IN_FLIGHT }, sendInTurn));
await Promise.all([queue.close(), events.close()]);
connection.disconnect();
