import { InvalidFileError, quote } from "../errors.js";
import { JSON_LIMITS } from "../limits.js";

const [QUOTE, BACKSLASH, COLON, COMMA, SPACE] = ['"', "\\", ":", ",", " "].map((sign) => sign.charCodeAt(0));
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [..."[]{}"].map((sign) => sign.charCodeAt(0));

export function lineAndColumn(text: string, offset: number): string {
  let line = 1;
  let start = 0;
  for (let k = 0; k < offset; k++) {
    if (text[k] !== "\n" && (text[k] !== "\r" || text[k + 1] === "\n")) continue;
    line++;
    start = k + 1;
  }
  return `line ${line}, column ${offset - start + 1}`;
}

/**
 * Refuses, before JSON.parse builds anything, what would fill the heap: three bytes of text can make a 50-byte array.
 * @returns The error for the first repeated key, of which JSON.parse would keep the last without a word.
 */
export function scanJson(text: string, fileName: string): InvalidFileError | undefined {
  const tooMany = (count: number, what: keyof typeof JSON_LIMITS): void => {
    if (count <= JSON_LIMITS[what]) return;
    throw new InvalidFileError(
      `${fileName}: this JSON is over the limit of ${JSON_LIMITS[what]} ${what}. If it is a real problem, write its numbers in flat arrays or give its tables as CSV.`,
    );
  };
  const open: (Set<string> | undefined)[] = [];
  let repeated: InvalidFileError | undefined;
  let [arrays, objects, empties, strings, commas, previous, start, end] = [0, 0, 0, 0, 0, 0, 0, 0];
  for (let k = 0; k < text.length; k++) {
    const sign = text.charCodeAt(k);
    if (sign <= SPACE) continue;
    if (sign === COMMA) commas++;
    else if (sign === QUOTE) {
      for (start = k++; k < text.length && text.charCodeAt(k) !== QUOTE; k++) if (text.charCodeAt(k) === BACKSLASH) k++;
      end = k + 1;
      if (!text.startsWith('"Infinity"', start)) tooMany(++strings, "strings");
    } else if (sign === OPEN_ARRAY || sign === OPEN_OBJECT) {
      if (sign === OPEN_ARRAY) tooMany(++arrays, "arrays");
      else tooMany(++objects, "objects");
      tooMany(open.push(undefined), "levels of nesting");
    } else if (sign === CLOSE_ARRAY || sign === CLOSE_OBJECT) {
      open.pop();
      if (previous === OPEN_ARRAY || previous === OPEN_OBJECT) tooMany(++empties, "empty arrays and objects");
    } else if (sign === COLON && previous === QUOTE && open.length) {
      const keys = (open[open.length - 1] ??= new Set());
      const key = keyAt(text.slice(start, end));
      if (keys.has(key)) {
        repeated ??= new InvalidFileError(
          `${fileName}, ${lineAndColumn(text, start)}: ${quote(key)} is given twice. Keep one.`,
        );
      }
      tooMany(keys.add(key).size, "keys in one object");
    }
    previous = sign;
  }
  tooMany(commas, "values");
  return repeated;
}

function keyAt(literal: string): string {
  try {
    return literal.includes("\\") ? (JSON.parse(literal) as string) : literal.slice(1, -1);
  } catch {
    // JSON.parse reports it, with its position.
    return literal;
  }
}
