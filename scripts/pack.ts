// A binary as ASCII text that gzips better than the binary does. Hexadecimal gzips 14% worse, and base64 27%.
// assembly/unpack.ts reads it.

/** Printable, and safe within any kind of string literal or an inline script. */
const LETTERS = " !#%&()*+,-./0123456789:;=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_abcdefghijklmnopqrstuvwxyz{|}~";
/** The commonest symbols are one letter each. The three letters left over start the two that spell each of the others. */
const SINGLES = 86;
/** A symbol is a byte, or stands for a common pair of earlier symbols. Shorter text lets gzip look further back. */
const SYMBOLS = 256 + 48;
/** Ends each part, which has pairs and spellings of its own. No symbol is spelt so. */
const END = "~~";

/**
 * Which of four parts the next byte belongs to, from the two before it: the numbers of locals follow local.get, local.set
 * and local.tee, and an offset follows a load or a store and its alignment, 4 or 8 bytes. Without them the code repeats
 * itself far more. After 0xfd, those same bytes are SIMD instructions.
 */
function partAfter(earlier: number, last: number): number {
  if (last >= 0x20 && last <= 0x22 && earlier !== 0xfd) return 1;
  return earlier >= 0x28 && earlier <= 0x39 && last >> 1 === 1 ? last : 0;
}

function separate(binary: Uint8Array): number[][] {
  const parts: number[][] = [[], [], [], []];
  let earlier = 0;
  let last = 0;
  for (const byte of binary) {
    const part = partAfter(earlier, last);
    parts[part].push(byte);
    earlier = part ? 0 : last;
    last = part ? 0xff : byte;
  }
  return parts;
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
  return (
    [...pairs, order.length, ...order, ...Array.from(symbols, (symbol) => ranks[symbol])].map(spell).join("") + END
  );
}

/** The text starts with the binary's length and, in hexadecimal, the `unpacker` that reads the rest. */
export function pack(binary: Uint8Array, unpacker: Uint8Array): string {
  return `wasm:${binary.length}:${Buffer.from(unpacker).toString("hex")}:${separate(binary).map(spellPart).join("")}`;
}
