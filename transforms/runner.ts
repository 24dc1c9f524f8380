/** The one cache of compiled plans behind all the everyday functions. */

import { createCache } from "../core/cache.ts";
import { checkFloats } from "../core/check.ts";
import { ARRAYS, type Floats, type Precision, precisionOf, zeros } from "../core/floats.ts";
import { copyInto, type Numbers } from "../core/numbers.ts";
import { buildKernel, type Kernel } from "../kernels/kernel.ts";
import type { Backend } from "../core/options.ts";
import { lengthsOf } from "../plan/sides.ts";
import type { Plan } from "../plan/term.ts";

/** A compiled plan, and an array to gather its input in, which is made when first needed. */
export interface Runner extends Kernel {
  readonly precision: Precision;
  readonly from: number;
  readonly to: number;
  staging?: Floats;
}

/** The bytes that cached plans may keep alive. A larger plan is compiled anew at each call. */
const CACHE_BYTES = 2 ** 26;

const cache = createCache<Runner>(CACHE_BYTES, ({ bytes }) => bytes);

/** The runner under a key, if it is cached. */
export const knownRunner: (key: string | number) => Runner | undefined = cache.find;

/** The runner under a key, which must tell apart every plan, precision and back end. */
export function runnerOf(
  key: string | number,
  precision: Precision,
  backend: Backend,
  build: () => Plan,
): Runner {
  return cache.obtain(key, () => {
    const plan = build();
    const [from, to] = lengthsOf(plan);
    const { run, bytes } = buildKernel(plan, precision, backend);
    const stagingBytes = from * ARRAYS[precision].BYTES_PER_ELEMENT;
    return { run, bytes: bytes + stagingBytes, precision, from, to, staging: undefined };
  });
}

/** The runner's own array of its input's length. What is in it is left over from other calls. */
export function stagingOf(runner: Runner): Floats {
  return runner.staging ??= zeros(runner.precision, runner.from);
}

/** The `out` option, if it is given. Checked before compiling, so that a refusal is quick. */
export function checkOut(out: unknown, precision: Precision, length: number): Floats | undefined {
  return out === undefined ? out : checkFloats("out", out, precision, length);
}

/** Runs on checked numbers, cropped or padded to fit, into `out` or a new array. */
export function apply(runner: Runner, x: Numbers, out: Floats | undefined): Floats {
  const fits = x.length === runner.from && precisionOf(x) === runner.precision;
  const input = fits ? x as Floats : copyInto(stagingOf(runner), x);
  const output = out ?? zeros(runner.precision, runner.to);
  runner.run(input, output);
  return output;
}
