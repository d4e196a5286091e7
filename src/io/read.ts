import { InvalidFileError, quoteSome } from "./errors.js";
import { csvTable } from "./formats/csv.js";
import { decodeChunks, detectEncoding, leadingBytes } from "./formats/text.js";
import { readWorkbook, type Sheet } from "./formats/xlsx.js";
import { parseProblem } from "./json/problem.js";
import { parseSolution } from "./json/solution.js";
import { checkSize } from "./limits.js";
import { assemble } from "./tables/assemble.js";
import type { JsonBase } from "./tables/side-fields.js";
import type { Context, Table, Tables } from "./tables/table.js";
import { guessRole, roleNamed, TABLE_ROLES } from "./tables/vocabulary.js";
import type { InputFile, LoadedProblem, NamedSolution, ReadOptions, TableRole } from "./types.js";

/**
 * Reads a JSON problem, a workbook, or a set of tables. A file with a `role`, or a constant, replaces that field of a
 * JSON problem or that sheet of a workbook.
 */
export async function readProblem(files: readonly InputFile[], options: ReadOptions = {}): Promise<LoadedProblem> {
  const context: Context = { options, notes: [] };
  const sheets: Tables = {};
  const singles: Tables = {};
  let base: JsonBase | undefined;

  for (const file of files) {
    const { name, role = guessRole(name) } = file;
    if (role && !TABLE_ROLES.includes(role)) throw unknownRole(name);
    if (isWorkbook(file)) {
      const workbook = await readWorkbook(file);
      if (role && (file.role || workbook.length === 1)) addTable(singles, role, pickSheet(name, workbook, role));
      else addSheets(sheets, name, workbook, context);
    } else if (isJson(file)) {
      if (base || file.role) {
        throw new InvalidFileError(
          `${name}: a JSON file holds a whole problem. Give only one, and not in place of a table.`,
        );
      }
      base = { ...parseProblem(readJson(file, context), name), fileName: name };
    } else {
      checkSize(name, file.bytes.length, "a CSV file");
      const table = csvTable(file, detectEncoding(file, context));
      if (!role) throw unknownRole(name);
      addTable(singles, role, table);
    }
  }

  const tables = { ...sheets, ...singles };
  for (const [field, value] of Object.entries(options.constants ?? {})) {
    if (value !== undefined) delete tables[field as TableRole];
  }
  return { ...assemble(tables, base, context), notes: [...new Set(context.notes)] };
}

/** Reads a solution that was saved as JSON, in any encoding that `readProblem` takes. */
export function readSolution(file: InputFile, options: ReadOptions = {}): NamedSolution {
  if (isJson(file)) return parseSolution(readJson(file, { options, notes: [] }), file.name);
  throw new InvalidFileError(
    `${file.name}: this is not a JSON solution. Save the solution as JSON, which keeps its prices.`,
  );
}

/** By content, because files get renamed. */
function isWorkbook({ name, bytes }: InputFile): boolean {
  if (!bytes.length) throw new InvalidFileError(`${name}: the file is empty. Export it again.`);
  const signature = leadingBytes(bytes, 4).join();
  if (signature === "208,207,17,224") {
    throw new InvalidFileError(
      `${name}: this workbook is in the old xls format or has a password. Save it as plain xlsx.`,
    );
  }
  return signature === "80,75,3,4";
}

function isJson({ name, bytes }: InputFile): boolean {
  const ascii = String.fromCharCode(...leadingBytes(bytes, 256).filter((byte) => byte > 32 && byte < 128));
  return /\.json$/i.test(name) || ascii.startsWith('{"');
}

function readJson(file: InputFile, context: Context): string {
  checkSize(file.name, file.bytes.length, "a JSON file");
  const text = [...decodeChunks(file.bytes, detectEncoding(file, context))].join("");
  if (text.trim()) return text;
  throw new InvalidFileError(`${file.name}: the file is empty. Export it again.`);
}

function unknownRole(name: string): InvalidFileError {
  return new InvalidFileError(
    `${name}: say what this table holds: ${TABLE_ROLES.slice(0, 8).join(", ")} or another field.`,
    "role",
  );
}

function addTable(tables: Tables, role: TableRole, table: Table): void {
  const other = tables[role];
  if (other) throw new InvalidFileError(`${other.label} and ${table.label} both hold the ${role}. Keep one.`, "role");
  tables[role] = table;
}

function addSheets(tables: Tables, fileName: string, workbook: Sheet[], { notes }: Context): void {
  const unused: string[] = [];
  for (const { name, table } of workbook) {
    const role = roleNamed(name) ?? guessRole(`${name}.sheet`);
    if (role) addTable(tables, role, table);
    else unused.push(name);
  }
  if (unused.length === workbook.length) {
    throw new InvalidFileError(
      `${fileName}: no sheet with data is named after a table (found: ${quoteSome(unused) || "none"}). Call them "supply", "demand", "cost" and so on.`,
      "role",
    );
  }
  if (unused.length) notes.push(`${fileName}: unused sheets: ${quoteSome(unused)}.`);
}

function pickSheet(fileName: string, workbook: Sheet[], role: TableRole): Table {
  const sheet = workbook.length === 1 ? workbook[0] : workbook.find(({ name }) => roleNamed(name) === role);
  if (sheet) return sheet.table;
  const found = quoteSome(workbook.map(({ name }) => name)) || "none";
  throw new InvalidFileError(
    `${fileName}: no sheet with data is called "${role}" (found: ${found}). Rename the right one.`,
  );
}
