import { strToU8, zipSync } from "fflate";
import { guessRole, readProblem } from "hqot/io";

export const SUPPLY = "district,students\nBreña,1200\nSan Martín,34.5\nComas,60\n";
export const DEMAND = "school,seats\nNorte,1000\nSúr,294.5\n";
export const COST = ",Norte,Súr\nBreña,1.5,2\nSan Martín,3,4000\nComas,5,6\n";

export const CLEAN = {
  problem: { supply: [1200, 34.5, 60], demand: [1000, 294.5], cost: Float64Array.of(1.5, 2, 3, 4000, 5, 6) },
  groupNames: ["Breña", "San Martín", "Comas"],
  placeNames: ["Norte", "Súr"],
};

export function file(name, content, role = undefined) {
  return { name, bytes: typeof content === "string" ? strToU8(content) : content, role };
}

/** Reads the sample tables, with some replaced, added or (as undefined) left out. */
export function read(tables = {}, options = {}) {
  const files = Object.entries({ supply: SUPPLY, demand: DEMAND, cost: COST, ...tables })
    .filter(([, content]) => content !== undefined)
    .map(([role, content]) => file(`${role}.csv`, content, guessRole(`${role}.csv`)));
  return readProblem(files, options);
}

/**
 * An xlsx file from CSV-like sheets. A cell that starts with "<" is the XML after the cell's address.
 * `edit` may change the XML parts.
 */
export function workbook(sheets, edit = () => {}) {
  const names = Object.keys(sheets);
  const cell = (text, address) => {
    if (text.startsWith("<")) return `<c r="${address}"${text.slice(1)}`;
    if (text === "") return "";
    if (Number.isFinite(Number(text))) return `<c r="${address}"><v>${text}</v></c>`;
    return `<c r="${address}" t="inlineStr"><is><t>${text}</t></is></c>`;
  };
  const row = (line, r) => {
    const cells = line.split(",").map((text, c) => cell(text, String.fromCharCode(65 + c) + (r + 1)));
    return `<row r="${r + 1}">${cells.join("")}</row>`;
  };
  const relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const list = names.map((name, k) => `<sheet name="${name}" sheetId="${k + 1}" r:id="r${k}"/>`);
  const links = names.map(
    (_, k) => `<Relationship Id="r${k}" Type="${relation}/worksheet" Target="worksheets/s${k}.xml"/>`,
  );
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="${relation}"><sheets>${list.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${links.join("")}</Relationships>`,
  };
  names.forEach((name, k) => {
    const rows = sheets[name].split("\n").map(row).join("");
    parts[`xl/worksheets/s${k}.xml`] = `<worksheet><sheetData>${rows}</sheetData></worksheet>`;
  });
  edit(parts);
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}
