import { spawnSync } from "node:child_process";

const taskset = (...cores: string[]): string | undefined =>
  spawnSync("taskset", ["-acp", ...cores, String(process.pid)], { encoding: "utf8" }).stdout;

/**
 * Keeps this process, and those that it starts, on one core during `work`, as a virtual machine's cores can differ in
 * speed by half. `pinned` is false where `taskset` is missing.
 */
export async function onOneCore(work: (pinned: boolean) => Promise<void>): Promise<void> {
  const [, allowed, first] = /: ((\d+)\S*)/.exec(taskset() ?? "") ?? [];
  if (!allowed) return work(false);
  taskset(first);
  try {
    await work(true);
  } finally {
    taskset(allowed);
  }
}
