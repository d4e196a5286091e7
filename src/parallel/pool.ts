import { InvalidProblemError } from "../errors.js";
import type { Batch, Job } from "./batch.js";
import type { Reply } from "./messages.js";
import { loadPlatform, type Platform, type Thread } from "./platform.js";

interface PooledWorker {
  thread: Thread;
  /** The running job, then those queued in the worker; all of one batch. */
  jobs: Job[];
  /** The batch whose setup the worker has. */
  batchId?: number;
  started?: boolean;
  idleTimer?: ReturnType<typeof setTimeout>;
}

/** A worker holds its WebAssembly memory for as long as it lives. */
const IDLE_LIFETIME_MS = 30_000;
/** A message's round trip, about 0.2 ms, is 1% of this. */
const QUICK_SOLVE_SECONDS = 0.02;
/** A job queued in a worker is held twice, so large ones wait outside. */
const MAX_QUEUED_BYTES = 2 ** 24;

const workers = new Set<PooledWorker>();
const waiting = new Set<Job>();
let platform: Platform;

export function submit(job: Job): void {
  waiting.add(job);
  if (platform) return dispatch();
  loadPlatform().then(
    (loaded) => {
      platform = loaded;
      dispatch();
    },
    (error) => waiting.delete(job) && job.reject(error, true),
  );
}

/** Drops a batch's jobs without settling them. A running solve cannot be interrupted, so its worker is ended. */
export function cancel(batch: Batch): void {
  for (const job of waiting) if (job.batch === batch) waiting.delete(job);
  workersOf(batch).forEach(retire);
  if (platform) dispatch();
}

function workersOf(batch: Batch | undefined): PooledWorker[] {
  return [...workers].filter(({ jobs }) => jobs[0]?.batch === batch);
}

function dispatch(): void {
  for (const job of waiting) {
    const { batch } = job;
    const own = workersOf(batch);
    let worker: PooledWorker | undefined;
    if (own.length < batch.maxWorkers) {
      [worker] = workersOf(undefined);
      try {
        if (!worker && workers.size < Math.max(platform.cores, batch.maxWorkers)) worker = spawn();
      } catch (cause) {
        waiting.delete(job);
        job.reject(startError(cause), true);
        continue;
      }
    }
    if (!worker) {
      // Nothing overtakes a batch that has no worker, so one is freed for it.
      if (!own.length) return;
      if (!batch.quick || job.request.snapshot.buffer.byteLength > MAX_QUEUED_BYTES) continue;
      worker = own.reduce((best, next) => (next.jobs.length < best.jobs.length ? next : best));
    }
    send(worker, job);
  }
}

function send(worker: PooledWorker, job: Job): void {
  // A job that queues behind another keeps its data here, to be sent again if the one ahead crashes the worker.
  const request = worker.jobs.length ? job.batch.duplicate(job.request) : job.request;
  waiting.delete(job);
  worker.jobs.push(job);
  clearTimeout(worker.idleTimer);
  worker.thread.ref?.();
  const setup = worker.batchId === job.batch.id ? undefined : job.batch.setup;
  worker.batchId = job.batch.id;
  worker.thread.postMessage({ ...request, setup }, [request.snapshot.buffer]);
}

function spawn(): PooledWorker {
  const thread = platform.spawn(
    (reply) => workers.has(worker) && receive(worker, reply),
    (cause) => workers.has(worker) && crash(worker, cause),
  );
  const worker: PooledWorker = { thread, jobs: [] };
  workers.add(worker);
  return worker;
}

function receive(worker: PooledWorker, reply: Reply): void {
  worker.started = true;
  if ("ready" in reply) return;
  if ("progress" in reply) return worker.jobs[0].onProgress?.(reply.progress);

  const job = worker.jobs.shift()!;
  job.batch.recycle(reply.buffer);
  job.batch.recycle(job.request.snapshot.buffer);
  if ("solution" in reply) job.batch.quick = reply.solution.stats.time < QUICK_SOLVE_SECONDS;
  dispatch();
  if (!worker.jobs.length) rest(worker);
  if ("solution" in reply) job.resolve(reply.solution);
  else job.reject(reviveError(reply.error, reply.name));
}

function rest(worker: PooledWorker): void {
  worker.thread.unref?.();
  worker.idleTimer = setTimeout(() => retire(worker), IDLE_LIFETIME_MS);
  worker.idleTimer.unref?.();
}

function retire(worker: PooledWorker): void {
  clearTimeout(worker.idleTimer);
  workers.delete(worker);
  worker.thread.terminate();
}

function crash(worker: PooledWorker, cause: unknown): void {
  retire(worker);
  const [running, ...queued] = worker.jobs;
  for (const job of queued) waiting.add(job);
  if (worker.started) running?.reject(new Error(`The solver's worker crashed (${cause}).`, { cause }));
  else running?.reject(startError(cause), true);
  dispatch();
}

function startError(cause: unknown): Error {
  const { remedy } = platform;
  return new Error(`Could not start a worker (${cause}). ${remedy}; or call solve(), which needs none.`, { cause });
}

function reviveError(error: Error, name: string): Error {
  if (name === "InvalidProblemError") return new InvalidProblemError(error.message);
  return error.name === name ? error : Object.assign(error, { name });
}
