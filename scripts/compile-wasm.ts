import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Transform } from "assemblyscript/transform";
import { pack } from "./pack.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const CACHE = resolve(ROOT, "node_modules/.cache/hqot");
/** A change to these changes the binary too. */
const TOOLS = ["node_modules/assemblyscript/package.json", "scripts/inline.ts", "scripts/zero-objects.ts"];

export type Target = "release" | "checked";

interface Compiled {
  /** The binary. */
  hex: string;
  /** Every file that the compiler read. */
  inputs: string[];
  /** Of their contents. */
  digest: string;
}

function readIfPresent(path: string): string | null {
  return existsSync(path) ? readFileSync(path, "utf8") : null;
}

function digest(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex");
}

async function runCompiler(args: string[], shrinks: boolean): Promise<Compiled> {
  const { default: asc } = await import("assemblyscript/asc");
  const { zeroObjectsWhole } = await import("./zero-objects.js");
  const { inlineSingleCalls } = await import("./inline.js");
  const contents = new Map<string, string | null>();
  function readFile(name: string, folder: string): string | null {
    const path = resolve(folder, name);
    contents.set(path, readIfPresent(path));
    return contents.get(path)!;
  }
  for (const tool of TOOLS) readFile(tool, ROOT);
  let binary: Uint8Array = new Uint8Array();
  const { error } = await asc.main([...args, "--baseDir", ROOT, "--outFile", "out.wasm"], {
    stderr: process.stderr,
    readFile,
    transforms: [{ afterCompile: zeroObjectsWhole } as Transform],
    writeFile: (_name, written) => void (binary = written as Uint8Array),
  });
  if (error) throw error;
  const hex = Buffer.from(shrinks ? inlineSingleCalls(binary) : binary).toString("hex");
  return { hex, inputs: [...contents.keys()], digest: digest([...contents.values()]) };
}

/** The binary of an AssemblyScript entry for a target of asconfig.json, from the cache if no source has changed. */
async function compileBinary(entry: string, target: Target): Promise<Uint8Array> {
  // Function names cost size, and only a profiler needs them.
  const args = [entry, "--target", target, ...(process.env.HQOT_PROFILE ? ["--debug"] : [])];
  const file = resolve(CACHE, `${digest([ROOT, args])}.json`);
  const cached: Compiled | null = JSON.parse(readIfPresent(file) ?? "null");
  if (cached && cached.digest === digest(cached.inputs.map(readIfPresent))) return Buffer.from(cached.hex, "hex");

  const compiled = await runCompiler(args, target === "release");
  mkdirSync(CACHE, { recursive: true });
  // Another process may be reading it.
  writeFileSync(`${file}.${process.pid}`, JSON.stringify(compiled));
  renameSync(`${file}.${process.pid}`, file);
  return Buffer.from(compiled.hex, "hex");
}

export function compileUnpacker(): Promise<Uint8Array> {
  return compileBinary("assembly/unpack.ts", "release");
}

/** An entry's binary, packed as text. */
export async function compileWasm(entry: string, target: Target): Promise<string> {
  return pack(await compileBinary(entry, target), await compileUnpacker());
}

/** Writes a source file that exports the entry's binary as `PACKED_WASM`, so that it needs no asynchronous load. */
export async function embedWasm(entry: string, generatedFile: string): Promise<void> {
  writeFileSync(generatedFile, `export const PACKED_WASM: string = "${await compileWasm(entry, "release")}";\n`);
}
