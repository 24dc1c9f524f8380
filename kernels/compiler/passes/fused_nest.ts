/**
 * Several stages as one nest, whose loops are their strands and whose module does all the rest. The
 * arithmetic stays the formula's: only its order changes.
 */

import { remembered } from "../../../core/cache.ts";
import { product, sum, tabulate } from "../../../core/integers.ts";
import { lastOf } from "../../../core/lists.ts";
import { displacement, forEachPoint } from "../../../core/loops.ts";
import type { Arithmetic, Module } from "../../../plan/modules/arithmetic.ts";
import type { Affine } from "../../../plan/terms/piece.ts";
import { ordered } from "./order_loops.ts";
import type { Nest, Ports, Stage, Table } from "../stages/stage.ts";
import { type Group, withStrandsOutside } from "./shared_loops.ts";

/** One point of a nest's own loops, inside the strands. */
interface Instance {
  readonly nest: Nest;
  readonly point: readonly number[];
  /** What its outputs are multiplied by. */
  readonly gain: number;
  /** Each of the module's coefficients: a number, or its place among those of the fused module. */
  readonly coefficients: readonly ({ readonly known: number } | { readonly place: number })[];
}

/** A trace multiplies constants together before it applies them, so only these are safe to give it. */
export function isModerate(value: number): boolean {
  return value === 0 || Math.abs(Math.log2(Math.abs(value))) <= 6;
}

/** The gain of the nests of a stage, or 1 if they differ: each then applies its own in the module. */
export function sharedGain([first, ...rest]: readonly Nest[]): number {
  return rest.every(({ gain }) => gain === first.gain) ? first.gain : 1;
}

function pointsOf({ counts }: Nest, strands: number): number[][] {
  const points: number[][] = [];
  forEachPoint(
    counts.map((count, loop) => loop < strands ? 1 : count),
    (point) => points.push([...point]),
  );
  return points;
}

const positionAt = ({ offset, steps }: Affine, point: readonly number[]): number =>
  offset + displacement(steps, point);
const sumsAt = ({ keys }: Table, point: readonly number[]): number[] =>
  keys.map((steps) => displacement(steps, point));

/** A table along the strands alone, whose row is the rows at some sums of the other loops. */
function rowsAt(table: Table, shifts: readonly (readonly number[])[], strands: number): Table {
  const [own, moved] = [new Float64Array(table.width), table.keys.map(() => 0)];
  return {
    keys: table.keys.map((steps) => steps.slice(0, strands)),
    width: table.width * shifts.length,
    valueGain: table.valueGain,
    fill(sums, row): void {
      for (let at = 0; at < shifts.length; at++) {
        for (let key = 0; key < moved.length; key++) moved[key] = sums[key] + shifts[at][key];
        table.fill(moved, own);
        for (let column = 0; column < own.length; column++) {
          row[at * own.length + column] = own[column];
        }
      }
    },
  };
}

/** The instances of a nest. Its tables become constants, or are added to `tables`. */
function instancesOf(nest: Nest, gain: number, strands: number, tables: Table[]): Instance[] {
  const points = pointsOf(nest, strands);
  const byTable = nest.tables.map((table) => {
    const shifts = new Map(
      points.map((point) => [`${sumsAt(table, point)}`, sumsAt(table, point)]),
    );
    const fused = rowsAt(table, [...shifts.values()], strands);
    const row = new Float64Array(fused.width);
    const fixed = table.valueGain === undefined &&
      fused.keys.every((steps) => steps.every((step) => step === 0));
    if (fixed) fused.fill(fused.keys.map(() => 0), row);
    const inlined = fixed && row.every(isModerate);
    const first = sum(tables.map(({ width }) => width));
    if (!inlined) tables.push(fused);
    return points.map((point) => {
      const start = [...shifts.keys()].indexOf(`${sumsAt(table, point)}`) * table.width;
      return tabulate(
        table.width,
        (at) => inlined ? { known: row[start + at] } : { place: first + start + at },
      );
    });
  });
  return points.map((point, at) => ({
    nest,
    point,
    gain,
    coefficients: byTable.flatMap((rows) => rows[at]),
  }));
}

/** What some instances read or write, as the ports of one nest. An index table needs a lone nest. */
function portsOf(instances: readonly Instance[], side: "reads" | "writes", strands: number): Ports {
  const at = instances.flatMap(({ nest, point }) =>
    nest[side].at.map((port) => ({
      offset: positionAt(port, point),
      steps: port.steps.slice(0, strands),
    }))
  );
  const { table } = instances[0].nest[side];
  return {
    at,
    table: table && rowsAt(table, instances.map(({ point }) => sumsAt(table, point)), strands),
  };
}

/** One instance's outputs. Multiplying by a known coefficient is scaling, which the trace simplifies. */
function applied<T>(
  on: Arithmetic<T>,
  { nest, gain, coefficients }: Instance,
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
  return nest.module.apply(knowing, x.map(of), given).map(({ value }) =>
    gain === 1 ? value : on.scale(gain, value)
  );
}

function moduleOf(
  levels: readonly (readonly Instance[])[],
  inputs: number,
  coefficients: number,
): Module {
  return {
    name: levels.map(([{ nest }]) => nest.module.name).join(", then "),
    singleUse: true,
    inputs,
    coefficients,
    apply<T>(on: Arithmetic<T>, x: readonly T[], w: readonly T[]): T[] {
      // By level and position, the instance that writes there and the output that it writes.
      const writers = levels.map((level) =>
        new Map(
          level.flatMap((instance) =>
            instance.nest.writes.at.map((
              port,
              at,
            ) => [positionAt(port, instance.point), { instance, at }])
          ),
        )
      );
      const waiting = [...x];
      const firstInputs = new Map(
        levels[0].map((instance) => [instance, waiting.splice(0, instance.nest.module.inputs)]),
      );
      const done = new Map<Instance, T[]>();
      // Depth first, so that few values are alive at a time.
      const outputsOf = (instance: Instance, level: number): T[] =>
        remembered(done, instance, () => {
          const inputs = firstInputs.get(instance) ?? instance.nest.reads.at.map((port) => {
            const source = writers[level - 1].get(positionAt(port, instance.point))!;
            return outputsOf(source.instance, level - 1)[source.at];
          });
          return applied(on, instance, inputs, w);
        });
      return lastOf(levels).flatMap((instance) => outputsOf(instance, levels.length - 1));
    },
  };
}

/** The one stage that does a group's work. */
export function fusedStage({ stages, strands }: Group): Stage {
  const tables: Table[] = [];
  const gains = stages.map(({ parts }) => sharedGain(parts as Nest[]));
  const levels = stages.map(({ parts }, index) =>
    parts.flatMap((part) => {
      const nest = withStrandsOutside(part as Nest, strands, index);
      return instancesOf(nest, nest.gain / gains[index], strands.length, tables);
    })
  );
  const reads = portsOf(levels[0], "reads", strands.length);
  const nest: Nest = {
    kind: "nest",
    counts: strands.map(({ count }) => count),
    reads,
    writes: portsOf(lastOf(levels), "writes", strands.length),
    module: moduleOf(levels, reads.at.length, sum(tables.map(({ width }) => width))),
    tables,
    gain: product(gains),
  };
  return {
    from: stages[0].from,
    to: lastOf(stages).to,
    parts: [ordered(nest)],
    does: stages.flatMap(({ does }) => does),
  };
}
