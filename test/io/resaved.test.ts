import { runInNewContext } from "node:vm";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { CLEAN, COST, DEMAND, read, SUPPLY } from "./helpers.js";

const lines = (change) => (text) => text.trimEnd().split("\n").map(change).join("\n");
const cells = (change) => lines((line) => change(line.split(",")).join(","));
const semicolons = (text) => text.replaceAll(",", ";").replaceAll(".", ",");
const thousands = (text, mark) => text.replace(/\b(\d)(\d{3})\b/g, `$1${mark}$2`);
const quoted = cells((row) => row.map((cell) => `"${cell}"`));

const FORMS = {
  "as they are": (text) => text,
  "a byte-order mark": (text) => `\uFEFF${text}`,
  "UTF-16 with tabs": (text) => Buffer.from(`\uFEFF${text.replaceAll(",", "\t")}`, "utf16le"),
  "UTF-16 big-endian": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  "decomposed accents": (text) => text.normalize("NFD"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "mixed line ends": (text) => text.replace("\n", "\r\n"),
  "semicolons and decimal commas": semicolons,
  "thousands points": (text) => thousands(semicolons(text), "."),
  "thousands spaces": (text) => thousands(semicolons(text), "\u202F"),
  "thousands commas": (text) => thousands(quoted(text), ","),
  "quoted decimal commas": (text) => quoted(text).replaceAll(".", ","),
  "a sep= line": (text) => `sep=;\n${semicolons(text)}`,
  "a title": (text) => `Enrolment, by district\n\n${text}`,
  "a title with semicolons": (text) => `Enrolment, 2025;;\n${semicolons(text)}`,
  "export details": (text) => `Source,Ministry\nUnit,people\nYear,2025\n\n${text}`,
  "blank rows": (text) => `\n${text.replaceAll("\n", "\n  \n")},,\n,,\n`,
  "empty columns around": lines((line) => `,${line},`),
  "stray spaces": cells((row) => row.map((cell) => ` ${cell}\u00A0`)),
  "spaces around quotes": cells((row) => row.map((cell) => ` "${cell}" `)),
  "columns reversed": cells((row) => row.reverse()),
  "a column of remarks": lines((line, k) => `${line},${k ? "checked" : "remarks"}`),
};

describe.each(Object.entries(FORMS))("tables with %s", (_, resave) => {
  test.each(Object.entries({ supply: SUPPLY, demand: DEMAND, cost: COST }))("%s reads the same", async (role, text) => {
    expect(await read({ [role]: resave(text) })).toEqual({
      ...CLEAN,
      notes: expect.any(Array),
      readings: expect.any(Array),
    });
  });
});

test("Windows-1252 keeps the letters that Latin-1 lacks, and says so", async () => {
  const { groupNames, notes } = await read({
    supply: Buffer.from("name,size\n\x8Aibenik\x92s,1", "latin1"),
    cost: "1,2",
  });
  expect(groupNames).toEqual(["Šibenik’s"]);
  expect(notes[0]).toContain("Windows-1252");
});

test("another code page can be named", async () => {
  const supply = Buffer.from("name,size\n\xCE\xEC\xF1\xEA,1", "latin1");
  expect((await read({ supply, cost: "1,2" }, { encoding: "windows-1251" })).groupNames).toEqual(["Омск"]);
});

test("rows, quotes and characters survive the boundaries between chunks", async () => {
  const names = Array.from({ length: 30_000 }, (_, k) => `Ñandú, "${k}" €`);
  const rows = names.map((name, k) => ` "${name.replaceAll('"', '""')}" ,${k}.5\r\n`);
  const text = `name,size\r\n${rows.join("")}`;
  const options = { constants: { cost: 1 } };
  const { problem, groupNames } = await read({ supply: text }, options);
  expect(groupNames).toEqual(names);
  expect(problem.supply).toEqual(names.map((_, k) => k + 0.5));
  await expect(read({ supply: `${text}last,x` }, options)).rejects.toThrow("row 30002, column B");
});

test("Windows-1252 is read where the decoder throws the TypeError of another realm, as under Jest", async () => {
  const { decode } = TextDecoder.prototype;
  const spy = vi.spyOn(TextDecoder.prototype, "decode").mockImplementation(function (...args) {
    try {
      return decode.apply(this, args);
    } catch {
      throw runInNewContext("new TypeError()");
    }
  });
  onTestFinished(() => spy.mockRestore());
  expect(await read({ supply: Buffer.from(SUPPLY, "latin1") })).toMatchObject(CLEAN);
});
