import { InvalidProblemError } from "hqot";
import { readProblem } from "hqot/io";
import { expect, test } from "vitest";
import { CLEAN, COST, file, read, SUPPLY } from "./helpers.js";

const supply = (from, to) => ({ supply: SUPPLY.replace(from, to) });
const cost = (from, to) => ({ cost: COST.replace(from, to) });
const TOTAL_COLUMN = ",Norte,Súr,Total\nBreña,1.5,2,3.5\nSan Martín,3,4000,4003\nComas,5,6,11\nTotal,9.5,4008,4017.5";

test.each([
  [
    { supply: 'name,size\nBreña,"1,234"' },
    /supply.csv, row 2, column B: "1,234" could mean 1234 or 1.234.*decimal mark/,
  ],
  [{ supply: "name;size\nBreña;1.234" }, /row 2, column B: "1.234" could mean 1.234 or 1234/],
  [
    supply("60", '"6,5"'),
    /row 4, column B: "6,5" implies a decimal comma, but "34.5" in row 3 implies a decimal point/,
  ],
  [supply("1200", "1,200"), /row 2, column C: .*outside.*put it in quotes/],
  [{ supply: "size\n12,5\n7,5\n3" }, /row 2, column B: .*outside/],
  [{ supply: "12,5\n7,5\n3,25" }, /supply.csv, row 1: .*heading "supply"/],
  [supply("1200", "n/a"), /row 2, column B: the group's size "n\/a" is not a number/],
  [supply("district,students\nBreña,1200", "Breña,n/a"), /row 1, column B: "n\/a" is neither a number nor a heading/],
  [supply("1200", ""), /row 2, column B: the group's size is empty/],
  [supply("1200", "12%"), /"12%" is not a number/],
  [supply("1200", "0x10"), /"0x10" is not a number/],
  [supply("1200", "1e999"), /"1e999" is not a number/],
  [supply("1200", "-3"), /row 2, column B: .*must be 0 or more/],
  [supply("Comas", "BREÑA"), /row 4, column A: "BREÑA" is repeated: it is also in row 2/],
  [supply("Comas", ""), /row 4, column A: the name is empty/],
  [supply("Comas", '"Comas'), /row 4: a quoted cell is not closed/],
  [{ supply: `${SUPPLY}TOTAL:,1294.5` }, /row 5, column A: "TOTAL:" looks like a total/],
  [{ supply: `${SUPPLY}Total Lima,1294.5` }, /row 5, column A: "Total Lima" looks like a total/],
  [{ supply: "name,boys,girls\nA,1,2" }, /could be in any of the columns "boys", "girls"/],
  [{ supply: "boys,girls\n1,2\n3,4\n5,6" }, /could be in any of the columns "boys", "girls"/],
  [{ supply: SUPPLY + SUPPLY }, /row 5, column B: the group's size "students" is not a number/],
  [{ cost: ",2\n3,4\n5,6" }, /row 1, column A: the cost is empty/],
  [{ supply: "name,size\n" }, /header but no data/],
  [{ supply: "" }, /supply.csv: the file is empty/],
  [{ supply: undefined }, /no supply table/],
  [{ supply: Buffer.concat([Buffer.from(SUPPLY), Buffer.from("Jaén,1", "latin1")]) }, /line 5: this line is not UTF-8/],
  [{ supply: new Uint8Array(99) }, /not a text file/],
  [cost("4000", ""), /cost.csv, row 3, column C: the cost is empty.*"forbidden"/],
  [cost("1.5", "#N/A"), /row 2, column B: the cost "#N\/A" is not a number/],
  [cost("Comas", "Commas"), /row 4, column A: "Commas" is not among the groups of supply.csv: "Comas"/],
  [cost("Norte", "North"), /row 1, column B: "North" is not among the places of demand.csv: "Norte"/],
  [cost("Norte,Súr", "X,Y"), /row 1, column B: "X" is not among the places/],
  [cost("Comas", "Breña"), /row 4, column A: "Breña" is repeated/],
  [cost("Súr", "norte"), /row 1, column C: "Norte" is repeated: it is also in column B/],
  [cost("Comas,5,6", ""), /no row for "Comas"/],
  [{ cost: TOTAL_COLUMN }, /row 1, column D: "Total" looks like a total/],
  [{ cost: "1,2\n3,4" }, /found 2 rows, but supply.csv has 3 groups/],
  [{ cost: "1,2,3\n4,5,6" }, /found 3 columns, but demand.csv has 2 places/],
  [{ cost: "from,to,cost\nComas,Súr,1\nBreña,Súr,1\ncomas,sur,2" }, /row 4, .*"Comas" to "Súr" is repeated.*row 2/],
  [{ cost: "from,to,km,minutes\nComas,Súr,1,2" }, /any of the columns "km", "minutes"/],
  [{ cost: "Lima,Súr,1\nComas,Súr,1" }, /row 1, column A: "Lima" is not among the groups/],
  [{ cost: "Lima,Este,1\nComas,Súr,1" }, /row 1, column A: "Lima" is not among the groups/],
  [{ cost: undefined }, /There are no costs/],
  [{ cost: undefined, supply: "name,size,lat,lon\nA,1,-100,5" }, /row 2, column C: the latitude .*between -90 and 90/],
  [{ cost: undefined, supply: "name,size,lat,lon\nA,1,10,5" }, /demand.csv has no coordinates/],
  [{ congestion: COST.replace("4000", "") }, /congestion.csv, row 3, column C: the congestion is empty/],
  [{ congestion: COST.replace("4000", "inf") }, /the congestion "inf" is not a number/],
])("refuses %j", async (tables, message) => {
  const error = await read(tables).catch((error) => error);
  expect(error).toBeInstanceOf(InvalidProblemError);
  expect(error.message).toMatch(message);
});

test.each([
  [{ supply: 'A,"1,234"', cost: "1,2" }, { decimal: "point" }, { supply: [1234] }],
  [{ supply: 'A,"1,234"', cost: "1,2" }, { decimal: "comma" }, { supply: [1.234] }],
  [cost("4000", ""), { emptyCost: "forbidden" }, { cost: Float64Array.of(1.5, 2, 3, Infinity, 5, 6) }],
  [cost("4000", ""), { emptyCost: "zero" }, { cost: Float64Array.of(1.5, 2, 3, 0, 5, 6) }],
  [{ supply: `${SUPPLY}Total,1294.5`, cost: TOTAL_COLUMN }, { skipTotals: true }, CLEAN.problem],
  [{ supply: "name,boys,girls\nA,1,2", cost: "1,2" }, { supplyColumn: "Girls" }, { supply: [2] }],
])("the error for %j names the option that settles it", async (tables, options, problem) => {
  await expect(read(tables)).rejects.toMatchObject({ option: Object.keys(options)[0] });
  expect((await read(tables, options)).problem).toMatchObject(problem);
});

test.each([
  ["cost.csv", "1", /limit of 1024 MiB for a CSV file/],
  ["p.json", "{", /limit of 256 MiB for a JSON file/],
  ["p.xlsx", "PK\x03\x04", /limit of 64 MiB for a workbook/],
])("refuses a huge %s from its first bytes", async (name, start, message) => {
  const subarray = (_, end) => (end <= 512 ? Buffer.from(start) : expect.unreachable());
  await expect(readProblem([file(name, { length: 2 ** 31, subarray })])).rejects.toThrow(message);
});
