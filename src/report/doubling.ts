// "A trip feels twice as long when N people share it": c + aπ = 2c at π = N, so a = c/N. The playground uses it too.
import { InvalidProblemError } from "../errors.js";
import type { NumberArray, Problem } from "../index.js";
import type { NamedProblem } from "../io/index.js";

export function congestionThatDoublesAt(
  people: number,
  { problem, groupNames, placeNames }: NamedProblem,
): Problem["congestion"] {
  if (!(people > 0 && people < Infinity)) {
    throw new InvalidProblemError(`--doubles-at is ${people}; give a number of people above 0.`);
  }
  const { cost, routes, demand, points } = problem;
  if (points) return { perDistance: 1 / people };
  const costs = Array.isArray(cost)
    ? cost.flatMap((row) => (typeof row === "number" ? row : Array.from(row as NumberArray)))
    : (cost as number | NumberArray | undefined);
  const congestionOf = (value: number, k?: number): number => {
    if (!(value < 0)) return value < Infinity ? value / people : 0;
    const [i, j] =
      k === undefined ? [] : [routes?.from[k] ?? Math.floor(k / demand.length), routes?.to[k] ?? k % demand.length];
    const route =
      i === undefined || j === undefined ? "" : ` from "${groupNames?.[i] ?? i + 1}" to "${placeNames?.[j] ?? j + 1}"`;
    throw new InvalidProblemError(
      `--doubles-at needs costs of 0 or more, but the cost${route} is ${value}; give --congestion in its place.`,
    );
  };
  return typeof costs === "object" ? Float64Array.from(costs, congestionOf) : congestionOf(costs ?? 0);
}
