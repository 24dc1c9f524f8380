/** One nest as a procedure: its loops, the cursors that they move, and its body. */

import { bytesOf } from "../../../core/floats.ts";
import { sameNumbers, sum, tabulate } from "../../../core/integers.ts";
import { withItem } from "../../../core/lists.ts";
import type { VectorMachine } from "../../../core/machine.ts";
import type { Trace } from "../../../plan/modules/trace.ts";
import { type Layout, layOut } from "../../program/layout.ts";
import { wordOf } from "../../program/maps.ts";
import type { Side } from "../../program/nest.ts";
import { POSITION_BYTES } from "../../program/regions.ts";
import { rowLengthOf, type Table, variesAlong } from "../../program/table.ts";
import type { Sharing } from "../stages/buffers.ts";
import { moduleOf } from "../stages/butterflies.ts";
import type { Setup } from "../stages/setup.ts";
import { isOfKind } from "../stages/stage.ts";
import type { Motion } from "./bundles.ts";
import type { NestChoice } from "./choices.ts";
import type { Address, Cursor, Instruction, Loops, Pointer } from "./code.ts";
import { imaginaryIn, packedModuleOf } from "./packed.ts";
import { type Coefficient, schedule } from "./schedule.ts";
import { type Append, type Transfer, transferOf } from "./transfer.ts";

/** Finds room for a table, and gives the byte at which it starts. */
export type PlaceTable = (layout: Layout) => number;

/** Where a stage reads and writes, among the regions of its routine. */
export interface Places {
  readonly input: Pointer;
  readonly output: Pointer;
  readonly sharing: Sharing;
}

/** A procedure in the making. */
interface Builder {
  readonly choice: NestChoice;
  readonly numberBytes: number;
  readonly placeTable: PlaceTable;
  readonly cursors: Cursor[];
  readonly append: Append;
}

/** Gives a table a cursor. The result is the address of a column, for a point of the vector. */
function tableAddresses(
  { choice: { nest, vectors }, numberBytes, placeTable, cursors }: Builder,
  table: Table,
): (column: number, point: number) => Address {
  // Both lanes of a packed number lie at one position.
  const isLookup = table.source.kind === "lookup";
  const layout = layOut(table, nest.counts, isLookup ? { ...vectors, width: 1 } : vectors);
  const size = isLookup ? POSITION_BYTES : numberBytes;
  const steps = layout.steps.map((step) => step * size);
  const cursor = cursors.push({ region: "tables", start: placeTable(layout), steps, retreat: 0 }) -
    1;
  const { spread } = layout;
  return (column, point) => ({ cursor, offset: size * (column * spread + point % spread) });
}

/** The cursor for a motion. One that runs backwards starts high enough never to leave its buffer. */
function dataCursor(
  { choice: { nest, vectors }, numberBytes, cursors }: Builder,
  { region, start: first }: Pointer,
  motion: Motion,
): number {
  const { loop, points, active } = vectors;
  const travel = motion.steps.map((step, l) =>
    Math.max(-step, 0) * (nest.counts[l] - (l === loop ? active : 1))
  );
  const start = first + numberBytes * sum(travel);
  const steps = motion.steps.map((step, l) => numberBytes * step * (l === loop ? points : 1));
  const overlap = Math.ceil(nest.counts[loop] / active) * active - nest.counts[loop];
  const retreat = numberBytes * overlap * motion.steps[loop];
  const known = cursors.findIndex((other) =>
    other.region === region && other.start === start && sameNumbers(other.steps, steps)
  );
  return known >= 0 ? known : cursors.push({ region, start, steps, retreat }) - 1;
}

function transfers(builder: Builder, side: Side, buffer: Pointer): Transfer[] {
  const { choice, numberBytes, cursors, append } = builder;
  const [{ format, bundles }, { table }] = [choice[side], choice.nest[side]];
  // The table counts numbers, and the code adds bytes.
  const indexAt = table && tableAddresses(builder, { ...table, gain: table.gain * numberBytes });
  return bundles.map((bundle) => {
    const { offset, motion, column, unit } = bundle;
    const cursor = dataCursor(builder, buffer, motion);
    return transferOf(append, bundle, choice.vectors, ({ port, point, part }) => {
      const position = offset + port * unit + point * motion.stride + part * format.run;
      return {
        cursor,
        offset: buffer.start + numberBytes * position - cursors[cursor].start,
        index: indexAt?.(column, point),
      };
    });
  });
}

function coefficientsOf(builder: Builder): Coefficient[] {
  const { choice: { nest, vectors }, append } = builder;
  const loads = nest.tables.flatMap((table) => {
    const addressOf = tableAddresses(builder, table);
    return tabulate(
      rowLengthOf(table),
      (column) => () =>
        variesAlong(table, vectors.loop) || vectors.width === 2
          ? append({ code: "load", operands: [], pieces: [addressOf(column, 0)] })
          : append({ code: "broadcast", operands: [], address: addressOf(column, 0) }),
    );
  });
  if (vectors.width === 1) return loads.map((load) => ({ load }));
  const i = (): number => append({ code: "constant", operands: [], values: [-1, 1] });
  const ofTables = imaginaryIn(nest).map((imaginary, at) => ({ load: loads[at], imaginary }));
  return [...ofTables, { load: i, imaginary: true }];
}

/** What a nest does at each point: its name, and its operations. */
function operationsOf(
  { nest, vectors }: NestChoice,
  { machine: { fused }, precision, traceOf }: Setup<VectorMachine>,
): [name: string, trace: Trace] {
  if (isOfKind(nest, "maps")) {
    return [
      nest.body.steps.map(wordOf).join(", "),
      nest.body.trace(nest.writes.at.length, precision, fused),
    ];
  }
  const module = vectors.width === 2 ? packedModuleOf(nest) : moduleOf(nest);
  return [module.name, traceOf(module, fused)];
}

/** The procedure of a nest. In place, it writes through the cursors that it reads through. */
export function loopsFor(
  choice: NestChoice,
  { input, output, sharing }: Places,
  tileLoops: number,
  setup: Setup<VectorMachine>,
  placeTable: PlaceTable,
): Loops {
  const { nest, vectors } = choice;
  const body: Instruction[] = [];
  const append: Append = (instruction) => body.push(instruction) - 1;
  const builder: Builder = {
    choice,
    numberBytes: bytesOf(setup.precision),
    placeTable,
    cursors: [],
    append,
  };
  const [name, trace] = operationsOf(choice, setup);
  schedule(trace, {
    append,
    vectors,
    reads: transfers(builder, "reads", input),
    writes: transfers(builder, "writes", output),
    coefficients: coefficientsOf(builder),
    gain: nest.gain,
    inPlace: sharing !== "apart",
  });
  return {
    kind: "loops",
    name,
    vectorBytes: vectors.lanes * builder.numberBytes,
    turns: withItem(
      nest.counts,
      vectors.loop,
      Math.ceil(nest.counts[vectors.loop] / vectors.points),
    ),
    tileLoops,
    vectorLoop: vectors.loop,
    inPlace: sharing !== "apart",
    cursors: builder.cursors,
    body,
  };
}
