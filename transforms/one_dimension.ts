/** What `fft`, `ifft`, `rfft` and `irfft` share: their options, and the runner that those call for. */

import { placeIn } from "../core/check.ts";
import type { Floats, Precision } from "../core/floats.ts";
import { BACKENDS, checkBackend } from "../core/options.ts";
import type { Plan } from "../plan/term.ts";
import { type Direction, forward, type Job } from "./directions.ts";
import { checkGivenPlan } from "./given_plan.ts";
import { checkNorm, type CommonOptions, NORMS } from "./options.ts";
import { knownRunner, type Runner, runnerOf } from "./runner.ts";

/** The options of `fft`, `ifft` and `irfft`. */
export interface TransformOptions<F extends Floats = Floats> extends CommonOptions<F> {
  /** The length of the transform. The input is cropped or padded with zeros to fit it. */
  readonly n?: number;
  /** A plan of the forward transform of this length, to use in place of the planner's. */
  readonly plan?: Plan;
}

/** The names of the {@linkcode TransformOptions}. */
export const OPTION_NAMES: readonly (keyof TransformOptions)[] = [
  "n",
  "norm",
  "out",
  "plan",
  "backend",
];

const JOBS: readonly Job[] = ["complex", "half", "full", "fftpack", "radix2"];

/** The runner for a job. Its key is a number, which is quickest to look up. */
export function runnerFor(
  job: Job,
  direction: Direction,
  n: number,
  precision: Precision,
  options: TransformOptions,
): Runner {
  const norm = checkNorm(options.norm);
  const backend = checkBackend(options.backend);
  const given = options.plan === undefined ? undefined : checkGivenPlan(options.plan, n, backend);
  const kind = (placeIn(JOBS, job) * 3 + placeIn(NORMS, norm)) * 3 + placeIn(BACKENDS, backend);
  const key = n * 256 + kind * 4 + (direction === forward ? 2 : 0) + (precision === "f32" ? 1 : 0);
  const fullKey = given ? `plan ${given.id} ${key}` : key;
  // Bound, because a closure here would cost even a call that finds its runner.
  return knownRunner(fullKey) ??
    runnerOf(fullKey, precision, backend, direction.bind(null, job, n, norm, given));
}
