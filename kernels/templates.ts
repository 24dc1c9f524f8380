/** From a plan to its program on one back end. */

import { createCache, once } from "../core/cache.ts";
import type { Floats, Precision } from "../core/floats.ts";
import { createScratch } from "./runtime/lease.ts";
import { copyInto } from "../core/numbers.ts";
import { bluesteinTemplate, bluesteinValues } from "../plan/algorithms/bluestein.ts";
import { asConvolution } from "../plan/planner/choose.ts";
import { createLists } from "../plan/recipes/lists.ts";
import type { SpectrumOf } from "../plan/recipes/recipe.ts";
import type { Plan } from "../plan/terms/term.ts";
import type { Engine, Kernel, Program, Workspace } from "./back_ends/back_end.ts";
import { isModerateGain, lower } from "./compiler/lowering/lower.ts";
import type { Routine } from "./compiler/stages/stage.ts";

/** A plan's stages on one back end, and their code. */
export interface Prepared {
  readonly engine: Engine;
  readonly routine: Routine;
  readonly program: Program;
}

/** Lowers a plan, and builds its code. */
export function lowered(
  plan: Plan,
  precision: Precision,
  engine: Engine,
  transform: SpectrumOf,
): Prepared {
  const routine = lower(plan, { machine: engine.machine, precision }, transform);
  return { engine, routine, program: engine.build(routine, precision) };
}

const staging = createScratch();

/** A template's kernel for one length, which has its own values and pads its input. */
function boundKernel(
  { run }: Kernel,
  precision: Precision,
  padded: number,
  values: Floats,
): Kernel {
  return {
    run(x, y): void {
      const z = copyInto(staging(precision, padded), x);
      run(z, z, values);
      copyInto(y, z);
    },
    bytes: BYTES_PER_VALUE * values.length,
  };
}

/** Each value itself, and its share of a copy of the tables. */
const BYTES_PER_VALUE = 32;

/** The same for a workspace, whose input stays zero past its end. */
function cropped({ input, output, run }: Workspace<Floats>, length: number): Workspace<Floats> {
  return { input: input.subarray(0, length), output: output.subarray(0, length), run };
}

const TEMPLATES_KEPT = 8;
const templates = createCache<string, Prepared>(TEMPLATES_KEPT, () => 1);

/**
 * The program of a plan. Most lengths convolve at one of a few sizes, so a plan that is
 * Bluestein's formula and nothing else takes the code of its size, and only brings its own values.
 */
export function sharedOrLowered(
  plan: Plan,
  precision: Precision,
  engine: Engine,
  transform: SpectrumOf,
): Prepared {
  const [factor, bare] = plan.kind === "scale" && plan.factor[1] === 0
    ? [plan.factor[0], plan.term]
    : [1, plan];
  const term = isModerateGain(factor) &&
    asConvolution(bare, { machine: engine.machine, precision });
  if (!term) return lowered(plan, precision, engine, transform);
  const { routine, program } = templates.obtain(
    `${engine.title} ${precision} ${term.size}`,
    () => lowered(bluesteinTemplate(term.size), precision, engine, transform),
  );
  const values = once(() => bluesteinValues(term, factor, createLists(transform)));
  const kernel = (): Kernel => boundKernel(program.kernel(), precision, term.size, values());
  const workspace = (): Workspace<Floats> => cropped(program.workspace(values()), 2 * term.rows);
  return { engine, routine, program: { ...program, kernel, workspace } };
}
