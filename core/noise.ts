import type { Floats } from "./floats.ts";

/** Fills an array with uniform noise in [-1/2, 1/2), the same for the same seed, and gives it back. */
export function fillWithNoise<F extends Floats>(array: F, seed: number): F {
  // Marsaglia's xorshift generator; the seed is spread over the word so that small ones differ.
  let state = Math.imul(seed + 1, 0x9e3779b9) | 1;
  for (let at = 0; at < array.length; at++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    array[at] = state / 2 ** 32;
  }
  return array;
}
