// A binary as ASCII text that gzips better than the binary does. Hexadecimal gzips 14% worse, and base64 27%.

/** Printable, and safe within any kind of string literal or an inline script. */
const LETTERS = " !#%&()*+,-./0123456789:;=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_abcdefghijklmnopqrstuvwxyz{|}~";
/** The commonest symbols are one letter each. The three letters left over start the two that spell each of the others. */
const SINGLES = 86;
/** A symbol is a byte, or stands for a common pair of earlier symbols. Shorter text lets gzip look further back. */
const SYMBOLS = 256 + 48;
const PREFIX = "wasm:";
/** Stands between the parts, each of which has its own pairs and spellings. No symbol is spelt so. */
const BREAK = "~~";

/**
 * Which of four parts the next byte belongs to, from the two before it: the numbers of locals follow local.get, local.set
 * and local.tee, and an offset follows a load or a store and its alignment, 4 or 8 bytes. Without them the code repeats
 * itself far more. After 0xfd, those same bytes are SIMD instructions.
 */
function partAfter(earlier: number, last: number): number {
  if (last >= 0x20 && last <= 0x22 && earlier !== 0xfd) return 1;
  return earlier >= 0x28 && earlier <= 0x39 && last >> 1 === 1 ? last : 0;
}

/** Calls `take` for each byte in turn with its part, and is told the byte. */
function walk(length: number, take: (part: number, index: number) => number): void {
  for (let k = 0, earlier = 0, last = 0; k < length; k++) {
    const part = partAfter(earlier, last);
    const byte = take(part, k);
    earlier = part ? 0 : last;
    last = part ? 0xff : byte;
  }
}

/** Replaces the commonest pair of symbols by a new one, time after time. Returns the pairs too, one after another. */
function shorten(bytes: number[]): { symbols: Uint16Array; pairs: number[] } {
  let symbols = Uint16Array.from(bytes);
  const pairs: number[] = [];
  for (let symbol = 256; symbol < SYMBOLS; symbol++) {
    const counts = new Uint32Array(SYMBOLS * SYMBOLS);
    let best = 0;
    for (let k = 1; k < symbols.length; k++) {
      const pair = symbols[k - 1] * SYMBOLS + symbols[k];
      if (++counts[pair] > counts[best]) best = pair;
    }
    pairs.push(Math.floor(best / SYMBOLS), best % SYMBOLS);
    let length = 0;
    for (let k = 0; k < symbols.length; k++) {
      const matches = symbols[k] * SYMBOLS + symbols[k + 1] === best;
      symbols[length++] = matches ? symbol : symbols[k];
      if (matches) k++;
    }
    symbols = symbols.subarray(0, length);
  }
  return { symbols, pairs };
}

/** The pairs, how many symbols occur, those from commonest to rarest, and then the bytes as ranks in that order. */
function spellPart(bytes: number[]): string {
  const { symbols, pairs } = shorten(bytes);
  const counts = new Uint32Array(SYMBOLS);
  for (const symbol of symbols) counts[symbol]++;
  const order = [...new Set(symbols)].sort((a, b) => counts[b] - counts[a]);
  const spell = (value: number): string =>
    value < SINGLES ? LETTERS[value] : LETTERS[SINGLES + Math.floor(value / SINGLES) - 1] + LETTERS[value % SINGLES];
  const ranks = Array.from(counts.keys(), (symbol) => order.indexOf(symbol));
  return [...pairs, order.length, ...order, ...Array.from(symbols, (symbol) => ranks[symbol])].map(spell).join("");
}

export function pack(binary: Uint8Array): string {
  const parts: number[][] = [[], [], [], []];
  walk(binary.length, (part, k) => {
    parts[part].push(binary[k]);
    return binary[k];
  });
  return PREFIX + parts.map(spellPart).join(BREAK);
}

function readPart(text: string): Uint8Array {
  const valueOf = new Uint8Array(128);
  for (let k = 0; k < LETTERS.length; k++) valueOf[LETTERS.charCodeAt(k)] = k;
  let position = 0;
  function next(): number {
    const value = valueOf[text.charCodeAt(position++)];
    return value < SINGLES ? value : (value - SINGLES + 1) * SINGLES + valueOf[text.charCodeAt(position++)];
  }
  const meanings = Array.from({ length: 256 }, (_, byte) => [byte]);
  while (meanings.length < SYMBOLS) meanings.push([...meanings[next()], ...meanings[next()]]);
  const ranked = Array.from({ length: next() }, () => meanings[next()]);
  // Untouched memory is free.
  const bytes = new Uint8Array(text.length * Math.max(...meanings.map((meaning) => meaning.length)));
  let length = 0;
  while (position < text.length) {
    const meaning = ranked[next()];
    for (let k = 0; k < meaning.length; k++) bytes[length++] = meaning[k];
  }
  return bytes.subarray(0, length);
}

export function unpack(text: string): Uint8Array<ArrayBuffer> {
  const parts = text.slice(PREFIX.length).split(BREAK).map(readPart);
  const next = new Int32Array(parts.length);
  const binary = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  walk(binary.length, (part, k) => (binary[k] = parts[part][next[part]++]));
  return binary;
}
