/**
 * Stages on more data than the cache holds go a tile at a time: rows of a batch, a few columns of an
 * image, or the two halves of a long transform's passes. The data then comes from memory once for
 * each group of stages, and what lies between them stays in the cache.
 */

import { bytesOf, type Precision } from "../../../core/floats.ts";
import { divisorsOf, product, sum } from "../../../core/integers.ts";
import { lastOf, sortedBy } from "../../../core/lists.ts";
import {
  LARGEST_TILE,
  LARGEST_UNTILED,
  SHORTEST_RUN,
  SMALLEST_TILE,
  TILE_DOUBLING_COST,
} from "../../../core/tuning.ts";
import { reordered } from "../stages/loops.ts";
import { finish, ordered } from "./order_loops.ts";
import { calling } from "../lowering/leaves.ts";
import { type Nest, type Ports, type Routine, type Stage, variesAlong } from "../stages/stage.ts";
import {
  blockOf,
  cheapestGroups,
  type Group,
  type Strand,
  thinned,
  withStrandsOutside,
} from "./shared_loops.ts";

/** An index table holds positions, which stay the same only where the highest digits are taken out. */
function suitsLookups({ count, steps }: Strand, stages: readonly Stage[]): boolean {
  return stages.slice(1).every(({ parts, from }, at) =>
    steps[at + 1] * count === from ||
    !(parts.some(({ reads }) => reads.table) || stages[at].parts.some(({ writes }) => writes.table))
  );
}

/** Of a group's strands, as much as should go from tile to tile. The rest stays inside each. */
function tiling(group: Group, bytes: number): Group {
  const { stages } = group;
  const stepOutside = ({ steps }: Strand): number => bytes * Math.min(steps[0], lastOf(steps));
  const strands: Strand[] = [];
  for (const strand of sortedBy(group.strands, (a, b) => stepOutside(b) - stepOutside(a))) {
    const size = bytes * blockOf({ stages, strands });
    const least = Math.max(SHORTEST_RUN / stepOutside(strand), strand.count * SMALLEST_TILE / size);
    const inside = divisorsOf(strand.count).find((d) => d >= least) ?? strand.count;
    if (inside < strand.count && suitsLookups(strand, stages)) {
      strands.push(thinned(strand, inside, strand.count / inside));
    }
  }
  return { stages, strands };
}

/** Ports in a buffer that holds one tile: the digits of the strands are taken out of each position. */
function withinTile({ at, table }: Ports, strands: readonly Strand[], border: number): Ports {
  const digits = sortedBy(strands, (a, b) => b.steps[border] - a.steps[border]);
  // Rounded, as a step may go forwards in the digits above and backwards in those below.
  const compact = (distance: number): number =>
    digits.reduce(
      (rest, { count, steps }) =>
        rest - Math.round(rest / (steps[border] * count)) * steps[border] * (count - 1),
      distance,
    );
  return {
    at: at.map(({ offset, steps }) => ({
      offset: compact(offset),
      steps: steps.map((step, loop) => loop < strands.length ? 0 : compact(step)),
    })),
    table,
  };
}

function tiledStage({ stages, strands }: Group): Stage {
  const tiles = strands.map(({ count }) => count);
  const last = stages.length - 1;
  const inside = stages.map((stage, index): Stage => ({
    from: index === 0 ? stage.from : stage.from / product(tiles),
    to: index === last ? stage.to : stage.to / product(tiles),
    parts: stage.parts.map((part) => {
      const nest = withStrandsOutside(part as Nest, strands, index);
      const reads = index === 0 ? nest.reads : withinTile(nest.reads, strands, index);
      const writes = index === last ? nest.writes : withinTile(nest.writes, strands, index + 1);
      return ordered({ ...nest, reads, writes }, tiles.length);
    }),
    does: stage.does,
  }));
  const work = sum(stages.map(({ from, to }) => from + to));
  return finish(calling({ stages: inside, work, tiles }, stages[0].from, stages[last].to, "tiles"));
}

/** The stages, with those that gain from it as calls of tiled routines. */
export function tiled(stages: readonly Stage[], precision: Precision): readonly Stage[] {
  const bytes = bytesOf(precision);
  if (bytes * blockOf({ stages, strands: [] }) <= LARGEST_UNTILED) return stages;
  const groups = cheapestGroups(stages, (group) => {
    if (group.stages.length === 1) return 1;
    const size = bytes * blockOf(tiling(group, bytes));
    if (size > LARGEST_TILE) return undefined;
    return 1 + TILE_DOUBLING_COST * Math.max(0, Math.log2(size / SMALLEST_TILE)) ** 1.5;
  });
  // A lone stage has nothing to keep in the cache, but its tiles can go to several threads.
  return groups.map((group) => tiling(group, bytes))
    .flatMap((group) => group.strands.length > 0 ? [tiledStage(group)] : group.stages);
}

/**
 * If a routine does the same to each of some stretches of its data and nothing else, as in a large
 * batch, the routine of one stretch.
 */
export function oneStretchOf({ stages: [whole, ...rest] }: Routine): Routine | undefined {
  const [part] = whole.parts;
  if (rest.length > 0 || part.kind !== "call" || !("tiles" in part.callee)) return undefined;
  const { stages, tiles, work } = part.callee;
  if (tiles.length !== 1) return undefined;
  const [from, to] = [whole.from / tiles[0], whole.to / tiles[0]];
  const movesBy = ({ at }: Ports, step: number): boolean =>
    at.every(({ steps }) => steps[0] === step);
  const alike = stages[0].parts.every(({ reads }) => movesBy(reads, from)) &&
    lastOf(stages).parts.every(({ writes }) => movesBy(writes, to)) &&
    stages.every(({ parts }) =>
      parts.every(({ tables }) => !tables.some((table) => variesAlong(table, 0)))
    );
  if (!alike) return undefined;
  const once = stages.map((stage, index) => ({
    from: index === 0 ? from : stage.from,
    to: index === stages.length - 1 ? to : stage.to,
    parts: stage.parts.map((nest) => reordered(nest, [...nest.counts.keys()].slice(1))),
    does: stage.does,
  }));
  return { stages: once, work: work / tiles[0], tiles: [] };
}
