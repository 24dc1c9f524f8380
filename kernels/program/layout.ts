/** How a table lies in memory: in the order in which its nest reads it, so that it is read straight through. */

import { product } from "../../core/integers.ts";
import { withItem } from "../../core/lists.ts";
import { displacement, forEachPoint } from "../../core/loops.ts";
import { TABLE_LINE } from "../../core/tuning.ts";
import type { Lists } from "../../plan/recipes/recipe.ts";
import { type Writable, writeRows } from "./rows.ts";
import { rowLengthOf, type Table, variesAlong } from "./table.ts";

/**
 * A table for a nest in which each turn of one loop takes several points, one in each lane of a
 * vector. Rows (a, b), (c, d), (e, f) and (g, h) in vectors of two points lie as a c b d, e g f h.
 *
 * Where a point takes two lanes, for the two parts of a complex number, the first has the conjugate of
 * its row. The factors a + ib and c + id then lie as a a c c, -b b -d d.
 */
export interface Layout {
  readonly table: Table;
  /** The counts of the nest's loops; which of them runs across the lanes; the points in a vector. */
  readonly counts: readonly number[];
  readonly loop: number;
  readonly points: number;
  /** The lanes that a point takes. */
  readonly width: 1 | 2;
  /** The turns of each loop that need a row of their own: 1 where the table does not vary. */
  readonly turns: readonly number[];
  /** The rows that lie side by side: one for each lane of a vector, or one for all of them. */
  readonly spread: number;
  /** How many numbers each turn of each loop moves on, and how many there are in all. */
  readonly steps: readonly number[];
  readonly length: number;
}

/** The layout of a table. Scalar code takes one point at a time. */
export function layOut(
  table: Table,
  counts: readonly number[],
  { loop, points, width }: Pick<Layout, "loop" | "points" | "width"> = {
    loop: 0,
    points: 1,
    width: 1,
  },
): Layout {
  const spread = variesAlong(table, loop) || width > 1 ? points * width : 1;
  const turns = counts.map((count, l) =>
    !variesAlong(table, l) ? 1 : l === loop ? Math.ceil(count / points) : count
  );
  const size = rowLengthOf(table) * spread;
  const steps = turns.map((count, l) => count > 1 ? size * product(turns.slice(l + 1)) : 0);
  return {
    table,
    counts,
    loop,
    points,
    width,
    turns,
    spread,
    steps,
    length: size * product(turns),
  };
}

/**
 * Works out the numbers of a table. Where the points do not fill the last vector, that vector starts
 * early and does a few of them again, as the code does: 7 points in fours are 0 1 2 3 and 3 4 5 6.
 */
export function writeTable(layout: Layout, lists: Lists, target: Writable): void {
  const { table, counts, loop, points, width, turns, spread, steps } = layout;
  const active = Math.min(spread / width, counts[loop]);
  const inLanes = width === 1 ? [table] : [{ ...table, conjugate: !table.conjugate }, table];
  // The lines run along the longest loop. A vector that starts early is a line by itself.
  const along = turns.indexOf(Math.max(...turns));
  const by = along === loop ? points : 1;
  const evenTurns = Math.min(turns[along], Math.floor(counts[along] / by));
  const values = new Float64Array(2 * Math.min(turns[along], TABLE_LINE));
  forEachPoint(withItem(turns, along, 1), (turn) => {
    for (let first = 0, count; first < turns[along]; first += count) {
      count = Math.max(1, Math.min(evenTurns - first, TABLE_LINE));
      for (let lane = 0; lane < active * width; lane++) {
        const point = withItem(turn, along, first);
        const place = { at: displacement(steps, point) + lane, step: steps[along], apart: spread };
        point[loop] = Math.min(point[loop] * points, counts[loop] - active) +
          Math.floor(lane / width);
        const line = { point, loop: along, by, count, values };
        writeRows(inLanes[lane % width], line, lists, target, place);
      }
    }
  });
}
