// A binary as ASCII text that gzips as well as the binary does. Hexadecimal gzips 14% larger, and base64 27%.

/** Printable, and safe within any kind of string literal or an inline script. */
const LETTERS = " !#%&()*+,-./0123456789:;=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_abcdefghijklmnopqrstuvwxyz{|}~";
/** The commonest bytes are one letter each. The two letters left over start the pairs for the other bytes. */
const SINGLES = 87;
const PREFIX = "wasm:";

/** The prefix, the 256 bytes from commonest to rarest, and then the binary as ranks in that order. */
export function pack(binary: Uint8Array): string {
  const counts = new Uint32Array(256);
  for (const byte of binary) counts[byte]++;
  const order = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const spell = (value: number): string =>
    value < SINGLES ? LETTERS[value] : LETTERS[SINGLES + Math.floor(value / SINGLES) - 1] + LETTERS[value % SINGLES];
  const spellings = Array.from(counts.keys(), (byte) => spell(order.indexOf(byte)));
  return PREFIX + order.map(spell).join("") + Array.from(binary, (byte) => spellings[byte]).join("");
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
  return bytes.subarray(256, length);
}
