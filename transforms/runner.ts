/** The one cache of compiled plans behind all the everyday functions. */

import type { Keys } from "../core/cache.ts";
import { checkFloats } from "../core/check.ts";
import { type Floats, type Precision, precisionOf, zeros } from "../core/floats.ts";
import { createLeasingCache, createScratch } from "../kernels/runtime/lease.ts";
import { copyInto, type Numbers } from "../core/numbers.ts";
import type { Backend } from "../core/options.ts";
import { CACHE_BYTES } from "../core/tuning.ts";
import type { Kernel } from "../kernels/back_ends/back_end.ts";
import { buildKernel } from "../kernels/kernel.ts";
import { lengthsOf } from "../plan/terms/sides.ts";
import type { Plan } from "../plan/terms/term.ts";
import type { Norm } from "./options.ts";

/** All that tells one compiled plan from another. */
export interface Request {
  /** What is transformed, and how. */
  readonly job: string;
  readonly n: number;
  readonly inverse?: boolean;
  readonly norm?: Norm;
  readonly precision: Precision;
  readonly backend: Backend;
  /** Whatever else counts, such as a shape as text, or the number of a caller's plan. */
  readonly detail?: string | number;
}

/** A compiled plan, and the lengths of its two sides. */
export interface Runner extends Kernel {
  readonly precision: Precision;
  readonly from: number;
  readonly to: number;
}

const REQUESTS: Keys<Request> = {
  hash: ({ n }) => n,
  equals: (a, b) =>
    a.job === b.job && a.n === b.n && a.inverse === b.inverse && a.norm === b.norm &&
    a.precision === b.precision && a.backend === b.backend && a.detail === b.detail,
};

const runners = createLeasingCache<Request, Runner>(CACHE_BYTES, ({ bytes }) => bytes, REQUESTS);

/** The runner for a request. `planOf` is asked only if there is none yet. */
export function runnerOf<R extends Request>(request: R, planOf: (request: R) => Plan): Runner {
  return runners.find(request) ?? compiled(request, planOf(request));
}

function compiled(request: Request, plan: Plan): Runner {
  const { job, n, inverse, norm, precision, backend, detail } = request;
  // A copy, which keeps nothing else of the caller's alive.
  const key = { job, n, inverse, norm, precision, backend, detail };
  const [from, to] = lengthsOf(plan);
  return runners.keep(key, { ...buildKernel(plan, precision, backend), precision, from, to });
}

const staging = createScratch();
let timesStaged = 0;

/** An array to gather a runner's input in. All runners share it, and it may hold anything. */
export function stagingOf({ precision, from }: Runner): Floats {
  timesStaged++;
  return staging(precision, from);
}

/**
 * Checked numbers as a runner's input. Reading a plain array may run a getter or a proxy, and that
 * may run another transform in the shared array. They are then read again, into a new one.
 */
function staged(runner: Runner, x: Numbers): Floats {
  const shared = stagingOf(runner);
  const before = timesStaged;
  copyInto(shared, x);
  return timesStaged === before ? shared : copyInto(zeros(runner.precision, runner.from), x);
}

/** The `out` option, if it is given. Checked before compiling, so that a refusal is quick. */
export function checkOut(out: unknown, precision: Precision, length: number): Floats | undefined {
  return out === undefined ? out : checkFloats("out", out, precision, length);
}

/** Runs on checked numbers, cropped or padded to fit, into `out` or a new array. */
export function apply(
  runner: Runner,
  x: Numbers,
  out: Floats | undefined,
  values?: Floats,
): Floats {
  const fits = x.length === runner.from && precisionOf(x) === runner.precision;
  const input = fits ? x as Floats : staged(runner, x);
  const output = out ?? zeros(runner.precision, runner.to);
  runner.run(input, output, values);
  return output;
}
