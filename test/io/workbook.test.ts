import { zipSync } from "fflate";
import { readProblem } from "hqot/io";
import { expect, test } from "vitest";
import { CLEAN, COST, DEMAND, file, SUPPLY, workbook } from "./helpers.js";

const book = (sheets = {}) => file("plan.xlsx", workbook({ Supply: SUPPLY, DEMAND, "Costs (km)": COST, ...sheets }));
const withCost = (cell) => book({ "Costs (km)": `Title\n\n${COST.replace("4000", cell)}` });

test("a workbook has a sheet for each table", async () => {
  expect(await readProblem([book({ "Read me": "Hello" })])).toEqual({
    ...CLEAN,
    notes: ['plan.xlsx: unused sheets: "Read me".'],
    readings: expect.any(Array),
  });
});

test("stored numbers are never ambiguous, and formulas give their saved result", async () => {
  expect((await readProblem([withCost("<><f>A1</f><v>1.234</v></c>")])).problem.cost[3]).toBe(1.234);
});

test("a one-sheet workbook or a CSV file with a role replaces a sheet", async () => {
  const others = [file("c.xlsx", workbook({ Sheet1: COST }), "cost"), file("s.csv", SUPPLY, "supply")];
  expect(await readProblem([book({ "Costs (km)": "1", Supply: "2" }), ...others])).toMatchObject(CLEAN);
});

test.each([
  ['< t="e"><f>1/0</f><v>#DIV/0!</v></c>', "#DIV/0!"],
  ["<><f>A1</f><v></v></c>", "#formula without a saved result"],
  ['< t="b"><v>1</v></c>', "true"],
  ['< t="d"><v>2025-03-04</v></c>', "date 2025-03-04"],
])("the cell %s does not pass for an empty one or a number", async (cell, shown) => {
  await expect(readProblem([withCost(cell)], { emptyCost: "forbidden" })).rejects.toThrow(
    `plan.xlsx, sheet Costs (km), row 5, column C: the cost "${shown}" is not a number`,
  );
});

test("a workbook that declares a huge unzipped size is refused unopened", async () => {
  const bytes = Buffer.from(zipSync({ "xl/workbook.xml": new Uint8Array(1) }, { level: 0 }));
  bytes.writeUInt32LE(2 ** 31 - 1, bytes.indexOf("PK\x01\x02") + 24);
  await expect(readProblem([file("big.xlsx", bytes)])).rejects.toThrow("limit of 256 MiB for an unzipped workbook");
});

test.each([
  [withCost('</><c r="XFD1048576"><v>1</v></c>').bytes, /span more than 20000000 cells/],
  [book().bytes.subarray(0, 300), /damaged/],
  [zipSync({ "content.xml": new Uint8Array(1) }), /not an xlsx workbook/],
  [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0), /old xls format/],
  [
    workbook({ Sheet1: SUPPLY, Sheet2: DEMAND }),
    /no sheet with data is named after a table \(found: "Sheet1", "Sheet2"\)/,
  ],
  [book({ cost: COST }).bytes, /both hold the cost/],
])("unreadable workbook %#", async (bytes, message) => {
  await expect(readProblem([file("plan.xlsx", bytes)])).rejects.toThrow(message);
});
