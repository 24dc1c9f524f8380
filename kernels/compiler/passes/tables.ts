/** The two passes that change the tables of butterflies. */

import { cheapest, divisorsOf, gcd, product } from "../../../core/integers.ts";
import { spliced, withItem } from "../../../core/lists.ts";
import { LONGEST_TABLE, SHORT_TABLE_ROWS } from "../../../core/tuning.ts";
import type { Roots } from "../../../plan/terms/piece.ts";
import { variesAlong } from "../../program/table.ts";
import { twiddleTable } from "../stages/butterflies.ts";
import { splitLoop } from "../stages/loops.ts";
import { type Butterflies, isOfKind, type Nest } from "../stages/stage.ts";

/**
 * How badly an inner loop of some turns suits a short table: the doublings by which it misses the best
 * length, and half as much for each by which it misses filling the widest vector, of 16 lanes.
 */
function misfit(turns: number): number {
  return Math.abs(Math.log2(turns / SHORT_TABLE_ROWS)) + Math.log2(16 / gcd(turns, 16)) / 2;
}

/** A nest with its table at `index` as the product of two short ones, if that is long and can be split. */
function withTwoTables(nest: Nest<Butterflies>, index: number): Nest | undefined {
  const { source, parts, gain, conjugate } = nest.tables[index];
  if (source.kind !== "roots" || gain !== 1) return undefined;
  const turns = nest.counts.map((count, loop) => variesAlong(nest.tables[index], loop) ? count : 1);
  if (parts.length * product(turns) <= LONGEST_TABLE) return undefined;

  // The longest loop is the one to split. It must move just one of the two indices.
  const loop = turns.indexOf(Math.max(...turns));
  const inner = cheapest(divisorsOf(turns[loop]), misfit);
  const [moved, ...others] = (["a", "b"] as const).filter((name) => source[name].steps[loop]);
  if (inner === 1 || inner === turns[loop] || others.length > 0) return undefined;

  // That index is the sum of what the new inner loop adds, and all the rest.
  const split = splitLoop(nest, loop, inner);
  const roots = split.tables[index].source as Roots;
  const { offsets, steps } = roots[moved];
  const rest = { offsets, steps: withItem(steps, loop + 1, 0) };
  const byInnerLoop = {
    offsets: offsets.map(() => 0),
    steps: steps.map((step, l) => l === loop + 1 ? step : 0),
  };
  const halves = [rest, byInnerLoop].map((half) =>
    twiddleTable({ ...roots, [moved]: half }, split.counts, conjugate)
  );
  const before = nest.body.before + (index < nest.body.before ? 1 : 0);
  return {
    ...split,
    body: { ...nest.body, before },
    tables: spliced(split.tables, index, 1, ...halves),
  };
}

/**
 * Turns the first long table of twiddle factors into two short ones, by ω^(a+b) = ω^a ω^b. The factors
 * ω^i for i < 131,072 become ω^(256·i0) times ω^i1, with i0 < 512 and i1 < 256: 768 entries in all.
 */
export function withShortTables(nest: Nest): Nest {
  if (!isOfKind(nest, "butterflies")) return nest;
  for (const index of nest.tables.keys()) {
    const shorter = withTwoTables(nest, index);
    if (shorter) return shorter;
  }
  return nest;
}

/**
 * Moves the gain of some butterflies into their first table. Most legs then have it for nothing, and
 * those whose factor was 1 get a real one. A gain that shrinks the data must stay before the sums.
 */
export function withGainInTable(nest: Nest): Nest {
  const [first, ...rest] = nest.tables;
  if (!isOfKind(nest, "butterflies") || !first || nest.gain === 1) return nest;
  if (Math.abs(nest.gain) < 1 && nest.body.before === 0 && nest.body.f > 1) return nest;
  const parts = first.parts.map((count) => Math.max(count, 1));
  return { ...nest, gain: 1, tables: [{ ...first, parts, gain: first.gain * nest.gain }, ...rest] };
}
