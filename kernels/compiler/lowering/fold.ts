/**
 * A permutation or a diagonal needs no stage of its own. It folds into the butterflies beside it: the
 * permutation changes where they read or write, and the diagonal gives them a table of factors.
 */

import { bytesOf } from "../../../core/floats.ts";
import { spliced } from "../../../core/lists.ts";
import { forEachPoint, type Index, indexAt } from "../../../core/loops.ts";
import { MOST_FOLDS } from "../../../core/tuning.ts";
import type { EntryRecipe, IndexRecipe, Lists } from "../../../plan/recipes/recipe.ts";
import {
  entriesOf,
  indicesOf,
  isWeighting,
  type Permuting,
  type Weighting,
} from "../../../plan/terms/tables.ts";
import type { Side } from "../../program/nest.ts";
import {
  type Entry,
  indicesIn,
  type Lookup,
  type Position,
  type Table,
} from "../../program/table.ts";
import { portsAt, positionOf, twiddleTable } from "../stages/butterflies.ts";
import type { Setup } from "../stages/setup.ts";
import { type Butterflies, isOfKind, type Nest, type Stage } from "../stages/stage.ts";
import { combined, digitsOf, mapIndex } from "./digits.ts";

/** I ⊗ term ⊗ I_inner, on elements of `width` numbers, before it is known where it will fold. */
export type Foldable = Permutation | Diagonal;

interface Permutation {
  readonly term: Permuting;
  readonly inner: number;
  readonly width: 1 | 2;
  /** For each side of a nest that it folds into, the list that gives the new positions from the old. */
  readonly indices: Readonly<Record<Side, IndexRecipe>>;
}

interface Diagonal {
  readonly term: Weighting;
  readonly inner: number;
  readonly width: 1 | 2;
  readonly entries: EntryRecipe;
}

/** The {@linkcode Foldable} of a term. */
export function foldable(term: Permuting | Weighting, inner: number, width: 1 | 2): Foldable {
  if (isWeighting(term)) return { term, inner, width, entries: entriesOf(term) };
  // With y[j] = x[indices[j]], whoever would read y[j] reads x[indices[j]] instead. Whoever would
  // write x[k] must know which j that goes to, and so needs the inverse.
  const reads = indicesOf(term);
  return { term, inner, width, indices: { reads, writes: { kind: "inverse", of: reads } } };
}

/**
 * Whether a codelet can run a nest: a copy with lookups, or butterflies with one table of factors. Its
 * room for a second table is kept for the pass that splits a long one in two.
 */
function fitsCodelet({ reads, writes, tables, body }: Nest<Butterflies>): boolean {
  return reads.table || writes.table ? tables.length === 0 && body.f === 1 : tables.length <= 1;
}

/** A stage with an operator done before its reads or after its writes, if all its nests can take it. */
export function fold(
  stage: Stage,
  side: Side,
  operator: Foldable,
  setup: Setup,
): Stage | undefined {
  const { machine, lists } = setup;
  const hasRoom = (nest: Nest): nest is Nest<Butterflies> => {
    const { table } = nest[side];
    const lookups = table ? indicesIn(table.source).length : 0;
    return isOfKind(nest, "butterflies") && nest.body.width === operator.width &&
      Math.max(nest.tables.length, lookups) < MOST_FOLDS;
  };
  // Outside the cache, writes in bit-reversed order fetch each line many times. Reads suffer less,
  // so such a permutation is better left to the next stage, or to a copy.
  const thrashes = side === "writes" && operator.term.kind === "bitReversal" &&
    stage.to * bytesOf("f64") > machine.cacheBytes;
  if (thrashes || !stage.nests.every(hasRoom)) return undefined;

  const nests = stage.nests.map((nest) => {
    // A nest that writes zeros reads nothing, and no factor changes what it writes.
    if (nest.body.f === 0 && (side === "reads" || "entries" in operator)) return nest;
    if ("entries" in operator) return withFactors(nest, side, operator);
    const [split, position] = permuted(nest, side, operator, lists);
    return { ...split, [side]: portsAt(position, split.body) };
  });
  if (!machine.makesCode && !nests.every(fitsCodelet)) return undefined;
  const does = side === "reads" ? [operator.term, ...stage.does] : [...stage.does, operator.term];
  return { ...stage, nests, does };
}

/**
 * Where the legs on one side of a nest lie once a permutation has moved them, and the nest with its
 * loops split to suit. Of four ways to say it, this takes the first that works, which is the fastest.
 */
function permuted(
  nest: Nest<Butterflies>,
  side: Side,
  { term, inner, indices: { [side]: indices } }: Permutation,
  lists: Lists,
): [Nest<Butterflies>, Position] {
  // 1. A stride permutation exchanges two digits: s·b + r becomes r·a + s, and so grows by
  //    r·(a - 1) + s·(1 - b). Reads need its inverse, in which a and b change places.
  if (term.kind === "stride") {
    const [a, b] = side === "writes" ? [term.a, term.b] : [term.b, term.a];
    const two = digitsOf(nest, side, inner, [b, a]);
    if (two) {
      return [two.nest, combined(two.position, two.digits, [(a - 1) * inner, (1 - b) * inner])];
    }
  }

  // Any other permutation replaces one digit j by indices[j].
  const lookUp = (at: Position): Lookup => ({ kind: "lookup", indices, run: inner, at });
  const one = digitsOf(nest, side, inner, [term.rows]);
  if (one) {
    const [j] = one.digits;
    const others = combined(one.position, [j], [-inner]);
    // 2. A `reorder`, such as that of a DCT, is often evenly spaced over the part that one nest uses.
    const even = term.kind === "reorder" && asIndex(lists.indices(indices), j, one.nest.counts);
    if (even) return [one.nest, combined(others, [even], [inner])];
    // 3. That digit is looked up, and the others stay as they are.
    return [one.nest, { ...others, lookup: lookUp(mapIndex(j, (value) => value * inner)) }];
  }

  // 4. The digit cannot be told from the others, so the whole position is looked up.
  const whole = positionOf(nest[side], nest.body);
  return [nest, { ...mapIndex(whole, () => 0), lookup: lookUp(whole) }];
}

/** list[j] as an index with no negative step, if it is one. It is guessed from the first turns, then checked. */
function asIndex(list: Int32Array, j: Index, counts: readonly number[]): Index | undefined {
  const [first] = j.offsets;
  const guess = {
    offsets: j.offsets.map((offset) => list[offset]),
    steps: j.steps.map((step, loop) => counts[loop] > 1 ? list[first + step] - list[first] : 0),
  };
  let holds = guess.steps.every((step) => step >= 0);
  forEachPoint(counts.map((count, loop) => holds && j.steps[loop] ? count : 1), (point) => {
    holds &&= j.offsets.every((_, leg) =>
      list[indexAt(j, leg, point)] === indexAt(guess, leg, point)
    );
  });
  return holds ? guess : undefined;
}

/** A diagonal as a table for the legs on one side of a nest, and the nest with its loops split to suit. */
function factorsOf(
  nest: Nest<Butterflies>,
  side: Side,
  { term, inner, entries }: Diagonal,
): [Nest<Butterflies>, Table] {
  // Backward butterflies are the forward ones with the real and imaginary parts exchanged. Exchanging
  // them around a multiplication conjugates its factor, so the table must undo that.
  const conjugate = nest.body.sign > 0;
  if (term.kind === "twiddle") {
    // Its entry at s·b + r is ω^(s·r).
    const two = digitsOf(nest, side, inner, [term.b, term.a]);
    if (two) {
      const roots = { order: term.rows, a: two.digits[0], b: two.digits[1] };
      return [two.nest, twiddleTable(roots, two.nest.counts, conjugate !== term.sign > 0)];
    }
  }
  // A table by one digit varies with fewer loops than one by the whole position, and so is shorter.
  const one = digitsOf(nest, side, inner, [term.rows]);
  const [at, run] = one ? [one.digits[0], 1] : [positionOf(nest[side], nest.body), inner];
  const parts = at.offsets.map(() => term.input === "complex" ? 2 : 1);
  const source: Entry = { kind: "entry", entries, run, at };
  return [one?.nest ?? nest, { source, parts, gain: 1, conjugate }];
}

function withFactors(whole: Nest<Butterflies>, side: Side, diagonal: Diagonal): Nest<Butterflies> {
  const [nest, table] = factorsOf(whole, side, diagonal);
  const { tables, body } = nest;
  if (side === "writes") return { ...nest, tables: [...tables, table] };
  const { before } = body;
  return {
    ...nest,
    tables: spliced(tables, before, 0, table),
    body: { ...body, before: before + 1 },
  };
}
