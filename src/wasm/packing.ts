// A binary as ASCII text that gzips better than the binary does. Hexadecimal gzips 14% worse, and base64 27%.

/** Printable, and safe within any kind of string literal or an inline script. */
const LETTERS = " !#%&()*+,-./0123456789:;=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_abcdefghijklmnopqrstuvwxyz{|}~";
/** The commonest symbols are one letter each. The three letters left over start the two that spell each of the others. */
const SINGLES = 86;
/** A symbol is a byte, or stands for a common pair of earlier symbols. Shorter text lets gzip look further back. */
const SYMBOLS = 256 + 32;
const PREFIX = "wasm:";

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

/** Where the later parts start, in four bytes each, and then the parts. */
function separate(binary: Uint8Array): Uint8Array {
  const parts: number[][] = [[], [], [], []];
  walk(binary.length, (part, k) => {
    parts[part].push(binary[k]);
    return binary[k];
  });
  const starts = Uint32Array.of(1, 2, 3).map((part) => parts.slice(0, part).flat().length);
  return Uint8Array.from([...new Uint8Array(starts.buffer), ...parts.flat()]);
}

function rejoin(separated: Uint8Array): Uint8Array<ArrayBuffer> {
  const next = Int32Array.of(0, ...new Uint32Array(separated.buffer, 0, 3));
  const parts = separated.subarray(12);
  const binary = new Uint8Array(parts.length);
  walk(parts.length, (part, k) => (binary[k] = parts[next[part]++]));
  return binary;
}

/** Replaces the commonest pair of symbols by a new one, time after time. Returns the pairs too, one after another. */
function shorten(bytes: Uint8Array): { symbols: Uint16Array; pairs: number[] } {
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

/** The prefix, the pairs, the symbols from commonest to rarest, and then the separated binary as ranks in that order. */
export function pack(binary: Uint8Array): string {
  const { symbols, pairs } = shorten(separate(binary));
  const counts = new Uint32Array(SYMBOLS);
  for (const symbol of symbols) counts[symbol]++;
  const order = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const spell = (value: number): string =>
    value < SINGLES ? LETTERS[value] : LETTERS[SINGLES + Math.floor(value / SINGLES) - 1] + LETTERS[value % SINGLES];
  const spellings = Array.from(counts.keys(), (symbol) => spell(order.indexOf(symbol)));
  return (
    PREFIX + [...pairs, ...order].map(spell).join("") + Array.from(symbols, (symbol) => spellings[symbol]).join("")
  );
}

export function unpack(text: string): Uint8Array<ArrayBuffer> {
  const valueOf = new Uint8Array(128);
  for (let k = 0; k < LETTERS.length; k++) valueOf[LETTERS.charCodeAt(k)] = k;
  let position = PREFIX.length;
  function next(): number {
    const value = valueOf[text.charCodeAt(position++)];
    return value < SINGLES ? value : (value - SINGLES + 1) * SINGLES + valueOf[text.charCodeAt(position++)];
  }
  const meanings = Array.from({ length: 256 }, (_, byte) => [byte]);
  while (meanings.length < SYMBOLS) meanings.push([...meanings[next()], ...meanings[next()]]);
  const ranked = meanings.map(() => meanings[next()]);
  // Untouched memory is free.
  const bytes = new Uint8Array(text.length * Math.max(...meanings.map((meaning) => meaning.length)));
  let length = 0;
  while (position < text.length) {
    const meaning = ranked[next()];
    for (let k = 0; k < meaning.length; k++) bytes[length++] = meaning[k];
  }
  return rejoin(bytes.subarray(0, length));
}
