/// <reference types="vite/client" />
import { type Bytes, type NamedProblem, parseProblem, readProblem } from "hqot/io";
import { sum } from "../../src/cli/costs.js";
import { amount } from "../format.js";
import peruOutline from "./peru-outline.json?raw";
import type { FilesSource, Source } from "./protocol.js";
import { generateTown } from "./town.js";

/** Workers have it, and the DOM's types do not. */
declare class FileReaderSync {
  readAsArrayBuffer(blob: Blob): ArrayBuffer;
}

export interface SourceContent extends NamedProblem {
  notes?: string[];
  /** Which columns of the files were read as what. */
  readings?: string[];
  /** A border to draw on the map, as flat latitudes and longitudes. */
  outline?: number[];
  /** Of plane coordinates, where it is known. */
  unit?: string;
}

const EXAMPLES = import.meta.glob<string>(["./paper/*.json", "./peru/problem.json"], {
  base: "../../examples",
  query: "?raw",
  import: "default",
  eager: true,
});

function readExample(name: string): SourceContent {
  const example = parseProblem(EXAMPLES[`./${name}.json`], name);
  if (!name.startsWith("peru/")) return example;
  const description = `${example.description}\nBorder: Natural Earth.`;
  return { ...example, description, outline: JSON.parse(peruOutline).outline };
}

/** Read a range at a time, so that an oversized file is refused without being loaded. */
function bytesOf(file: File): Bytes {
  const reader = new FileReaderSync();
  return {
    length: file.size,
    subarray(start, end) {
      try {
        return new Uint8Array(reader.readAsArrayBuffer(file.slice(start, end)));
      } catch (cause) {
        throw new Error(`${file.name} is a folder, or has changed since you chose it. Choose it again.`, { cause });
      }
    },
  };
}

async function readFiles({ files, options, balance }: FilesSource): Promise<SourceContent> {
  const inputs = files.map(({ file, role }) => ({ name: file.name, bytes: bytesOf(file), role }));
  const content = await readProblem(inputs, options);
  if (balance) content.problem.balance = balance;
  return content;
}

/** Totals disagree all the time while someone types, so the larger side gives way. */
function balanced(table: NamedProblem): SourceContent {
  const { problem } = table;
  const people = sum(problem.supply);
  const spare = sum(problem.demand) - people;
  if (Math.abs(spare) <= 1e-12 * people || problem.unservedCost !== undefined) return table;
  const note =
    spare > 0
      ? `Seats outnumber people by ${amount(spare)}, so some seats stay empty.`
      : `People outnumber seats by ${amount(-spare)}, so some people get no place.`;
  const balance = spare > 0 ? "demand-at-most" : "supply-at-most";
  return { ...table, problem: { ...problem, balance }, notes: [note] };
}

export async function readSource(source: Source): Promise<SourceContent> {
  switch (source.kind) {
    case "example":
      return readExample(source.name);
    case "town":
      return { ...generateTown(source), unit: "km" };
    case "table":
      return balanced(source.table);
    case "files":
      return readFiles(source);
  }
}
