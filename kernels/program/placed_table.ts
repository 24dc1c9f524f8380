/** Lays a nest's tables out in memory, in the order that its loops read them. */

import type { Floats } from "../../core/floats.ts";
import { product, sum } from "../../core/integers.ts";
import { displacement, forEachPoint } from "../../core/loops.ts";
import { type Table, variesAlong } from "../compiler/stages/stage.ts";

/** A table's place in memory, in its own numbers. */
export interface TableLayout {
  /** Each entry has one number for each point of a vector, or one for all. */
  readonly spread: number;
  /** How far each turn of each loop moves. */
  readonly steps: readonly number[];
  readonly length: number;
  readonly valueGain: Table["valueGain"];
  /** Writes all of it, times a factor. */
  readonly write: (target: { [index: number]: number }, factor: number) => void;
}

/**
 * The layout of a table, where each turn of one loop takes some points at once. When that loop does
 * not come out even, its last turn overlaps the one before it and does a few points again.
 */
export function layOut(table: Table, counts: readonly number[], loop = 0, points = 1): TableLayout {
  const active = Math.min(counts[loop], points);
  const spread = variesAlong(table, loop) ? points : 1;
  const turns = counts.map((count, l) =>
    !variesAlong(table, l) ? 1 : l === loop ? Math.ceil(count / points) : count
  );
  const size = table.width * spread;
  return {
    spread,
    steps: turns.map((count, l) => count > 1 ? size * product(turns.slice(l + 1)) : 0),
    length: size * product(turns),
    valueGain: table.valueGain,
    write(target, factor): void {
      const row = new Float64Array(table.width);
      const sums = table.keys.map(() => 0);
      let at = 0;
      forEachPoint(turns, (turn) => {
        const first = Math.min(turn[loop] * points, counts[loop] - active);
        for (let lane = 0; lane < Math.min(spread, active); lane++) {
          for (let key = 0; key < sums.length; key++) {
            const steps = table.keys[key];
            sums[key] = displacement(steps, turn) + steps[loop] * (first + lane - turn[loop]);
          }
          table.fill(sums, row);
          for (let j = 0; j < row.length; j++) target[at + j * spread + lane] = factor * row[j];
        }
        at += size;
      });
    },
  };
}

/** A stretch of a kernel's tables whose numbers come with each run. */
export interface OpenTable {
  /** Where it starts, in numbers. */
  readonly start: number;
  readonly places: Int32Array;
  readonly gain: number;
}

/** A layout from some number on as an open table, if it is one. */
export function opened({ length, write, valueGain }: TableLayout, start: number): OpenTable[] {
  if (valueGain === undefined) return [];
  const places = new Int32Array(length);
  write(places, 1);
  return [{ start, places, gain: valueGain }];
}

/** Puts some values in the open tables, which lie in an array. */
export function fillIn(
  open: readonly OpenTable[],
  values: Floats,
  tables: Floats,
): void {
  for (const { start, places, gain } of open) {
    for (let at = 0; at < places.length; at++) {
      const place = places[at];
      tables[start + at] = place > 0
        ? gain * values[place - 1]
        : place < 0
        ? -gain * values[-place - 1]
        : 0;
    }
  }
}

/** Puts the values of a run in their tables, unless they are the last run's. */
export type Fill = (values: Floats | undefined) => void;

/** The {@linkcode Fill} of some open tables, which lie in an array. */
export function filling(tables: Floats, open: readonly OpenTable[]): Fill {
  let last: Floats | undefined;
  return (values) => {
    if (values !== undefined && values !== last) fillIn(open, last = values, tables);
  };
}

/** The memory that some open tables take besides their numbers, with the last run's values. */
export function openBytes(open: readonly OpenTable[]): number {
  return sum(open.map(({ places }) => 3 * places.byteLength));
}
