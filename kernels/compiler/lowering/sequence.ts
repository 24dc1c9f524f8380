/** Finds the place for each permutation, diagonal and real factor among the stages around it. */

import { cheapest, sum } from "../../../core/integers.ts";
import { lastOf, withItem } from "../../../core/lists.ts";
import type { Machine } from "../../../core/machine.ts";
import { LOOKUP_PENALTY, MOST_WAITING_FOLDS } from "../../../core/tuning.ts";
import type { Side } from "../../program/nest.ts";
import type { Setup } from "../stages/setup.ts";
import { repeated } from "../stages/loops.ts";
import { appliesModule, type Nest, type Stage } from "../stages/stage.ts";
import { fold, type Foldable } from "./fold.ts";
import { withoutCopies } from "./fold_copies.ts";
import { copying } from "./leaves.ts";

/** What a term lowers to: stages and foldable operators in the order they act, and a real factor. */
export interface Sequence {
  readonly items: readonly (Stage | Foldable)[];
  readonly gain: number;
}

/** Whether an item of a sequence is a stage already. */
export function isStage(item: Stage | Foldable): item is Stage {
  return "nests" in item;
}

/** A sequence with no gain. */
export function only(...items: Sequence["items"]): Sequence {
  return { items, gain: 1 };
}

/** I_count ⊗ sequence. A foldable operator already stands for any number of itself. */
export function batched({ items, gain }: Sequence, count: number): Sequence {
  return { items: items.map((item) => isStage(item) ? repeated(item, count) : item), gain };
}

/** Ranks the ways to fold: lookups are worst, and a table that spares leg 0 is better than another. */
function burdenOf({ tables, reads, writes }: Nest): number {
  return sum([
    ...tables.map(({ parts }) => parts[0] === 0 ? 1 : 2),
    ...[reads, writes].map(({ table }) => table ? LOOKUP_PENALTY : 0),
  ]);
}

/**
 * Two stages with all the operators between them folded in: some into the writes of the first, and
 * the rest into the reads of the second. Every such cut is tried. Either stage may be missing.
 */
function foldBetween(
  before: Stage | undefined,
  operators: readonly Foldable[],
  after: Stage | undefined,
  setup: Setup,
): Stage[] | undefined {
  const into = (side: Side) => (stage: Stage | undefined, operator: Foldable): Stage | undefined =>
    stage && fold(stage, side, operator, setup);
  // Of cuts that cost the same, the first one tried wins. The two that give all to one stage come first,
  // which keeps a twiddle with its permutation. A lone twiddle tries the later stage first, so that the
  // first stage of a decimation in time has no table.
  const lone = operators.length === 1 && operators[0].term.kind === "twiddle";
  const ways = (lone ? [0, 1] : [operators.length, ...operators.keys()]).map((cut) => {
    const first = operators.slice(0, cut).reduce(into("writes"), before);
    const second = operators.slice(cut).reduceRight(into("reads"), after);
    const allFolded = (first || cut === 0) && (second || cut === operators.length);
    return allFolded ? [first, second].filter((stage) => stage !== undefined) : undefined;
  });
  return cheapest(
    ways,
    (stages) => stages ? sum(stages.flatMap(({ nests }) => nests.map(burdenOf))) : Infinity,
  );
}

/** The stages of a sequence on `size` numbers. What no neighbour can take folds into a copy. */
export function stagesOf(
  { items, gain }: Sequence,
  size: number,
  width: 1 | 2,
  setup: Setup,
): Stage[] {
  const stages: Stage[] = [];
  const waiting: Foldable[] = [];

  /** Folds the first waiting operator into the last stage, or else into a copy of its own. */
  function foldFirst(): void {
    const [operator, last] = [waiting.shift()!, lastOf(stages)];
    const folded = last && fold(last, "writes", operator, setup);
    if (folded) stages.pop();
    const length = (last?.to ?? size) / operator.width;
    stages.push(folded ?? fold(copying(length, length, operator.width), "reads", operator, setup)!);
  }

  /** Folds all that wait, and adds the stage that follows them. */
  function foldAll(next: Stage | undefined): void {
    let both: Stage[] | undefined;
    while (!(both = foldBetween(lastOf(stages), waiting, next, setup))) foldFirst();
    stages.splice(-1, 1, ...both);
    waiting.length = 0;
  }

  for (const item of items) {
    if (isStage(item)) foldAll(item);
    else if (waiting.push(item) > MOST_WAITING_FOLDS) foldFirst();
  }
  foldAll(undefined);
  if (stages.length === 0) stages.push(copying(size / width, size / width, width));
  const needed = withoutCopies(stages);
  return gain === 1 ? needed : amplified(needed, gain, setup.machine);
}

/**
 * The stage to take a gain, or -1 if none can. One that shrinks the data, as an inverse's 1/n does, comes
 * as early as it can, so that no sum overflows where the result would fit.
 */
function placeForGain(stages: readonly Stage[], gain: number, { makesCode }: Machine): number {
  const canTakeIt = ({ nests }: Stage): boolean => nests.every(appliesModule);
  if (Math.abs(gain) < 1) return stages.findIndex(canTakeIt);
  // Code that is made for a nest has the gain for nothing in a table. A codelet cannot, and has
  // registers to spare for it only where it has no table.
  const isCheap = ({ body, tables }: Nest): boolean =>
    body.kind === "butterflies" && (makesCode ? tables.length > 0 : tables.length === 0);
  const cheap = stages.findIndex(({ nests }) => nests.every(isCheap));
  return cheap >= 0 ? cheap : stages.findLastIndex(canTakeIt);
}

/** Some stages with a gain on one of them, or else on a copy of its own. */
function amplified(stages: readonly Stage[], gain: number, machine: Machine): Stage[] {
  const at = placeForGain(stages, gain, machine);
  if (at < 0) {
    const [{ from }, { to }] = [stages[0], lastOf(stages)];
    const withCopy = Math.abs(gain) < 1
      ? [copying(from, from, 1), ...stages]
      : [...stages, copying(to, to, 1)];
    return amplified(withCopy, gain, machine);
  }
  const nests = stages[at].nests.map((nest) => ({ ...nest, gain: gain * nest.gain }));
  return withItem(stages, at, { ...stages[at], nests, does: ["scale", ...stages[at].does] });
}
