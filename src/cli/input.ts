import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { type Bytes, type InputFile, type NamedProblem, type NamedSolution } from "../io/index.js";
import { type ReadOptions, readProblem, readSolution, TABLE_ROLES, type TableRole } from "../io/index.js";
import { UsageError } from "./exit.js";
import type { ProblemFlags } from "./flags.js";
import { printNote } from "./report/text.js";

/** A pipe can be read only once, so it is held in memory. */
const MAX_PIPE_MEBIBYTES = 256;

export function systemReason(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

/** "-" is standard input. A regular file stays open until the process ends, and is read a range at a time. */
function openFile(path: string, role?: TableRole): InputFile {
  const name = path === "-" ? "standard input" : path;
  try {
    const descriptor = path === "-" ? 0 : openSync(path, "r");
    const stats = fstatSync(descriptor);
    if (stats.isDirectory()) throw new Error("it is a folder; name the files in it");
    return { name, role, bytes: stats.isFile() ? lazyBytes(descriptor, stats.size) : drain(descriptor) };
  } catch (error) {
    throw new UsageError(`Cannot read ${name}: ${systemReason(error)}.`);
  }
}

function lazyBytes(descriptor: number, length: number): Bytes {
  return {
    length,
    subarray(start, end) {
      const bytes = new Uint8Array(end - start);
      for (let filled = 0; filled < bytes.length;) {
        const count = readSync(descriptor, bytes, filled, bytes.length - filled, start + filled);
        if (!count) throw new UsageError("A file shrank while it was being read. Run the command again.");
        filled += count;
      }
      return bytes;
    },
  };
}

function drain(descriptor: number): Bytes {
  const buffer = Buffer.alloc(1 << 16);
  const chunks: Buffer[] = [];
  for (let size = 0, count; (count = readSync(descriptor, buffer));) {
    if ((size += count) > MAX_PIPE_MEBIBYTES * 2 ** 20) {
      throw new Error(`it is over the limit of ${MAX_PIPE_MEBIBYTES} MiB for a pipe; save it as a file`);
    }
    chunks.push(Buffer.from(buffer.subarray(0, count)));
  }
  if (descriptor) closeSync(descriptor);
  return Buffer.concat(chunks);
}

/** Every file that `loadProblem` reads. */
export function inputPaths(paths: string[], flags: ProblemFlags): string[] {
  return [...paths, ...TABLE_ROLES.map((role) => flags[role]).filter((value) => typeof value === "string")];
}

export async function loadProblem(paths: string[], flags: ProblemFlags): Promise<NamedProblem> {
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

/** A solution's numbers are matched to the problem by position, so its names must agree. */
export function loadSolution(path: string, named: NamedProblem, options: ReadOptions): NamedSolution {
  const saved = readSolution(openFile(path), options);
  for (const field of ["groupNames", "placeNames"] as const) {
    const [ours = [], theirs = []] = [named[field], saved[field]];
    const at = ours.findIndex((name, k) => k < theirs.length && name.normalize() !== theirs[k].normalize());
    if (at < 0) continue;
    throw new UsageError(
      `${path}: ${field}[${at}] is "${theirs[at]}", but the problem has "${ours[at]}" there. Give the problem that it solves, with the names in the same order.`,
    );
  }
  return saved;
}
