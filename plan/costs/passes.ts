/** What one pass costs, in additions of two vectors. */

import { bytesOf, type Precision } from "../../core/floats.ts";
import { primeFactors, tabulate } from "../../core/integers.ts";
import { CACHE_LINE, evictEachOther, type Machine, SIMD_128 } from "../../core/machine.ts";
import { LARGEST_PRIME_MODULE } from "../modules/small_dft.ts";
import {
  CONFLICT,
  CONFLICT_IN_PLACE,
  LOOKUP,
  LOOPED_ACCESS,
  LOOPED_TERM,
  PASS,
  REAL_ACCESS,
  RELOADS,
  SCALAR_ACCESS,
  SCATTER,
  SECOND_BUFFER,
  SPILL,
  STREAM,
  SWEEP,
  TRANSPOSED_SPILL,
  TRANSPOSING_REGISTERS,
  TWIDDLE,
  UNALIGNED,
  UNTANGLE,
  WIDE_STREAM,
} from "./prices.ts";

/** What a plan is chosen for. */
export interface Target<M extends Machine = Machine> {
  readonly machine: M;
  readonly precision: Precision;
  /** How many transforms are interleaved, as in W_n ⊗ I_inner: 1 by default. */
  readonly inner?: number;
  /** The points among which a permutation may spread its first pass's legs, or its last one's. */
  readonly shuffled?: number;
}

/** 128-bit vectors in double precision. */
export const DEFAULT_TARGET: Target = { machine: SIMD_128, precision: "f64" };

/** The numbers that one operation works on. */
export function lanesOf({ machine, precision }: Target): number {
  return machine.kind === "scalar" ? 1 : machine.vectorBytes / bytesOf(precision);
}

/** Each search asks for them again and again. */
const PRIMES_OF = tabulate(LARGEST_PRIME_MODULE + 1, primeFactors);

/** The fused operations of W_f for each real number: about log f, or f for a prime. */
function arithmeticOf(f: number, registers: number): number {
  let total = 0;
  for (const p of PRIMES_OF[f]) {
    total += p === 2 ? 1.1 : (p - 1) * (p + 3) / (2 * p) * (p > registers ? RELOADS : 1);
  }
  return total;
}

/** Far past the registers, a value spills more than once. */
export function spillCost(live: number, registers: number): number {
  return SPILL * (Math.max(0, live - registers) + Math.max(0, live - 3 * registers) / 2);
}

/** A scalar pass of radix f over some numbers, after radices whose product is p. */
function scalarCost(numbers: number, p: number, f: number): number {
  return numbers * (SCALAR_ACCESS + arithmeticOf(f, Infinity) + (p > 1 ? TWIDDLE : 0));
}

/** W_f on a scalar machine, by the loops of any odd radix. */
export function oddLoopsCost(f: number): number {
  return 2 * f * (LOOPED_ACCESS + LOOPED_TERM * f / 2);
}

/** The pass of radix f at length n, after radices whose product is p; self-sorting, or in place. */
export function passCost(
  n: number,
  p: number,
  f: number,
  sorting: boolean,
  target: Target,
): number {
  const { machine, precision, inner = 1, shuffled = 0 } = target;
  if (machine.kind === "scalar") return scalarCost(2 * n, p, f);
  const { registers, cacheBytes, cacheWays } = machine;
  const lanes = lanesOf(target);
  const first = p === 1;
  const last = p * f === n;
  // The one pass without twiddle factors keeps both parts of a number in one vector.
  const packed = sorting ? last : first;
  const run = (first || last ? n / f : p) * inner;
  const turns = n / f / run * Math.ceil(run / (packed ? lanes / 2 : lanes));
  const live = packed ? f : 2 * f;
  const elementBytes = 2 * bytesOf(precision) * inner;
  const legBytes = (sorting || first ? n / f : p) * elementBytes;
  const conflicts = evictEachOther(machine, f, legBytes) ||
    ((first || last) && evictEachOther(machine, f, shuffled / f * 2 * bytesOf(precision)));
  const far = n * elementBytes > cacheBytes;
  const scatters = !sorting && first && !last && inner < lanes;
  // A wider vector takes more of a line before that is evicted, and waits longer for the next cache.
  const breadth = machine.vectorBytes / SIMD_128.vectorBytes;
  const perVector = arithmeticOf(f, registers) +
    (packed ? 0 : TWIDDLE) +
    (sorting && !first && !last ? SECOND_BUFFER : 0) +
    ((first ? f : p) * inner % lanes ? UNALIGNED : 0) +
    (conflicts ? f * (sorting && last ? CONFLICT_IN_PLACE : CONFLICT) / breadth : 0) +
    (far ? (breadth - 1) * (sorting ? 2 : 1) * WIDE_STREAM : 0) +
    (far ? STREAM * Math.max(0, f - cacheWays) : 0) +
    (far && scatters ? SCATTER * Math.log2(2 * n * elementBytes / cacheBytes) : 0);
  const spills = spillCost(live, registers) +
    (scatters ? TRANSPOSED_SPILL * Math.max(0, live - registers + TRANSPOSING_REGISTERS) : 0);
  return PASS + turns * (live * perVector + spills);
}

/** The real pass of radix f in a transform of length n, after radices whose product is p. */
export function realPassCost(n: number, p: number, f: number, target: Target): number {
  const { machine, precision } = target;
  if (machine.kind === "scalar") return scalarCost(n, p, f);
  const numbers = n * (target.inner ?? 1);
  const { registers, cacheBytes, cacheWays } = machine;
  const [lanes, bytes] = [lanesOf(target), bytesOf(precision)];
  const q = numbers / (p * f);
  const inner = (p - 1) >> 1;
  // The two parts of a bin lie q apart, so once that is a cache line each is a stream of its own.
  const streams = q * bytes < CACHE_LINE ? f : 2 * f;

  const turn = (live: number, extra: number): number =>
    live * (arithmeticOf(f, registers) + REAL_ACCESS + extra + (q % lanes ? UNALIGNED : 0)) +
    spillCost(live, registers) +
    (evictEachOther(machine, live > f ? streams : f, numbers / f * bytes)
      ? live * streams * CONFLICT
      : 0) +
    (numbers * bytes > cacheBytes ? live * STREAM * Math.max(0, streams - cacheWays) : 0);
  // Bin p/2 of an even p is real like bin 0, but has twiddle factors.
  const edges = turn(f, 0) + (p % 2 ? 0 : turn(f, TWIDDLE));
  // The lanes run along the q spectra, or along the bins of one, which takes a transposition.
  const alongSpectra = inner * Math.ceil(q / lanes) * turn(2 * f, TWIDDLE);
  const alongBins = q * Math.ceil(inner / lanes) *
    (turn(2 * f, TWIDDLE + (q > 1 ? 2 * LOOKUP * lanes : Math.log2(lanes))) +
      TRANSPOSED_SPILL * Math.max(0, 2 * f - registers));
  return PASS + Math.ceil(q / lanes) * edges + Math.min(alongSpectra, alongBins);
}

/** The stage that makes the spectrum of n real samples from a complex one of half the length. */
export function untangleCost(n: number, target: Target): number {
  return 3 * PASS + UNTANGLE * n * (target.inner ?? 1) / lanesOf(target);
}

/** Some sweeps over n complex numbers, and some lookups of each in an index table. */
export function movingCost(n: number, sweeps: number, lookups: number, target: Target): number {
  const lanes = lanesOf(target);
  // Scalar code looks up in a sweep of its own.
  const lookup = target.machine.kind === "scalar" ? SWEEP : LOOKUP * lanes;
  return sweeps * PASS + 2 * n / lanes * (sweeps * SWEEP + lookups * lookup);
}
