// A binary as ASCII text that gzips better than the binary does. Hexadecimal gzips 14% worse, and base64 27%.

/** Printable, and safe within any kind of string literal or an inline script. */
const LETTERS = " !#%&()*+,-./0123456789:;=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_abcdefghijklmnopqrstuvwxyz{|}~";
/** The commonest bytes are one letter each. The two letters left over start the pairs for the other bytes. */
const SINGLES = 87;
const PREFIX = "wasm:";

/** Whether the byte is WebAssembly's local.get, local.set or local.tee, which the local's number follows. */
const namesLocal = (byte: number): boolean => byte >= 0x20 && byte <= 0x22;

/** Moves the locals' numbers to the end, last first. Without them the code repeats itself far more. */
function separate(binary: Uint8Array): Uint8Array {
  const parts = new Uint8Array(binary.length);
  for (let k = 0, front = 0, back = binary.length; k < binary.length; k++) {
    if (namesLocal((parts[front++] = binary[k])) && front < back) parts[--back] = binary[++k];
  }
  return parts;
}

function rejoin(parts: Uint8Array): Uint8Array<ArrayBuffer> {
  const binary = new Uint8Array(parts.length);
  for (let k = 0, front = 0, back = parts.length; k < parts.length; k++) {
    if (namesLocal((binary[k] = parts[front++])) && front < back) binary[++k] = parts[--back];
  }
  return binary;
}

/** The prefix, the 256 bytes from commonest to rarest, and then the separated binary as ranks in that order. */
export function pack(binary: Uint8Array): string {
  const counts = new Uint32Array(256);
  for (const byte of binary) counts[byte]++;
  const order = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const spell = (value: number): string =>
    value < SINGLES ? LETTERS[value] : LETTERS[SINGLES + Math.floor(value / SINGLES) - 1] + LETTERS[value % SINGLES];
  const spellings = Array.from(counts.keys(), (byte) => spell(order.indexOf(byte)));
  return PREFIX + order.map(spell).join("") + Array.from(separate(binary), (byte) => spellings[byte]).join("");
}

export function unpack(text: string): Uint8Array<ArrayBuffer> {
  const valueOf = new Uint8Array(128);
  for (let k = 0; k < LETTERS.length; k++) valueOf[LETTERS.charCodeAt(k)] = k;
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let k = PREFIX.length; k < text.length; length++) {
    let value = valueOf[text.charCodeAt(k++)];
    if (value >= SINGLES) value = (value - SINGLES + 1) * SINGLES + valueOf[text.charCodeAt(k++)];
    bytes[length] = length < 256 ? value : bytes[value];
  }
  return rejoin(bytes.subarray(256, length));
}
