/** Sequences of drafts and movers, and how they become drafts alone. */

import { cheapest, sum } from "../../../core/integers.ts";
import { lastOf, withItem } from "../../../core/lists.ts";
import type { Machine } from "../../../core/machine.ts";
import { LOOKUP_PENALTY, MOST_WAITING_FOLDS } from "../../../core/tuning.ts";
import { type Draft, type Part, repeated } from "../stages/loops.ts";
import { fold, isTrivial, type Mover } from "./fold.ts";
import { copying } from "./leaves.ts";

/** What a term lowers to: drafts and movers in the order they act, and a real factor. */
export interface Sequence {
  readonly items: readonly (Draft | Mover)[];
  readonly gain: number;
}

/** Whether an item of a sequence is a mover. */
export function isMover(item: Draft | Mover): item is Mover {
  return "term" in item;
}

/** A sequence with no gain. */
export function only(...items: Sequence["items"]): Sequence {
  return { items, gain: 1 };
}

/** I_count ⊗ sequence. A mover repeats by itself. */
export function batched({ items, gain }: Sequence, count: number): Sequence {
  return { items: items.map((item) => isMover(item) ? item : repeated(item, count)), gain };
}

/** Low when index maps are affine and each twiddle digit is the leg, which spares leg 0. */
function costOf(part: Part): number {
  return part.kind !== "butterflies" ? 0 : sum([
    ...part.factors.map((factor) => isTrivial(factor, 0, part.counts) ? 1 : 2),
    ...[part.gather, part.scatter].map(({ lookUp }) => lookUp ? LOOKUP_PENALTY : 0),
  ]);
}

/** Cuts a run of movers where it is cheapest to fold the two halves into its neighbours, if any. */
function absorb(
  before: Draft | undefined,
  run: readonly Mover[],
  after: Draft | undefined,
  machine: Machine,
): Draft[] | undefined {
  // Of equal cuts, one at an end wins: a twiddle and its permutation then stay together.
  // A lone twiddle goes forward, which leaves the first pass of a decimation in time free of them.
  const lone = run.length === 1 && run[0].term.kind === "twiddle";
  const folded = (lone ? [0, 1] : [run.length, ...run.keys()]).map((cut) => {
    const left = run.slice(0, cut).reduce(
      (d, mover) => d && fold(d, "scatter", mover, machine),
      before,
    );
    const right = run.slice(cut).reduceRight(
      (d, mover) => d && fold(d, "gather", mover, machine),
      after,
    );
    const taken = (left || cut === 0) && (right || cut === run.length);
    return taken ? [left, right].filter((draft) => draft !== undefined) : undefined;
  });
  return cheapest(
    folded,
    (drafts) => drafts ? sum(drafts.flatMap(({ parts }) => parts.map(costOf))) : Infinity,
  );
}

/** The drafts of a sequence on `size` numbers. What no neighbour can take becomes a copy. */
export function draftsOf(
  { items, gain }: Sequence,
  size: number,
  width: 1 | 2,
  machine: Machine,
): Draft[] {
  const drafts: Draft[] = [];
  const run: Mover[] = [];

  /** Puts the run's first mover on the last draft, or on a copy of its own. */
  function shorten(): void {
    const [mover, last] = [run.shift()!, lastOf(drafts)];
    const folded = last && fold(last, "scatter", mover, machine);
    if (folded) drafts.pop();
    const length = (last?.to ?? size) / mover.width;
    drafts.push(folded ?? fold(copying(length, length, mover.width), "gather", mover, machine)!);
  }
  function endRun(next: Draft | undefined): void {
    const joined = absorb(lastOf(drafts), run, next, machine);
    if (joined) {
      drafts.splice(-1, 1, ...joined);
      run.length = 0;
    } else {
      shorten();
      endRun(next);
    }
  }

  for (const item of items) {
    if (!isMover(item)) endRun(item);
    else if (run.push(item) > MOST_WAITING_FOLDS) shorten();
  }
  endRun(undefined);
  if (drafts.length === 0) drafts.push(copying(size / width, size / width, width));
  return gain === 1 ? drafts : amplified(drafts, gain, machine);
}

/**
 * Puts a gain where it costs least, or else on the last stage that can take it. Vector code has it
 * almost free in a table of factors; a scalar pass without factors has registers to spare for it.
 */
function amplified(drafts: Draft[], gain: number, machine: Machine): Draft[] {
  const suits = (part: Part): boolean =>
    part.kind === "butterflies" && (part.factors.length > 0) === (machine.kind === "vector");
  let at = drafts.findIndex(({ parts }) => parts.every(suits));
  if (at < 0) at = drafts.findLastIndex(({ parts }) => parts.every((part) => part.kind !== "call"));
  const { to } = lastOf(drafts);
  if (at < 0) at = drafts.push(copying(to, to, 1)) - 1;
  const parts = drafts[at].parts.map((part) =>
    part.kind === "call" ? part : { ...part, gain: gain * part.gain }
  );
  return withItem(drafts, at, { ...drafts[at], parts, does: [...drafts[at].does, "scale"] });
}
