/** What one pass costs, in additions of two vectors. */

import { primeFactors, sum, tabulate } from "../../core/integers.ts";
import {
  CACHE_BYTES,
  CACHE_LINE,
  CACHE_WAYS,
  evictEachOther,
  REGISTERS,
  VECTOR_BYTES,
} from "../../core/machine.ts";
import { LARGEST_PRIME_MODULE } from "../modules/small_dft.ts";
import {
  CONFLICT,
  CONFLICT_IN_PLACE,
  INTERPRETED,
  LOOKUP,
  PASS,
  REAL_ACCESS,
  RELOADS,
  SCALAR_ACCESS,
  SCATTER,
  SECOND_BUFFER,
  SPILL,
  STREAM,
  SWEEP,
  TRANSPOSED_REGISTERS,
  TRANSPOSED_SPILL,
  TWIDDLE,
  UNALIGNED,
  UNTANGLE,
} from "./prices.ts";

/** What the planner needs to know of the code that will run a plan. */
export interface Target {
  /** Numbers in one vector: 1 for the closures back end. */
  readonly lanes: number;
  /** How many transforms are interleaved, as in W_n ⊗ I_inner: 1 by default. */
  readonly inner?: number;
}

/** WebAssembly in double precision. */
export const DEFAULT_TARGET: Target = { lanes: 2 };

/** The radices that the closures back end has ready-made passes for. Radix 8 is slower there. */
export const SCALAR_RADICES: readonly number[] = [2, 3, 4, 5];

/** For each f, the fused operations of W_f for each real number: about log f, or f for a prime. */
const ARITHMETIC = tabulate(
  LARGEST_PRIME_MODULE + 1,
  (f) =>
    sum(
      primeFactors(f).map((p) =>
        p === 2 ? 1.1 : (p - 1) * (p + 3) / (2 * p) * (p > REGISTERS ? RELOADS : 1)
      ),
    ),
);

/** Far past the registers, a value spills more than once. */
function spillCost(live: number): number {
  return SPILL * (Math.max(0, live - REGISTERS) + Math.max(0, live - 3 * REGISTERS) / 2);
}

/** The pass of radix f at length n, after radices whose product is p; self-sorting, or in place. */
export function passCost(
  n: number,
  p: number,
  f: number,
  sorting: boolean,
  { lanes, inner = 1 }: Target,
): number {
  if (lanes === 1) {
    const slowdown = SCALAR_RADICES.includes(f) ? 1 : INTERPRETED;
    return 2 * n * slowdown * (SCALAR_ACCESS + ARITHMETIC[f] + (p > 1 ? TWIDDLE : 0));
  }
  const first = p === 1;
  const last = p * f === n;
  // The one pass without twiddle factors keeps both parts of a number in one vector.
  const packed = sorting ? last : first;
  const run = (first || last ? n / f : p) * inner;
  const turns = n / f / run * Math.ceil(run / (packed ? lanes / 2 : lanes));
  const live = packed ? f : 2 * f;
  const elementBytes = 2 * VECTOR_BYTES / lanes * inner;
  const legBytes = (sorting || first ? n / f : p) * elementBytes;
  const conflicts = evictEachOther(f, legBytes);
  const far = n * elementBytes > CACHE_BYTES;
  const scatters = !sorting && first && !last && inner < lanes;
  const perVector = ARITHMETIC[f] +
    (packed ? 0 : TWIDDLE) +
    (sorting && !first && !last ? SECOND_BUFFER : 0) +
    ((first ? f : p) * inner % lanes ? UNALIGNED : 0) +
    (conflicts ? f * (sorting && last ? CONFLICT_IN_PLACE : CONFLICT) : 0) +
    (far ? STREAM * Math.max(0, f - CACHE_WAYS) : 0) +
    (far && scatters ? SCATTER * Math.log2(2 * n * elementBytes / CACHE_BYTES) : 0);
  const spills = spillCost(live) +
    (scatters ? TRANSPOSED_SPILL * Math.max(0, live - TRANSPOSED_REGISTERS) : 0);
  return PASS + turns * (live * perVector + spills);
}

/** The real pass of radix f in a transform of length n, after radices whose product is p. */
export function realPassCost(n: number, p: number, f: number, { lanes }: Target): number {
  const q = n / (p * f);
  const inner = (p - 1) >> 1;
  const bytes = VECTOR_BYTES / lanes;
  // The two parts of a bin lie q apart, so once that is a cache line each is a stream of its own.
  const streams = q * bytes < CACHE_LINE ? f : 2 * f;

  const turn = (live: number, extra: number): number =>
    live * (ARITHMETIC[f] + REAL_ACCESS + extra + (q % lanes ? UNALIGNED : 0)) +
    spillCost(live) +
    (evictEachOther(live > f ? streams : f, n / f * bytes) ? live * streams * CONFLICT : 0) +
    (n * bytes > CACHE_BYTES ? live * STREAM * Math.max(0, streams - CACHE_WAYS) : 0);
  // Bin p/2 of an even p is real like bin 0, but has twiddle factors.
  const edges = turn(f, 0) + (p % 2 ? 0 : turn(f, TWIDDLE));
  // The lanes run along the q spectra, or along the bins of one, which takes a transposition.
  const alongSpectra = inner * Math.ceil(q / lanes) * turn(2 * f, TWIDDLE);
  const alongBins = q * Math.ceil(inner / lanes) *
    (turn(2 * f, TWIDDLE + (q > 1 ? 2 * LOOKUP * lanes : Math.log2(lanes))) +
      TRANSPOSED_SPILL * Math.max(0, 2 * f - REGISTERS));
  return PASS + Math.ceil(q / lanes) * edges + Math.min(alongSpectra, alongBins);
}

/** The stage that makes the spectrum of n real samples from a complex one of half the length. */
export function untangleCost(n: number, { lanes }: Target): number {
  return 3 * PASS + UNTANGLE * n / lanes;
}

/** Some sweeps over n complex numbers, and some lookups of each in an index table. */
export function movingCost(n: number, sweeps: number, lookups: number, { lanes }: Target): number {
  const slowdown = lanes === 1 ? INTERPRETED ** 2 : lanes;
  return sweeps * PASS + 2 * n / lanes * (sweeps * SWEEP + lookups * LOOKUP * slowdown);
}
