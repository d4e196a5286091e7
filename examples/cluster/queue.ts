// What the workers and the submitter share.

import { Redis } from "ioredis";

export const QUEUE_NAME = "hqot";

/** Clears away what a submitter that was interrupted leaves in Redis. */
export const KEEP_SECONDS = 24 * 3600;

/** Holds a job's solution file. As the job's return value, it would be copied into the queue's stream of events. */
export const solutionKey = (jobId: string): string => `${QUEUE_NAME}:solution:${jobId}`;

export interface Scenario {
  /** A problem file's text, in the JSON format of hqot/io. */
  problem: string;
  timeLimit?: number;
}

export function exitWith(message: string): never {
  console.error(message);
  process.exit(2);
}

export function readSeconds(flag: string, text: string): number {
  return Number(text) > 0 && Number(text) < 1e6
    ? Number(text)
    : exitWith(`${flag} is "${text}". Give seconds above 0.`);
}

/** Fails at once if Redis is not there. A connection that breaks later is retried for as long as it takes. */
export async function connect(): Promise<Redis> {
  const url = process.env.REDIS_URL ?? "redis://127.0.0.1:6379";
  const redis = new Redis(url, { lazyConnect: true, maxRetriesPerRequest: null });
  redis.on("error", (error) => console.error(`Redis: ${error.message}`));
  await redis.connect().catch(() => exitWith("Cannot reach Redis. Start it, or set REDIS_URL to its address."));
  return redis;
}
