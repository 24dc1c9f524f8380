/** Fusion: where several small stages in a row fit the registers, they become one larger module. */

import { bytesOf } from "../../../core/floats.ts";
import { product, sum, tabulate } from "../../../core/integers.ts";
import { lastOf } from "../../../core/lists.ts";
import { CACHE_LINE, CACHE_PERIOD, type VectorMachine } from "../../../core/machine.ts";
import { LARGEST_FUSED, MOST_FUSED_STAGES, MOST_FUSED_TABLES } from "../../../core/tuning.ts";
import { nestCost } from "../../../plan/costs/passes.ts";
import type { Side } from "../../program/nest.ts";
import { distanceInData } from "../../program/tiles.ts";
import type { Setup } from "../stages/setup.ts";
import { appliesModule, type Stage } from "../stages/stage.ts";
import { fusedStage, isSafeConstant, sharedGain } from "./fused_nest.ts";
import { cheapestGroups, type Group, loopsIn, shareOf } from "./shared_loops.ts";

function canFuse(group: Group): boolean {
  const { stages } = group;
  // Only the first reads and the last writes touch memory, and each side has room for one lookup.
  const fits = ({ nests }: Stage, index: number): boolean =>
    nests.every((nest) =>
      appliesModule(nest) && isSafeConstant(nest.gain / sharedGain(nests)) &&
      (!nest.reads.table || (index === 0 && nests.length === 1)) &&
      (!nest.writes.table || (index === stages.length - 1 && nests.length === 1))
    );
  const tables = sum(stages.flatMap(({ nests }) => nests.map(({ tables }) => tables.length)));
  return stages.length <= MOST_FUSED_STAGES && shareOf(group) <= LARGEST_FUSED &&
    tables <= MOST_FUSED_TABLES && stages.every(fits);
}

/** Whether the numbers that one point of a fused group reads, or writes, overfill a set of the cache. */
function overfillsSet(
  group: Group,
  side: Side,
  { machine, precision }: Setup<VectorMachine>,
): boolean {
  const { stages, shared } = group;
  const [buffer, size] = side === "reads"
    ? [0, stages[0].from]
    : [stages.length, lastOf(stages).to];
  // The numbers of one point lie as those of a tile do.
  const loops = loopsIn(shared, buffer);
  const lines = tabulate(
    size / product(loops.map(({ count }) => count)),
    (at) => Math.floor(distanceInData(loops, at) * bytesOf(precision) / CACHE_LINE),
  );
  const sets = [...new Set(lines)].map((line) => line % (CACHE_PERIOD / CACHE_LINE));
  return sets.some((set) => sets.filter((other) => other === set).length > machine.cacheWays);
}

function costOf(group: Group, setup: Setup<VectorMachine>): number | undefined {
  const { stages, shared } = group;
  if (stages.length === 1) {
    return sum(
      stages[0].nests.map(({ counts, writes }) => nestCost(counts, writes.at.length, 1, setup)),
    );
  }
  if (!canFuse(group)) return undefined;
  const cost = nestCost(shared.map(({ count }) => count), shareOf(group), stages.length, setup);
  return overfillsSet(group, "reads", setup) || overfillsSet(group, "writes", setup)
    ? 2 * cost
    : cost;
}

/** The stages, with runs of small ones fused where that is cheaper. */
export function fused(stages: readonly Stage[], setup: Setup<VectorMachine>): Stage[] {
  return cheapestGroups(stages, (group) => costOf(group, setup))
    .map((group) => group.stages.length === 1 ? group.stages[0] : fusedStage(group, setup.lists));
}
