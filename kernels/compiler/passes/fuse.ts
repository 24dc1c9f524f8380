/** Decides which consecutive small passes become one larger module. */

import { bytesOf } from "../../../core/floats.ts";
import { product, sum, tabulate } from "../../../core/integers.ts";
import { lastOf } from "../../../core/lists.ts";
import { CACHE_LINE, CACHE_PERIOD, type VectorMachine } from "../../../core/machine.ts";
import { LARGEST_FUSED, MOST_FUSED_STAGES, MOST_FUSED_TABLES } from "../../../core/tuning.ts";
import { nestCost, type Target } from "../../../plan/costs/passes.ts";
import { fusedStage, isModerate, sharedGain } from "./fused_nest.ts";
import type { Nest, Stage } from "../stages/stage.ts";
import { blockOf, cheapestGroups, type Group } from "./shared_loops.ts";

function canFuse({ stages, strands }: Group): boolean {
  const last = stages.length - 1;
  const simple = stages.every(({ parts }, index) =>
    parts.every((part) =>
      part.kind === "nest" && isModerate(part.gain / sharedGain(parts as Nest[])) &&
      (!part.reads.table || (index === 0 && parts.length === 1)) &&
      (!part.writes.table || (index === last && parts.length === 1))
    )
  );
  return simple && stages.length <= MOST_FUSED_STAGES &&
    blockOf({ stages, strands }) <= LARGEST_FUSED &&
    sum(stages.flatMap(({ parts }) => parts.map(({ tables }) => tables.length))) <=
      MOST_FUSED_TABLES;
}

/** Whether the numbers of one point of a group, at its input (0) or its output (-1), overfill a cache set. */
function conflicts(
  { stages, strands }: Group,
  end: 0 | -1,
  { machine, precision }: Target<VectorMachine>,
): boolean {
  const digits = strands.map(({ count, steps }) => ({
    count,
    step: end === 0 ? steps[0] : lastOf(steps),
  })).sort((a, b) => a.step - b.step);
  const length = (end === 0 ? stages[0].from : lastOf(stages).to) /
    product(digits.map(({ count }) => count));
  const lines = tabulate(length, (at) => {
    const position = digits.reduce(
      (rest, { count, step }) => rest + (rest - rest % step) * (count - 1),
      at,
    );
    return Math.floor(position * bytesOf(precision) / CACHE_LINE);
  });
  const sets = [...new Set(lines)].map((line) => line % (CACHE_PERIOD / CACHE_LINE));
  return sets.some((set) => sets.filter((other) => other === set).length > machine.cacheWays);
}

function costOf(group: Group, target: Target<VectorMachine>): number | undefined {
  const { stages, strands } = group;
  if (stages.length === 1) {
    return sum(
      stages[0].parts.map(({ counts, writes }) => nestCost(counts, writes.at.length, 1, target)),
    );
  }
  if (!canFuse(group)) return undefined;
  const cost = nestCost(strands.map(({ count }) => count), blockOf(group), stages.length, target);
  return conflicts(group, 0, target) || conflicts(group, -1, target) ? 2 * cost : cost;
}

/** The stages, with runs of small ones fused where that is cheaper. */
export function fused(stages: readonly Stage[], target: Target<VectorMachine>): Stage[] {
  return cheapestGroups(stages, (group) => costOf(group, target))
    .map((group) => group.stages.length === 1 ? group.stages[0] : fusedStage(group));
}
