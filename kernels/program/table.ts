/**
 * A table is the numbers that a nest needs at each point of its loops: twiddle factors, the entries
 * of a diagonal, or the positions that a permutation gives. It is plain data, and holds only the rule
 * by which they are worked out.
 */

import { sum } from "../../core/integers.ts";
import type { Index } from "../../core/loops.ts";
import type { EntryRecipe, IndexRecipe } from "../../plan/recipes/recipe.ts";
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

/** The name of the parameter whose table this is, if it is one's. */
export function parameterOf({ source }: Table): string | undefined {
  return source.kind === "entry" && source.entries.kind === "places"
    ? source.entries.name
    : undefined;
}

/**
 * Whether a table is that of a parameter, whose values come with each run. Its rows then hold where
 * to find each number among those values, without the gain.
 */
export function isOpen(table: Table): boolean {
  return parameterOf(table) !== undefined;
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
