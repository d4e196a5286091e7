// Sorting and selection of keys, each of which carries an item along.
import { F64, I32 } from "../memory/views";
import { Lanes } from "./lanes";

const INSERTION_SORT_LIMIT = 20;
/** 2³² over the golden ratio, whose multiples spread evenly. */
const GOLDEN: u32 = 0x9e3779b9;

/** Moves the entries whose keys are below `bound`, or `equal` to it, to the front. Returns where the others start. */
function gatherBelow(key: F64, item: I32, start: i32, end: i32, bound: f64, equal: i32): i32 {
  // Every entry is swapped, as a branch would be mispredicted half the time.
  for (let k = start; k < end; k++) {
    const nextKey = key[k];
    const nextItem = item[k];
    key[k] = key[start];
    item[k] = item[start];
    key[start] = nextKey;
    item[start] = nextItem;
    start += i32(nextKey < bound) | (equal & i32(nextKey == bound));
  }
  return start;
}

/** Splits two or more entries around a median of three, and returns where the upper part starts. */
export function partition(key: F64, item: I32, start: i32, end: i32): i32 {
  // Two are taken at a scrambled distance from the ends. The ends themselves are the greatest of keys that fall and then rise.
  const inset = <i32>((<u64>(<u32>(start + 3 * end) * GOLDEN) * (end - start)) >> 33);
  const low = key[start + inset];
  const high = key[end - 1 - inset];
  const pivot = Lanes.max(Lanes.min(low, high), Lanes.min(Lanes.max(low, high), key[(start + end) >> 1]));
  let split = gatherBelow(key, item, start, end, pivot, 0);
  if (split == start) split = gatherBelow(key, item, start, end, pivot, 1);
  // Where all are equal, any split will do.
  return split > start && split < end ? split : (start + end) >> 1;
}

/** Sorts entries `start` to `end − 1` by rising key. */
export function sortByKey(key: F64, item: I32, start: i32, end: i32): void {
  while (end - start > INSERTION_SORT_LIMIT) {
    const split = partition(key, item, start, end);
    // Recursing into the smaller part bounds the stack.
    if (split - start < end - split) {
      sortByKey(key, item, start, split);
      start = split;
    } else {
      sortByKey(key, item, split, end);
      end = split;
    }
  }
  for (let next = start + 1; next < end; next++) {
    const nextKey = key[next];
    const nextItem = item[next];
    let hole = next;
    for (; hole > start && key[hole - 1] > nextKey; hole--) {
      key[hole] = key[hole - 1];
      item[hole] = item[hole - 1];
    }
    key[hole] = nextKey;
    item[hole] = nextItem;
  }
}

/** Rearranges entries `start` to `end − 1` so that no key before `rank` is above any from `rank` on. */
export function splitAtRank(key: F64, item: I32, start: i32, end: i32, rank: i32): void {
  while (start < rank && rank < end) {
    const split = partition(key, item, start, end);
    if (split <= rank) start = split;
    else end = split;
  }
}
