/** What one pass of a complex transform costs. It foresees roughly what `kernels/compiler/vector/` will choose. */

import { bytesOf } from "../../core/floats.ts";
import { gcd } from "../../core/integers.ts";
import { lastOf } from "../../core/lists.ts";
import { evictEachOther, SIMD_128, type VectorMachine } from "../../core/machine.ts";
import {
  ACCESS_PRICE,
  CONFLICT_IN_PLACE_PRICE,
  CONFLICT_PRICE,
  LAST_CONFLICT_PRICE,
  PACKED_TWIDDLE_PRICE,
  PARTIAL_ACCESS_PRICE,
  REPEATED_POINT_PRICE,
  SCATTER_PRICE,
  SECOND_BUFFER_PRICE,
  SHUFFLE_PRICE,
  STAGE_PRICE,
  TRANSPOSED_SPILL_PRICE,
  TRANSPOSING_REGISTERS,
  TWIDDLE_PRICE,
  UNALIGNED_PRICE,
} from "../../core/tuning.ts";
import {
  arithmeticOf,
  cacheSuitsPacking,
  lanesOf,
  scalarCost,
  type Situation,
  spillCost,
  streamingCost,
} from "./passes.ts";

/** One pass of a complex transform, as the cost model sees it. */
interface Pass {
  /** The length of the transform, the product of the radices before this pass, and its own radix. */
  readonly n: number;
  readonly p: number;
  readonly f: number;
  /** Whether the transform is self-sorting (`mixedRadix`), or works in place (`digitReversed`). */
  readonly sorting: boolean;
}

/** Whether the legs of a pass lie so far apart that they evict one another from the cache. */
function conflicts({ n, p, f, sorting }: Pass, situation: Situation<VectorMachine>): boolean {
  const { machine, precision, inner = 1, shuffled = 0 } = situation;
  const [first, last, bytes] = [p === 1, p * f === n, 2 * bytesOf(precision)];
  // A permutation around the transform folds into its first or last pass, and spreads those legs.
  return evictEachOther(machine, f, (sorting || first ? n / f : p) * inner * bytes) ||
    ((first || last) && evictEachOther(machine, f, shuffled / f * bytes));
}

/** What each vector of a pass pays for such conflicts. */
function conflictCost({ n, p, f, sorting }: Pass): number {
  if (sorting) return f * (p * f === n ? LAST_CONFLICT_PRICE : CONFLICT_PRICE);
  return f * (p > 1 ? CONFLICT_IN_PLACE_PRICE : CONFLICT_PRICE);
}

/**
 * In place, the first pass also does the digit reversal, so neighbouring lanes are stored far apart.
 * W_n ⊗ I_inner is spared that if `inner` fills a vector, as its lanes move together.
 */
function scatters({ n, f, p, sorting }: Pass, situation: Situation): boolean {
  return !sorting && p === 1 && f < n && (situation.inner ?? 1) < lanesOf(situation);
}

/** What each vector of a pass pays if its data outgrows the cache. */
function largeDataCost(pass: Pass, situation: Situation<VectorMachine>): number {
  const { machine, precision, inner = 1 } = situation;
  const bytes = pass.n * inner * 2 * bytesOf(precision);
  if (bytes <= machine.cacheBytes) return 0;
  return streamingCost(pass.f, pass.sorting ? 2 : 1, machine) +
    (scatters(pass, situation) ? SCATTER_PRICE * Math.log2(2 * bytes / machine.cacheBytes) : 0);
}

/**
 * In place, the lanes of the first pass run along a loop with as many turns as the last radix. Where
 * those do not fill whole vectors, the first pass does some points twice. A pass is priced without the
 * radices after it, so this is charged to the last pass.
 */
function repeatsCost({ n, p, f, sorting }: Pass, situation: Situation): number {
  // With just two passes, that loop is n/f in the first, which `loopsCost` counts. A p that is larger
  // than any one radix shows that there are more.
  const isLastOfMany = p * f === n && p > lastOf(situation.machine.favourites);
  if (sorting || !isLastOfMany || (situation.inner ?? 1) > 1) return 0;
  const points = lanesOf(situation) / 2;
  return REPEATED_POINT_PRICE * (n / f * Math.ceil(f / points) - n / points);
}

/** Whether a pass with twiddle factors may be packed. */
function mayPack(pass: Pass, situation: Situation<VectorMachine>): boolean {
  const { n, p, f, sorting } = pass;
  const { machine, precision, inner = 1 } = situation;
  // A vector of one complex number gains too little to build a formula on.
  if (lanesOf(situation) === 2) return false;
  const factors = (f - 1) * (sorting ? n / (p * f) : p);
  const fillsVector = inner > 1 || (sorting && p > 1);
  const factorBytes = 2 * (fillsVector ? machine.vectorBytes : 2 * bytesOf(precision));
  return cacheSuitsPacking(machine, factors * factorBytes, conflicts(pass, situation));
}

/** The rounds of shuffles for each vector of a pass, which holds some points. */
function shufflesOf({ n, p, f }: Pass, points: number, situation: Situation): number {
  const { inner = 1 } = situation;
  if (p > 1) return 0;
  // A lone butterfly that does not fill a vector takes its legs out of vectors, and puts them back.
  if (f === n) return 2 * inner < lanesOf(situation) ? 2 : 0;
  // The first of several passes stores the legs of each butterfly side by side, which is a transposition.
  return Math.max(0, Math.log2(Math.min(points / inner, f)));
}

/**
 * The loads or stores that move one vector of some points, or 0 if it moves whole. In W_n ⊗ I_inner, a
 * vector may hold more points than `inner`. Only in the self-sorting passes after the first do they then
 * lie side by side, and share their twiddle factors.
 */
function partialAccesses({ p, sorting }: Pass, points: number, { inner = 1 }: Situation): number {
  const isWhole = inner === 1 || inner >= points || (sorting && p > 1);
  return isWhole ? 0 : points / gcd(points, inner);
}

/**
 * The turns of a pass's loops, times the vectors in a turn, times the price of each. A packed vector has
 * both parts of its numbers, so its `width` is 2: a turn takes half the butterflies, in half the vectors.
 */
function loopsCost(
  pass: Pass,
  width: 1 | 2,
  twiddlePrice: number,
  situation: Situation<VectorMachine>,
): number {
  const { n, p, f, sorting } = pass;
  const { machine: { registers }, precision, inner = 1 } = situation;
  const [first, last] = [p === 1, p * f === n];

  // The lanes lie along a run of neighbouring butterflies. A short run takes a narrower vector, and one
  // that ends mid-vector wastes the rest.
  const run = (first || last ? n / f : p) * inner;
  const narrowest = SIMD_128.vectorBytes / bytesOf(precision) / width;
  const fitting = Math.min(lanesOf(situation) / width, 2 ** Math.floor(Math.log2(run)));
  const points = Math.max(narrowest, fitting);
  const [turns, vectors] = [n / f / run * Math.ceil(run / points), 2 * f / width];

  const perVector = ACCESS_PRICE + arithmeticOf(f, registers) + twiddlePrice * (f - 1) / f +
    SHUFFLE_PRICE * shufflesOf(pass, points, situation) +
    (sorting && !first && !last ? SECOND_BUFFER_PRICE : 0) +
    PARTIAL_ACCESS_PRICE * partialAccesses(pass, points, situation) +
    ((first ? f : p) * inner % points ? UNALIGNED_PRICE : 0) +
    (conflicts(pass, situation) ? conflictCost(pass) : 0) +
    largeDataCost(pass, situation);
  const crowdedOut = scatters(pass, situation)
    ? Math.max(0, vectors - registers + TRANSPOSING_REGISTERS)
    : 0;
  const spills = spillCost(vectors, registers) + TRANSPOSED_SPILL_PRICE * crowdedOut;
  return turns * (vectors * perVector + spills);
}

/** What a pass costs. */
export function passCost(pass: Pass, given: Situation): number {
  const { n, p, f, sorting } = pass;
  if (given.machine.kind === "scalar") return scalarCost(2 * n, p, f);
  const situation = given as Situation<VectorMachine>;
  // Exactly one of the passes has no twiddle factors, and is priced as packed.
  const isPlain = sorting ? p * f === n : p === 1;
  const loops = isPlain ? loopsCost(pass, 2, 0, situation) : Math.min(
    loopsCost(pass, 1, TWIDDLE_PRICE, situation),
    mayPack(pass, situation) ? loopsCost(pass, 2, PACKED_TWIDDLE_PRICE, situation) : Infinity,
  );
  return STAGE_PRICE + loops + repeatsCost(pass, situation);
}
