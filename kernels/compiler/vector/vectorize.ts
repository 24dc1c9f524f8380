/**
 * A routine, and all that it calls, as vector code. That is a list of procedures (`code.ts`): each is
 * the loops of one nest, or some invocations of earlier procedures.
 */

import { bytesOf } from "../../../core/floats.ts";
import { product } from "../../../core/integers.ts";
import { lastOf, reversed } from "../../../core/lists.ts";
import type { VectorMachine } from "../../../core/machine.ts";
import type { Layout } from "../../program/layout.ts";
import { samePorts } from "../../program/nest.ts";
import {
  aligned,
  padded,
  type PlacedTable,
  POSITION_BYTES,
  type Region,
} from "../../program/regions.ts";
import { assignBuffers, type Buffer } from "../stages/buffers.ts";
import type { Setup } from "../stages/setup.ts";
import {
  type Call,
  calleesOf,
  changesNothing,
  isOfKind,
  type Nest,
  type Routine,
  type Stage,
} from "../stages/stage.ts";
import { chooseVectors, type NestChoice } from "./choices.ts";
import type { Calls, Invocation, Loops, Pointer, VectorCode } from "./code.ts";
import { nestStays, tilesStay } from "./in_place.ts";
import { loopsFor, type Places } from "./loops.ts";

/** A routine that has its procedure. */
interface Done {
  readonly procedure: number;
  /** Whether it may be given one place as both input and output. */
  readonly worksInPlace: boolean;
  /** The buffer that its first stage writes. */
  readonly firstWritten: Buffer;
}

/** Vector code in the making. */
interface Unit {
  readonly setup: Setup<VectorMachine>;
  readonly procedures: (Loops | Calls)[];
  readonly done: Map<Routine, Done>;
  /** How much of each region is taken so far. */
  readonly bytes: Record<Region, number>;
  readonly tables: PlacedTable[];
}

/** A stage, the choices for its nests, and where it reads and writes. */
interface PlacedStage extends Places {
  readonly stage: Stage;
  readonly choices: readonly NestChoice[];
}

const still = (region: Region, start = 0): Pointer => ({ region, start, steps: [0] });

/** Adds a procedure, and gives its number. */
function add({ procedures }: Unit, procedure: Loops | Calls): number {
  return procedures.push(procedure) - 1;
}

/** Takes some more bytes of a region, and gives the first. */
function take({ bytes }: Unit, region: Region, more: number): number {
  return (bytes[region] += more) - more;
}

function placeTable(unit: Unit, layout: Layout): number {
  const size = layout.table.source.kind === "lookup"
    ? POSITION_BYTES
    : bytesOf(unit.setup.precision);
  const start = take(unit, "tables", aligned(layout.length * size));
  unit.tables.push({ ...layout, start });
  return start;
}

/**
 * A call as an invocation, which has just one loop. That is the call's outermost, and the loops inside
 * it become a procedure of their own: "for i0, for i1: f" is "for i0: g", where g is "for i1: f".
 */
function invocationOf(unit: Unit, call: Nest<Call>, input: Pointer, output: Pointer): Invocation {
  const { counts, reads: { at: [read] }, writes: { at: [written] }, body: { routine } } = call;
  const loops = counts.map((turns, loop) => ({
    turns,
    from: read.steps[loop],
    to: written.steps[loop],
  }));
  // A tiled routine finds its data by the number of its tile, so the loop over tiles moves nothing.
  const tiles = product(routine.tiles);
  if (tiles > 1 || loops.length === 0) loops.push({ turns: tiles, from: 0, to: 0 });

  const size = bytesOf(unit.setup.precision);
  const moving = ({ region, start }: Pointer, offset: number, step: number): Pointer => ({
    region,
    start: start + size * offset,
    steps: [size * step],
  });
  const [outermost, ...inner] = loops;
  let callee = unit.done.get(routine)!.procedure;
  for (const { turns, from, to } of reversed(inner)) {
    const [input, output] = [moving(still("input"), 0, from), moving(still("output"), 0, to)];
    callee = add(unit, { kind: "calls", invocations: [{ callee, turns, input, output }] });
  }
  return {
    callee,
    turns: outermost.turns,
    input: moving(input, read.offset, outermost.from),
    output: moving(output, written.offset, outermost.to),
  };
}

/** The invocations that do a stage. Its nests do not depend on one another, so any order will do. */
function invocationsOf(unit: Unit, placed: PlacedStage, tileLoops: number): Invocation[] {
  const { stage, choices, input, output, sharing } = placed;
  const isIdle = ({ nest, reads, writes }: NestChoice): boolean =>
    sharing === "same" && reads.format.run === writes.format.run && changesNothing(nest);
  const calls = stage.nests.filter((nest) => isOfKind(nest, "call"));
  return [
    ...calls.map((call) => invocationOf(unit, call, input, output)),
    ...choices.filter((choice) => !isIdle(choice)).map((choice) => {
      const loops = loopsFor(
        choice,
        placed,
        tileLoops,
        unit.setup,
        (layout) => placeTable(unit, layout),
      );
      // Its cursors point straight at the buffers, so it takes the routine's own arguments, which is quick.
      return { callee: add(unit, loops), turns: 1, input: still("input"), output: still("output") };
    }),
  ];
}

function stageStays(
  { done }: Unit,
  { from, to, nests }: Stage,
  choices: readonly NestChoice[],
): boolean {
  const callStays = ({ reads, writes, body }: Nest): boolean =>
    body.kind !== "call" || (samePorts(reads, writes) && done.get(body.routine)!.worksInPlace);
  return from === to && nests.every(callStays) && choices.every(nestStays);
}

/**
 * Adds the procedures of a routine whose callees are done. Its own buffers go into `region`: "spare"
 * for the main routine, and "work" for any other.
 */
function addRoutine(
  unit: Unit,
  routine: Routine,
  region: "spare" | "work",
  writesOutputOnce: boolean,
): Done {
  const { stages, tiles } = routine;
  const choices = chooseVectors(routine, unit.setup);
  const canRunInPlace = (index: number): boolean => stageStays(unit, stages[index], choices[index]);

  // Between its stages a tiled routine holds one tile, which has no place of its own in the output.
  const { written, sizes } = assignBuffers(
    routine,
    canRunInPlace,
    writesOutputOnce || tiles.length > 0,
  );
  const [first, second] = [sizes.first, sizes.second].map((numbers) =>
    still(region, take(unit, region, padded(numbers * bytesOf(unit.setup.precision))))
  );
  const buffers = { output: still("output"), first, second };

  // A caller may give one place as both input and output. That does no harm if the first stage writes
  // elsewhere, or is made to work in place. The main routine is never asked to.
  const startsInPlace = region === "work" && written[0] === "output" && canRunInPlace(0);
  const invocations = stages.flatMap((stage, index) => {
    const input = index === 0 ? still("input") : buffers[written[index - 1]];
    const output = buffers[written[index]];
    const sharing = input === output ? "same" : index === 0 && startsInPlace ? "maybe" : "apart";
    return invocationsOf(
      unit,
      { stage, choices: choices[index], input, output, sharing },
      tiles.length,
    );
  });
  return {
    procedure: add(unit, { kind: "calls", invocations }),
    worksInPlace: tilesStay(routine) && (written[0] !== "output" || startsInPlace),
    firstWritten: written[0],
  };
}

/**
 * The vector code of a routine. With `writesOutputOnce` only its last stage touches the output, which
 * is faster where that may not be aligned.
 */
export function vectorize(
  main: Routine,
  setup: Setup<VectorMachine>,
  writesOutputOnce = false,
): VectorCode {
  const { precision } = setup;
  const [input, output] = [main.stages[0].from, lastOf(main.stages).to].map((n) =>
    n * bytesOf(precision)
  );
  const bytes = { input, output, tables: 0, spare: 0, work: 0 };
  const unit: Unit = { setup, procedures: [], done: new Map(), bytes, tables: [] };
  for (const callee of calleesOf(main.stages)) {
    unit.done.set(callee, addRoutine(unit, callee, "work", false));
  }
  const { firstWritten } = addRoutine(unit, main, "spare", writesOutputOnce);
  // The input is dead after the first stage. So whichever of "output" and "spare" that stage does not
  // write may share the input's memory.
  const overlay = firstWritten === "output" ? "spare" : "output";
  return { precision, procedures: unit.procedures, bytes, tables: unit.tables, overlay };
}
