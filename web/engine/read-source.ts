/// <reference types="vite/client" />
import {
  type Bytes,
  type InputFile,
  InvalidFileError,
  type NamedProblem,
  parseProblem,
  readProblem,
} from "../../src/io/index.js";
import { likelyRole } from "../../src/io/tables/file-names.js";
import { sum } from "../../src/report/costs.js";
import { amount } from "../../src/report/format.js";
import type { Study } from "../../src/report/study.js";
import { readFlowsCase } from "./flows-case.js";
import peruOutline from "./peru-outline.json?raw";
import type { FilesSource, Source } from "./protocol.js";
import { generateTown } from "./town.js";

/** Workers have it, and the DOM's types do not. */
declare class FileReaderSync {
  readAsArrayBuffer(blob: Blob): ArrayBuffer;
}

const EXAMPLES = import.meta.glob<string>(["./paper/*.json", "./peru/problem.json"], {
  base: "../../examples",
  query: "?raw",
  import: "default",
  eager: true,
});

function readExample(name: string): Study {
  const example = parseProblem(EXAMPLES[`./${name}.json`], name);
  if (!name.startsWith("peru/")) return example;
  const description = `${example.description}\nBorder: Natural Earth.`;
  return { ...example, description, outline: JSON.parse(peruOutline).outline };
}

/** Read a range at a time, so that an oversized file is refused without being loaded. */
export function bytesOf(file: File): Bytes {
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

async function readFiles({ files, options, balance }: FilesSource): Promise<Study> {
  const open = (file: File): InputFile => ({ name: file.name, bytes: bytesOf(file) });
  const inputs = files.flatMap(({ file, role }) => (role === "flows" ? [] : { ...open(file), role }));
  const flows = files.filter(({ role }) => role === "flows");
  if (flows.length) {
    if (
      flows.length > 1 ||
      inputs.length > 1 ||
      inputs.some(({ name, role }) => (role ?? likelyRole(name)) !== "cost")
    ) {
      throw new InvalidFileError(
        `${flows[0].file.name} makes a whole case, and takes only a table of costs beside it. Remove the other files, or mark it as today's assignment.`,
      );
    }
    return readFlowsCase(open(flows[0].file), inputs[0], options);
  }
  const content = await readProblem(inputs, options);
  if (balance) content.problem.balance = balance;
  return content;
}

/** Totals disagree all the time while someone types, so the larger side gives way. */
function balanced(table: NamedProblem): Study {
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

export async function readSource(source: Source): Promise<Study> {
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
