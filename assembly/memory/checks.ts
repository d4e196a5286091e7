// The checked build's record of which array each address belongs to. None of it reaches the release build.

/** Whether this is the checked build, in which views check their bounds and a failed `assert` throws. */
export const CHECKED: bool = !ASC_NO_ASSERT;

/** Objects made with `new` live below this address, so make them while setting up and never in a loop. */
export const OBJECTS_END: usize = 1 << 18;
/** SIMD loops may read, and must ignore, this many bytes past the end of an array. */
export const OVERRUN: u64 = 512;

/**
 * Memory is cut into blocks, and no two arrays share one. The shadow, which lies between the objects and the arena,
 * holds for each block the address at which its array ends, or 0 if it has none.
 */
const BLOCK_BITS: usize = 8;
export const BLOCK_BYTES: u64 = 1 << 8;
export const SHADOW_END: usize = OBJECTS_END + (4 << (32 - BLOCK_BITS));

/** Fills new arrays, so that reading one before writing it shows: as a number it is 1e306, and as an index it traps. */
const POISON: u8 = 0x7f;
/** Some arrays are reserved far larger than they are used. */
const MAX_POISONED_BYTES: usize = 1 << 20;

function shadowOf(address: usize): usize {
  return OBJECTS_END + ((address >> BLOCK_BITS) << 2);
}

export function noteAllocated(start: usize, bytes: usize): void {
  // The address just past the end is the array's too, as an empty view may start there.
  const end = start + bytes;
  for (let at = shadowOf(start), last = shadowOf(end); at <= last; at += 4) store<usize>(at, end);
  memory.fill(start, POISON, min(bytes, MAX_POISONED_BYTES));
}

export function noteFreed(start: usize, end: usize): void {
  assert(start <= end, "The mark to rewind to has been freed");
  memory.fill(shadowOf(start), 0, shadowOf(end) - shadowOf(start));
}

export function checkObjectHeap(): void {
  const top = heap.alloc(0);
  heap.free(top);
  assert(top <= OBJECTS_END, "Objects made with `new` have overflowed into the arena");
}

export class Bounds {
  /**
   * Asserts that `count` entries of `size` bytes from `index` on lie in the array that `view` points into, or no more than
   * `slack` bytes past its end.
   */
  @inline static check(view: usize, size: i64, index: i32, count: i32, slack: u64): void {
    // The common case makes no call, which would cost several times as much as the check.
    const end = load<usize>((view >> BLOCK_BITS) << 2, OBJECTS_END);
    if (end == 0 || (index | count) < 0 || <i64>view + size * (<i64>index + count) > <i64>end + slack)
      checkUnusual(view, size, index, count, slack);
  }
}

function checkUnusual(view: usize, size: i64, index: i32, count: i32, slack: u64): void {
  if (view < SHADOW_END) {
    // A view of static data has no known length.
    assert(view != 0 || count == 0, "The array is absent");
    return;
  }
  const end = load<usize>(shadowOf(view));
  const first = <i64>view + size * index;
  const startsInside = index >= 0 || (first >= <i64>SHADOW_END && load<usize>(shadowOf(<usize>first)) == end);
  if (end != 0 && startsInside && count >= 0 && first + size * count <= <i64>(end + slack)) return;
  assert(end != 0, "The array has been freed");
  assert(false, `${count} entries from index ${index} leave a view of ${(<i64>end - <i64>view) / size}`);
}
