import { existsSync, statSync } from "node:fs";
import {
  type NamedSolution,
  type ReadOptions,
  readProblem,
  readSolution,
  TABLE_ROLES,
  type TableRole,
} from "../io/index.js";
import { readAssignment } from "../io/assignment.js";
import type { Study } from "../report/study.js";
import { congestionThatDoublesAt } from "../report/doubling.js";
import { UsageError } from "./exit.js";
import type { ProblemFlags } from "./flags.js";
import { openFile } from "./open-file.js";
import { printNote } from "./report/text.js";

/** Each table or number that a flag gives. `--must-open` takes either one file or names. */
function flaggedTables(flags: ProblemFlags): [TableRole, string | number | undefined][] {
  const isFile = (entry: string): boolean =>
    /\.(csv|tsv|txt|xlsx|(geo)?json)$/i.test(entry) || (existsSync(entry) && !statSync(entry).isDirectory());
  const mustOpen = flags.mustOpen?.find(isFile);
  if (mustOpen && flags.mustOpen?.length !== 1) throw new UsageError("Give --must-open either one file, or names.");
  return TABLE_ROLES.map((role) => [role, role === "mustOpen" ? mustOpen : flags[role]]);
}

/** Every file that `loadProblem` reads. */
export function inputPaths(paths: string[], flags: ProblemFlags): string[] {
  return [...paths, ...flaggedTables(flags).flatMap(([, value]) => (typeof value === "string" ? value : []))];
}

export async function loadProblem(paths: string[], flags: ProblemFlags): Promise<Study> {
  const files = paths.map((path) => openFile(path));
  const constants: Record<string, number | undefined> = { congestionPerDistance: flags.congestionPerDistance };
  for (const [role, value] of flaggedTables(flags)) {
    if (typeof value === "string") files.push(openFile(value, role));
    else constants[role] = value;
  }
  if (!files.length) {
    throw new UsageError("Name a JSON problem or a workbook, or give --supply, --demand and --cost. See --help.");
  }
  const mustOpen = files.some(({ role }) => role === "mustOpen") ? undefined : flags.mustOpen;
  const named = await readProblem(files, { ...flags, mustOpen, constants });
  named.notes.forEach(printNote);
  const { integer, entropy, balance, maxCost, maxOpenPlaces, doublesAt } = flags;
  const congestion = doublesAt === undefined ? undefined : congestionThatDoublesAt(doublesAt, named);
  if (congestion !== undefined && named.problem.congestion !== undefined) {
    printNote("--doubles-at replaces the congestion in the files.");
  }
  const fields = { integer, entropy, balance, maxCost, maxOpenPlaces, congestion };
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return { ...named, problem: { ...named.problem, ...Object.fromEntries(given) } };
}

/** Adds today's assignment, which names the problem's groups and places. */
export async function withToday(study: Study, path: string, flags: ProblemFlags): Promise<Study> {
  const { decimal, encoding, skipTotals } = flags;
  const { plan, notes, readings } = await readAssignment(openFile(path), study, { decimal, encoding, skipTotals });
  notes.forEach(printNote);
  return {
    ...study,
    today: plan,
    notes: [...(study.notes ?? []), ...notes],
    readings: [...(study.readings ?? []), ...readings],
  };
}

/** A solution's numbers are matched to the problem by position, so its names must be the same names or IDs. */
export function loadSolution(path: string, named: Study, options: ReadOptions): NamedSolution {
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
