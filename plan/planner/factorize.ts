import { optional } from "../../core/arguments.ts";
import { checkList, isEmptyList } from "../../core/check.ts";
import { refuse } from "../../core/error.ts";
import { primeFactors } from "../../core/integers.ts";
import { checkSize } from "../terms/operators.ts";

/**
 * Factors of n for `mixedRadix`: each preferred factor in turn as often as it divides, then the
 * primes that remain in ascending order. By default 8, 6, 5, 4, 3 and 2 are preferred.
 * `factorize(1)` is `[1]`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { factorize } from "@kron/fft/plan";
 *
 * assert.deepEqual(factorize(840, [6, 4]), [6, 4, 5, 7]);
 * ```
 */
export function factorize(n: number, preferred?: readonly number[]): readonly number[] {
  const given = optional(preferred, arguments, 2) === undefined ? [8, 6, 5, 4, 3, 2] : preferred;
  let rest = checkSize("n", n);
  const checkFactor = (name: string, f: unknown): number =>
    checkSize(name, f) > 1 ? f as number : refuse("invalid-argument", name, "at least 2", f);
  const factors: number[] = [];
  for (const f of isEmptyList(given) ? [] : checkList("preferred", given, checkFactor)) {
    for (; rest % f === 0; rest /= f) factors.push(f);
  }
  return Object.freeze(n === 1 ? [1] : [...factors, ...primeFactors(rest)]);
}
