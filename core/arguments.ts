/**
 * No argument is dropped in silence, since a REPL has no type checker. But `map` passes its
 * callback an index and the list as well as the item, and those two are not the caller's.
 */

import { isList } from "./check.ts";
import { refuse } from "./error.ts";

function endsAsMapDoes(given: ArrayLike<unknown>): boolean {
  const [item, index, list] = Array.from(given).slice(-3);
  return typeof index === "number" && isList(list) &&
    Object.is((list as ArrayLike<unknown>)[index], item);
}

/** Refuses more than `count` arguments, unless the last two come from `map`, `reduce` or their kin. */
export function checkArity(given: ArrayLike<unknown>, count: number): void {
  if (given.length <= count || (given.length <= count + 2 && endsAsMapDoes(given))) return;
  const extra = Array.from(given).findIndex((value, at) => at >= count && value !== undefined);
  if (extra < 0) return;
  const needed = `left out, as the function takes ${count} argument${count > 1 ? "s" : ""}`;
  refuse("invalid-argument", `argument ${extra + 1}`, needed, given[extra]);
}

/**
 * {@linkcode checkArity} for a function of one plan or one spectrum. There a number cannot be meant
 * as anything, so the bare index that `Array.from` and an iterator's `map` add is let through too.
 */
export function checkUnary(given: ArrayLike<unknown>): void {
  if (given.length !== 2 || !Number.isInteger(given[1])) checkArity(given, 1);
}

/** The last of `count` arguments, which is optional: nothing where it is only `map`'s index. */
export function optional<T>(last: T, given: ArrayLike<unknown>, count: number): T | undefined {
  if (given.length <= count) return last;
  checkArity(given, count);
  return given.length === count + 1 && endsAsMapDoes(given) ? undefined : last;
}
