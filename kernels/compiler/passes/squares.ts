/**
 * A nest that transposes runs along lines of the cache on one side and across them on the other,
 * where each line would be evicted before it is full. So it goes through small squares instead.
 */

import { bytesOf } from "../../../core/floats.ts";
import { lastOf } from "../../../core/lists.ts";
import { CACHE_LINE, type VectorMachine } from "../../../core/machine.ts";
import { lanesOf, type Situation } from "../../../plan/costs/passes.ts";
import type { Ports } from "../../program/nest.ts";
import type { Setup } from "../stages/setup.ts";
import { reordered, splitLoop } from "../stages/loops.ts";
import { isOfKind, type Nest, type Stage } from "../stages/stage.ts";

/** The loop that fills the lines of one side, unless the ports or the innermost loop already do. */
function fillingLoop(
  { at, table }: Ports,
  counts: readonly number[],
  line: number,
): number | undefined {
  if (table || at.length === 0) return undefined;
  const [{ offset, steps }] = at;
  const together = at.filter((port) => Math.abs(port.offset - offset) < line).length;
  if (together >= line || Math.abs(lastOf(steps)) < line) return undefined;
  const loop = steps.findIndex((step, l) => step > 0 && step < line && counts[l] > 1);
  return loop < 0 ? undefined : loop;
}

function throughSquares(nest: Nest, situation: Situation): Nest {
  const line = CACHE_LINE / bytesOf(situation.precision);
  const written = fillingLoop(nest.writes, nest.counts, line);
  const across = written ?? fillingLoop(nest.reads, nest.counts, line);
  if (across === undefined) return nest;
  const along = nest.counts.length - 1;
  const edge = Math.max(line / 2, lanesOf(situation));
  const sideOf = (loop: number): number =>
    nest.counts[loop] % edge === 0 ? edge : nest.counts[loop];
  const split = splitLoop(splitLoop(nest, along, sideOf(along)), across, sideOf(across));
  // Stores suffer more from jumps than loads do, so they finish whole rows, a strip at a time.
  const inside = written === undefined ? [across + 1, along + 2] : [along + 2, across, across + 1];
  const outside = [...split.counts.keys()].filter((loop) => !inside.includes(loop));
  return reordered(split, [...outside, ...inside]);
}

/** The stages, with the transposing nests of those that outgrow the first-level cache in squares. */
export function inSquares(stages: readonly Stage[], setup: Setup<VectorMachine>): Stage[] {
  function changed(nest: Nest): Nest {
    if (!isOfKind(nest, "call")) return throughSquares(nest, setup);
    // Any routine but a tiled one has been through the passes by itself.
    const { routine } = nest.body;
    if (routine.tiles.length === 0) return nest;
    const stages = inSquares(routine.stages, setup);
    return { ...nest, body: { kind: "call", routine: { ...routine, stages } } };
  }
  const fits = ({ to }: Stage): boolean =>
    to * bytesOf(setup.precision) <= setup.machine.cacheBytes;
  return stages.map((stage) => fits(stage) ? stage : { ...stage, nests: stage.nests.map(changed) });
}
