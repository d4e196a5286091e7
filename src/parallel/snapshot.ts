import { refuseValue } from "../problem/faults.js";

/**
 * A private copy of the caller's data, with its long arrays in one buffer. The buffer moves to a worker at no cost,
 * while a structured clone of a plain array takes longer than solving it.
 */
export interface Snapshot {
  /** The data, with `null` where `arrays` belong. */
  tree: object;
  arrays: PackedArray[];
  buffer: ArrayBuffer;
}

interface PackedArray {
  path: string[];
  /** The name of a typed array's class. */
  type: string;
  byteOffset: number;
  length: number;
  /** The length of each row, for an array of rows. */
  width?: number;
  /** Whether the array lies in the buffer of the base snapshot, which has the same numbers at this path. */
  inBase?: boolean;
}

type Tree = Record<string, unknown>;

/** Shorter plain arrays are as quick to clone. */
const MIN_PACKED_LENGTH = 64;
/** Deeper than any valid input, so a cycle ends here. */
const MAX_DEPTH = 6;
/** Twice what WebAssembly can address: nothing larger is worth copying before it is refused. */
const MAX_BYTES = 2 ** 33;

const typeOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

const nameOf = (path: string[]): string => path.slice(1).join(".");

/** `solve` also reads inherited fields and a class's getters, which a structured clone would drop without a word. */
function keysOf(object: Tree): string[] {
  const keys = Object.keys(object);
  for (let base = Object.getPrototypeOf(object); base; base = Object.getPrototypeOf(base))
    keys.push(...Object.getOwnPropertyNames(base).filter((key) => !(key in {}) && typeof object[key] !== "function"));
  return [...new Set(keys)];
}

function isTyped(value: unknown): value is Float64Array {
  return ArrayBuffer.isView(value) && !/^(Big|DataView)/.test(typeOf(value));
}

function isNumbers(value: unknown): boolean {
  if (!Array.isArray(value)) return isTyped(value);
  for (let k = 0; k < value.length; k++) if (typeof value[k] !== "number") return false;
  return true;
}

function viewOf(buffer: ArrayBuffer, { type, byteOffset, length }: PackedArray): Float64Array {
  return new globalThis[type as "Float64Array"](buffer, byteOffset, length);
}

const bytesOf = (view: Float64Array): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

/** Compares contents, because a caller may have changed an array that it passes again. */
function holds(view: Float64Array, rows: ArrayLike<number>[]): boolean {
  if (rows.length === 1 && typeOf(rows[0]) === typeOf(view) && globalThis.Buffer)
    return globalThis.Buffer.compare(bytesOf(view), bytesOf(rows[0] as Float64Array)) === 0;
  let k = 0;
  for (const row of rows) for (let j = 0; j < row.length; j++) if (row[j] !== view[k++]) return false;
  return true;
}

/** Invalid values are copied as they are, so that `solve` describes them in its own words. */
export function takeSnapshot(data: object, allocate: (bytes: number) => ArrayBuffer, base?: Snapshot): Snapshot {
  const arrays: PackedArray[] = [];
  const sources: ArrayLike<number>[][] = [];
  let bytes = 0;

  function pack(rows: ArrayLike<number>[], path: string[], type: string, width?: number): null {
    const length = rows.length * rows[0].length;
    const twin = base?.arrays.find(
      (other) => other.length === length && other.type === type && `${other.path}` === `${path}`,
    );
    const inBase = twin && holds(viewOf(base!.buffer, twin), rows);
    arrays.push({ path, type, byteOffset: inBase ? twin.byteOffset : bytes, length, width, inBase });
    sources.push(rows);
    if (!inBase) bytes += 8 * length;
    return null;
  }

  function copy(value: unknown, path: string[]): unknown {
    if (typeof value === "function" || typeof value === "symbol" || path.length > MAX_DEPTH)
      refuseValue(nameOf(path), value, "use plain data, which a worker can receive: numbers, arrays and typed arrays");
    if (typeof value !== "object" || !value) return value;
    if (isTyped(value)) return pack([value], path, typeOf(value));
    if (ArrayBuffer.isView(value)) return structuredClone(value);
    if (!Array.isArray(value))
      return Object.fromEntries(keysOf(value as Tree).map((key) => [key, copy((value as Tree)[key], [...path, key])]));

    const width: number | undefined = typeof value[0] === "object" ? value[0]?.length : undefined;
    const length = value.length * (width ?? 1);
    if (bytes + 8 * length > MAX_BYTES) refuseValue(nameOf(path), value, "it is too large, so use routes or points");
    if (length >= MIN_PACKED_LENGTH) {
      if (isNumbers(value)) return pack([value], path, "Float64Array");
      if (value.findIndex((row) => !isNumbers(row) || row.length !== width) < 0)
        return pack(value, path, "Float64Array", width);
    }
    return Array.from(value, (entry, k) => (typeof entry === "number" ? entry : copy(entry, [...path, `${k}`])));
  }

  const tree = copy(data, []) as object;
  const buffer = allocate(bytes);
  arrays.forEach((array, k) => {
    if (array.inBase) return;
    const view = viewOf(buffer, array);
    sources[k].forEach((row, i) => view.set(row, i * row.length));
  });
  return { tree, arrays, buffer };
}

/** The data again, with views of the snapshot's buffer as its arrays. */
export function restoreSnapshot({ tree, arrays, buffer }: Snapshot, baseBuffer?: ArrayBuffer): object {
  for (const array of arrays) {
    const { path, length, width } = array;
    const view = viewOf(array.inBase ? baseBuffer! : buffer, array);
    const parent = path.slice(0, -1).reduce((node, key) => node[key] as Tree, tree as Tree);
    parent[path.at(-1)!] = width
      ? Array.from({ length: length / width }, (_, i) => view.subarray(i * width, (i + 1) * width))
      : view;
  }
  return tree;
}
