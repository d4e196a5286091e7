import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import type { Bytes, InputFile, TableRole } from "../io/index.js";
import { UsageError } from "./exit.js";

/** A pipe can be read only once, so it is held in memory. */
const MAX_PIPE_MEBIBYTES = 256;

export function systemReason(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

/** "-" is standard input. A regular file stays open until the process ends, and is read a range at a time. */
export function openFile(path: string, role?: TableRole): InputFile {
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
