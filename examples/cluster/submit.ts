// npx tsx examples/cluster/submit.ts --out FOLDER [--time-limit SECONDS] PROBLEM.json...

import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { Queue, QueueEvents } from "bullmq";
import { parseSolution } from "hqot/io";
import { connect, exitWith, QUEUE_NAME, readSeconds, type Scenario } from "./queue.js";

/** Bounds what Redis holds. Raise it for a cluster with more cores than this. */
const JOBS_IN_FLIGHT = 256;
/** Clears away the results of a submitter that was interrupted. */
const KEEP = { age: 24 * 3600 };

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
// Each event holds a whole solution, so few are kept.
const streams = { events: { maxLen: 8 * JOBS_IN_FLIGHT } };
const queue = new Queue<Scenario, string>(QUEUE_NAME, { connection, streams }).setMaxListeners(0);
const events = new QueueEvents(QUEUE_NAME, { connection });
await events.waitUntilReady();

/** A job may run twice if its worker dies, but only the holder of its lease can finish it, so it has one result. */
async function solveFile(file: string): Promise<string> {
  const scenario = { problem: await readFile(file, "utf8"), timeLimit };
  const job = await queue.add(file, scenario, { attempts: 3, removeOnComplete: KEEP, removeOnFail: KEEP });
  const text = await job.waitUntilFinished(events);
  await writeFile(`${resultPath(file)}.partial`, text);
  await rename(`${resultPath(file)}.partial`, resultPath(file));
  await job.remove();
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
