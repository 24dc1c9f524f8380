/**
 * The cost model: what one stage costs, in additions of two vectors. As in the literature, a stage of
 * butterflies of one radix is called a pass of the FFT. The prices are in `core/tuning.ts`, and
 * the passes of a complex transform in `complex_pass.ts`.
 */

import { bytesOf, type Precision } from "../../core/floats.ts";
import { primeFactors, product, tabulate } from "../../core/integers.ts";
import { lastOf } from "../../core/lists.ts";
import {
  CACHE_LINE,
  evictEachOther,
  type Machine,
  MODULE_RADICES,
  SIMD_128,
  type VectorMachine,
} from "../../core/machine.ts";
import {
  CONFLICT_PRICE,
  FUSED_ACCESS_PRICE,
  FUSED_ARITHMETIC_PRICE,
  LOOKUP_PRICE,
  LOOPED_ACCESS_PRICE,
  LOOPED_TERM_PRICE,
  MOVE_PRICE,
  PACKED_TABLE_SHARE,
  RADIX_2_PRICE,
  REAL_ACCESS_PRICE,
  RELOADING_FACTOR,
  SCALAR_ACCESS_PRICE,
  SPILL_PRICE,
  STAGE_PRICE,
  STREAM_PRICE,
  TRANSPOSED_SPILL_PRICE,
  TWIDDLE_PRICE,
  UNALIGNED_PRICE,
  UNTANGLE_PRICE,
  WIDE_STREAM_PRICE,
} from "../../core/tuning.ts";

/** What a plan is chosen for. */
export interface Situation<M extends Machine = Machine> {
  readonly machine: M;
  readonly precision: Precision;
  /** How many transforms are interleaved, as in W_n ⊗ I_inner: 1 by default. */
  readonly inner?: number;
  /** The points among which a permutation may spread its first pass's legs, or its last one's. */
  readonly shuffled?: number;
}

/** 128-bit vectors in double precision. */
export const DEFAULT_SITUATION: Situation = { machine: SIMD_128, precision: "f64" };

/** The numbers that one operation works on. */
export function lanesOf({ machine, precision }: Situation): number {
  return machine.kind === "scalar" ? 1 : machine.vectorBytes / bytesOf(precision);
}

/** Each search asks for them again and again. */
const PRIMES_OF = tabulate(lastOf(MODULE_RADICES) + 1, primeFactors);

/** The additions and multiply-adds of W_f for each real number: about log₂ f, or f/2 for a prime. */
export function arithmeticOf(f: number, registers: number): number {
  let total = 0;
  for (const p of PRIMES_OF[f]) {
    total += p === 2
      ? RADIX_2_PRICE
      : (p - 1) * (p + 3) / (2 * p) * (p > registers ? RELOADING_FACTOR : 1);
  }
  return total;
}

/** What it costs to have more vectors alive than registers. Past three times as many, half spill again. */
export function spillCost(live: number, registers: number): number {
  return SPILL_PRICE * (Math.max(0, live - registers) + Math.max(0, live - 3 * registers) / 2);
}

/** What each vector pays on data larger than the cache, in a pass of some streams through some buffers. */
export function streamingCost(streams: number, buffers: number, machine: VectorMachine): number {
  // A wider vector waits longer for the next cache.
  const breadth = machine.vectorBytes / SIMD_128.vectorBytes;
  return (breadth - 1) * buffers * WIDE_STREAM_PRICE +
    STREAM_PRICE * Math.max(0, streams - machine.cacheWays);
}

/**
 * Whether the cache suits a stage on packed vectors. Their tables are at least twice as long, which must
 * not crowd the data out. And they hold half as many points, so where the legs evict one another, a
 * vector that is shorter than a line would fetch each line twice as often.
 */
export function cacheSuitsPacking(
  machine: VectorMachine,
  tableBytes: number,
  legsEvict: boolean,
): boolean {
  return tableBytes <= PACKED_TABLE_SHARE * machine.cacheBytes &&
    (machine.vectorBytes >= CACHE_LINE || !legsEvict);
}

/** A scalar pass of radix f over some numbers, after radices whose product is p. */
export function scalarCost(numbers: number, p: number, f: number): number {
  return numbers * (SCALAR_ACCESS_PRICE + arithmeticOf(f, Infinity) + (p > 1 ? TWIDDLE_PRICE : 0));
}

/** W_f on a scalar machine, by the loops of any odd radix. */
export function oddLoopsCost(f: number): number {
  return 2 * f * (LOOPED_ACCESS_PRICE + LOOPED_TERM_PRICE * f / 2);
}

/**
 * The real pass of radix f in a transform of length n, after radices whose product is p. It makes q
 * spectra of length f·p from f·q spectra of length p. Each of those has one or two real bins at its
 * edges, and complex bins between them.
 */
export function realPassCost(n: number, p: number, f: number, situation: Situation): number {
  const { machine, precision } = situation;
  if (machine.kind === "scalar") return scalarCost(n, p, f);
  const numbers = n * (situation.inner ?? 1);
  const { registers, cacheBytes } = machine;
  const [lanes, bytes] = [lanesOf(situation), bytesOf(precision)];
  const q = numbers / (p * f);
  const complexBins = (p - 1) >> 1;
  // The two parts of a bin lie q apart, so once that is a cache line each is a stream of its own.
  const streams = q * bytes < CACHE_LINE ? f : 2 * f;

  // One turn of a loop, with f vectors alive for real bins and 2f for complex ones.
  const turn = (live: number, extra: number): number =>
    live *
      (arithmeticOf(f, registers) + REAL_ACCESS_PRICE + extra + (q % lanes ? UNALIGNED_PRICE : 0)) +
    spillCost(live, registers) +
    (evictEachOther(machine, live > f ? streams : f, numbers / f * bytes)
      ? live * streams * CONFLICT_PRICE
      : 0) +
    (numbers * bytes > cacheBytes ? live * streamingCost(streams, 2, machine) : 0);
  // Bin p/2 of an even p is real like bin 0, but has twiddle factors.
  const edges = turn(f, 0) + (p % 2 ? 0 : turn(f, TWIDDLE_PRICE));
  // The lanes run along the q spectra, or along the bins of one, which takes a transposition.
  const alongSpectra = complexBins * Math.ceil(q / lanes) * turn(2 * f, TWIDDLE_PRICE);
  const alongBins = q * Math.ceil(complexBins / lanes) *
    (turn(2 * f, TWIDDLE_PRICE + (q > 1 ? 2 * LOOKUP_PRICE * lanes : Math.log2(lanes))) +
      TRANSPOSED_SPILL_PRICE * Math.max(0, 2 * f - registers));
  return STAGE_PRICE + Math.ceil(q / lanes) * edges + Math.min(alongSpectra, alongBins);
}

/**
 * The stage that makes the spectrum of n real samples from a complex one of half the length. It starts
 * three nests: for bin 0, for the pairs of bins, and for the middle bin.
 */
export function untangleCost(n: number, situation: Situation): number {
  return 3 * STAGE_PRICE + UNTANGLE_PRICE * n * (situation.inner ?? 1) / lanesOf(situation);
}

/** Some stages that only move or multiply n complex numbers, and some lookups of where each lies. */
export function movingCost(
  n: number,
  stages: number,
  lookups: number,
  situation: Situation,
): number {
  const lanes = lanesOf(situation);
  // No codelet of butterflies looks anything up, so that takes a stage of its own.
  const lookup = situation.machine.makesCode ? LOOKUP_PRICE * lanes : MOVE_PRICE;
  return stages * STAGE_PRICE + 2 * n / lanes * (stages * MOVE_PRICE + lookups * lookup);
}

/** Loops with some counts around a module that takes some numbers through some small stages. */
export function nestCost(
  counts: readonly number[],
  numbers: number,
  stages: number,
  situation: Situation<VectorMachine>,
): number {
  const longest = Math.max(1, ...counts);
  const turns = product(counts) / longest * Math.ceil(longest / lanesOf(situation));
  const perVector = FUSED_ACCESS_PRICE + FUSED_ARITHMETIC_PRICE * stages;
  return STAGE_PRICE +
    turns * (numbers * perVector + spillCost(numbers, situation.machine.registers));
}
