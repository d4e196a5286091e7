import { InvalidFileError, quoteSome } from "./errors.js";
import { csvTable } from "./formats/csv.js";
import { isJsonTable, isRouterTable, jsonTable } from "./formats/json-table.js";
import { decodeChunks, detectEncoding, leadingBytes } from "./formats/text.js";
import { readWorkbook, type Sheet } from "./formats/xlsx.js";
import { parseJson } from "./json/document.js";
import { parseProblem } from "./json/problem.js";
import { parseSolution } from "./json/solution.js";
import { checkSize } from "./limits.js";
import { assemble } from "./tables/assemble.js";
import { likelyRole } from "./tables/file-names.js";
import type { JsonBase } from "./tables/side-fields.js";
import type { Context, Table, Tables } from "./tables/table.js";
import { guessRole, roleNamed, TABLE_ROLES } from "./tables/vocabulary.js";
import type { InputFile, LoadedProblem, NamedSolution, ReadOptions, TableRole } from "./types.js";

/**
 * Reads a JSON problem, a workbook, or a set of tables. A file with a `role`, or a constant, replaces that field of a
 * JSON problem or that sheet of a workbook.
 */
export async function readProblem(files: readonly InputFile[], options: ReadOptions = {}): Promise<LoadedProblem> {
  const context: Context = { options, notes: [], readings: [] };
  const sheets: Tables = {};
  const singles: Tables = {};
  const sheetNotes = new Map<Table, string[]>();
  let base: JsonBase | undefined;

  for (const file of files) {
    const { name, role = guessRole(name) } = file;
    if (role && !TABLE_ROLES.includes(role)) throw unknownRole(name);
    if (isWorkbook(file)) {
      const workbook = await readWorkbook(file);
      for (const { table, notes } of workbook) sheetNotes.set(table, notes);
      if (role && (file.role || workbook.length === 1)) addTable(singles, role, pickSheet(name, workbook, role));
      else if (workbook.length === 1 && !roleOfSheet(workbook[0]) && likelyRole(name))
        addTable(singles, hintedRole(name, context), workbook[0].table);
      else addSheets(sheets, name, workbook, context);
    } else if (isJson(file)) {
      const text = readJson(file, context);
      // A problem may be huge, and is parsed only once.
      const value = !file.role && /"supply"\s*:\s*\[/.test(text) ? undefined : parseJson(text, name);
      if (isJsonTable(value) && (role || likelyRole(name) || !Array.isArray(value))) {
        const tableRole = role ?? (isRouterTable(value) ? "cost" : hintedRole(name, context));
        addTable(singles, tableRole, jsonTable(name, value, tableRole === "cost", context));
      } else if (base || file.role) {
        throw new InvalidFileError(
          `${name}: a JSON file holds a whole problem. Give only one, and not in place of a table, which may be GeoJSON or a router's matrix.`,
        );
      } else base = { ...parseProblem(text, name), fileName: name };
    } else {
      const table = openCsv(file, context);
      addTable(singles, role ?? hintedRole(name, context), table);
    }
  }

  const tables = { ...sheets, ...singles };
  for (const [field, value] of Object.entries(options.constants ?? {})) {
    if (value !== undefined) delete tables[field as TableRole];
  }
  for (const table of Object.values(tables)) context.notes.push(...(sheetNotes.get(table) ?? []));
  const assembled = assemble(tables, base, context);
  return { ...assembled, notes: [...new Set(context.notes)], readings: [...new Set(context.readings)] };
}

/** The one table in a file of any format. */
export async function openTable(file: InputFile, context: Context): Promise<Table> {
  const { name } = file;
  if (isWorkbook(file)) {
    const sheets = await readWorkbook(file);
    // A saved plan starts with its summary.
    const rank = (sheet: Sheet): number => (sheet.isHidden ? 2 : roleOfSheet(sheet) === "routes" ? 0 : 1);
    const [sheet, ...others] = sheets.toSorted((a, b) => rank(a) - rank(b));
    if (!sheet) throw new InvalidFileError(`${name}: the file is empty. Export it again.`);
    if (others.length) context.notes.push(`${name}: unused sheets: ${quoteSome(others.map((other) => other.name))}.`);
    context.notes.push(...sheet.notes);
    return sheet.table;
  }
  if (!isJson(file)) return openCsv(file, context);
  const value = parseJson(readJson(file, context), name);
  if (isJsonTable(value)) return jsonTable(name, value, true, context);
  throw new InvalidFileError(`${name}: this JSON is not a table. Give an array of records, or CSV.`);
}

function openCsv(file: InputFile, context: Context): Table {
  checkSize(file.name, file.bytes.length, "a CSV file");
  return csvTable(file, detectEncoding(file, context));
}

/** Reads a solution that was saved as JSON, in any encoding that `readProblem` takes. */
export function readSolution(file: InputFile, options: ReadOptions = {}): NamedSolution {
  if (isJson(file)) return parseSolution(readJson(file, { options, notes: [], readings: [] }), file.name);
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
  return /\.(geo)?json$/i.test(name) || /^(\{"|\[[[{])/.test(ascii);
}

function readJson(file: InputFile, context: Context): string {
  checkSize(file.name, file.bytes.length, "a JSON file");
  const text = [...decodeChunks(file.bytes, detectEncoding(file, context))].join("");
  if (text.trim()) return text;
  throw new InvalidFileError(`${file.name}: the file is empty. Export it again.`);
}

function hintedRole(name: string, { notes }: Context): TableRole {
  const role = likelyRole(name);
  if (!role) throw unknownRole(name);
  const content = role === "cost" ? "costs" : role === "supply" ? "groups" : "places";
  notes.push(`${name} was taken for the ${content}, by its name. To be sure, say what it holds (--${role}).`);
  return role;
}

function roleOfSheet({ name }: Sheet): TableRole | undefined {
  return roleNamed(name) ?? guessRole(`${name}.sheet`);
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
  const visibleRoles = workbook.filter(({ isHidden }) => !isHidden).map(roleOfSheet);
  for (const sheet of workbook) {
    const { name, table, isHidden } = sheet;
    const role = roleOfSheet(sheet);
    if (role && !(isHidden && visibleRoles.includes(role))) addTable(tables, role, table);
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
  const visible = workbook.filter(({ isHidden }) => !isHidden);
  const named = [...visible, ...workbook].find(({ name }) => roleNamed(name) === role);
  const sheet = named ?? [workbook, visible].find((sheets) => sheets.length === 1)?.[0];
  if (sheet) return sheet.table;
  const found = quoteSome(workbook.map(({ name }) => name)) || "none";
  throw new InvalidFileError(
    `${fileName}: no sheet with data is called "${role}" (found: ${found}). Rename the right one.`,
  );
}
