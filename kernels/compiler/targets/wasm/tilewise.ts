/**
 * A kernel copies its data into WebAssembly's memory and out again. If large data is copied whole, each
 * copy is a trip over memory. So where the first stage is tiled, its input becomes a buffer of one tile,
 * which is filled just before that tile runs; and likewise the output of the last stage.
 */

import { product } from "../../../../core/integers.ts";
import { lastOf, withItem } from "../../../../core/lists.ts";
import { LONG_RUN } from "../../../../core/tuning.ts";
import type { Side } from "../../../program/nest.ts";
import { runLength, type TileLoop } from "../../../program/tiles.ts";
import { withinTile } from "../../passes/tile.ts";
import { isOfKind, type Routine, type Stage } from "../../stages/stage.ts";
import type { Calls, Invocation, VectorCode } from "../../vector/code.ts";

/** A routine reads the `from` numbers of its first stage, and writes the `to` numbers of its last. */
const END = {
  reads: { indexIn: (): number => 0, length: "from" },
  writes: { indexIn: (stages: readonly Stage[]): number => stages.length - 1, length: "to" },
} as const;

/** The loops over the tiles on one side of a routine, if those are worth copying one by one; else none. */
export function tileLoopsAt({ stages }: Routine, side: Side, numberBytes: number): TileLoop[] {
  const { indexIn, length } = END[side];
  const stage = stages[indexIn(stages)];
  const [call, ...others] = stage.nests;
  if (!call || others.length > 0 || !isOfKind(call, "call")) return [];
  const { stages: inner, tiles } = call.body.routine;
  const end = inner[indexIn(inner)];
  // The routine must be called once, on all the data.
  if (call.counts.length > 0 || end[length] !== stage[length]) return [];
  // A nest that only writes zeros reads nothing. All others step alike over the tiles.
  const ports = end.nests.map((nest) => nest[side]).filter(({ at }) => at.length > 0);
  const loops = tiles.map((count, loop) => ({ count, step: ports[0].at[0].steps[loop] }));
  const tileLength = end[length] / product(tiles);
  const run = runLength(loops, tileLength);
  // A table of positions stays right only if the tile is all in one run.
  const suitsLookups = run === tileLength || ports.every(({ table }) => !table);
  return suitsLookups && run * numberBytes >= LONG_RUN ? loops : [];
}

/** A routine whose buffer on one side holds only a tile. `loops` come from {@linkcode tileLoopsAt}. */
export function withOneTileAt(routine: Routine, side: Side, loops: readonly TileLoop[]): Routine {
  if (loops.length === 0) return routine;
  const { indexIn, length } = END[side];
  const index = indexIn(routine.stages);
  const stage = routine.stages[index];
  const nests = stage.nests.map((nest) =>
    isOfKind(nest, "call")
      ? { ...nest, body: { ...nest.body, routine: withOneTileAt(nest.body.routine, side, loops) } }
      : { ...nest, [side]: withinTile(nest[side], loops) }
  );
  const shorter = {
    ...stage,
    nests,
    [length]: stage[length] / product(loops.map(({ count }) => count)),
  };
  return { ...routine, stages: withItem(routine.stages, index, shorter) };
}

/**
 * Cuts the main procedure into sections, so that the runtime can copy between them. On a side that goes
 * `byTile`, the invocation at that end is a section that does one tile; a lone invocation serves both
 * sides. The others stay together. The result has the sections as its last procedures, and tells how
 * often each is to be called.
 */
export function inSections(
  code: VectorCode,
  byTile: Readonly<Record<Side, boolean>>,
): { readonly vectorCode: VectorCode; readonly turns: readonly number[] } {
  const between = [...(lastOf(code.procedures) as Calls).invocations];
  const first = byTile.reads ? between.splice(0, 1) : [];
  const last = byTile.writes ? between.splice(-1) : [];
  const oneTile = (invocation: Invocation) => ({
    turns: invocation.turns,
    invocations: [{ ...invocation, turns: 1 }],
  });
  const sections = [
    ...first.map(oneTile),
    ...between.length > 0 ? [{ turns: 1, invocations: between }] : [],
    ...last.map(oneTile),
  ];
  const calls = sections.map(({ invocations }): Calls => ({ kind: "calls", invocations }));
  return {
    vectorCode: { ...code, procedures: [...code.procedures.slice(0, -1), ...calls] },
    turns: sections.map(({ turns }) => turns),
  };
}
