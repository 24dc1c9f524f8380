/** The radices and lengths that the cost model finds cheapest. */

import { type Cache, createCache, remembered } from "../../core/cache.ts";
import { cheapest, leastCost, primeFactors, product } from "../../core/integers.ts";
import type { Machine } from "../../core/machine.ts";
import { MOST_PADDING, PADDED_ODD_PARTS, SEARCHES_KEPT } from "../../core/tuning.ts";
import { passCost } from "./complex_pass.ts";
import { DEFAULT_SITUATION, realPassCost, type Situation } from "./passes.ts";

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

/** Whether a machine can run W_f in one stage, if only by the slower loops of an odd radix. */
export function hasPass({ radices, largestOdd }: Machine, f: number): boolean {
  return radices.includes(f) || (f % 2 === 1 && f <= largestOdd);
}

/** Whether every prime factor of n is a radix of a machine. */
export function isSmooth(n: number, { machine }: Situation): boolean {
  return primeFactors(n).every((prime) => machine.radices.includes(prime));
}

/** Costs that differ by less than this share are equal but for rounding. */
const TIE = 1e-9;

/** For a smooth n, the cheapest radices that start with each radix, by dynamic programming. */
function byFirstRadix(
  n: number,
  { machine }: Situation,
  costOf: (p: number, f: number) => number,
): Radices[] {
  const radices = machine.favourites.filter((f) => n % f === 0).reverse();
  // For each product p of the radices so far, the cheapest radix to go on with, and all that follows.
  const best = new Map([[n, { f: 1, cost: 0 }]]);
  const costFrom = (p: number, f: number): number => costOf(p, f) + after(p * f).cost;
  function after(p: number): { readonly f: number; readonly cost: number } {
    let least = best.get(p);
    if (least) return least;
    for (const f of radices) {
      const cost = n % (p * f) === 0 ? costFrom(p, f) : Infinity;
      // Orders of the same radices often tie. Then the smaller goes first, whatever the rounding.
      if (!least || cost < least.cost * (1 + TIE)) least = { f, cost };
    }
    best.set(p, least!);
    return least!;
  }
  const from = (p: number): number[] => p === n ? [] : [after(p).f, ...from(p * after(p).f)];
  if (n === 1) return [{ radices: [1], cost: 0 }];
  return radices.map((f) => ({ cost: costFrom(1, f), radices: [f, ...from(f)] }));
}

/** For a smooth n, the cheapest complex passes of each order and first radix. */
export function promisingPasses(n: number, situation: Situation): readonly Passes[] {
  const { machine, precision, inner = 1, shuffled = 0 } = situation;
  const known = remembered(
    searches,
    machine,
    () => createCache<string, Passes[]>(SEARCHES_KEPT, () => 1),
  );
  return known.obtain(`${n} ${precision} ${inner} ${shuffled}`, () => searchPasses(n, situation));
}

/** The last searches for each machine. A search is a pure function, so this only saves time. */
const searches = new WeakMap<Machine, Cache<string, Passes[]>>();

function searchPasses(n: number, situation: Situation): Passes[] {
  return (situation.machine.prefersInPlace ? [false] : [true, false]).flatMap((sorting) =>
    byFirstRadix(n, situation, (p, f) => passCost({ n, p, f, sorting }, situation)).map((
      found,
    ) => ({
      sorting,
      ...found,
    }))
  );
}

/** For any n, the cheapest real passes of each first radix. Large primes come last, at no cost. */
export function promisingRealPasses(n: number, situation: Situation): Radices[] {
  const large = primeFactors(n).filter((prime) => !situation.machine.radices.includes(prime));
  return byFirstRadix(n / product(large), situation, (p, f) => realPassCost(n, p, f, situation))
    .map(({ radices, cost }) => ({ radices: [...radices.filter((f) => f > 1), ...large], cost }));
}

/** The cheapest of them. */
export function realRadices(n: number, situation: Situation = DEFAULT_SITUATION): Radices {
  return leastCost(promisingRealPasses(n, situation));
}

/** The lengths from `least` up that are worth convolving at. All are multiples of 4. */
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
export function paddedLength(least: number, situation: Situation = DEFAULT_SITUATION): number {
  return cheapest(
    paddedLengths(least),
    (m) => leastCost(promisingPasses(m, situation)).cost,
  );
}
