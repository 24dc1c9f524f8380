/** What the planner and the compiler know of whatever will run a plan. */

/** One number at a time, in loops that were written ahead of time. */
export interface ScalarMachine {
  /** The tag. */
  readonly kind: "scalar";
  /** The radices that it has loops for. */
  readonly radices: readonly number[];
  /** Those of them that also have real passes, and loops of their own for working in place. */
  readonly favourites: readonly number[];
  /** It has slower loops, complex and real, for any odd radix up to this. */
  readonly largestOdd: number;
}

/** Vectors, in code that is made for each plan. */
export interface VectorMachine {
  /** The tag. */
  readonly kind: "vector";
  /** The bytes in its widest vector: a power of two from 16 up. It has each narrower one too. */
  readonly vectorBytes: number;
  /** One shuffle picks any lanes within blocks of this many bytes, or moves such blocks whole. */
  readonly blockBytes: number;
  /** The vectors that fit its registers, beside those that the back end keeps for itself. */
  readonly registers: number;
  /** Whether a·b + c is one operation, which rounds once. */
  readonly fused: boolean;
  /** The bytes of the first-level cache that data can count on. */
  readonly cacheBytes: number;
  /** The lines in each set of that cache. */
  readonly cacheWays: number;
}

/** A processor, as a back end presents it. */
export type Machine = ScalarMachine | VectorMachine;

/** The bytes in a cache line, and the distance at which the first-level cache's sets repeat. */
export const CACHE_LINE = 64, CACHE_PERIOD = 4096;

/** Plain JavaScript. Radices 6 and 8 are slower there than two smaller passes. */
export const SCALAR: ScalarMachine = Object.freeze({
  kind: "scalar",
  radices: Object.freeze([1, 2, 3, 4, 5, 6, 7, 8, 11, 13]),
  favourites: Object.freeze([2, 3, 4, 5, 7, 11, 13]),
  largestOdd: 101,
});

/** 128-bit vectors on a processor that cannot be asked about itself. */
export const SIMD_128: VectorMachine = Object.freeze({
  kind: "vector",
  vectorBytes: 16,
  blockBytes: 16,
  registers: 14,
  fused: true,
  cacheBytes: 40_000,
  cacheWays: 12,
});

/** Whether some legs, each a number of bytes from the last, overfill their cache sets. */
export function evictEachOther({ cacheWays }: VectorMachine, legs: number, apart: number): boolean {
  return legs * Math.min(apart & -apart, CACHE_PERIOD) > cacheWays * CACHE_PERIOD;
}
