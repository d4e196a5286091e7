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
  ['< t="b"><v>1</v></c>', "true"],
  ['< t="d"><v>2025-03-04</v></c>', "date 2025-03-04"],
])("the cell %s does not pass for an empty one or a number", async (cell, shown) => {
  await expect(readProblem([withCost(cell)], { emptyCost: "forbidden" })).rejects.toThrow(
    `plan.xlsx, sheet Costs (km), row 5, column C: the cost "${shown}" is not a number`,
  );
});

test("a formula without a result is neither an empty cost nor a name, and the remedy is to recalculate", async () => {
  const formula = "<><f>A1</f><v></v></c>";
  await expect(readProblem([withCost(formula)], { emptyCost: "forbidden" })).rejects.toThrow(
    /sheet Costs \(km\), row 5, column C: this is a formula without a saved result.*recalculate/,
  );
  await expect(readProblem([book({ Supply: SUPPLY.replace("Comas", formula) })])).rejects.toThrow(
    /sheet Supply, row 4, column A: this is a formula without a saved result/,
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

const BOOK = "xl/workbook.xml";
const COSTS = "xl/worksheets/s2.xml";

/** Reads the sample workbook, with some sheets changed and with `[part, old, new]` replaced in its XML. */
function readEdited(sheets, edits, options = {}) {
  const bytes = workbook({ supply: SUPPLY, demand: DEMAND, cost: COST, ...sheets }, (parts) => {
    for (const [part, old, replacement] of edits) parts[part] = (parts[part] ?? "").replace(old, replacement);
  });
  return readProblem([file("plan.xlsx", bytes)], options);
}

test("a formula's 0 is no result while the workbook awaits calculation", async () => {
  const awaiting = [BOOK, "</sheets>", '</sheets><calcPr fullCalcOnLoad="1"/>'];
  const cost = COST.replace("4000", "<><f>B2*2</f><v>0</v></c>");
  await expect(readEdited({ cost }, [awaiting])).rejects.toThrow(/row 3, column C.*formula without a saved result/);
  expect(await readEdited({ cost }, [])).toMatchObject({ problem: { cost: CLEAN.problem.cost.with(3, 0) }, notes: [] });
  const { notes } = await readEdited({ cost: cost.replace("1.5", "<><f>3/2</f><v>1.5</v></c>") }, [awaiting]);
  expect(notes).toEqual([expect.stringContaining("the formula in C3 was read as 0")]);
});

test("a hidden sheet is used with a note, unless a visible one holds the same", async () => {
  const hide = [BOOK, 'name="cost"', 'name="cost" state="veryHidden"'];
  expect(await readEdited({}, [hide])).toMatchObject({
    ...CLEAN,
    notes: [expect.stringContaining("sheet cost is hidden")],
  });
  expect(await readEdited({ cost: "1", "cost 2026": COST }, [hide])).toMatchObject({
    ...CLEAN,
    notes: ['plan.xlsx: unused sheets: "cost".'],
  });
});

test("a chart tab is passed over", async () => {
  const link = '<Relationship Id="c" Type="relationships/chartsheet" Target="chartsheets/sheet1.xml"/>';
  const edits = [
    [BOOK, "<sheets>", '<sheets><sheet name="cost chart" sheetId="9" r:id="c"/>'],
    ["xl/_rels/workbook.xml.rels", "<Relationships>", `<Relationships>${link}`],
  ];
  expect(await readEdited({}, edits)).toMatchObject({ ...CLEAN, notes: [] });
});

const merge = (...ranges) => [
  COSTS,
  "</sheetData>",
  `</sheetData><mergeCells>${ranges.map((ref) => `<mergeCell ref="${ref}"/>`).join("")}</mergeCells>`,
];

test.each([
  ["4000", "B3:C3", "row 3, column C: this cell is merged with B3"],
  ["4000", "C2:C3", "row 3, column C: this cell is merged with C2"],
  ["Comas", "A3:A4", "row 4, column A: this cell is merged with A3"],
])("%s under the merged range %s does not pass for empty", async (cell, range, message) => {
  await expect(readEdited({ cost: COST.replace(cell, "") }, [merge(range)], { emptyCost: "zero" })).rejects.toThrow(
    message,
  );
});

test("a merged title stays a title, and a merged origin stands for each of its routes", async () => {
  const cost = "Trips\nfrom,to,km\nBreña,Norte,1.5\n,Súr,2\nSan Martín,Norte,3\n,Súr,4000\nComas,Norte,5\n,Súr,6";
  expect(await readEdited({ cost }, [merge("A7:A8", "A1:C1", "A3:A4", "A5:A6")])).toMatchObject(CLEAN);
});

test("durations are read in minutes, and times of day are not", async () => {
  const formats = '<numFmt numFmtId="164" formatCode="[h]:mm"/><numFmt numFmtId="165" formatCode="h:mm AM/PM"/>';
  const styles = [0, 20, 164, 165].map((id) => `<xf numFmtId="${id}"/>`).join("");
  const edits = [
    ["xl/styles.xml", "", `<styleSheet><numFmts>${formats}</numFmts><cellXfs>${styles}</cellXfs></styleSheet>`],
  ];
  const cost = COST.replace(/[\d.]+/g, (minutes) => `< s="${minutes > 1000 ? 2 : 1}"><v>${minutes / 1440}</v></c>`);
  expect(await readEdited({ cost }, edits)).toMatchObject({ ...CLEAN, notes: [expect.stringContaining("in minutes")] });
  const system = [...edits, ["xl/styles.xml", "h:mm AM/PM", "[$-F400]h:mm:ss AM/PM"]];
  expect(await readEdited({ cost: cost.replace('s="2"', 's="3"') }, system)).toMatchObject(CLEAN);
  await expect(readEdited({ cost: cost.replace('s="2"', 's="3"') }, edits)).rejects.toThrow(
    /"date .*" is not a number/,
  );
});

test("a workbook that unzips out of all proportion is refused unopened", async () => {
  const bytes = Buffer.from(zipSync({ "xl/workbook.xml": new Uint8Array(1) }, { level: 0 }));
  bytes.writeUInt32LE(226e6, bytes.indexOf("PK\x01\x02") + 24);
  await expect(readProblem([file("big.xlsx", bytes)])).rejects.toThrow("unzips to 216 MiB, which is over the limit");
});

test("cells need no addresses", async () => {
  const edits = [["xl/worksheets/s0.xml", / r="\w+"/g, ""]];
  expect(await readEdited({}, edits)).toMatchObject(CLEAN);
});
