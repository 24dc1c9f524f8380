import { sum, tabulate } from "../../../core/integers.ts";
import { lastOf } from "../../../core/lists.ts";
import { indicesIn, type Table } from "../../program/table.ts";
import { reloop } from "../stages/loops.ts";
import type { Nest } from "../stages/stage.ts";

/**
 * Puts the loops of a nest in the order that walks through memory in the shortest steps. Loops of one
 * turn are dropped, and two that run on from each other are joined: 8·i0 + 2·i1, for i0 < 3 and
 * i1 < 4, is 2·i for i < 12. The first `fixed` loops stay as they are.
 */
export function ordered(nest: Nest, fixed = 0): Nest {
  const { reads, writes, tables } = nest;
  const stepsIn = (table: Table | undefined): (readonly number[])[] =>
    table ? indicesIn(table.source).map(({ steps }) => steps) : [];
  const throughData = [reads, writes].flatMap(({ at, table }) => [
    ...at.map(({ steps }) => steps),
    ...stepsIn(table),
  ]);
  const all = [...new Set(throughData), ...tables.flatMap(stepsIn)];
  const reach = nest.counts.map((_, loop) =>
    sum(throughData.map((steps) => Math.abs(steps[loop])))
  );

  const loops = tabulate(fixed, (loop) => loop);
  const counts = nest.counts.slice(0, fixed);
  for (const loop of [...reach.keys()].slice(fixed).sort((a, b) => reach[b] - reach[a])) {
    const count = nest.counts[loop];
    if (count === 1) continue;
    const runsOn = loops.length > fixed &&
      all.every((steps) => steps[lastOf(loops)] === steps[loop] * count);
    if (runsOn) loops.pop();
    loops.push(loop);
    counts.push(runsOn ? counts.pop()! * count : count);
  }
  const picked = (steps: readonly number[]): number[] => loops.map((loop) => steps[loop]);
  // The targets count on a nest's having at least one loop of its own.
  if (loops.length === fixed) return reloop(nest, [...counts, 1], (steps) => [...picked(steps), 0]);
  return reloop(nest, counts, picked);
}
