/** Loads a program of the closures back end: plain functions over typed arrays, with no code made. */

import { checkAttached } from "../../../core/check.ts";
import { bytesOf, type Floats, zeros } from "../../../core/floats.ts";
import { product, sum } from "../../../core/integers.ts";
import { lastOf, sortedBy } from "../../../core/lists.ts";
import { NEST_BYTES } from "../../../core/tuning.ts";
import { createLists } from "../../../plan/recipes/lists.ts";
import type { SpectrumOf } from "../../../plan/recipes/recipe.ts";
import type { Choice, ClosuresProgram, ClosuresStage } from "../../program/closures.ts";
import { layOut } from "../../program/layout.ts";
import type { NestOf } from "../../program/nest.ts";
import { weightsOf } from "../../program/sums.ts";
import {
  guarded,
  type Kernel,
  type Loaded,
  type Values,
  type Workspace,
} from "../common/kernel.ts";
import { idleBlock } from "../common/scratch.ts";
import { type Fill, openBytes } from "../common/tables.ts";
import type { Loading, Task } from "./codelet.ts";
import { CODELETS } from "./codelets.generated.ts";
import { interpreting } from "./interpreted.ts";
import { loadTable, looping } from "./loops.ts";
import { mapping } from "./mapping.ts";
import { oddCodelet } from "./odd_codelet.ts";
import { lookingUp, multiplying, reversing } from "./plain_codelets.ts";
import { summing } from "./summing.ts";

/** Whether there is a generated codelet of some name. */
export function hasCodelet(name: string): boolean {
  return CODELETS[name] !== undefined;
}

const LOOKING_UP = { 1: lookingUp(1), 2: lookingUp(2) };

/** A task at each point of a nest that has one port on each side. */
function atEachPoint(
  task: Task,
  { counts, reads: { at: [read] }, writes: { at: [written] } }: NestOf<unknown>,
): Task {
  const looped = counts.reduceRight((inner: Task, count, loop): Task => {
    const [fromStep, toStep] = [read.steps[loop], written.steps[loop]];
    return (x, from, y, to, work) => {
      for (let turn = 0; turn < count; turn++) {
        inner(x, from + turn * fromStep, y, to + turn * toStep, work);
      }
    };
  }, task);
  return (x, from, y, to, work) => looped(x, from + read.offset, y, to + written.offset, work);
}

function taskOfNest(nest: NestOf<Choice>, routines: readonly Task[], loading: Loading): Task {
  const { body } = nest;
  switch (body.kind) {
    case "generated":
      return looping(CODELETS[body.name]!, nest, loading, body.factors);
    case "odd":
      return looping(oddCodelet(body.form), nest, loading, body.factors);
    case "lookup":
      return looping(LOOKING_UP[body.width], nest, loading);
    case "matrix":
      return looping(multiplying(body.rows, nest.reads.at.length), nest, loading);
    case "interpreted":
      return interpreting(body.trace, nest, loading);
    case "reversal":
      return atEachPoint(reversing(body), nest);
    case "maps":
      return mapping(body.steps, product(nest.counts));
    case "sums": {
      const weights = weightsOf(body);
      return atEachPoint(summing(body, weights && loadTable(weights, loading)), nest);
    }
    case "call":
      return atEachPoint(routines[body.routine], nest);
  }
}

/** The tasks of each stage in turn. Each writes the output, or `work` from some place on. */
function inTurn(
  stages: readonly (readonly Task[])[],
  targets: readonly ClosuresStage["target"][],
): Task {
  return (x, from, output, start, work) => {
    for (let index = 0; index < stages.length; index++) {
      const target = targets[index], tasks = stages[index];
      const y = target === "output" ? output : work;
      const to = target === "output" ? start : target;
      for (let at = 0; at < tasks.length; at++) tasks[at](x, from, y, to, work);
      x = y;
      from = to;
    }
  };
}

function taskOfProgram(program: ClosuresProgram, loading: Loading): Task {
  const routines: Task[] = [];
  for (const stages of program.routines) {
    const tasks = stages.map(({ nests }) =>
      nests.map((nest) => taskOfNest(nest, routines, loading))
    );
    routines.push(inTurn(tasks, stages.map(({ target }) => target)));
  }
  return lastOf(routines);
}

/** A task on whole arrays, with its scratch and its open tables. */
function running(
  task: Task,
  fills: readonly Fill[],
  { precision, from, to, work, widens }: ClosuresProgram,
): Kernel {
  // In double precision the copies of the input and of the output follow the buffers.
  const [input, output, end] = [work, work + from, work + from + to];
  const bytes = widens ? end * bytesOf("f64") : work * bytesOf(precision);
  // A stream must leave no garbage, so the view of the output is kept for as long as its block serves.
  const results = new WeakMap<Floats, Floats>();
  return (x, y, values) => {
    for (let at = 0; at < fills.length; at++) fills[at](values);
    if (!widens) return task(x, 0, y, 0, work === 0 ? y : idleBlock(bytes)[precision]);
    const wide = idleBlock(bytes).f64;
    wide.set(x, input);
    task(wide, input, wide, output, wide);
    if (!results.has(wide)) results.set(wide, wide.subarray(output, end));
    y.set(results.get(wide)!);
  };
}

/** A program's kernel, for arrays that do not overlap. */
function kernelOf(program: ClosuresProgram, transform: SpectrumOf): Kernel {
  const loading: Loading = { lists: createLists(transform), fills: [] };
  return running(taskOfProgram(program, loading), loading.fills, program);
}

/** The memory that a nest takes once it is loaded: its objects, its tables, and the starts of its codelet. */
function bytesOfNest({ counts, reads, writes, tables, body }: NestOf<Choice>): number {
  const layouts = [reads.table, writes.table, ...tables]
    .map((table) => table && layOut(table, counts))
    .concat(body.kind === "sums" ? weightsOf(body) : [])
    .filter((layout) => layout !== undefined);
  const starts = product(sortedBy(counts, (a, b) => b - a).slice(2));
  return NEST_BYTES + bytesOf("f64") * (sum(layouts.map(({ length }) => length)) + 2 * starts) +
    openBytes(layouts);
}

/** A program for the caller's arrays. `transform` is for the tables that hold a spectrum. */
export function loadClosures(program: ClosuresProgram, transform: SpectrumOf): Loaded {
  const { precision, overlap, routines } = program;
  return {
    createKernel(): Kernel {
      const kernel = kernelOf(program, transform);
      return overlap === "any" ? kernel : guarded(kernel, precision, overlap === "exact");
    },
    bytes: sum(routines.flat().flatMap(({ nests }) => nests.map(bytesOfNest))),
  };
}

/** The workspace of a program, with some values for its parameters. */
export function closuresWorkspace(
  program: ClosuresProgram,
  transform: SpectrumOf,
  values?: Values,
): Workspace<Floats> {
  const kernel = kernelOf(program, transform);
  const [input, output] = [program.from, program.to].map((length) =>
    zeros(program.precision, length)
  );
  return {
    input,
    output,
    run(): void {
      // Unlike WebAssembly's memory, these buffers can be transferred away.
      if (input.length === 0) checkAttached("input", input);
      if (output.length === 0) checkAttached("output", output);
      kernel(input, output, values);
    },
  };
}
