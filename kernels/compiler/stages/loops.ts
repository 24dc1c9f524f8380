/** Changes to the loops of a nest. */

import { spliced, withItem } from "../../../core/lists.ts";
import type { Affine } from "../../../plan/terms/piece.ts";
import type { Ports } from "../../program/nest.ts";
import { mapIndices, type Table } from "../../program/table.ts";
import type { Nest, Stage } from "./stage.ts";

type Steps = readonly number[];

/** A nest on other loops: `change` says what becomes of each list of steps in it. */
export function reloop<N extends Nest>(nest: N, counts: Steps, change: (steps: Steps) => Steps): N {
  // Neighbouring ports mostly share their steps, and go on sharing them.
  let last: readonly [before: Steps, after: Steps] | undefined;
  function changed(steps: Steps): Steps {
    if (last?.[0] !== steps) last = [steps, change(steps)];
    return last[1];
  }
  const table = (old: Table): Table =>
    mapIndices(old, ({ offsets, steps }) => ({ offsets, steps: change(steps) }));
  const [reads, writes] = [nest.reads, nest.writes].map((old): Ports => ({
    at: old.at.map(({ offset, steps }) => ({ offset, steps: changed(steps) })),
    table: old.table && table(old.table),
  }));
  return { ...nest, counts, reads, writes, tables: nest.tables.map(table) };
}

/** A nest on some of its loops, in a new order. */
export function reordered<N extends Nest>(nest: N, order: readonly number[]): N {
  const picked = (list: Steps): Steps => order.map((loop) => list[loop]);
  return reloop(nest, picked(nest.counts), picked);
}

/** A nest with one loop cut in two, the inner of `inner` turns: i becomes inner · i₀ + i₁. */
export function splitLoop<N extends Nest>(nest: N, loop: number, inner: number): N {
  return reloop(
    nest,
    spliced(nest.counts, loop, 1, nest.counts[loop] / inner, inner),
    (steps) => spliced(steps, loop, 0, steps[loop] * inner),
  );
}

function mapPorts(ports: Ports, change: (port: Affine) => Affine): Ports {
  return { ...ports, at: ports.at.map(change) };
}

/** A nest that reads `from` numbers further on, and writes `to` numbers further on. */
export function shifted(nest: Nest, from: number, to: number): Nest {
  const moved = (ports: Ports, by: number): Ports =>
    mapPorts(ports, ({ offset, steps }) => ({ offset: offset + by, steps }));
  return { ...nest, reads: moved(nest.reads, from), writes: moved(nest.writes, to) };
}

/** I_count ⊗ stage: one more loop around each nest, which moves its ports and not its tables. */
export function repeated(stage: Stage, count: number): Stage {
  if (count === 1) return stage;
  const { from, to } = stage;
  const moving = (ports: Ports, by: number): Ports =>
    mapPorts(ports, ({ offset, steps }) => ({ offset, steps: withItem(steps, 0, by) }));
  const nests = stage.nests.map((once) => {
    const nest = reloop(once, [count, ...once.counts], (steps) => [0, ...steps]);
    return { ...nest, reads: moving(nest.reads, from), writes: moving(nest.writes, to) };
  });
  return { ...stage, from: from * count, to: to * count, nests };
}
