// A binary as ASCII text that gzips better than the binary does. Hexadecimal gzips 14% worse, and base64 27%.

/** Printable, and safe within any kind of string literal or an inline script. */
const LETTERS = " !#%&()*+,-./0123456789:;=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_abcdefghijklmnopqrstuvwxyz{|}~";
/** The commonest symbols are one letter each. The three letters left over start the two that spell each of the others. */
const SINGLES = 86;
/** A symbol is a byte, or stands for a common pair of earlier symbols. Shorter text lets gzip look further back. */
const SYMBOLS = 256 + 80;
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
