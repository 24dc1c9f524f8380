/** The closures back end: plain functions over typed arrays, with no code made at run time. */

import { ARRAYS, type Floats, mayOverlap, type Precision, zeros } from "../../core/floats.ts";
import { displacement, forEachPoint } from "../../core/loops.ts";
import { nextReversed } from "../../plan/tables.ts";
import { assignBuffers, OUTPUT, writesWhatItReads } from "../buffers.ts";
import type { Kernel } from "../kernel.ts";
import {
  type Call,
  type Nest,
  type Reversal,
  type Routine,
  routinesOf,
  type Table,
} from "../lowering/stage.ts";
import { layOut } from "../tables.ts";
import { interpretedPass } from "./interpreted_pass.ts";
import { readyPass } from "./ready_pass.ts";
import type { Runner, Tabulated } from "./runner.ts";

/** What the objects of one nest take up, roughly. */
const NEST_BYTES = 2 ** 14;

/** The kernel of a routine. `runApart` is for arrays that are known not to overlap. */
export function closuresKernel(
  main: Routine,
  precision: Precision,
): Kernel & { readonly runApart: Kernel["run"] } {
  const runners = new Map<Routine, Runner>();
  let bytes = 0;
  const allocate = (precision: Precision, length: number): Floats => {
    const array = zeros(precision, length);
    bytes += array.byteLength;
    return array;
  };

  function partRunner(part: Nest | Call, inPlace: boolean): Runner {
    bytes += NEST_BYTES;
    if (part.kind === "call") {
      const { callee } = part;
      return looped(part, "run" in callee ? reversal(callee) : runners.get(callee)!);
    }
    const tabulated = (table: Table): Tabulated => {
      const { steps, length, write } = layOut(table, part.counts);
      const values = allocate("f64", length) as Float64Array;
      write(values, 1);
      return { values, steps, width: table.width };
    };
    const tables = part.tables.map(tabulated);
    const indices = [part.reads, part.writes].map(({ table }) => table && tabulated(table));
    return readyPass(part, tables, inPlace) ?? interpretedPass(part, tables, indices);
  }

  let startsOnOutput = false;
  for (const routine of routinesOf(main)) {
    const { stages } = routine;
    const { targets, sizes } = assignBuffers(routine, (index) => writesWhatItReads(stages[index]));
    const runs = stages.map(({ parts }, index) =>
      parts.map((part) => partRunner(part, targets[index - 1] === targets[index]))
    );
    const scratch = sizes.map((size, buffer) => allocate(precision, buffer && size));
    runners.set(routine, inTurn(runs, targets, scratch));
    startsOnOutput = targets[0] === OUTPUT;
  }
  const runApart = fromTheStart(runners.get(main)!);
  if (!startsOnOutput) return { run: runApart, runApart, bytes };
  bytes += main.stages[0].from * ARRAYS[precision].BYTES_PER_ELEMENT;
  return { run: guarded(runApart, writesWhatItReads(main.stages[0]), precision), runApart, bytes };
}

function inTurn(
  stages: readonly (readonly Runner[])[],
  targets: readonly number[],
  scratch: readonly Floats[],
): Runner {
  return (x, from, output, start) => {
    for (let index = 0; index < stages.length; index++) {
      const y = targets[index] ? scratch[targets[index]] : output;
      const to = targets[index] ? 0 : start;
      for (const run of stages[index]) run(x, from, y, to);
      x = y;
      from = to;
    }
  };
}

function fromTheStart(run: Runner): Kernel["run"] {
  return (x, y) => run(x, 0, y, 0);
}

/**
 * Copies the input aside only where the first stage would overwrite what it has yet to read. The
 * array for that is made at the first such call, and kept.
 */
function guarded(run: Kernel["run"], inPlace: boolean, precision: Precision): Kernel["run"] {
  let aside: Floats | undefined;
  return (x, y) => {
    if (!mayOverlap(x, y)) return run(x, y);
    if (inPlace && x.buffer === y.buffer && x.byteOffset === y.byteOffset) return run(x, y);
    (aside ??= zeros(precision, x.length)).set(x);
    run(aside, y);
  };
}

function looped(
  { counts, reads: { at: [reads] }, writes: { at: [writes] } }: Call,
  run: Runner,
): Runner {
  return (x, from, y, to) =>
    forEachPoint(counts, (point) =>
      run(
        x,
        from + reads.offset + displacement(reads.steps, point),
        y,
        to + writes.offset + displacement(writes.steps, point),
      ));
}

function reversal({ n, run }: Reversal): Runner {
  return (x, from, y, to) => {
    for (let j = 0, k = 0; j < n; j++, k = nextReversed(k, n)) {
      for (let i = 0; j <= k && i < run; i++) {
        const low = x[from + j * run + i];
        y[to + j * run + i] = x[from + k * run + i];
        y[to + k * run + i] = low;
      }
    }
  };
}
