/** The processor that plans are chosen and vectorised for. */

/** The bytes in a vector. */
export const VECTOR_BYTES = 16;

/** The vectors that fit the registers. */
export const REGISTERS = 14;

/** The first-level cache: its usable bytes, its ways, its line, and where its sets repeat. */
export const CACHE_BYTES = 40_000, CACHE_WAYS = 12, CACHE_LINE = 64, CACHE_PERIOD = 4096;

/** Whether some legs, each a number of bytes from the last, overfill their cache sets. */
export function evictEachOther(legs: number, apart: number): boolean {
  return legs * Math.min(apart & -apart, CACHE_PERIOD) > CACHE_WAYS * CACHE_PERIOD;
}
