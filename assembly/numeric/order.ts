// Sorting and selection of keys, each of which carries an item along.
import { F64, I32 } from "../memory/views";

const INSERTION_SORT_LIMIT = 20;

/** Splits entries `first` to `last` around a median of three, and returns the last index of the lower part. */
function partition(key: F64, item: I32, first: i32, last: i32): i32 {
  const low = key[first];
  const middle = key[(first + last) >> 1];
  const high = key[last];
  let pivot = max(min(low, middle), min(max(low, middle), high));
  // With the last entry as the pivot, the upper part could come out empty.
  if (last - first < 2) pivot = low;
  let left = first - 1;
  let right = last + 1;
  while (true) {
    do left++;
    while (key[left] < pivot);
    do right--;
    while (key[right] > pivot);
    if (left >= right) break;
    const leftKey = key[left];
    const leftItem = item[left];
    key[left] = key[right];
    item[left] = item[right];
    key[right] = leftKey;
    item[right] = leftItem;
  }
  return right;
}

/** Sorts entries `start` to `end − 1` by rising key. */
export function sortByKey(key: F64, item: I32, start: i32, end: i32): void {
  while (end - start > INSERTION_SORT_LIMIT) {
    const split = partition(key, item, start, end - 1) + 1;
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
    const split = partition(key, item, start, end - 1) + 1;
    if (split <= rank) start = split;
    else end = split;
  }
}
