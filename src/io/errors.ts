import { InvalidProblemError } from "../errors.js";
import type { ReadOptions } from "./types.js";

/** A file cannot be read as it is. The message gives the file, the position, the cause and the remedy. */
export class InvalidFileError extends InvalidProblemError {
  override name = "InvalidFileError";

  /** @param option The reading option that settles the doubt, where there is one. */
  constructor(
    message: string,
    readonly option?: keyof ReadOptions | "role",
  ) {
    super(message);
  }
}

/** Text from a file, made short and free of control characters for a message. */
export function quote(value: unknown): string {
  const text = typeof value === "number" ? String(value) : (JSON.stringify(value) ?? "nothing");
  const printable = text.replace(/\p{Cc}/gu, "\uFFFD");
  return printable.length > 60 ? `${printable.slice(0, 57)}...` : printable;
}

/** The first few of `values`, quoted. */
export function quoteSome(values: readonly unknown[], limit = 5): string {
  const shown = values.slice(0, limit).map(quote).join(", ");
  return values.length > limit ? `${shown} and ${values.length - limit} more` : shown;
}
