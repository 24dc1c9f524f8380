/**
 * No argument is dropped in silence, since a REPL has no type checker. But a callback is given more
 * than its item: an index by `Array.from` and by iterators, and an index and the list by an array's
 * `map` and its kin. Those are not the caller's.
 */

import { isList, type OptionsOrIndex } from "./check.ts";
import { refuse } from "./error.ts";

function isIndex(value: unknown): boolean {
  return Number.isInteger(value) && (value as number) >= 0;
}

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
 * {@linkcode checkArity} for a function that can be a callback: one of a single argument, or of the
 * two that `reduce` gives. A bare index after them is let through too.
 */
export function checkCallback(given: ArrayLike<unknown>, count: 1 | 2): void {
  if (given.length !== count + 1 || !isIndex(given[count])) checkArity(given, count);
}

/** {@linkcode checkCallback} for a function of one argument. */
export function checkUnary(given: ArrayLike<unknown>): void {
  checkCallback(given, 1);
}

/** The last of `count` arguments, which is optional: nothing where it is only `map`'s index. */
export function optional<T>(last: T, given: ArrayLike<unknown>, count: number): T | undefined {
  if (given.length <= count) return last;
  checkArity(given, count);
  return given.length === count + 1 && endsAsMapDoes(given) ? undefined : last;
}

/**
 * Ignores a number in place of options, so that `Array.from(sizes, rader)` works. The transforms do
 * not use this: they refuse the number, so that numpy's `fft(x, 8)` is no silent slip.
 */
export function unlessIndex<T, I extends number>(
  last: OptionsOrIndex<T, I> | undefined,
  given: ArrayLike<unknown>,
): T | undefined {
  const value = optional(last, given, 2);
  return isIndex(value) ? undefined : value as T | undefined;
}
