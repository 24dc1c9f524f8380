/** The closures back end: plain functions over typed arrays, with no code made at run time. */

import { checkAttached } from "../../../core/check.ts";
import { type Floats, type Precision, zeros } from "../../../core/floats.ts";
import { sum } from "../../../core/integers.ts";
import { createScratch } from "../lease.ts";
import { lastOf } from "../../../core/lists.ts";
import { SCALAR } from "../../../core/machine.ts";
import { MOST_WIDENED, MOST_WIDENED_IN_PLACE, NEST_BYTES } from "../../../core/tuning.ts";
import { assignBuffers, guarded, type Sharing } from "../../compiler/stages/buffers.ts";
import type { Engine, Kernel, Program, Workspace } from "../../back_ends/back_end.ts";
import type { Fill } from "../../program/placed_table.ts";
import {
  type Call,
  type Nest,
  type Ports,
  type Routine,
  routinesOf,
  type Stage,
} from "../../compiler/stages/stage.ts";
import { interpreting } from "./interpreted.ts";
import { looping } from "./loops.ts";
import { reversing } from "./plain_codelets.ts";
import { passesFor } from "../../compiler/targets/closures/match.ts";

/** Calls never overlap, so all kernels keep their buffers here. */
const [scratch, copies] = [createScratch(), createScratch()];

/** A {@linkcode Runner} that may use some buffers, which all lie in `work`. */
type Task = (x: Floats, from: number, y: Floats, to: number, work: Floats) => void;

/** The tasks of a plan's routines, as they are made. */
interface Unit {
  readonly tasks: Map<Routine, Task>;
  readonly fills: Fill[];
  /** The numbers in `work`, and the bytes of all else. */
  work: number;
  bytes: number;
}

/** Whether each point of a stage writes just the places that it has read. */
function writesWhatItReads({ from, to, parts }: Stage): boolean {
  const placesOf = ({ at }: Ports): string =>
    at.map(({ offset, steps }) => `${offset} ${steps}`).sort().join(";");
  return from === to &&
    parts.every((part) =>
      !part.reads.table && !part.writes.table && placesOf(part.reads) === placesOf(part.writes) &&
      (part.kind === "nest" || !("stages" in part.callee))
    );
}

function tasksOfNest(unit: Unit, nest: Nest, buffers: Sharing): Task[] {
  const made = passesFor(nest, buffers)?.map(looping) ?? [interpreting(nest)];
  unit.bytes += sum(made.map(({ bytes }) => NEST_BYTES + bytes));
  unit.fills.push(...made.flatMap(({ fill }) => fill ?? []));
  return made.map(({ run }) => run);
}

function taskOfCall({ tasks }: Unit, { counts, reads, writes, callee }: Call): Task {
  const once: Task = "stages" in callee ? tasks.get(callee)! : reversing(callee);
  const [[read], [written]] = [reads.at, writes.at];
  const looped = counts.reduceRight((task: Task, count, loop): Task => {
    const [fromStep, toStep] = [read.steps[loop], written.steps[loop]];
    return (x, from, y, to, work) => {
      for (let turn = 0; turn < count; turn++) {
        task(x, from + turn * fromStep, y, to + turn * toStep, work);
      }
    };
  }, once);
  return (x, from, y, to, work) => looped(x, from + read.offset, y, to + written.offset, work);
}

/** Stages in turn. Each writes the output, or `work` from some place on. */
function inTurn(
  stages: readonly (readonly Task[])[],
  places: readonly (number | "output")[],
): Task {
  return (x, from, output, start, work) => {
    for (let index = 0; index < stages.length; index++) {
      const place = places[index], tasks = stages[index];
      const y = place === "output" ? output : work;
      const to = place === "output" ? start : place;
      for (let at = 0; at < tasks.length; at++) tasks[at](x, from, y, to, work);
      x = y;
      from = to;
    }
  };
}

/** Adds a routine whose callees are done. It tells whether its first stage writes the output. */
function addRoutine(unit: Unit, routine: Routine): boolean {
  const stays = routine.stages.map(writesWhatItReads);
  const { targets, sizes } = assignBuffers(routine, (index) => stays[index]);
  const places = { output: "output", first: unit.work, second: unit.work + sizes.first } as const;
  unit.work += sizes.first + sizes.second;
  const stages = routine.stages.map(({ parts }, index) => {
    const same = targets[index - 1] === targets[index];
    const buffers = same ? "same" : index === 0 && stays[0] ? "maybe" : "apart";
    return parts.flatMap((part) =>
      part.kind === "call" ? [taskOfCall(unit, part)] : tasksOfNest(unit, part, buffers)
    );
  });
  unit.tasks.set(routine, inTurn(stages, targets.map((target) => places[target])));
  return targets[0] === "output";
}

/**
 * A pass that has met both kinds of array stays up to twice as slow on each. So single precision runs
 * on a copy in double, unless that takes much memory, or spoils a long transform's being in place.
 */
function isWorthWidening({ stages }: Routine): boolean {
  const most = stages.every(writesWhatItReads) ? MOST_WIDENED_IN_PLACE : MOST_WIDENED;
  return stages.every(({ from, to }) => Math.max(from, to) <= most);
}

/** A task on the whole of x and y, done on a copy in double precision. */
function widened(task: Task): Task {
  return (x, _from, y, _to, work) => {
    const wide = copies("f64", x.length + y.length, "or more");
    wide.set(x);
    task(wide, 0, wide, x.length, work);
    y.set(wide.subarray(x.length, x.length + y.length));
  };
}

/** The kernel of a routine, and its `run` for arrays that are known not to overlap. */
function compiled(
  main: Routine,
  precision: Precision,
): Kernel & { readonly runApart: Kernel["run"] } {
  const unit: Unit = { tasks: new Map(), fills: [], work: 0, bytes: 0 };
  const startsOnOutput = lastOf([...routinesOf(main)].map((routine) => addRoutine(unit, routine)));
  const widens = precision === "f32" && isWorthWidening(main);
  const task = unit.tasks.get(main)!;
  const runApart = runOf(
    widens ? widened(task) : task,
    unit.fills,
    widens ? "f64" : precision,
    unit.work,
  );
  const run = startsOnOutput && !widens
    ? guarded(runApart, precision, writesWhatItReads(main.stages[0]))
    : runApart;
  return { run, runApart, bytes: unit.bytes };
}

function runOf(
  task: Task,
  fills: readonly Fill[],
  precision: Precision,
  work: number,
): Kernel["run"] {
  return (x, y, values) => {
    for (const fill of fills) fill(values);
    task(x, 0, y, 0, work === 0 ? y : scratch(precision, work, "or more"));
  };
}

function workspaceOf(
  run: Kernel["run"],
  input: Floats,
  output: Floats,
  values?: Floats,
): Workspace<Floats> {
  return {
    input,
    output,
    run(): void {
      // Unlike WebAssembly's memory, these buffers can be transferred away.
      if (input.length === 0) checkAttached("input", input);
      if (output.length === 0) checkAttached("output", output);
      run(input, output, values);
    },
  };
}

function build(routine: Routine, precision: Precision): Program {
  const [from, to] = [routine.stages[0].from, lastOf(routine.stages).to];
  return {
    kernel: () => compiled(routine, precision),
    workspace: (values) =>
      workspaceOf(
        compiled(routine, precision).runApart,
        zeros(precision, from),
        zeros(precision, to),
        values,
      ),
    codeBytes: () => 0,
    fused: false,
    listing: () => "",
    interprets: (nest) => !passesFor(nest, "apart"),
  };
}

/** The back end that every host has. */
export const closures: Engine = Object.freeze({
  name: "closures",
  title: "closures",
  machine: SCALAR,
  obstacle: () => undefined,
  build,
});
