/** Turns a sequence of drafts and movers into drafts alone. */

import { cheapest, sum } from "../../core/integers.ts";
import type { Draft, Part } from "./draft.ts";
import { fold, isTrivial, type Mover } from "./fold.ts";
import { copying } from "./leaves.ts";

/** What a term lowers to: drafts and movers in the order they act, and a real factor. */
export interface Sequence {
  readonly items: readonly (Draft | Mover)[];
  readonly gain: number;
}

/** An index table costs a load for each element, and keeps loads and stores from being vectors. */
const TABLE_COST = 8;

/** A longer run of movers is shortened from the left before the places to cut it are compared. */
const LONGEST_RUN = 8;

/** Low when index maps are affine and each twiddle digit is the leg, which spares leg 0. */
function costOf(part: Part): number {
  return part.kind !== "butterflies" ? 0 : sum([
    ...part.factors.map((factor) => isTrivial(factor, 0, part.counts) ? 1 : 2),
    ...[part.gather, part.scatter].map(({ lookUp }) => lookUp ? TABLE_COST : 0),
  ]);
}

/** Cuts a run of movers where it is cheapest to fold the two halves into its neighbours, if any. */
function absorb(
  before: Draft | undefined,
  run: readonly Mover[],
  after: Draft | undefined,
): Draft[] | undefined {
  // Of equal cuts, one at an end wins: a twiddle and its permutation then stay together.
  // A lone twiddle goes forward, which leaves the first pass of a decimation in time free of them.
  const lone = run.length === 1 && run[0].term.kind === "twiddle";
  const folded = (lone ? [0, 1] : [run.length, ...run.keys()]).map((cut) => {
    const left = run.slice(0, cut).reduce((d, mover) => d && fold(d, "scatter", mover), before);
    const right = run.slice(cut).reduceRight((d, mover) => d && fold(d, "gather", mover), after);
    const taken = (left || cut === 0) && (right || cut === run.length);
    return taken ? [left, right].filter((draft) => draft !== undefined) : undefined;
  });
  return cheapest(
    folded,
    (drafts) => drafts ? sum(drafts.flatMap(({ parts }) => parts.map(costOf))) : Infinity,
  );
}

/**
 * The stages of a sequence on `size` numbers. What no neighbour can take becomes a copy.
 * `gainInTables` says which butterflies had better take the gain: those with factors, or without.
 */
export function fuse(
  { items, gain }: Sequence,
  size: number,
  width: 1 | 2,
  gainInTables: boolean,
): Draft[] {
  const drafts: Draft[] = [];
  let run: Mover[] = [];
  for (const item of [...items, undefined]) {
    if (item && "term" in item) {
      run.push(item);
      continue;
    }
    for (;; run = run.slice(1)) {
      const joined = run.length <= LONGEST_RUN && absorb(drafts.at(-1), run, item);
      if (joined) {
        drafts.splice(-1, 1, ...joined);
        break;
      }
      const [mover] = run;
      const folded = drafts.length && fold(drafts.at(-1)!, "scatter", mover);
      if (folded) drafts.pop();
      const length = (drafts.at(-1)?.to ?? size) / mover.width;
      drafts.push(folded || fold(copying(length, length, mover.width), "scatter", mover)!);
    }
    run = [];
  }
  if (drafts.length === 0) drafts.push(copying(size / width, size / width, width));
  return gain === 1 ? drafts : amplified(drafts, gain, gainInTables);
}

/** Puts a gain on butterflies of the preferred sort, else on the last stage that can take it. */
function amplified(drafts: Draft[], gain: number, inTables: boolean): Draft[] {
  let at = drafts.findIndex(({ parts }) =>
    parts.every((part) => part.kind === "butterflies" && (part.factors.length > 0) === inTables)
  );
  if (at < 0) at = drafts.findLastIndex(({ parts }) => parts.every((part) => part.kind !== "call"));
  const { to } = drafts.at(-1)!;
  if (at < 0) at = drafts.push(copying(to, to, 1)) - 1;
  const parts = drafts[at].parts.map((part) => ({ ...part, gain: gain * (part.gain ?? 1) }));
  return drafts.with(at, { ...drafts[at], parts, does: [...drafts[at].does, "scale"] });
}
