/**
 * A table is the numbers that a nest needs at each point of its loops: twiddle factors, the entries
 * of a diagonal, or the positions that a permutation gives. It is plain data, and holds only the rule
 * by which they are worked out.
 */

import { sum } from "../../core/integers.ts";
import { type Index, indexAt } from "../../core/loops.ts";
import { writeRoot } from "../../core/roots.ts";
import type { EntryRecipe, IndexRecipe, Lists } from "../../plan/recipes/recipe.ts";
import type { Roots } from "../../plan/terms/piece.ts";

/** Where an element lies, for each leg at each point: an index, plus a lookup if that is not enough. */
export interface Position extends Index {
  readonly lookup?: Lookup;
}

/**
 * Where the permutation I ⊗ Π ⊗ I_run sends the position `at`. With the indices [2, 0, 1] and runs of
 * 10, position 14 lies in run 1, which is sent to run 0, so the result is 4.
 */
export interface Lookup {
  readonly kind: "lookup";
  readonly indices: IndexRecipe;
  readonly run: number;
  readonly at: Position;
}

/** The entry of the diagonal I ⊗ Δ ⊗ I_run at the position `at`. */
export interface Entry {
  readonly kind: "entry";
  readonly entries: EntryRecipe;
  readonly run: number;
  readonly at: Position;
}

/** A rule that gives one number, real or complex, for each leg at each point. */
export type Source = Lookup | Entry | (Roots & { readonly kind: "roots" });

/** A row of numbers at each point of a nest. */
export interface Table {
  readonly source: Source;
  /** How much of each leg's number is in the row: none of it (0), its real part (1), or both (2). */
  readonly parts: readonly number[];
  /** What each number is multiplied by. */
  readonly gain: number;
  readonly conjugate: boolean;
}

/** The numbers in a row. */
export function rowLengthOf({ parts }: Table): number {
  return sum(parts);
}

/**
 * Whether a table is that of a parameter, whose values come with each run. Its rows then hold where
 * to find each number among those values, without the gain.
 */
export function isOpen({ source }: Table): boolean {
  return source.kind === "entry" && source.entries.kind === "places";
}

/** All the indices that a source depends on. */
export function indicesIn(source: Source): Index[] {
  if (source.kind === "roots") return [source.a, source.b];
  const { at } = source;
  return at.lookup ? [...indicesIn(at.lookup), at] : [at];
}

/** Whether a table's rows differ along a loop. */
export function variesAlong({ source }: Table, loop: number): boolean {
  return indicesIn(source).some(({ steps }) => steps[loop] !== 0);
}

/** A table with each index in it changed. */
export function mapIndices(table: Table, change: (index: Index) => Index): Table {
  const changed = (position: Position): Position => ({
    ...change(position),
    lookup: position.lookup && { ...position.lookup, at: changed(position.lookup.at) },
  });
  const { source: old } = table;
  const source = old.kind === "roots"
    ? { ...old, a: change(old.a), b: change(old.b) }
    : { ...old, at: changed(old.at) };
  return { ...table, source };
}

type AtLeg<T> = (leg: number, point: readonly number[]) => T;

function positionReader(position: Position, lists: Lists): AtLeg<number> {
  if (!position.lookup) return (leg, point) => indexAt(position, leg, point);
  const lookUp = lookupReader(position.lookup, lists);
  return (leg, point) => indexAt(position, leg, point) + lookUp(leg, point);
}

function lookupReader({ indices, run, at }: Lookup, lists: Lists): AtLeg<number> {
  const [list, positionAt] = [lists.indices(indices), positionReader(at, lists)];
  return (leg, point) => {
    const position = positionAt(leg, point);
    const j = Math.floor(position / run) % list.length;
    return position + (list[j] - j) * run;
  };
}

/** A function that leaves the two parts of a source's number in `value`. */
function valueWriter(source: Source, lists: Lists, value: Float64Array): AtLeg<unknown> {
  if (source.kind === "lookup") {
    const lookUp = lookupReader(source, lists);
    return (leg, point) => value[0] = lookUp(leg, point);
  }
  if (source.kind === "entry") {
    const [list, positionAt] = [lists.entries(source.entries), positionReader(source.at, lists)];
    return (leg, point) => {
      const at = 2 * Math.floor(positionAt(leg, point) / source.run) % list.length;
      value[0] = list[at];
      value[1] = list[at + 1];
    };
  }
  // shift + gain · ω^(a·b). The gain of the whole table comes on top of this one.
  const { order, a, b, gain, shift } = source;
  return (leg, point) => {
    writeRoot(value, 0, indexAt(a, leg, point) * indexAt(b, leg, point), order);
    value[0] = shift + gain * value[0];
    value[1] *= gain;
  };
}

/** Any array of numbers that can be written. */
export type Writable = { [index: number]: number };

/** Writes the row of a point: its first number at `at`, and each further one `apart` from the last. */
export type RowWriter = (
  point: readonly number[],
  target: Writable,
  at: number,
  apart: number,
) => void;

/** The {@linkcode RowWriter} of a table. */
export function rowWriter(table: Table, lists: Lists): RowWriter {
  const { source, parts, conjugate } = table;
  const value = new Float64Array(2);
  const writeValue = valueWriter(source, lists, value);
  const gain = isOpen(table) ? 1 : table.gain;
  const gains = [gain, conjugate ? -gain : gain];
  return (point, target, at, apart) => {
    for (let leg = 0; leg < parts.length; leg++) {
      if (parts[leg] > 0) writeValue(leg, point);
      for (let part = 0; part < parts[leg]; part++, at += apart) {
        target[at] = gains[part] * value[part];
      }
    }
  };
}
