/** What the planner and the compiler know of whatever will run a plan. */

import { tabulate } from "./integers.ts";

/**
 * What the planner and the compiler ask of any machine.
 *
 * @internal
 */
export interface Abilities {
  /** The radices f for which it runs W_f as one module. */
  readonly radices: readonly number[];
  /** Those of them that the planner builds its formulas from, complex and real. */
  readonly favourites: readonly number[];
  /** It has slower loops, complex and real, for any odd radix up to this. */
  readonly largestOdd: number;
  /** Whether code is made for each nest. If not, a nest must fit a codelet: a loop written beforehand. */
  readonly makesCode: boolean;
  /** Whether working in place is always faster, even if that takes a stage that only reorders. */
  readonly prefersInPlace: boolean;
  /** A recursion is run level by level down to terms of this many elements, which are one module. */
  readonly largestLeaf: number;
  /** Pruning a transform pays once at most one bin in this many is kept. */
  readonly pruningRatio: number;
  /** The bytes of the first-level cache that data can count on. */
  readonly cacheBytes: number;
}

/** One number at a time, in loops that were written ahead of time. */
export interface ScalarMachine extends Abilities {
  /** The tag. */
  readonly kind: "scalar";
}

/** Vectors, in code that is made for each plan. */
export interface VectorMachine extends Abilities {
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
  /** The lines in each set of the first-level cache. */
  readonly cacheWays: number;
  /** Whether the caller's data is copied in and out, because compiled code cannot reach it, as in WebAssembly. */
  readonly copiesData: boolean;
}

/** A processor, as a back end presents it. */
export type Machine = ScalarMachine | VectorMachine;

/** The bytes in a cache line, and the distance at which the first-level cache's sets repeat. */
export const CACHE_LINE = 64, CACHE_PERIOD = 4096;

/**
 * The radices of the modules. Past 32, a module's values overflow the registers by more than a second
 * stage costs. A prime cannot be split, and its f² operations beat Rader's algorithm up to 43.
 */
export const MODULE_RADICES: readonly number[] = Object.freeze(
  [...tabulate(32, (at) => at + 1), 37, 41, 43],
);

/**
 * Plain JavaScript. Radices 6 and 8 are slower there than two smaller ones, and it is too slow to be
 * kept waiting by memory.
 */
export const SCALAR: ScalarMachine = Object.freeze({
  kind: "scalar",
  radices: Object.freeze([1, 2, 3, 4, 5, 6, 7, 8, 11, 13]),
  favourites: Object.freeze([2, 3, 4, 5, 7, 11, 13]),
  largestOdd: 101,
  makesCode: false,
  prefersInPlace: true,
  largestLeaf: 1,
  pruningRatio: 256,
  cacheBytes: Infinity,
});

/** JavaScript that is written for one plan, and so has a loop for whatever folds into a nest. */
export const SCALAR_CODE: ScalarMachine = Object.freeze({
  ...SCALAR,
  largestOdd: 1,
  makesCode: true,
});

/** 128-bit vectors on a processor that cannot be asked about itself. */
export const SIMD_128: VectorMachine = Object.freeze({
  kind: "vector",
  radices: MODULE_RADICES,
  favourites: Object.freeze(MODULE_RADICES.slice(1)),
  largestOdd: 1,
  makesCode: true,
  prefersInPlace: false,
  largestLeaf: 8,
  pruningRatio: 16,
  vectorBytes: 16,
  blockBytes: 16,
  registers: 14,
  fused: true,
  cacheBytes: 40_000,
  cacheWays: 12,
  copiesData: true,
});

/** Whether some legs, each a number of bytes from the last, overfill their cache sets. */
export function evictEachOther({ cacheWays }: VectorMachine, legs: number, apart: number): boolean {
  return legs * Math.min(apart & -apart, CACHE_PERIOD) > cacheWays * CACHE_PERIOD;
}
