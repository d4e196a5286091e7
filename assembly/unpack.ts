// Turns the text that scripts/pack.ts writes back into a binary. It is a module of its own, with no arena, and is not
// packed itself. In JavaScript, which runs it only once, this would take twice as long as the rest of a first solve.

const SINGLES = 86;
const SYMBOLS = 256 + 48;
const PARTS = 4;
/** The two symbols that each pair stands for, the symbol of each rank, and where each part goes on. */
const PAIRS: usize = 0;
const RANKED: usize = 2048;
const CURSORS: usize = 3072;

let source: usize;
let target: usize;

/** The letters are the printable ones, but for " $ ' < \ and the backquote. */
function nextLetter(): i32 {
  const code: i32 = load<u8>(source++);
  return (
    code - 32 - i32(code > 34) - i32(code > 36) - i32(code > 39) - i32(code > 60) - i32(code > 92) - i32(code > 96)
  );
}

function next(): i32 {
  const value = nextLetter();
  return value < SINGLES ? value : (value - SINGLES + 1) * SINGLES + nextLetter();
}

function readSymbols(address: usize, count: i32): void {
  for (let k = 0; k < count; k++) store<u16>(address + 2 * k, next());
}

function expand(symbol: i32): void {
  for (; symbol > 255; symbol = load<u16>(4 * symbol, PAIRS + 2)) expand(load<u16>(4 * symbol, PAIRS));
  store<u8>(target++, symbol);
}

/** Memory must have room for the parts at `parts`, and for as much again after them, where the binary is left. */
export function unpack(text: usize, parts: usize): void {
  source = text;
  target = parts;
  for (let part = 0; part < PARTS; part++) {
    store<usize>(4 * part, target, CURSORS);
    readSymbols(PAIRS + 4 * 256, 2 * (SYMBOLS - 256));
    readSymbols(RANKED, next());
    for (let rank = next(); rank < SYMBOLS; rank = next()) expand(load<u16>(2 * rank, RANKED));
  }
  for (let address = target, end = target + (target - parts), earlier = 0, last = 0; address < end; address++) {
    const local = <u32>(last - 0x20) < 3 && earlier != 0xfd;
    const part = local ? 1 : <u32>(earlier - 0x28) < 18 && last >> 1 == 1 ? last : 0;
    const cursor = load<usize>(4 * part, CURSORS);
    store<usize>(4 * part, cursor + 1, CURSORS);
    store<u8>(address, load<u8>(cursor));
    earlier = part ? 0 : last;
    last = part ? 0xff : load<u8>(cursor);
  }
}
