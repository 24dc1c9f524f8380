/**
 * A loop is shared by some consecutive stages if each of its turns reads only what the same turn
 * wrote in the stage before. Such a loop can move outside those stages, which is what both fusion and
 * tiling do. In (I_5 ⊗ A)(I_5 ⊗ B) the loop of 5 turns is shared, and the product is I_5 ⊗ AB.
 *
 * It is enough that the loop has the same turns and step where one stage writes and the next reads.
 * Each of the two touches every number of the buffer once, so turn t owns the positions p with
 * ⌊p / step⌋ mod turns = t: with 3 turns and a step of 2, turn 0 owns 0, 1, 6, 7, 12, 13 and so on. If
 * writer and reader agree on those, no data crosses between turns.
 *
 * Crops, gathers, frames and sums do not read each number once, so a stage of those must show more: see
 * `keepsToItsRange`.
 */

import { gcd, product, sum } from "../../../core/integers.ts";
import { lastOf } from "../../../core/lists.ts";
import { displacement } from "../../../core/loops.ts";
import type { Affine } from "../../../plan/terms/piece.ts";
import type { Ports } from "../../program/nest.ts";
import { variesAlong } from "../../program/table.ts";
import type { TileLoop } from "../../program/tiles.ts";
import { reordered, splitLoop } from "../stages/loops.ts";
import { hasPorts, type Nest, readsTwice, type Stage } from "../stages/stage.ts";

/** A shared loop: its turns, and its step in each buffer from the first input to the last output. */
export interface SharedLoop {
  readonly count: number;
  readonly steps: readonly number[];
}

/** Some consecutive stages, and the loops that all of them share. */
export interface Group {
  readonly stages: readonly Stage[];
  readonly shared: readonly SharedLoop[];
}

/** Some shared loops, with their steps in one buffer. */
export function loopsIn(shared: readonly SharedLoop[], buffer: number): TileLoop[] {
  return shared.map(({ count, steps }) => ({ count, step: steps[buffer] }));
}

/** `count` turns of a loop, each of which takes `by` of its own. */
export function thinned({ steps }: SharedLoop, by: number, count: number): SharedLoop {
  return { count, steps: steps.map((step) => step * by) };
}

/**
 * What two loops have in common in one buffer, given their steps there; as a part of each. One of 8
 * turns with step 2, and one of 6 turns with step 4, can both be split into a loop of 2 turns with
 * step 4 and others: 8 = 2·2·2 and 6 = 3·2.
 */
function common(
  a: SharedLoop,
  aStep: number,
  b: SharedLoop,
  bStep: number,
): [SharedLoop, SharedLoop] | undefined {
  const step = Math.max(aStep, bStep);
  const [aEnd, bEnd] = [aStep * a.count, bStep * b.count];
  if (step % aStep || step % bStep || aEnd % step || bEnd % step) return undefined;
  const count = gcd(aEnd / step, bEnd / step);
  return count > 1 ? [thinned(a, step / aStep, count), thinned(b, step / bStep, count)] : undefined;
}

/** The step of all ports along a loop, if it is the same, positive, and all that moves them. */
function stepAlong({ at, table }: Ports, loop: number): number | undefined {
  const step = at[0].steps[loop];
  const even = at.every(({ steps }) => steps[loop] === step);
  return even && step > 0 && !(table && variesAlong(table, loop)) ? step : undefined;
}

/** What remains of the loops that some nests of a stage share, given one more of its nests. */
function sharedWith(shared: readonly SharedLoop[], nest: Nest): SharedLoop[] {
  const sides = [nest.reads, nest.writes];
  // A nest may only write zeros, or only drop what it reads.
  const used = [0, 1].filter((side) => sides[side].at.length > 0);
  return nest.counts.flatMap((count, loop) => {
    const steps = used.map((side) => stepAlong(sides[side], loop));
    if (!steps.every((step) => step !== undefined)) return [];
    return shared.flatMap((other) => {
      const [ours, its] = common(other, other.steps[used[0]], { count, steps }, steps[0]) ?? [];
      return ours && used.every((side, at) => ours.steps[side] === its!.steps[at]) ? [ours] : [];
    });
  });
}

/**
 * A stage that skips or repeats some of its input breaks the argument above. Its loop is still shared if it is
 * the outermost, so that each turn has one range of the input, and the first turn reads only its own.
 */
function keepsToItsRange({ from, nests }: Stage, { count, steps: [step] }: SharedLoop): boolean {
  const reach = ({ offset, steps }: Affine, counts: readonly number[]): number =>
    offset + displacement(steps.map((own) => Math.max(0, own)), counts.map((turns) => turns - 1));
  return step * count === from &&
    nests.every(({ reads, counts }) =>
      !reads.table &&
      reads.at.every((port) =>
        reach(port, counts) - step * (count - 1) < step && port.offset < step
      )
    );
}

/** The loops that all nests of one stage share. */
function loopsOf(stage: Stage): SharedLoop[] {
  const { nests } = stage;
  const first = nests.find(({ reads, writes }) => reads.at.length > 0 && writes.at.length > 0);
  if (!first || !nests.every(hasPorts)) return [];
  const own = first.counts.flatMap((count, loop) => {
    const steps = [stepAlong(first.reads, loop), stepAlong(first.writes, loop)];
    return count > 1 && steps.every((step) => step !== undefined) ? [{ count, steps }] : [];
  });
  const shared = nests.filter((nest) => nest !== first).reduce(sharedWith, own);
  const read = sum(nests.map(({ counts, reads }) => product(counts) * reads.at.length));
  const readsEachOnce = read === stage.from && !nests.some(readsTwice);
  return readsEachOnce ? shared : shared.filter((loop) => keepsToItsRange(stage, loop));
}

/** The loops that go on from some stages through the one that follows them. */
function joined(before: readonly SharedLoop[], after: readonly SharedLoop[]): SharedLoop[] {
  return before.flatMap((a) =>
    after.flatMap((b) => {
      const [first, second] = common(a, lastOf(a.steps), b, b.steps[0]) ?? [];
      return first
        ? [{ count: first.count, steps: [...first.steps, ...second!.steps.slice(1)] }]
        : [];
    })
  );
}

/**
 * A nest of a group's stage at `index`, with the shared loops as its outermost ones, in their order.
 *
 * A shared loop may be only a part of one of the nest's own. If that has 24 turns with step 2, and the
 * shared one 3 with step 8, it is split in three: 2 turns with step 24, then those 3, then 4 with step 2.
 */
export function withSharedLoopsOutside(whole: Nest, { shared }: Group, index: number): Nest {
  // Either side serves to recognise the loops, as long as it has ports.
  const [side, buffer] = whole.writes.at.length > 0
    ? ["writes", index + 1] as const
    : ["reads", index] as const;
  const loopHolding = (nest: Nest, { count, steps: { [buffer]: step } }: SharedLoop): number =>
    nest.counts.findIndex((ownCount, loop) => {
      const ownStep = stepAlong(nest[side], loop);
      return ownStep !== undefined && step % ownStep === 0 &&
        ownStep * ownCount % (step * count) === 0;
    });

  let nest = whole;
  for (const wanted of shared) {
    const loop = loopHolding(nest, wanted);
    const below = wanted.steps[buffer] / stepAlong(nest[side], loop)!;
    nest = splitLoop(splitLoop(nest, loop, wanted.count * below), loop + 1, below);
  }
  const outer = shared.map((wanted) => loopHolding(nest, wanted));
  const inner = [...nest.counts.keys()].filter((loop) =>
    !outer.includes(loop) && nest.counts[loop] > 1
  );
  return reordered(nest, [...outer, ...inner]);
}

/** The numbers in the largest buffer of a group, for each point of its shared loops. */
export function shareOf({ stages, shared }: Group): number {
  const largest = Math.max(stages[0].from, ...stages.map(({ to }) => to));
  return largest / product(shared.map(({ count }) => count));
}

/**
 * Cuts some stages into the groups that cost least in all. A group that has no cost cannot be run,
 * nor can any that goes on from it; one of a single stage always has a cost.
 */
export function cheapestGroups(
  stages: readonly Stage[],
  costOf: (group: Group) => number | undefined,
): Group[] {
  const own = stages.map(loopsOf);
  // For each stage, the cheapest groups of the stages from there on.
  const best: { readonly cost: number; readonly groups: Group[] }[] = [];
  best[stages.length] = { cost: 0, groups: [] };
  for (let first = stages.length - 1; first >= 0; first--) {
    let shared = own[first];
    for (let end = first + 1; end <= stages.length; end++) {
      const group = { stages: stages.slice(first, end), shared };
      const cost = costOf(group);
      if (cost === undefined) break;
      if (!best[first] || cost + best[end].cost < best[first].cost) {
        best[first] = { cost: cost + best[end].cost, groups: [group, ...best[end].groups] };
      }
      shared = joined(shared, own[end] ?? []);
    }
  }
  return best[0].groups;
}
