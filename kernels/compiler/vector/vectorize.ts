/** A routine, and all that it calls, as vector code. */

import { ARRAYS, bytesOf } from "../../../core/floats.ts";
import { product, sameNumbers } from "../../../core/integers.ts";
import { lastOf } from "../../../core/lists.ts";
import type { VectorMachine } from "../../../core/machine.ts";
import type { Target } from "../../../plan/costs/passes.ts";
import { aligned, assignBuffers, type Buffer, padded } from "../stages/buffers.ts";
import { opened, type OpenTable } from "../../program/placed_table.ts";
import {
  type Call,
  changesNothing,
  type Reversal,
  type Routine,
  routinesOf,
  type Stage,
} from "../stages/stage.ts";
import { chooseVectors, type NestChoice, staysPut } from "./choices.ts";
import type { Calls, Invocation, Pointer, Region, Sweep, VectorCode } from "./code.ts";
import { type PlaceTable, sweepOf } from "./loops.ts";

/** A routine's procedure, and whether it may be given one place as both input and output. */
interface Compiled {
  readonly procedure: number;
  readonly worksInPlace: boolean;
  readonly firstTarget: Buffer;
}

/** Vector code in the making. */
interface Unit {
  readonly target: Target<VectorMachine>;
  readonly procedures: (Sweep | Calls)[];
  readonly compiled: Map<Routine | Reversal, Compiled>;
  readonly bytes: Record<Region, number>;
  readonly open: OpenTable[];
  readonly writers: VectorCode["writeTables"][];
}

const still = (region: Region, start = 0): Pointer => ({ region, start, steps: [0] });

function placeTable({ target: { precision }, bytes, open, writers }: Unit): PlaceTable {
  return (layout, entries) => {
    const { length, write, valueGain } = layout;
    const start = bytes.tables;
    // An index table counts numbers, and the code adds bytes.
    const [Entries, factor] = entries === "indices"
      ? [Uint32Array, bytesOf(precision)]
      : [ARRAYS[precision], 1];
    open.push(...opened(layout, start / bytesOf(precision)));
    if (valueGain === undefined) {
      writers.push((buffer, at) => write(new Entries(buffer, at + start, length), factor));
    }
    bytes.tables += aligned(length * Entries.BYTES_PER_ELEMENT);
    return start;
  };
}

/** The loops of a call. Each but the outermost becomes a procedure of its own. */
function invocationOf(unit: Unit, call: Call, input: Pointer, output: Pointer): Invocation {
  const size = bytesOf(unit.target.precision);
  const [[reads], [writes]] = [call.reads.at, call.writes.at];
  const moved = (pointer: Pointer, by: number, step: number): Pointer => ({
    region: pointer.region,
    start: pointer.start + size * by,
    steps: [size * step],
  });
  const loops = call.counts.map((turns, loop) => ({
    turns,
    from: reads.steps[loop],
    to: writes.steps[loop],
  }));
  const tiles = { turns: product((call.callee as Routine).tiles), from: 0, to: 0 };
  const [outermost, ...rest] = tiles.turns > 1 || loops.length === 0 ? [...loops, tiles] : loops;
  const callee = rest.reduceRight((callee, { turns, from, to }) => {
    const [input, output] = [moved(still("input"), 0, from), moved(still("output"), 0, to)];
    return unit.procedures.push({
      kind: "calls",
      invocations: [{ callee, turns, input, output }],
    }) - 1;
  }, unit.compiled.get(call.callee)!.procedure);
  return {
    callee,
    turns: outermost.turns,
    input: moved(input, reads.offset, outermost.from),
    output: moved(output, writes.offset, outermost.to),
  };
}

function canRunInPlace(
  unit: Unit,
  { from, to, parts }: Stage,
  nests: readonly NestChoice[],
): boolean {
  const callStays = ({ reads: { at: [read] }, writes: { at: [written] }, callee }: Call): boolean =>
    read.offset === written.offset && sameNumbers(read.steps, written.steps) &&
    unit.compiled.get(callee)!.worksInPlace;
  return from === to && parts.every((part) => part.kind === "nest" || callStays(part)) &&
    nests.every(staysPut);
}

/** Whether each tile of a routine writes where it has read. */
function keepsToItsTiles({ stages, tiles }: Routine): boolean {
  const [read] = stages[0].parts.flatMap(({ reads }) => reads.at);
  const [written] = lastOf(stages).parts.flatMap(({ writes }) => writes.at);
  return tiles.every((_, loop) => read.steps[loop] === written.steps[loop]);
}

/** Compiles a routine whose callees are done, with its buffers in a region. */
function compileRoutine(
  unit: Unit,
  routine: Routine,
  region: Region,
  sparesOutput: boolean,
): Compiled {
  const { target, procedures, bytes } = unit;
  const { stages, tiles } = routine;
  const choices = chooseVectors(routine, target);
  const stays = (index: number): boolean => canRunInPlace(unit, stages[index], choices[index]);
  const { targets, sizes } = assignBuffers(routine, stays, sparesOutput || tiles.length > 0);
  const scratch = (numbers: number): Pointer => {
    const start = bytes[region];
    bytes[region] += padded(numbers * bytesOf(target.precision));
    return still(region, start);
  };
  const buffers = {
    output: still("output"),
    first: scratch(sizes.first),
    second: scratch(sizes.second),
  };
  const startsInPlace = region === "work" && targets[0] === "output" && stays(0);
  const invocations = stages.flatMap(({ parts }, index) => {
    const input = index === 0 ? still("input") : buffers[targets[index - 1]];
    const output = buffers[targets[index]];
    const sharing = input === output ? "same" : index === 0 && startsInPlace ? "maybe" : "apart";
    const isIdle = ({ nest, reads, writes }: NestChoice): boolean =>
      sharing === "same" && reads.format.run === writes.format.run && changesNothing(nest);
    const sweeps = choices[index].filter((choice) => !isIdle(choice)).map((choice) =>
      sweepOf(choice, sharing, tiles.length, target, placeTable(unit))
    );
    // The parts of a stage do not depend on one another, so any order will do.
    return [
      ...parts.flatMap((part) =>
        part.kind === "call" ? [invocationOf(unit, part, input, output)] : []
      ),
      ...sweeps.map((sweep) => ({ callee: procedures.push(sweep) - 1, turns: 1, input, output })),
    ];
  });
  const square = stages[0].from === lastOf(stages).to;
  return {
    procedure: procedures.push({ kind: "calls", invocations }) - 1,
    worksInPlace: square && keepsToItsTiles(routine) && (targets[0] !== "output" || startsInPlace),
    firstTarget: targets[0],
  };
}

/**
 * The vector code of a routine. With `sparesOutput` only its last stage touches the output, which
 * is faster where that may not be aligned.
 */
export function vectorize(
  main: Routine,
  target: Target<VectorMachine>,
  sparesOutput = false,
): VectorCode {
  const { precision } = target;
  const [input, output] = [main.stages[0].from, lastOf(main.stages).to].map((n) =>
    n * bytesOf(precision)
  );
  const bytes = { input, output, tables: 0, spare: 0, work: 0 };
  const unit: Unit = { target, procedures: [], compiled: new Map(), bytes, open: [], writers: [] };
  for (const routine of routinesOf(main)) {
    const isMain = routine === main;
    unit.compiled.set(
      routine,
      compileRoutine(unit, routine, isMain ? "spare" : "work", isMain && sparesOutput),
    );
  }
  const { procedures, open, writers } = unit;
  return {
    precision,
    procedures,
    bytes,
    open,
    // Only the first stage reads the input, so whichever region it leaves alone may lie over it.
    overlay: unit.compiled.get(main)!.firstTarget === "output" ? "spare" : "output",
    writeTables: (buffer, at) => writers.forEach((write) => write(buffer, at)),
  };
}
