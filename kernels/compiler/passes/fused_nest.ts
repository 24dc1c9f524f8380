/**
 * A group of stages as one nest. Its loops are those that they share. All their other loops are
 * unrolled into its module, where values go from stage to stage in registers. The arithmetic stays
 * the formula's: only its order changes.
 */

import { remembered } from "../../../core/cache.ts";
import { product, sum, tabulate } from "../../../core/integers.ts";
import { lastOf } from "../../../core/lists.ts";
import { displacement, forEachPoint, indexAt } from "../../../core/loops.ts";
import type { Arithmetic, Module } from "../../../plan/modules/arithmetic.ts";
import type { Lists } from "../../../plan/recipes/recipe.ts";
import type { Affine } from "../../../plan/terms/piece.ts";
import { layOut, writeTable } from "../../program/layout.ts";
import type { Ports, Side } from "../../program/nest.ts";
import {
  indicesIn,
  isOpen,
  mapIndices,
  rowLengthOf,
  type Table,
  variesAlong,
} from "../../program/table.ts";
import { moduleOf } from "../stages/butterflies.ts";
import type { Nest, Stage } from "../stages/stage.ts";
import { ordered } from "./order_loops.ts";
import { type Group, withSharedLoopsOutside } from "./shared_loops.ts";

type Point = readonly number[];

/**
 * A coefficient is a number that a module takes from the row of a table. It is known now, or has a place
 * among those of the fused module.
 */
type Coefficient = { readonly known: number } | { readonly place: number };

/** One turn of the unrolled loops of a nest: one use of its module inside the fused one. */
interface Use {
  readonly nest: Nest;
  readonly point: Point;
  /** What its outputs are multiplied by. */
  readonly gain: number;
  readonly coefficients: readonly Coefficient[];
}

/**
 * Whether a number may become a constant of a module. A trace multiplies its constants together
 * before it applies them, so those far from 1 could overflow or vanish where the formula does not. A
 * dozen stages of factors within 2^±6 stay well inside single precision.
 */
export function isSafeConstant(value: number): boolean {
  return value === 0 || Math.abs(Math.log2(Math.abs(value))) <= 6;
}

/** The gain of the nests of a stage, or 1 if they differ: each then applies its own in the module. */
export function sharedGain([first, ...rest]: readonly Nest[]): number {
  return rest.every(({ gain }) => gain === first.gain) ? first.gain : 1;
}

/** The points of the loops that are unrolled, with the first `kept` loops at 0. */
function unrolledPoints({ counts }: Nest, kept: number): Point[] {
  const points: Point[] = [];
  forEachPoint(
    counts.map((count, loop) => loop < kept ? 1 : count),
    (point) => points.push([...point]),
  );
  return points;
}

function positionAt({ offset, steps }: Affine, point: Point): number {
  return offset + displacement(steps, point);
}

/** A table on the first `kept` loops alone. Its row is the old rows at some points, one after another. */
function unrolledTable(table: Table, points: readonly Point[], kept: number): Table {
  const unrolled = mapIndices(table, (index) => ({
    offsets: points.flatMap((point) => index.offsets.map((_, leg) => indexAt(index, leg, point))),
    steps: index.steps.slice(0, kept),
  }));
  return { ...unrolled, parts: points.flatMap(() => table.parts) };
}

/** The one row of a table that no loop moves, if its numbers can be constants. */
function constantsOf(table: Table, kept: number, lists: Lists): number[] | undefined {
  const origin = tabulate(kept, () => 0);
  if (isOpen(table) || origin.some((_, loop) => variesAlong(table, loop))) return undefined;
  const row: number[] = [];
  writeTable(
    layOut(mapIndices(table, ({ offsets }) => ({ offsets, steps: [0] })), [1]),
    lists,
    row,
  );
  return row.every(isSafeConstant) ? row : undefined;
}

/**
 * What a table gives to each unrolled point. If the kept loops move it, it stays a table, and is
 * added to `tables`. If not, its numbers become constants, and factors such as 1 and i cost nothing.
 */
function coefficientsAt(
  points: readonly Point[],
  table: Table,
  kept: number,
  tables: Table[],
  lists: Lists,
): Coefficient[][] {
  // Points at which the table's indices are the same share one row.
  const keys = points.map((point) =>
    indicesIn(table.source).map(({ steps }) => displacement(steps, point)).join()
  );
  const distinct = [...new Set(keys)];
  const unrolled = unrolledTable(table, distinct.map((key) => points[keys.indexOf(key)]), kept);
  const [constants, first] = [constantsOf(unrolled, kept, lists), sum(tables.map(rowLengthOf))];
  if (!constants) tables.push(unrolled);
  const length = rowLengthOf(table);
  return keys.map((key) =>
    tabulate(length, (column) => {
      const at = distinct.indexOf(key) * length + column;
      return constants ? { known: constants[at] } : { place: first + at };
    })
  );
}

/** What some uses read or write, as the ports of one nest. `canFuse` allows a table of positions only if they are all of one nest. */
function portsOf(uses: readonly Use[], side: Side, kept: number): Ports {
  const at = uses.flatMap(({ nest, point }) =>
    nest[side].at.map((port) => ({
      offset: positionAt(port, point),
      steps: port.steps.slice(0, kept),
    }))
  );
  const { table } = uses[0].nest[side];
  return { at, table: table && unrolledTable(table, uses.map(({ point }) => point), kept) };
}

/** The outputs of one use. Multiplying by a known coefficient is scaling, which the trace simplifies. */
function applied<T>(
  on: Arithmetic<T>,
  { nest, gain, coefficients }: Use,
  x: readonly T[],
  w: readonly T[],
): T[] {
  type Value = { readonly value: T; readonly known?: number };
  const of = (value: T): Value => ({ value });
  const knowing: Arithmetic<Value> = {
    zero: of(on.zero),
    add: (a, b) => of(on.add(a.value, b.value)),
    scale: (constant, a) => of(on.scale(constant, a.value)),
    multiply: ({ known, value }, a) =>
      of(known === undefined ? on.multiply(value, a.value) : on.scale(known, a.value)),
  };
  const given = coefficients.map((c) =>
    "known" in c ? { value: on.zero, known: c.known } : of(w[c.place])
  );
  return moduleOf(nest).apply(knowing, x.map(of), given)
    .map(({ value }) => gain === 1 ? value : on.scale(gain, value));
}

/** The module that does the uses of each stage in turn. Each takes its inputs from those that wrote them. */
function fusedModule(
  byStage: readonly (readonly Use[])[],
  inputs: number,
  coefficients: number,
): Module {
  // For each stage and each position that it writes: which use does, and with which of its outputs.
  const writers = byStage.map((uses) =>
    new Map(
      uses.flatMap((use) =>
        use.nest.writes.at.map((port, output) => [positionAt(port, use.point), { use, output }])
      ),
    )
  );
  return {
    name: byStage.map(([{ nest }]) => moduleOf(nest).name).join(", then "),
    singleUse: true,
    inputs,
    coefficients,
    apply<T>(on: Arithmetic<T>, x: readonly T[], w: readonly T[]): T[] {
      const waiting = [...x];
      const firstInputs = new Map(
        byStage[0].map((use) => [use, waiting.splice(0, use.nest.reads.at.length)]),
      );
      const done = new Map<Use, T[]>();
      // Depth first, so that few values are alive at a time.
      const outputsOf = (use: Use, stage: number): T[] =>
        remembered(done, use, () => {
          const inputs = firstInputs.get(use) ?? use.nest.reads.at.map((port) => {
            const writer = writers[stage - 1].get(positionAt(port, use.point))!;
            return outputsOf(writer.use, stage - 1)[writer.output];
          });
          return applied(on, use, inputs, w);
        });
      return lastOf(byStage).flatMap((use) => outputsOf(use, byStage.length - 1));
    },
  };
}

/** The one stage that does a group's work. */
export function fusedStage(group: Group, lists: Lists): Stage {
  const [{ stages, shared }, kept] = [group, group.shared.length];
  const tables: Table[] = [];
  const gains = stages.map(({ nests }) => sharedGain(nests));
  const byStage = stages.map(({ nests }, index) =>
    nests.flatMap((whole): Use[] => {
      const nest = withSharedLoopsOutside(whole, group, index);
      const [points, gain] = [unrolledPoints(nest, kept), nest.gain / gains[index]];
      const byTable = nest.tables.map((table) =>
        coefficientsAt(points, table, kept, tables, lists)
      );
      return points.map((point, at) => ({
        nest,
        point,
        gain,
        coefficients: byTable.flatMap((rows) => rows[at]),
      }));
    })
  );
  const reads = portsOf(byStage[0], "reads", kept);
  const module = fusedModule(byStage, reads.at.length, sum(tables.map(rowLengthOf)));
  const nest = ordered({
    counts: shared.map(({ count }) => count),
    reads,
    writes: portsOf(lastOf(byStage), "writes", kept),
    body: { kind: "module", module },
    tables,
    gain: product(gains),
    rereads: stages[0].nests.some(({ rereads }) => rereads),
  });
  const does = stages.flatMap((stage) => stage.does);
  return { from: stages[0].from, to: lastOf(stages).to, nests: [nest], does };
}
