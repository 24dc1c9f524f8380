/** What the closures back end builds, and the loops that all its nests share. */

import type { Floats } from "../../core/floats.ts";

/** Reads x from `from` on, and writes y from `to` on. */
export type Runner = (x: Floats, from: number, y: Floats, to: number) => void;

/** A table in an array: a row of it starts at Σ steps[l] · i[l]. */
export interface Tabulated {
  readonly values: Float64Array;
  readonly steps: readonly number[];
  readonly width: number;
}

/** Fewer turns than this do not repay the call of a pass. */
const SHORT_LOOP = 16;

/** The loop to run innermost: the one with the shortest steps, or the longest if that is short. */
export function innerLoop(counts: readonly number[]): number {
  return counts.at(-1)! >= SHORT_LOOP ? counts.length - 1 : counts.lastIndexOf(Math.max(...counts));
}
