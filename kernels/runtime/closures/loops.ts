/** Runs a pass over all the loops of its nest. */

import { zeros } from "../../../core/floats.ts";
import { cheapest, sum } from "../../../core/integers.ts";
import { lastOf, reversed } from "../../../core/lists.ts";
import { displacement, forEachPoint } from "../../../core/loops.ts";
import { SHORT_LOOP } from "../../../core/tuning.ts";
import type { Affine } from "../../../plan/terms/piece.ts";
import { filling, layOut, openBytes, opened, type OpenTable } from "../../program/placed_table.ts";
import type { Nest } from "../../compiler/stages/stage.ts";
import type { Made, Pass, Runner, Setting } from "./codelet.ts";
import type { Match } from "../../compiler/targets/closures/match.ts";

/** Of some loops, the one to run innermost: the one with the shortest steps, or else the longest. */
export function innerLoop(counts: readonly number[], loops = [...counts.keys()]): number {
  const last = lastOf(loops);
  return counts[last] >= SHORT_LOOP ? last : cheapest(reversed(loops), (loop) => -counts[loop]);
}

/**
 * The inner and the outer loop for the pass itself. They must include those along which the ports
 * of one side move differently, of which a sweep has at most two.
 */
function ownLoops({ counts, reads, writes }: Nest): number[] {
  const all = [...counts.keys()];
  const uneven = all.filter((loop) =>
    [reads.at, writes.at].some((ports) =>
      ports.some(({ steps }) => steps[loop] !== ports[0].steps[loop])
    )
  );
  const inner = innerLoop(counts, uneven.length > 1 ? uneven : all);
  const outer = uneven.find((loop) => loop !== inner) ?? all.findLast((loop) => loop !== inner);
  return outer === undefined ? [inner] : [inner, outer];
}

/** Tables one after another in one array, after a 0 that stands for any that is missing. */
function tabulated(
  tables: Match["tables"],
  counts: readonly number[],
): [Float64Array, Affine, Affine, OpenTable[]] {
  const layouts = [0, 1].map((at) => tables[at] && layOut(tables[at], counts));
  const values = zeros(
    "f64",
    1 + sum(layouts.map((layout) => layout?.length ?? 0)),
  ) as Float64Array;
  const open: OpenTable[] = [];
  let used = 1;
  const [v, w] = layouts.map((layout) => {
    if (!layout) return { offset: 0, steps: counts.map(() => 0) };
    const offset = used;
    if (layout.valueGain === undefined) layout.write(values.subarray(offset), 1);
    open.push(...opened(layout, offset));
    used += layout.length;
    return { offset, steps: layout.steps };
  });
  return [values, v, w, open];
}

/** The runner of a pass, and the memory that it takes. */
export function looping(
  { pass, nest, tables, before = 0, whole = false }: Match,
): Made {
  const { counts, reads, writes, gain } = nest;
  const own = ownLoops(nest);
  const [turns, rounds = 1] = own.map((loop) => counts[loop]);
  const perTurn = ({ steps }: Affine): number => steps[own[0]];
  const perRound = ({ steps }: Affine): number =>
    rounds > 1 ? steps[own[1]] - turns * steps[own[0]] : 0;
  const ports = [...reads.at, ...writes.at];
  const [table, v, w, open] = tabulated(tables, counts);
  const setting: Setting = {
    turns,
    rounds,
    offsets: Int32Array.from(ports, ({ offset }) => offset),
    perTurn: Int32Array.from(ports, perTurn),
    perRound: Int32Array.from(ports, perRound),
    table,
    vPerTurn: perTurn(v) | 0,
    vPerRound: perRound(v) | 0,
    wPerTurn: perTurn(w) | 0,
    wPerRound: perRound(w) | 0,
    before,
    after: tables.length - before,
    whole,
    gain,
  };
  const moving = [{ ...ports[0], offset: 0 }, { ...lastOf(ports), offset: 0 }, v, w];
  const starts: number[] = [];
  forEachPoint(counts.map((count, loop) => own.includes(loop) ? 1 : count), (point) => {
    for (const { offset, steps } of moving) starts.push(offset + displacement(steps, point));
  });
  return {
    run: fromEachStart(pass, setting, Int32Array.from(starts)),
    bytes: table.byteLength + 4 * starts.length + openBytes(open),
    fill: open.length > 0 ? filling(table, open) : undefined,
  };
}

/** Calls a pass from each four starts: in x, in y and in the two tables. */
function fromEachStart(pass: Pass, setting: Setting, starts: Int32Array): Runner {
  return (x, from, y, to) => {
    for (let at = 0; at < starts.length; at += 4) {
      pass(setting, x, from + starts[at], y, to + starts[at + 1], starts[at + 2], starts[at + 3]);
    }
  };
}
