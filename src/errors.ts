/** The problem or options cannot be solved as given. The message names the field, the value and the remedy. */
export class InvalidProblemError extends Error {
  override name = "InvalidProblemError";
}
