/**
 * A strand is a loop that runs through some stages: each of its turns reads only what the same turn
 * wrote in the stage before. Fusing and tiling both move such loops outside the stages.
 *
 * Matching steps are enough to tell. A stage writes each number once, and as a rule reads each once,
 * and there is just one way to cover a buffer with evenly spaced copies of a set of places. A gather
 * may not, but it moves evenly only along the identities beside it, which are strands anyway.
 */

import { gcd, product, sum } from "../../../core/integers.ts";
import { lastOf } from "../../../core/lists.ts";
import { displacement } from "../../../core/loops.ts";
import type { Affine } from "../../../plan/terms/piece.ts";
import { reordered, splitLoop } from "../stages/loops.ts";
import { type Nest, type Ports, type Stage, variesAlong } from "../stages/stage.ts";

/** The turns of a strand, and its step in each buffer from the first input to the last output. */
export interface Strand {
  readonly count: number;
  readonly steps: readonly number[];
}

/** `count` turns of a strand, each of which takes `by` of its own. */
export function thinned({ steps }: Strand, by: number, count: number): Strand {
  return { count, steps: steps.map((step) => step * by) };
}

/** The parts of two strands that go through the same digits of one buffer, where their steps are given. */
function common(a: Strand, aStep: number, b: Strand, bStep: number): [Strand, Strand] | undefined {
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

/** What remains of some strands of a stage, given one more of its nests. */
function sharedWith(strands: readonly Strand[], nest: Nest): Strand[] {
  const sides = [nest.reads, nest.writes];
  const known = [0, 1].filter((side) => sides[side].at.length > 0);
  return nest.counts.flatMap((count, loop) => {
    const steps = known.map((side) => stepAlong(sides[side], loop));
    if (!steps.every((step) => step !== undefined)) return [];
    return strands.flatMap((strand) => {
      const [ours, its] = common(strand, strand.steps[known[0]], { count, steps }, steps[0]) ?? [];
      return ours && known.every((side, at) => ours.steps[side] === its!.steps[at]) ? [ours] : [];
    });
  });
}

/** Whether the reads of a stage that skips some numbers stay within their turn of a strand. */
function keepsToItsTurn(
  { from }: Stage,
  nests: readonly Nest[],
  { count, steps: [step] }: Strand,
): boolean {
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

/** The strands of one stage. */
function strandsOf(stage: Stage): Strand[] {
  const nests = stage.parts.filter((part) => part.kind === "nest");
  const first = nests.find(({ reads, writes }) => reads.at.length > 0 && writes.at.length > 0);
  if (!first || nests.length < stage.parts.length) return [];
  const own = first.counts.flatMap((count, loop) => {
    const steps = [stepAlong(first.reads, loop), stepAlong(first.writes, loop)];
    return count > 1 && steps.every((step) => step !== undefined) ? [{ count, steps }] : [];
  });
  const strands = nests.filter((nest) => nest !== first).reduce(sharedWith, own);
  const readsAll =
    sum(nests.map(({ counts, reads }) => product(counts) * reads.at.length)) === stage.from;
  return readsAll ? strands : strands.filter((strand) => keepsToItsTurn(stage, nests, strand));
}

/** The strands that go on from some stages through those that follow them. */
export function joined(before: readonly Strand[], after: readonly Strand[]): Strand[] {
  return before.flatMap((a) =>
    after.flatMap((b) => {
      const [first, second] = common(a, lastOf(a.steps), b, b.steps[0]) ?? [];
      return first
        ? [{ count: first.count, steps: [...first.steps, ...second!.steps.slice(1)] }]
        : [];
    })
  );
}

/** A nest of the stage at `index` among some strands' stages, with those as its outermost loops. */
export function withStrandsOutside(whole: Nest, strands: readonly Strand[], index: number): Nest {
  const side = whole.writes.at.length > 0 ? "writes" : "reads";
  const stepOf = ({ steps }: Strand): number => steps[side === "writes" ? index + 1 : index];
  const loopOf = (nest: Nest, strand: Strand): number =>
    nest.counts.findIndex((count, loop) => {
      const [own, step] = [stepAlong(nest[side], loop), stepOf(strand)];
      return own !== undefined && step % own === 0 && own * count % (step * strand.count) === 0;
    });
  const nest = strands.reduce((nest, strand) => {
    const loop = loopOf(nest, strand);
    const below = stepOf(strand) / stepAlong(nest[side], loop)!;
    return splitLoop(splitLoop(nest, loop, below * strand.count), loop + 1, below);
  }, whole);
  const outer = strands.map((strand) => loopOf(nest, strand));
  const order = [
    ...outer,
    ...[...nest.counts.keys()].filter((loop) => !outer.includes(loop) && nest.counts[loop] > 1),
  ];
  return reordered(nest, order);
}

/** Some consecutive stages, and the strands through all of them. */
export interface Group {
  readonly stages: readonly Stage[];
  readonly strands: readonly Strand[];
}

/** The numbers in the largest buffer of a group, for each point of its strands. */
export function blockOf({ stages, strands }: Group): number {
  const largest = Math.max(stages[0].from, ...stages.map(({ to }) => to));
  return largest / product(strands.map(({ count }) => count));
}

/**
 * Cuts some stages into the groups that cost least in all. A group that has no cost cannot be run,
 * nor can any that goes on from it; one of a single stage always has a cost.
 */
export function cheapestGroups(
  stages: readonly Stage[],
  costOf: (group: Group) => number | undefined,
): Group[] {
  const own = stages.map(strandsOf);
  // For each stage, the cheapest groups of the stages from there on.
  const best: { readonly cost: number; readonly groups: Group[] }[] = [];
  best[stages.length] = { cost: 0, groups: [] };
  for (let first = stages.length - 1; first >= 0; first--) {
    let strands = own[first];
    for (let end = first + 1; end <= stages.length; end++) {
      const group = { stages: stages.slice(first, end), strands };
      const cost = costOf(group);
      if (cost === undefined) break;
      if (!best[first] || cost + best[end].cost < best[first].cost) {
        best[first] = { cost: cost + best[end].cost, groups: [group, ...best[end].groups] };
      }
      strands = joined(strands, own[end] ?? []);
    }
  }
  return best[0].groups;
}
