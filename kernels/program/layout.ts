/** How a table lies in memory: in the order in which its nest reads it, so that it is read straight through. */

import { product } from "../../core/integers.ts";
import { forEachPoint } from "../../core/loops.ts";
import type { Lists } from "../../plan/recipes/recipe.ts";
import { rowLengthOf, rowWriter, type Table, variesAlong, type Writable } from "./table.ts";

/**
 * A table for a nest in which each turn of one loop takes several points, one in each lane of a
 * vector. Rows (a, b), (c, d), (e, f) and (g, h) in vectors of two points lie as a c b d, e g f h.
 */
export interface Layout {
  readonly table: Table;
  /** The counts of the nest's loops; which of them runs across the lanes; the points in a vector. */
  readonly counts: readonly number[];
  readonly loop: number;
  readonly points: number;
  /** The turns of each loop that need a row of their own: 1 where the table does not vary. */
  readonly turns: readonly number[];
  /** The rows that lie side by side: one for each point of a vector, or one for all of them. */
  readonly spread: number;
  /** How many numbers each turn of each loop moves on, and how many there are in all. */
  readonly steps: readonly number[];
  readonly length: number;
}

/** The layout of a table. Scalar code takes one point at a time. */
export function layOut(table: Table, counts: readonly number[], loop = 0, points = 1): Layout {
  const spread = variesAlong(table, loop) ? points : 1;
  const turns = counts.map((count, l) =>
    !variesAlong(table, l) ? 1 : l === loop ? Math.ceil(count / points) : count
  );
  const size = rowLengthOf(table) * spread;
  const steps = turns.map((count, l) => count > 1 ? size * product(turns.slice(l + 1)) : 0);
  return { table, counts, loop, points, turns, spread, steps, length: size * product(turns) };
}

/**
 * Works out the numbers of a table. Where the points do not fill the last vector, that vector starts
 * early and does a few of them again, as the code does: 7 points in fours are 0 1 2 3 and 3 4 5 6.
 */
export function writeTable(layout: Layout, lists: Lists, target: Writable): void {
  const { table, counts, loop, points, turns, spread } = layout;
  const [writeRow, size] = [rowWriter(table, lists), rowLengthOf(table) * spread];
  const lanes = Math.min(spread, counts[loop]);
  const point = turns.map(() => 0);
  let at = 0;
  forEachPoint(turns, (turn) => {
    for (let l = 0; l < turn.length; l++) point[l] = turn[l];
    const first = Math.min(turn[loop] * points, counts[loop] - lanes);
    for (let lane = 0; lane < lanes; lane++) {
      point[loop] = first + lane;
      writeRow(point, target, at + lane, spread);
    }
    at += size;
  });
}
