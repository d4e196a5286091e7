import { cpus, totalmem, type } from "node:os";
import { markdownTable } from "./format.js";
import type { Report, Suite, Target } from "./suite.js";

function verdict(target?: Target): string {
  if (!target) return "";
  if (target.met === undefined) return "unknown";
  return target.met ? "yes" : "**no**";
}

function machine(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `${cpus()[0]?.model.trim()}, ${cpus().length} cores, ${memory}, ${type()} ${process.arch}`;
}

export interface Figure {
  file: string;
  description: string;
  svg: string;
}

/** What one suite reported. */
export class Results implements Report {
  readonly targets: Target[] = [];
  readonly figures: Figure[] = [];
  private readonly rows: string[][] = [];
  private readonly notes = new Set<string>();
  private readonly versions = new Set([`Node ${process.versions.node}`]);

  constructor(
    private readonly name: string,
    private readonly suite: Suite,
    private readonly onRow?: (cells: string[]) => void,
  ) {}

  row(cells: string[], target?: Target): void {
    if (target) this.targets.push(target);
    this.rows.push([...this.suite.columns.map((_, k) => cells[k] ?? ""), target?.text ?? "", verdict(target)]);
    this.onRow?.(cells);
  }

  note(text: string): void {
    this.notes.add(text);
  }

  version(text: string): void {
    this.versions.add(text);
  }

  figure(file: string, description: string, svg: string): void {
    this.figures.push({ file, description, svg });
  }

  markdown(): string {
    const table = [[...this.suite.columns, "Target", "Met"], ...this.rows];
    return [
      markdownTable(this.targets.length > 0 ? table : table.map((row) => row.slice(0, -2))),
      ...this.notes,
      ...this.figures.map(({ file, description }) => `![${description}](${file})`),
      `\`npm run bench ${this.name}\` on ${machine()}; ${[...this.versions].join(", ")}.`,
    ].join("\n\n");
  }
}
