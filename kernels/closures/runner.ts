/** What the closures back end builds, and the loops that all its nests share. */

import type { Floats } from "../../core/floats.ts";
import { product } from "../../core/integers.ts";
import { displacement, forEachPoint } from "../../core/loops.ts";
import { type Table, variesAlong } from "../lowering/stage.ts";

/** Reads x from `from` on, and writes y from `to` on. */
export type Runner = (x: Floats, from: number, y: Floats, to: number) => void;

/** A table in an array: a row of it starts at Σ steps[l] · i[l]. */
export interface Tabulated {
  readonly values: Float64Array;
  readonly steps: readonly number[];
  readonly width: number;
}

/** Works a table out over the loops that it varies along. */
export function tabulated(table: Table, counts: readonly number[]): Tabulated {
  const { keys, width, fill } = table;
  const turns = counts.map((count, loop) => variesAlong(table, loop) ? count : 1);
  const values = new Float64Array(width * product(turns));
  const row = new Float64Array(width);
  const sums = keys.map(() => 0);
  let at = 0;
  forEachPoint(turns, (point) => {
    for (let key = 0; key < keys.length; key++) sums[key] = displacement(keys[key], point);
    fill(sums, row);
    for (let column = 0; column < width; column++) values[at++] = row[column];
  });
  const steps = turns.map((count, loop) => count > 1 ? width * product(turns.slice(loop + 1)) : 0);
  return { values, steps, width };
}

/** Fewer turns than this do not repay the call of a pass. */
const SHORT_LOOP = 16;

/** The loop to run innermost: the one with the shortest steps, or the longest if that is short. */
export function innerLoop(counts: readonly number[]): number {
  return counts.at(-1)! >= SHORT_LOOP ? counts.length - 1 : counts.lastIndexOf(Math.max(...counts));
}
