// What a file in bench/suites/ exports by default. Its file name is its name on the command line.

export interface Target {
  text: string;
  /** Undefined where the run cannot tell, as when a peer is absent. */
  met: boolean | undefined;
}

export interface Report {
  /** One cell a column. The target and whether it is met are added as two more. */
  row(cells: string[], target?: Target): void;
  /** A sentence under the table. */
  note(text: string): void;
  /** A peer or runtime that was used, such as "LEMON 1.3.1". */
  version(text: string): void;
  /** An image that `--write` saves in docs/ and shows under the table. */
  figure(file: string, description: string, svg: string): void;
}

export interface Suite {
  title: string;
  columns: string[];
  run(report: Report): void | Promise<void>;
}

/** Thrown when a peer is not installed: the suite is skipped with this message. */
export class Absent extends Error {}

export const atLeast = (value: number, least: number, unit = "×"): Target => ({
  text: `≥ ${least}${unit}`,
  met: value >= least,
});

export const atMost = (value: number, most: number, unit = "×"): Target => ({
  text: `≤ ${most}${unit}`,
  met: value <= most,
});

export const allOf = (...targets: Target[]): Target => ({
  text: targets.map(({ text }) => text).join(", "),
  met: targets.every(({ met }) => met),
});

/** Speed counts only with a right answer. */
export const provided = (right: boolean, target: Target): Target => (right ? target : { ...target, met: false });

/** Runs one row's work. An error, such as a lack of memory, becomes a missed row, and the suite goes on. */
export function tryRow<Result>(report: Report, label: string, work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
    report.row([label, "failed"], { text: "an answer", met: false });
    report.note(`${label} failed: ${(error as Error).message.split("\n")[0]}`);
  }
}

/** For a suite that can go on without a peer: undefined, with a note, if `find` throws `Absent`. */
export function ifPresent<Peer>(report: Report, find: () => Peer): Peer | undefined {
  try {
    return find();
  } catch (error) {
    if (!(error instanceof Absent)) throw error;
    report.note(error.message);
  }
}
