/** How the everyday functions find their compiled plan, and run it on data as people have it. */

import { checkFloats } from "../core/check.ts";
import { type Floats, type Precision, precisionOf, zeros } from "../core/floats.ts";
import { copyInto, type Numbers } from "../core/numbers.ts";
import type { Backend } from "../core/options.ts";
import { buildKernel, type WeighedKernel } from "../kernels/kernel.ts";
import { found, keep, type Key, keyOf } from "../kernels/runtime/common/cache.ts";
import type { Values } from "../kernels/runtime/common/kernel.ts";
import { withScratch } from "../kernels/runtime/common/scratch.ts";
import type { Work } from "../kernels/compiler/lowering/work.ts";
import { wrapping } from "../plan/terms/make.ts";
import { lengthsOf } from "../plan/terms/sides.ts";
import type { Plan } from "../plan/terms/term.ts";
import type { Norm } from "./options.ts";

/** All that tells one compiled plan from another. */
export interface Request extends Key {
  readonly norm?: Norm;
  readonly precision: Precision;
  readonly backend: Backend;
}

/** A compiled plan, and the lengths of its two sides. */
export interface Runner extends WeighedKernel {
  readonly precision: Precision;
  readonly from: number;
  readonly to: number;
}

/** The runner for a request. `planOf` is asked only if there is none in the cache. */
export function runnerOf<R extends Request>(request: R, planOf: (request: R) => Work): Runner {
  return found<Runner>(request) ??
    keep(request, compiled(wrapping(() => planOf(request)), request));
}

/** How to make a plan from some settings, and what it is called in the cache. */
export interface PlanFormula<Settings> {
  readonly name: string;
  /** It must depend on its settings alone, which are plain data: they are the rest of its key. */
  readonly planOf: (settings: Settings) => Plan;
}

/** The runner of a formula with some settings. */
export function runnerFrom<S>(
  { name, planOf }: PlanFormula<S>,
  settings: S,
  precision: Precision,
  backend: Backend,
): Runner {
  const { job, n, detail } = keyOf(name, settings);
  return runnerOf({ job, n, detail, precision, backend }, () => planOf(settings));
}

function compiled(plan: Work, { precision, backend }: Request): Runner {
  const [from, to] = lengthsOf(plan);
  return { ...buildKernel(plan, precision, backend), precision, from, to };
}

/** The `out` option, if it is given. Checked before compiling, so that a refusal is quick. */
export function checkOut(out: unknown, precision: Precision, length: number): Floats | undefined {
  return out === undefined ? out : checkFloats("out", out, precision, length);
}

/** The array for a result: the `out` option if it is given, and else a new one. */
export function outputFor(out: unknown, precision: Precision, length: number): Floats {
  return checkOut(out, precision, length) ?? zeros(precision, length);
}

/** Runs on checked numbers, cropped or padded to fit, into `out` or a new array. */
export function apply(
  runner: Runner,
  x: Numbers,
  out: Floats | undefined,
  values?: Values,
): Floats {
  const { run, precision, from, to } = runner;
  const output = out ?? zeros(precision, to);
  if (x.length === from && precisionOf(x) === precision) run(x as Floats, output, values);
  else withScratch(precision, from, (input) => run(copyInto(input, x), output, values));
  return output;
}
