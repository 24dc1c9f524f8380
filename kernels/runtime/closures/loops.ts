/** Runs a codelet over all the loops of its nest. */

import { zeros } from "../../../core/floats.ts";
import { cheapest, sum } from "../../../core/integers.ts";
import { lastOf, reversed } from "../../../core/lists.ts";
import { displacement, forEachPoint } from "../../../core/loops.ts";
import { SHORT_LOOP } from "../../../core/tuning.ts";
import type { Affine } from "../../../plan/terms/piece.ts";
import type { Factors } from "../../program/closures.ts";
import { type Layout, layOut } from "../../program/layout.ts";
import type { NestOf } from "../../program/nest.ts";
import { filling, type OpenTable, writeOrOpen } from "../common/tables.ts";
import type { Codelet, Loading, Setting, Task } from "./codelet.ts";

/** Of some loops, the one to run innermost: the one with the shortest steps, or else the longest. */
export function innerLoop(counts: readonly number[], loops = [...counts.keys()]): number {
  const last = lastOf(loops);
  return counts[last] >= SHORT_LOOP ? last : cheapest(reversed(loops), (loop) => -counts[loop]);
}

/**
 * The inner and the outer loop for the codelet itself. They must include those along which the ports
 * of one side move differently, of which no nest has more than two.
 */
function ownLoops({ counts, reads, writes }: NestOf<unknown>): number[] {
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

/** A table in an array of its own. */
export function loadTable(layout: Layout, { lists, fills }: Loading): Float64Array {
  const values = zeros("f64", layout.length) as Float64Array;
  fills.push(filling(values, writeOrOpen(layout, lists, values, 0)));
  return values;
}

/** A codelet's two tables in one array, after a 0 that stands for any that is missing; and where each lies. */
function tabulated(
  { counts, reads, writes, tables }: NestOf<unknown>,
  { lists, fills }: Loading,
): [values: Float64Array, v: Affine, w: Affine] {
  const both = tables.length > 0 ? [tables[0], tables[1]] : [reads.table, writes.table];
  const layouts = both.map((table) => table && layOut(table, counts));
  const values = zeros(
    "f64",
    1 + sum(layouts.map((layout) => layout?.length ?? 0)),
  ) as Float64Array;
  const open: OpenTable[] = [];
  let used = 1;
  const [v, w] = layouts.map((layout) => {
    if (!layout) return { offset: 0, steps: counts.map(() => 0) };
    open.push(...writeOrOpen(layout, lists, values, used));
    used += layout.length;
    return { offset: used - layout.length, steps: layout.steps };
  });
  if (open.length > 0) fills.push(filling(values, open));
  return [values, v, w];
}

/** A nest as a task: the codelet runs two of its loops, and is called once for each point of the rest. */
export function looping(
  codelet: Codelet,
  nest: NestOf<unknown>,
  loading: Loading,
  { before, whole }: Factors = { before: 0, whole: false },
): Task {
  const { counts, reads, writes, tables, gain } = nest;
  const own = ownLoops(nest);
  const [turns, rounds = 1] = own.map((loop) => counts[loop]);
  const perTurn = ({ steps }: Affine): number => steps[own[0]];
  const perRound = ({ steps }: Affine): number =>
    rounds > 1 ? steps[own[1]] - turns * steps[own[0]] : 0;
  const ports = [...reads.at, ...writes.at];
  const [table, v, w] = tabulated(nest, loading);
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
  return fromEachStart(codelet, setting, Int32Array.from(starts));
}

/** Calls a codelet from each four starts: in x, in y and in the two tables. */
function fromEachStart(codelet: Codelet, setting: Setting, starts: Int32Array): Task {
  return (x, from, y, to) => {
    for (let at = 0; at < starts.length; at += 4) {
      codelet(
        setting,
        x,
        from + starts[at],
        y,
        to + starts[at + 1],
        starts[at + 2],
        starts[at + 3],
      );
    }
  };
}
