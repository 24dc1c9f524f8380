/**
 * Frames that overlap copy each element many times. The sums that follow them need no such copy: they
 * can read each term where the copy would have read it. So a FIR filter is one trip over its signal.
 */

import { lastOf } from "../../../core/lists.ts";
import { displacement } from "../../../core/loops.ts";
import { type Affine, affine } from "../../../plan/terms/piece.ts";
import type { Ports } from "../../program/nest.ts";
import { ordered } from "../passes/order_loops.ts";
import { isOfKind, type Nest, type Stage } from "../stages/stage.ts";

/** A loop: so many turns, each a step further on. */
type Loop = readonly [count: number, step: number];

/**
 * The nest of a stage that does nothing but copy, and looks up no position. An element's numbers get a
 * loop of their own, so that each point copies one number.
 */
function plainCopyOf({ nests }: Stage): Nest | undefined {
  const [nest] = nests;
  if (nests.length > 1 || !isOfKind(nest, "butterflies")) return undefined;
  const { counts, reads, writes, tables, gain, body } = nest;
  if (body.f !== 1 || gain !== 1 || tables.length > 0 || reads.table || writes.table) {
    return undefined;
  }
  const byNumber = ({ at: [{ offset, steps }] }: Ports): Ports => ({
    at: [affine(offset, ...steps, 1)],
  });
  return ordered({
    ...nest,
    counts: [...counts, body.width],
    reads: byNumber(reads),
    writes: byNumber(writes),
  });
}

/**
 * Follows some loops back through a copy: they read its result from `first` on, and the port that comes
 * out reads the same numbers in its input. The turns of the copy's loops are the digits of a place in its
 * result. If a digit carries as the loops go on, no port can follow them, and there is none.
 *
 * Frames of 3 at a hop of 1 copy a b c d to a b c b c d, so place 3i + j comes from i + j. A loop over
 * 1 and 4 moves only i, and reads 1 and 2. A loop over 2 and 3 carries from j into i.
 */
function traced(copy: Nest, first: number, loops: readonly Loop[]): Affine | undefined {
  const { counts, reads: { at: [read] }, writes: { at: [written] } } = copy;
  const digitsOf = (place: number): number[] =>
    counts.map((count, loop) => count > 1 ? Math.floor(place / written.steps[loop]) % count : 0);
  if (loops.some(([, step]) => step < 0)) return undefined;
  const [start, steps] = [digitsOf(first), loops.map(([, step]) => digitsOf(step))];
  const lastAlong = (digit: number): number =>
    loops.reduce((total, [count], loop) => total + (count - 1) * steps[loop][digit], start[digit]);
  if (counts.some((count, digit) => lastAlong(digit) >= count)) return undefined;
  const [offset, ...moved] = [start, ...steps].map((digits) => displacement(read.steps, digits));
  return affine(read.offset + offset, ...moved);
}

/**
 * One more loop, which covers all that a nest of sums may read from each point: any row that its table
 * can name, or in scalar code its whole input. There is none if the table's range is not known.
 */
function hiddenLoopOf({ body, reads: { table } }: Nest): Loop | undefined {
  if (body.kind === "sums") return [body.columns * body.run, 1];
  if (!table) return [1, 0];
  const { source } = table;
  if (source.kind !== "lookup" || source.indices.kind !== "givenIndices") return undefined;
  return [source.indices.indices.reduce((most, index) => Math.max(most, index)) + 1, table.gain];
}

/** A nest of sums that reads the input of a copy. Neighbours must stay neighbours, to be loaded as vectors. */
function readingThrough(copy: Nest, nest: Nest): Nest | undefined {
  const [{ counts, reads: { at, table } }, hidden] = [nest, hiddenLoopOf(nest)];
  if (!hidden) return undefined;
  const ports: Affine[] = [];
  let gain = 0;
  for (const { offset, steps } of at) {
    const loops = [...counts.map((count, loop): Loop => [count, steps[loop]]), hidden];
    const port = traced(copy, offset, loops);
    const spreads = ([count, step]: Loop, loop: number): boolean =>
      count > 1 && step === 1 && port!.steps[loop] !== 1;
    if (!port || loops.some(spreads)) return undefined;
    ports.push(affine(port.offset, ...port.steps.slice(0, -1)));
    gain = lastOf(port.steps);
  }
  return { ...nest, reads: { at: ports, table: table && { ...table, gain } } };
}

/** A stage of sums with the copy before it folded in, if it can be. */
function withCopy(before: Stage, sums: Stage): Stage | undefined {
  const isOfSums = ({ body, rereads }: Nest): boolean =>
    body.kind === "sums" || (body.kind === "module" && rereads === true);
  const copy = sums.nests.every(isOfSums) && plainCopyOf(before);
  const nests = copy && sums.nests.map((nest) => readingThrough(copy, nest));
  if (!nests || !nests.every((nest) => nest !== undefined)) return undefined;
  return { from: before.from, to: sums.to, nests, does: [...before.does, ...sums.does] };
}

/** Some stages, without the copies that the sums after them can do without. */
export function withoutCopies(stages: readonly Stage[]): Stage[] {
  const kept: Stage[] = [];
  function append(stage: Stage): void {
    const both = kept.length > 0 && withCopy(lastOf(kept), stage);
    if (!both) return void kept.push(stage);
    // There may be another copy before that one.
    kept.pop();
    append(both);
  }
  stages.forEach(append);
  return kept;
}
