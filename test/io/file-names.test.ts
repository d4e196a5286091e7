import { readProblem } from "hqot/io";
import { expect, test } from "vitest";
import { file, workbook } from "./helpers.js";
import { MINUTES, NAMED, PROBLEM } from "./planners.js";

const asSaved = (name, text) => {
  if (name.endsWith(".json")) return JSON.stringify(MINUTES);
  return name.endsWith(".xlsx") ? workbook({ Hoja1: text }) : text;
};
const read = (names) => readProblem(Object.values(NAMED).map((text, k) => file(names[k], asSaved(names[k], text))));

test.each([
  ["barrios.csv", "colegios 2026.csv", "tiempos.csv"],
  ["data/Students.xlsx", "facilities.xlsx", "travel_times.xlsx"],
  ["localidades.csv", "hospitales.csv", "distances.json"],
])("%s, %s and %s are known by their names, with a note each", async (...names) => {
  const { problem, notes } = await read(names);
  expect(problem).toEqual(PROBLEM);
  expect(notes.slice(0, 3)).toEqual(
    ["groups", "places", "costs"].map((what, k) => expect.stringContaining(`${names[k]} was taken for the ${what}`)),
  );
});

test.each(["export.csv", "alumnos_por_colegio.csv"])("%s must be given a role", async (name) => {
  await expect(read([name, "demand.csv", "cost.csv"])).rejects.toThrow(`${name}: say what this table holds`);
});
