/** From a plan to something that runs: the choice of a back end. */

import { createCache, once } from "../core/cache.ts";
import { isList } from "../core/check.ts";
import { FftError, isOutOfMemory, outOfMemory } from "../core/error.ts";
import type { Floats, Precision } from "../core/floats.ts";
import { checkLimit } from "../core/limits.ts";
import type { Backend } from "../core/options.ts";
import { LONGEST_ON_CLOSURES } from "../core/tuning.ts";
import type { SpectrumOf } from "../plan/recipes/recipe.ts";
import { dft } from "../plan/terms/operators.ts";
import type { Plan } from "../plan/terms/term.ts";
import type { Engine, Kernel, Workspace } from "./back_ends/back_end.ts";
import { closures } from "./runtime/closures/kernel.ts";
import { lowered, type Prepared, sharedOrLowered } from "./templates.ts";
import { wasm } from "./back_ends/wasm.ts";

const NAMED: Readonly<Record<Extract<Backend, string>, readonly Engine[]>> = {
  auto: [wasm, closures],
  wasm: [wasm],
  closures: [closures],
};

/** The back ends that an option stands for and the host allows, the best first. There is at least one. */
export function enginesOf(backend: Backend): readonly Engine[] {
  const all = typeof backend === "string" ? NAMED[backend] : [backend as Engine];
  const allowed = all.filter((engine) => engine.obstacle() === undefined);
  if (allowed.length > 0) return allowed;
  const advice = `backend must be "auto" or "closures", but got "${all[0].name}"`;
  throw new FftError("backend-unavailable", `${advice}: ${all[0].obstacle()}`);
}

/** Whatever a back end throws, as a refusal. */
function refusalOf(failure: unknown, { name }: Engine): FftError {
  if (failure instanceof FftError) return failure;
  if (isOutOfMemory(failure)) return outOfMemory(failure);
  return new FftError("backend-unavailable", `the ${name} back end failed: ${failure}`);
}

/** Tries some work on each back end in turn. It is given that one, and then those that remain. */
function firstThatWorks<T>(
  engines: readonly Engine[],
  work: (remaining: readonly Engine[]) => T,
): T {
  try {
    return work(engines);
  } catch (failure) {
    if (engines.length === 1) throw refusalOf(failure, engines[0]);
    return firstThatWorks(engines.slice(1), work);
  }
}

/** Many lengths convolve at the same few sizes. */
const spectrumKernels = createCache<string, Kernel>(2 ** 22, ({ bytes }) => bytes);

/** The spectrum that a convolution multiplies by, for the back end that will run the convolution. */
function spectrumFor(runner: Engine): SpectrumOf {
  return (z) => {
    const n = z.length / 2;
    const engine = n <= LONGEST_ON_CLOSURES ? closures : runner;
    const build = (): Kernel =>
      lowered(dft(n), "f64", engine, spectrumFor(engine)).program.kernel();
    spectrumKernels.obtain(`${engine.title} ${n}`, build).run(z, z);
    return z;
  };
}

function programOf(plan: Plan, precision: Precision, engine: Engine): Prepared {
  return sharedOrLowered(plan, precision, engine, spectrumFor(engine));
}

/** The back ends for a caller's plan. One of the library's own convolutions may be longer. */
function enginesFor({ rows, columns }: Plan, backend: Backend): readonly Engine[] {
  checkLimit("the size of plan", Math.max(rows, columns), "length");
  return enginesOf(backend);
}

/** Compiles a plan, short of taking any memory for it. */
export function prepare(plan: Plan, precision: Precision, backend: Backend): Prepared {
  return firstThatWorks(
    enginesFor(plan, backend),
    ([engine]) => programOf(plan, precision, engine),
  );
}

/** A back end may still fail as it runs, before it has written anything. The next one then does. */
function standIn(
  [engine, ...rest]: readonly Engine[],
  plan: Plan,
  precision: Precision,
): (failure: unknown) => Kernel {
  const next = once(() => kernelOn(rest, plan, precision));
  return (failure) => {
    if (rest.length === 0) throw refusalOf(failure, engine);
    return next();
  };
}

function kernelOn(engines: readonly Engine[], plan: Plan, precision: Precision): Kernel {
  return firstThatWorks(engines, (remaining) => {
    const { run, bytes } = programOf(plan, precision, remaining[0]).program.kernel();
    const after = standIn(remaining, plan, precision);
    function runSurely(x: Floats, y: Floats, values?: Floats): void {
      try {
        run(x, y, values);
      } catch (failure) {
        after(failure).run(x, y, values);
      }
    }
    return { run: runSurely, bytes };
  });
}

/** Compiles a plan to run on the caller's arrays. */
export function buildKernel(plan: Plan, precision: Precision, backend: Backend): Kernel {
  return kernelOn(enginesFor(plan, backend), plan, precision);
}

/** Compiles a plan, and gives it buffers of its own. */
export function buildWorkspace(
  plan: Plan,
  precision: Precision,
  backend: Backend,
): Workspace<Floats> {
  return firstThatWorks(enginesFor(plan, backend), (remaining) => {
    const { input, output, run } = programOf(plan, precision, remaining[0]).program.workspace();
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
        after(failure).run(input, output);
      }
    }
    return { input, output, run: runSurely };
  });
}
