import { spawnSync } from "node:child_process";

const taskset = (...cores: string[]): string | undefined =>
  spawnSync("taskset", ["-acp", ...cores, String(process.pid)], { encoding: "utf8" }).stdout;

/**
 * Keeps this process, and those that it starts, on one core, as a virtual machine's cores can differ in speed by half.
 * Returns a function that frees it again, or undefined where `taskset` is missing.
 */
export function keepToOneCore(): (() => void) | undefined {
  const [, allowed, first] = /: ((\d+)\S*)/.exec(taskset() ?? "") ?? [];
  if (!allowed) return undefined;
  taskset(first);
  return () => void taskset(allowed);
}

export async function onOneCore(work: (pinned: boolean) => Promise<void>): Promise<void> {
  const free = keepToOneCore();
  try {
    await work(free !== undefined);
  } finally {
    free?.();
  }
}
