/** One nest as one sweep: its loops, the cursors that they move, and its body. */

import { bytesOf } from "../../../core/floats.ts";
import { sameNumbers, sum, tabulate } from "../../../core/integers.ts";
import { withItem } from "../../../core/lists.ts";
import type { VectorMachine } from "../../../core/machine.ts";
import type { Target } from "../../../plan/costs/passes.ts";
import type { Sharing } from "../stages/buffers.ts";
import { layOut, type TableLayout } from "../../program/placed_table.ts";
import { traceOf } from "../../back_ends/traces.ts";
import { type Table, variesAlong } from "../stages/stage.ts";
import type { Motion } from "./bundles.ts";
import type { NestChoice } from "./choices.ts";
import {
  type Address,
  type Cursor,
  INDEX_BYTES,
  type Instruction,
  type Region,
  type Sweep,
} from "./code.ts";
import { packedModuleOf } from "./packed.ts";
import { schedule } from "./schedule.ts";
import { type Emit, type Transfer, transferOf } from "./transfer.ts";

/** Finds room for a table of coefficients or of indices, and gives its offset. */
export type PlaceTable = (layout: TableLayout, entries: "numbers" | "indices") => number;

/** A sweep in the making. */
interface Builder {
  readonly choice: NestChoice;
  readonly numberBytes: number;
  readonly placeTable: PlaceTable;
  readonly cursors: Cursor[];
  readonly emit: Emit;
}

/** Gives a table a cursor. The result is the address of a column, for a point of the vector. */
function tableAddresses(
  { choice: { nest, vectors }, numberBytes, placeTable, cursors }: Builder,
  table: Table,
  entries: "numbers" | "indices",
): (column: number, point: number) => Address {
  const layout = layOut(table, nest.counts, vectors.loop, vectors.points);
  const size = entries === "indices" ? INDEX_BYTES : numberBytes;
  const steps = layout.steps.map((step) => step * size);
  const cursor =
    cursors.push({ region: "tables", start: placeTable(layout, entries), steps, retreat: 0 }) - 1;
  const { spread } = layout;
  return (column, point) => ({ cursor, offset: size * (column * spread + point % spread) });
}

/** The cursor for a motion. One that runs backwards starts high enough never to leave its region. */
function dataCursor(
  { choice: { nest, vectors }, numberBytes, cursors }: Builder,
  region: Region,
  motion: Motion,
): number {
  const { loop, points, active } = vectors;
  const travel = motion.steps.map((step, l) =>
    Math.max(-step, 0) * (nest.counts[l] - (l === loop ? active : 1))
  );
  const start = numberBytes * sum(travel);
  const steps = motion.steps.map((step, l) => numberBytes * step * (l === loop ? points : 1));
  const overlap = Math.ceil(nest.counts[loop] / active) * active - nest.counts[loop];
  const retreat = numberBytes * overlap * motion.steps[loop];
  const known = cursors.findIndex((other) =>
    other.region === region && other.start === start && sameNumbers(other.steps, steps)
  );
  return known >= 0 ? known : cursors.push({ region, start, steps, retreat }) - 1;
}

function transfers(builder: Builder, side: "reads" | "writes", region: Region): Transfer[] {
  const { choice, numberBytes, cursors, emit } = builder;
  const [{ format, bundles }, { table }] = [choice[side], choice.nest[side]];
  const indexAt = table && tableAddresses(builder, table, "indices");
  return bundles.map((bundle) => {
    const { offset, motion, column, unit } = bundle;
    const cursor = dataCursor(builder, region, motion);
    return transferOf(emit, bundle, choice.vectors, ({ port, point, part }) => {
      const position = offset + port * unit + point * motion.stride + part * format.run;
      return {
        cursor,
        offset: numberBytes * position - cursors[cursor].start,
        index: indexAt?.(column, point),
      };
    });
  });
}

function coefficientsOf(builder: Builder): (() => number)[] {
  const { choice: { nest, vectors }, emit } = builder;
  return nest.tables.flatMap((table) => {
    const addressOf = tableAddresses(builder, table, "numbers");
    return tabulate(
      table.width,
      (column) => () =>
        variesAlong(table, vectors.loop)
          ? emit({ code: "load", operands: [], pieces: [addressOf(column, 0)] })
          : emit({ code: "broadcast", operands: [], address: addressOf(column, 0) }),
    );
  });
}

/** The sweep of a nest. In place, it writes through the cursors that it reads through. */
export function sweepOf(
  choice: NestChoice,
  buffers: Sharing,
  tileLoops: number,
  { machine, precision }: Target<VectorMachine>,
  placeTable: PlaceTable,
): Sweep {
  const { nest, vectors } = choice;
  const body: Instruction[] = [];
  const emit: Emit = (instruction) => body.push(instruction) - 1;
  const builder: Builder = {
    choice,
    numberBytes: bytesOf(precision),
    placeTable,
    cursors: [],
    emit,
  };
  const module = vectors.width === 2 ? packedModuleOf(nest)! : nest.module;
  schedule(traceOf(module, machine.fused), {
    emit,
    vectors,
    reads: transfers(builder, "reads", "input"),
    writes: transfers(builder, "writes", buffers === "same" ? "input" : "output"),
    coefficients: coefficientsOf(builder),
    gain: nest.gain,
    inPlace: buffers !== "apart",
  });
  return {
    kind: "sweep",
    name: module.name,
    vectorBytes: vectors.lanes * builder.numberBytes,
    turns: withItem(
      nest.counts,
      vectors.loop,
      Math.ceil(nest.counts[vectors.loop] / vectors.points),
    ),
    tileLoops,
    vectorLoop: vectors.loop,
    inPlace: buffers !== "apart",
    cursors: builder.cursors,
    body,
  };
}
