/**
 * Stages on more data than the cache holds go a tile at a time: rows of a batch, a few columns of an
 * image, or the two halves of a long transform's stages. The data then comes from memory once for
 * each group of stages, and what lies between them stays in the cache.
 */

import { bytesOf } from "../../../core/floats.ts";
import { divisorsOf, product, sum } from "../../../core/integers.ts";
import { lastOf, sortedBy } from "../../../core/lists.ts";
import type { VectorMachine } from "../../../core/machine.ts";
import {
  LARGEST_TILE,
  LARGEST_UNTILED,
  LONG_RUN,
  ROOMY_TILE,
  SHORTEST_RUN,
  SMALLEST_TILE,
  TILE_COST_GROWTH,
  TILE_DOUBLING_COST,
} from "../../../core/tuning.ts";
import type { Ports } from "../../program/nest.ts";
import type { TileLoop } from "../../program/tiles.ts";
import type { Setup } from "../stages/setup.ts";
import { calling, type Stage } from "../stages/stage.ts";
import { ordered } from "./order_loops.ts";
import {
  cheapestGroups,
  type Group,
  loopsIn,
  type SharedLoop,
  shareOf,
  thinned,
  withSharedLoopsOutside,
} from "./shared_loops.ts";

/**
 * Whether a loop can count the tiles. Its digit is then taken out of the positions between the stages,
 * and a table of positions stays right only if that digit is the highest.
 */
function suitsLookups({ count, steps }: SharedLoop, stages: readonly Stage[]): boolean {
  return stages.slice(1).every(({ nests, from }, at) =>
    steps[at + 1] * count === from ||
    !(nests.some(({ reads }) => reads.table) || stages[at].nests.some(({ writes }) => writes.table))
  );
}

/**
 * A group with only the loops that count its tiles. Each shared loop, the longest step first, is split
 * in two: the inner part keeps enough turns for runs of `runBytes` and tiles of `SMALLEST_TILE`,
 * and the outer part counts tiles.
 */
function tiling(group: Group, bytes: number, runBytes: number): Group {
  const { stages } = group;
  const stepOutside = ({ steps }: SharedLoop): number => bytes * Math.min(steps[0], lastOf(steps));
  const shared: SharedLoop[] = [];
  for (const loop of sortedBy(group.shared, (a, b) => stepOutside(b) - stepOutside(a))) {
    const size = bytes * shareOf({ stages, shared });
    const least = Math.max(runBytes / stepOutside(loop), loop.count * SMALLEST_TILE / size);
    const inside = divisorsOf(loop.count).find((d) => d >= least) ?? loop.count;
    if (inside < loop.count && suitsLookups(loop, stages)) {
      shared.push(thinned(loop, inside, loop.count / inside));
    }
  }
  return { stages, shared };
}

/** A machine that copies its data gets long runs, as each takes a call to copy; unless the tiles would be too large. */
function bestTiling(group: Group, bytes: number, { copiesData }: VectorMachine): Group {
  const long = tiling(group, bytes, LONG_RUN);
  const suits = copiesData && bytes * shareOf(long) <= ROOMY_TILE;
  return suits ? long : tiling(group, bytes, SHORTEST_RUN);
}

/**
 * Ports in a buffer that holds one tile: the digit of each loop over tiles is taken out of each position.
 * If the tiles are 4 columns of 100, so that their loop has 25 steps of 4, position 302 becomes 14.
 */
export function withinTile({ at, table }: Ports, loops: readonly TileLoop[]): Ports {
  const digits = sortedBy(loops, (a, b) => b.step - a.step);
  // The loop's own digit is 0 in each distance, which is so k·(step·count) + r with |r| < step. It
  // becomes k·step + r. As r may be negative, k is found by rounding.
  const compact = (distance: number): number =>
    digits.reduce(
      (rest, { count, step }) => rest - Math.round(rest / (step * count)) * step * (count - 1),
      distance,
    );
  return {
    at: at.map(({ offset, steps }) => ({
      offset: compact(offset),
      steps: steps.map((step, loop) => loop < loops.length ? 0 : compact(step)),
    })),
    table,
  };
}

function tiledStage(group: Group): Stage {
  const { stages, shared } = group;
  const tiles = shared.map(({ count }) => count);
  const last = stages.length - 1;
  const inside = stages.map((stage, index): Stage => ({
    from: index === 0 ? stage.from : stage.from / product(tiles),
    to: index === last ? stage.to : stage.to / product(tiles),
    nests: stage.nests.map((whole) => {
      const nest = withSharedLoopsOutside(whole, group, index);
      const reads = index === 0 ? nest.reads : withinTile(nest.reads, loopsIn(shared, index));
      const writes = index === last
        ? nest.writes
        : withinTile(nest.writes, loopsIn(shared, index + 1));
      return ordered({ ...nest, reads, writes }, tiles.length);
    }),
    does: stage.does,
  }));
  const work = sum(stages.map(({ from, to }) => from + to));
  const routine = { stages: inside, work, tiles };
  return calling({ kind: "call", routine }, stages[0].from, stages[last].to, "tiles");
}

/** The stages, with those that gain from it as calls of tiled routines. */
export function tiled(
  stages: readonly Stage[],
  { precision, machine }: Setup<VectorMachine>,
): readonly Stage[] {
  const bytes = bytesOf(precision);
  if (bytes * shareOf({ stages, shared: [] }) <= LARGEST_UNTILED) return stages;
  const groups = cheapestGroups(stages, (group) => {
    if (group.stages.length === 1) return 1;
    const size = bytes * shareOf(tiling(group, bytes, SHORTEST_RUN));
    if (size > LARGEST_TILE) return undefined;
    return 1 +
      TILE_DOUBLING_COST * Math.max(0, Math.log2(size / SMALLEST_TILE)) ** TILE_COST_GROWTH;
  });
  // A lone stage has nothing to keep in the cache, but the native back end can share
  // its tiles out among threads.
  return groups.map((group) => bestTiling(group, bytes, machine))
    .flatMap((group) => group.shared.length > 0 ? [tiledStage(group)] : group.stages);
}
