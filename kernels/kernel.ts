/** From a plan to something that runs. */

import { once } from "../core/cache.ts";
import { isList } from "../core/check.ts";
import { FftError } from "../core/error.ts";
import type { Floats, Precision } from "../core/floats.ts";
import { copyInto } from "../core/numbers.ts";
import type { Backend } from "../core/options.ts";
import type { Situation } from "../plan/costs/passes.ts";
import { type Template, templateFor } from "../plan/planner/template.ts";
import { createLists } from "../plan/recipes/lists.ts";
import { lengthsOf } from "../plan/terms/sides.ts";
import type { Work } from "./compiler/lowering/work.ts";
import type { BackEnd } from "./back_ends/back_end.ts";
import { backEndsFor, firstThatWorks, refusalOf } from "./back_ends/choice.ts";
import { load, programOf, transformFor } from "./back_ends/build.ts";
import { bytesIn, cached, type Weighed } from "./runtime/common/cache.ts";
import type { Kernel, Values, Workspace } from "./runtime/common/kernel.ts";
import { withScratch } from "./runtime/common/scratch.ts";

/** A kernel, and the memory that it keeps alive. */
export interface WeighedKernel extends Weighed {
  readonly run: Kernel;
}

/** A template's kernel as that of one length: it pads the input, brings its own values, and crops. */
function withValues(kernel: Kernel, values: Values, precision: Precision, length: number): Kernel {
  return (x, y) =>
    withScratch(precision, length, (z) => {
      kernel(copyInto(z, x), z, values);
      copyInto(y, z);
    });
}

/** The template of some work, if it is a plan that has one. */
export function templateOf(work: Work, situation: Situation): Template | undefined {
  return work.kind === "composite" ? undefined : templateFor(work, situation);
}

function kernelOf(plan: Work, precision: Precision, backend: BackEnd): WeighedKernel {
  const template = templateOf(plan, { machine: backend.machine, precision });
  if (!template) {
    const { createKernel, bytes } = load(plan, precision, backend);
    return { run: createKernel(), bytes };
  }
  const { createKernel } = cached(
    { job: "template", n: template.size, precision, backend },
    () => load(template.formula(), precision, backend),
  );
  const values = template.values(createLists(transformFor(backend)));
  // Beside the values, it keeps its own copy of the tables, which are some twice as large.
  return {
    run: withValues(createKernel(), values, precision, template.size),
    bytes: 3 * bytesIn(values),
  };
}

function workspaceOf(
  plan: Work,
  precision: Precision,
  backEnd: BackEnd,
  values?: Values,
): Workspace<Floats> {
  const template = templateOf(plan, { machine: backEnd.machine, precision });
  const transform = transformFor(backEnd);
  const program = programOf(template?.formula() ?? plan, precision, backEnd, "workspace");
  const { input, output, run } = backEnd.workspace(
    program,
    transform,
    template?.values(createLists(transform)) ?? values,
  );
  // A template's arrays are longer than the plan's. The rest of its input stays zero.
  const [from, to] = lengthsOf(plan);
  return { input: input.subarray(0, from), output: output.subarray(0, to), run };
}

/** A back end may still fail as it runs, before it has written anything. The next one then stands in. */
function standIn(
  [backEnd, ...rest]: readonly BackEnd[],
  plan: Work,
  precision: Precision,
): (failure: unknown) => Kernel {
  const next = once(() => kernelOn(rest, plan, precision).run);
  return (failure) => {
    if (rest.length === 0) throw refusalOf(failure, backEnd);
    return next();
  };
}

function kernelOn(backEnds: readonly BackEnd[], plan: Work, precision: Precision): WeighedKernel {
  return firstThatWorks(backEnds, (remaining) => {
    const { run, bytes } = kernelOf(plan, precision, remaining[0]);
    const after = standIn(remaining, plan, precision);
    function runSurely(x: Floats, y: Floats, values?: Values): void {
      try {
        run(x, y, values);
      } catch (failure) {
        after(failure)(x, y, values);
      }
    }
    return { run: runSurely, bytes };
  });
}

/** Compiles a plan to run on the caller's arrays. */
export function buildKernel(plan: Work, precision: Precision, backend: Backend): WeighedKernel {
  return kernelOn(backEndsFor(plan, backend), plan, precision);
}

/** Compiles a plan, and gives it buffers of its own. `values` are the entries of its parameters. */
export function buildWorkspace(
  plan: Work,
  precision: Precision,
  backend: Backend,
  values?: Values,
): Workspace<Floats> {
  return firstThatWorks(backEndsFor(plan, backend), (remaining) => {
    const { input, output, run } = workspaceOf(plan, precision, remaining[0], values);
    const after = standIn(remaining, plan, precision);
    function runSurely(stray?: unknown): void {
      // As a callback it may be passed anything, but an array is meant as data.
      if (stray !== undefined && isList(stray)) {
        throw new FftError(
          "invalid-argument",
          "run takes no data: write it to the workspace's input",
        );
      }
      try {
        run();
      } catch (failure) {
        after(failure)(input, output, values);
      }
    }
    return { input, output, run: runSurely };
  });
}
