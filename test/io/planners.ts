// One small made-up case, to be written out as each tool would.
import { readProblem } from "hqot/io";
import { file } from "./helpers.js";

export const TOWNS = ["Ash", "Birch", "Cedar", "Damson"];
export const SCHOOLS = ["North", "Central", "East"];
export const PEOPLE = [120, 80, 200, 60];
export const SEATS = [200, 180, 150];
export const MINUTES = [
  [12, 10, 25],
  [20, 9, 6],
  [14, 3, 13],
  [9, 22, 24],
];
export const PROBLEM = { supply: PEOPLE, demand: SEATS, cost: Float64Array.from(MINUTES.flat()) };

const table = (header, rows) => [...(header ? [header] : []), ...rows].join("\n") + "\n";
export const towns = (header, row) => table(header, PEOPLE.map(row));
export const schools = (header, row) => table(header, SEATS.map(row));
export const trips = (header, row) =>
  table(
    header,
    MINUTES.flatMap((line, i) => line.map((t, j) => row(i, j, t))),
  );
export const matrix = (header, row) => table(header, MINUTES.map(row));

export const NAMED = {
  supply: towns("name,students", (size, i) => [TOWNS[i], size]),
  demand: schools("name,seats", (size, j) => [SCHOOLS[j], size]),
  cost: trips("from,to,cost", (i, j, t) => [TOWNS[i], SCHOOLS[j], t]),
};
export const NUMBERED = {
  supply: towns("id,students", (size, i) => [i + 1, size]),
  demand: schools("id,seats", (size, j) => [j + 1, size]),
};
export const CODED = {
  supply: towns("id,name,students", (size, i) => [`0${i + 1}`, TOWNS[i], size]),
  demand: schools("id,name,seats", (size, j) => [100 + j, SCHOOLS[j], size]),
};

/** Reads the case with some tables replaced, added or (as undefined) left out. Objects are saved as JSON. */
export function load(tables = {}, options = {}) {
  const files = Object.entries({ ...NAMED, ...tables })
    .filter(([, content]) => content !== undefined)
    .map(([role, content]) =>
      typeof content === "string"
        ? file(`${role}.csv`, content, role)
        : file(`${role}.json`, JSON.stringify(content), role),
    );
  return readProblem(files, options);
}

/** The notes that state a guess or a doubt. */
export const doubts = ({ notes }) => notes.filter((note) => !note.includes("unused columns"));
