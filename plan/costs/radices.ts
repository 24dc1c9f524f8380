/** The radices and lengths that the cost model finds cheapest. */

import { type Cache, createCache, remembered } from "../../core/cache.ts";
import { cheapest, leastCost, primeFactors, product, tabulate } from "../../core/integers.ts";
import type { Machine } from "../../core/machine.ts";
import { hasModule, LARGEST_PRIME_MODULE } from "../modules/small_dft.ts";
import { DEFAULT_TARGET, passCost, realPassCost, type Target } from "./passes.ts";

/** Radices in the order of their passes, and what they cost. */
export interface Radices {
  readonly radices: readonly number[];
  readonly cost: number;
}

/** Complex passes. */
export interface Passes extends Radices {
  /** Whether they are those of `mixedRadix`, or those of `digitReversed`. */
  readonly sorting: boolean;
}

/** Whether a machine runs W_f as one module. */
export function isRadixOf(machine: Machine, f: number): boolean {
  return machine.kind === "scalar" ? machine.radices.includes(f) : hasModule(f);
}

/** Whether it can run W_f in one pass at all, if only by the slower loops of an odd radix. */
export function hasPass(machine: Machine, f: number): boolean {
  return isRadixOf(machine, f) ||
    (machine.kind === "scalar" && f % 2 === 1 && f <= machine.largestOdd);
}

/** Whether every prime factor of n is a radix of a machine. */
export function isSmooth(n: number, { machine }: Target): boolean {
  return primeFactors(n).every((prime) => isRadixOf(machine, prime));
}

/** For a smooth n, the cheapest radices that start with each radix, by dynamic programming. */
function byFirstRadix(
  n: number,
  { machine }: Target,
  costOf: (p: number, f: number) => number,
): Radices[] {
  const all = machine.kind === "scalar"
    ? machine.favourites
    : tabulate(LARGEST_PRIME_MODULE - 1, (at) => at + 2);
  const radices = all.filter((f) => n % f === 0 && hasModule(f)).reverse();
  // For each product p of the radices so far, the cheapest radix to go on with, and all that follows.
  const best = new Map([[n, { f: 1, cost: 0 }]]);
  const costFrom = (p: number, f: number): number => costOf(p, f) + after(p * f).cost;
  function after(p: number): { readonly f: number; readonly cost: number } {
    let least = best.get(p);
    if (least) return least;
    for (const f of radices) {
      const cost = n % (p * f) === 0 ? costFrom(p, f) : Infinity;
      if (!least || cost < least.cost) least = { f, cost };
    }
    best.set(p, least!);
    return least!;
  }
  const from = (p: number): number[] => p === n ? [] : [after(p).f, ...from(p * after(p).f)];
  if (n === 1) return [{ radices: [1], cost: 0 }];
  return radices.map((f) => ({ cost: costFrom(1, f), radices: [f, ...from(f)] }));
}

/**
 * For a smooth n, the cheapest complex passes of each order and first radix. Scalar code is
 * always faster in place.
 */
export function promisingPasses(n: number, target: Target): readonly Passes[] {
  const { machine, precision, inner = 1, shuffled = 0 } = target;
  const known = remembered(
    searches,
    machine,
    () => createCache<string, Passes[]>(SEARCHES_KEPT, () => 1),
  );
  return known.obtain(`${n} ${precision} ${inner} ${shuffled}`, () => searchPasses(n, target));
}

/** Many lengths convolve at the same few sizes, so the last searches for each machine are kept. */
const searches = new WeakMap<Machine, Cache<string, Passes[]>>();
const SEARCHES_KEPT = 256;

function searchPasses(n: number, target: Target): Passes[] {
  return (target.machine.kind === "scalar" ? [false] : [true, false]).flatMap((sorting) =>
    byFirstRadix(n, target, (p, f) => passCost(n, p, f, sorting, target)).map((found) => ({
      sorting,
      ...found,
    }))
  );
}

/** For any n, the cheapest real passes of each first radix. Large primes come last, at no cost. */
export function promisingRealPasses(n: number, target: Target): Radices[] {
  const large = primeFactors(n).filter((prime) => !isRadixOf(target.machine, prime));
  return byFirstRadix(n / product(large), target, (p, f) => realPassCost(n, p, f, target))
    .map(({ radices, cost }) => ({ radices: [...radices.filter((f) => f > 1), ...large], cost }));
}

/** The cheapest of them. */
export function realRadices(n: number, target: Target = DEFAULT_TARGET): Radices {
  return leastCost(promisingRealPasses(n, target));
}

/** The odd parts of the lengths worth padding to. With them, no length is 12% from the next. */
const PADDED_ODD_PARTS = [1, 3, 5, 7, 9, 15, 25, 27, 45];

/** A length further than this from the least is seldom the cheapest. */
const MOST_PADDING = 1.15;

/** The lengths from `least` up that are worth convolving at. All fill the lanes. */
export function paddedLengths(least: number): number[] {
  const lengths = PADDED_ODD_PARTS.map((odd) =>
    odd * 2 ** Math.max(2, Math.ceil(Math.log2(least / odd)))
  );
  return lengths.filter((m) => m <= MOST_PADDING * Math.min(...lengths));
}

/** The least of them, where there is no time to compare. */
export function fastLength(least: number): number {
  return Math.min(...paddedLengths(least));
}

/** The cheapest of the {@linkcode paddedLengths}. */
export function paddedLength(least: number, target: Target = DEFAULT_TARGET): number {
  return cheapest(
    paddedLengths(least),
    (m) => leastCost(promisingPasses(m, target)).cost,
  );
}
