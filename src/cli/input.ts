import {
  type LoadedProblem,
  type NamedProblem,
  type NamedSolution,
  type ReadOptions,
  readProblem,
  readSolution,
  TABLE_ROLES,
} from "../io/index.js";
import { UsageError } from "./exit.js";
import type { ProblemFlags } from "./flags.js";
import { openFile } from "./open-file.js";
import { printNote } from "./report/text.js";

/** A problem, with what is known of its files. */
export type ReadProblem = NamedProblem & Partial<Omit<LoadedProblem, "notes">>;

/** Every file that `loadProblem` reads. */
export function inputPaths(paths: string[], flags: ProblemFlags): string[] {
  return [...paths, ...TABLE_ROLES.map((role) => flags[role]).filter((value) => typeof value === "string")];
}

export async function loadProblem(paths: string[], flags: ProblemFlags): Promise<ReadProblem> {
  const files = paths.map((path) => openFile(path));
  const constants: Record<string, number | undefined> = { congestionPerDistance: flags.congestionPerDistance };
  for (const role of TABLE_ROLES) {
    const value = flags[role];
    if (typeof value === "string") files.push(openFile(value, role));
    else constants[role] = value;
  }
  if (!files.length) {
    throw new UsageError("Name a JSON problem or a workbook, or give --supply, --demand and --cost. See --help.");
  }
  const { notes, ...named } = await readProblem(files, { ...flags, constants });
  notes.forEach(printNote);
  const { integer, entropy, balance } = flags;
  const given = Object.entries({ integer, entropy, balance }).filter(([, value]) => value !== undefined);
  return { ...named, problem: { ...named.problem, ...Object.fromEntries(given) } };
}

/** A solution's numbers are matched to the problem by position, so its names must be the same names or IDs. */
export function loadSolution(path: string, named: ReadProblem, options: ReadOptions): NamedSolution {
  const saved = readSolution(openFile(path), options);
  for (const [field, ids] of [
    ["groupNames", named.groupIds],
    ["placeNames", named.placeIds],
  ] as const) {
    const [ours = [], theirs = []] = [named[field], saved[field]];
    const at = ours.findIndex((name, k) => k < theirs.length && name.normalize() !== theirs[k].normalize());
    if (at < 0 || ids?.every((id, k) => id === theirs[k])) continue;
    throw new UsageError(
      `${path}: ${field}[${at}] is "${theirs[at]}", but the problem has "${ours[at]}" there. Give the problem that it solves, with the names in the same order.`,
    );
  }
  return saved;
}
