import { InvalidFileError, quote } from "../errors.js";
import type { Context } from "../tables/table.js";
import type { Bytes, InputFile } from "../types.js";

/** Small enough that a chunk's cells die young, which keeps the heap small. */
const CHUNK_BYTES = 1 << 16;

export function leadingBytes(bytes: Bytes, count: number): Uint8Array {
  return bytes.subarray(0, Math.min(count, bytes.length));
}

/** The text in pieces, without its byte-order mark. */
export function* decodeChunks(bytes: Bytes, encoding: string, fatal = false): Generator<string> {
  const decoder = new TextDecoder(encoding, { fatal });
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    yield decoder.decode(bytes.subarray(start, Math.min(start + CHUNK_BYTES, bytes.length)), { stream: true });
  }
  yield decoder.decode();
}

export function detectEncoding({ name, bytes }: InputFile, { options, notes }: Context): string {
  const head = leadingBytes(bytes, 512);
  const utf16 = detectUtf16(head);
  if (utf16) return utf16;
  if (head.filter((byte) => byte < 9).length > head.length / 16) {
    throw new InvalidFileError(`${name}: this is not a text file. Save it as CSV (UTF-8), xlsx or JSON.`);
  }
  if (isUtf8(bytes)) return "utf-8";
  if (options.encoding !== undefined) return checkedEncoding(options.encoding);
  refuseMixedEncodings(name, bytes);
  notes.push(`${name} is not UTF-8 and was read as Windows-1252. If names look wrong, set the encoding.`);
  return "windows-1252";
}

/** By the byte-order mark, or else by the zero that UTF-16 puts beside each digit and separator. */
function detectUtf16(head: Uint8Array): string | undefined {
  const zeros = [0, 0];
  head.forEach((byte, k) => (zeros[k % 2] += Number(byte === 0)));
  const mostly = (side: number): boolean => zeros[side] > head.length / 4 && zeros[1 - side] < head.length / 16;
  if (head[0] === 0xff && head[1] === 0xfe) return zeros[0] > head.length / 4 ? undefined : "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  return mostly(1) ? "utf-16le" : mostly(0) ? "utf-16be" : undefined;
}

function isUtf8(bytes: Bytes): boolean {
  try {
    const chunks = decodeChunks(bytes, "utf-8", true);
    while (!chunks.next().done);
    return true;
  } catch (error) {
    // Not `instanceof`: under Jest the decoder throws the TypeError of another realm.
    if ((error as Error).name === "TypeError") return false;
    throw error;
  }
}

function checkedEncoding(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new InvalidFileError(`${quote(label)} is not an encoding. Use a name such as windows-1250.`, "encoding");
  }
}

/** Read as Windows-1252, the UTF-8 part of such a file would turn into other letters. */
function refuseMixedEncodings(name: string, bytes: Bytes): void {
  let hasUtf8 = leadingBytes(bytes, 3).join() === "239,187,191";
  let line = 1;
  let found = false;
  for (const chunk of decodeChunks(bytes, "utf-8")) {
    hasUtf8 ||= /[^\0-\x7f\uFFFD]/.test(chunk);
    if (found) continue;
    const at = chunk.indexOf("\uFFFD");
    found = at >= 0;
    line += (found ? chunk.slice(0, at) : chunk).split("\n").length - 1;
  }
  if (!hasUtf8) return;
  throw new InvalidFileError(
    `${name}, line ${line}: this line is not UTF-8, though other text in the file seems to be. Retype its accented letters and save as UTF-8, or set the encoding.`,
    "encoding",
  );
}
