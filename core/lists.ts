/**
 * Changed copies of lists. They stand in for the methods `at`, `with`, `toSpliced`, `toSorted` and
 * `toReversed`, which some hosts lack.
 */

/** The last item. As with any index, an empty list gives `undefined`. */
export function lastOf<T>(list: ArrayLike<T>): T {
  return list[list.length - 1];
}

/** A copy with another item at one index. */
export function withItem<T>(list: readonly T[], index: number, item: T): T[] {
  const copy = [...list];
  copy[index] = item;
  return copy;
}

/** A copy in which some items take the place of `count` others, from `start` on. */
export function spliced<T>(list: readonly T[], start: number, count: number, ...items: T[]): T[] {
  const copy = [...list];
  copy.splice(start, count, ...items);
  return copy;
}

/** A copy in order. Items that compare as equal keep theirs. */
export function sortedBy<T>(list: readonly T[], compare: (a: T, b: T) => number): T[] {
  return [...list].sort(compare);
}

/** A copy from last to first. */
export function reversed<T>(list: readonly T[]): T[] {
  return [...list].reverse();
}
