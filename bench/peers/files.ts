// Problems and plans pass to and from native peers as files of raw doubles.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Flows } from "../judge/index.js";

export function writeArrays(folder: string, arrays: Record<string, Float64Array>): void {
  for (const [name, values] of Object.entries(arrays)) writeFileSync(join(folder, name), values);
}

/** The file holds every `from`, then every `to`, then every `flow`. */
export function readPlan(folder: string): Flows {
  const values = new Float64Array(new Uint8Array(readFileSync(join(folder, "plan"))).buffer);
  const count = values.length / 3;
  const [from, to, flow] = [0, 1, 2].map((part) => values.subarray(part * count, (part + 1) * count));
  return { from, to, flow };
}
