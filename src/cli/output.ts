import { accessSync, constants, statSync } from "node:fs";
import { dirname, extname } from "node:path";
import { type NamedSolution, planToCsv, stringifySolution } from "../io/index.js";
import { UsageError } from "./exit.js";
import { systemReason } from "./open-file.js";
import { printNote } from "./report/text.js";

/** Runs before the solve, so that a mistyped path does not cost its result. */
export function checkOutputPath(path: string, inputs: string[], json = "the whole solution"): void {
  if (!/^\.(csv|json)$/i.test(extname(path))) {
    throw new UsageError(`Cannot write ${path}: end the name in .csv for the plan, or .json for ${json}.`);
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

export async function writeSolution(path: string, named: NamedSolution): Promise<void> {
  const { solution } = named;
  let text: string;
  if (/\.json$/i.test(path)) text = stringifySolution(named);
  else if (solution.status === "infeasible") return printNote(`There is no plan, so ${path} was not written.`);
  else {
    text = planToCsv(solution.plan, named);
    if (solution.status !== "optimal") printNote(`The plan in ${path} is not proved optimal (${solution.status}).`);
  }
  await writeOutput(path, text);
}

/** Writes beside the target and renames, so that the file is either whole or as it was. */
export async function writeOutput(path: string, text: string): Promise<void> {
  const { default: writeFileAtomic } = await import("write-file-atomic");
  try {
    await writeFileAtomic(path, text);
  } catch (error) {
    throw new Error(`Cannot write ${path}: ${systemReason(error)}.`, { cause: error });
  }
}
