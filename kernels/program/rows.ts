/**
 * Works out the rows of a table. It takes one leg at a time along a line of points, as short loops over
 * plain arrays are fast even before the engine has optimised them.
 */

import { type Index, indexAt } from "../../core/loops.ts";
import { writeRoot } from "../../core/roots.ts";
import type { Lists } from "../../plan/recipes/recipe.ts";
import { isOpen, type Lookup, type Position, type Source, type Table } from "./table.ts";

/** `count` points of a nest, from `point` on. Each lies `by` turns of one loop after the last. */
export interface Line {
  readonly point: readonly number[];
  readonly loop: number;
  readonly by: number;
  readonly count: number;
  /** Room for a complex number at each point. The functions below leave their results here. */
  readonly values: Float64Array;
}

/** Any array of numbers that can be written. */
export type Writable = { [index: number]: number };

/** What an index gains from each point of a line to the next. */
function stepOn({ loop, by }: Line, { steps }: Index): number {
  return by * steps[loop];
}

function findPositions(position: Position, leg: number, line: Line, lists: Lists): void {
  const { point, count, values } = line;
  if (position.lookup) findLookups(position.lookup, leg, line, lists);
  else values.fill(0);
  const first = indexAt(position, leg, point), step = stepOn(line, position);
  for (let i = 0; i < count; i++) values[2 * i] += first + step * i;
}

/** Each position moves with its run, and keeps its place inside it. */
function findLookups({ indices, run, at }: Lookup, leg: number, line: Line, lists: Lists): void {
  const { count, values } = line;
  const list = lists.indices(indices);
  findPositions(at, leg, line, lists);
  for (let i = 0; i < count; i++) {
    const j = Math.floor(values[2 * i] / run) % list.length;
    values[2 * i] += (list[j] - j) * run;
  }
}

function findNumbers(source: Source, leg: number, line: Line, lists: Lists): void {
  const { point, count, values } = line;
  if (source.kind === "lookup") return findLookups(source, leg, line, lists);
  if (source.kind === "entry") {
    const list = lists.entries(source.entries);
    findPositions(source.at, leg, line, lists);
    for (let i = 0; i < count; i++) {
      const at = 2 * Math.floor(values[2 * i] / source.run) % list.length;
      values[2 * i] = list[at];
      values[2 * i + 1] = list[at + 1];
    }
    return;
  }
  const a = indexAt(source.a, leg, point), aStep = stepOn(line, source.a);
  const b = indexAt(source.b, leg, point), bStep = stepOn(line, source.b);
  const { order, gain, shift } = source;
  for (let i = 0; i < count; i++) {
    writeRoot(values, 2 * i, (a + aStep * i) * (b + bStep * i), order);
  }
  // shift + gain · ω^(a·b). The gain of the whole table comes on top of this one.
  if (shift === 0 && gain === 1) return;
  for (let i = 0; i < count; i++) {
    values[2 * i] = shift + gain * values[2 * i];
    values[2 * i + 1] *= gain;
  }
}

/** Writes one part of each of a line's numbers, times a gain, from `at` on. */
function writePart(
  { count, values }: Line,
  part: number,
  gain: number,
  target: Writable,
  at: number,
  step: number,
): void {
  for (let i = 0; i < count; i++) target[at + step * i] = gain * values[2 * i + part];
}

/** Writes the rows of a line. Number c of row i goes to `at + i · step + c · apart`. */
export function writeRows(
  table: Table,
  line: Line,
  lists: Lists,
  target: Writable,
  { at, step, apart }: Readonly<Record<"at" | "step" | "apart", number>>,
): void {
  const { source, parts, conjugate } = table;
  const gain = isOpen(table) ? 1 : table.gain;
  for (let leg = 0; leg < parts.length; leg++) {
    if (parts[leg] > 0) findNumbers(source, leg, line, lists);
    for (let part = 0; part < parts[leg]; part++, at += apart) {
      writePart(line, part, part === 1 && conjugate ? -gain : gain, target, at, step);
    }
  }
}
