import { accessSync, constants, statSync } from "node:fs";
import { dirname, extname } from "node:path";
import { UsageError } from "./exit.js";
import { systemReason } from "./open-file.js";

/**
 * Runs before the solve, so that a mistyped path does not cost its result.
 * @param formats What each extension holds. A string says so for JSON, beside the plan as CSV.
 */
export function checkOutputPath(path: string, inputs: string[], formats: Record<string, string> | string): void {
  const known = typeof formats === "string" ? { ".csv": "the plan", ".json": formats } : formats;
  if (!(extname(path).toLowerCase() in known)) {
    const choices = Object.entries(known).map(([extension, content]) => `${extension} for ${content}`);
    throw new UsageError(
      `Cannot write ${path}: end the name in ${choices.slice(0, -1).join(", ")}, or ${choices.at(-1)}.`,
    );
  }
  try {
    accessSync(dirname(path), constants.W_OK);
    const existing = statSync(path, { throwIfNoEntry: false, bigint: true });
    if (!existing) return;
    if (!existing.isFile()) throw new Error("it is not a regular file");
    accessSync(path, constants.W_OK);
    const isSame = (input: string): boolean => {
      const stats = statSync(input, { throwIfNoEntry: false, bigint: true });
      return stats?.ino === existing.ino && stats.dev === existing.dev;
    };
    if (inputs.some(isSame)) throw new Error("it is one of the input files; choose another name");
  } catch (error) {
    throw new UsageError(`Cannot write ${path}: ${systemReason(error)}.`);
  }
}

/** Writes beside the target and renames, so that the file is either whole or as it was. */
export async function writeOutput(path: string, content: string | Buffer): Promise<void> {
  const { default: writeFileAtomic } = await import("write-file-atomic");
  try {
    await writeFileAtomic(path, content);
  } catch (error) {
    throw new Error(`Cannot write ${path}: ${systemReason(error)}.`, { cause: error });
  }
}
