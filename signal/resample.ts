import { optional } from "../core/arguments.ts";
import { checkLength, checkOptions } from "../core/check.ts";
import { checkBackend } from "../core/options.ts";
import type { ResultFor } from "../layouts/types.ts";
import { inverse } from "../plan/semantics/inverse.ts";
import { compose, directSum, interleave, scale } from "../plan/terms/combinators.ts";
import { diagonal, identity, resize } from "../plan/terms/operators.ts";
import { realDft } from "../plan/terms/real_operators.ts";
import { widthOf } from "../plan/terms/sides.ts";
import type { Plan } from "../plan/terms/term.ts";
import { apply, checkOut, runnerOf } from "../transforms/runner.ts";
import {
  inField,
  type LikeSignal,
  type PlainOptions,
  samplesOf,
  type Signal,
} from "../transforms/samples.ts";

/**
 * (m/n) F_m⁻¹ · resize · F_n. Where the shorter length is even, its last bin is two bins of the longer:
 * their sum on the way down, and half of it each on the way up.
 */
function resampling(n: number, m: number): Plan {
  const [from, to] = [realDft(n), realDft(m)];
  const kept = Math.min(from.rows, to.rows);
  const last = n === m || Math.min(n, m) % 2 ? 1 : m < n ? 2 : 1 / 2;
  const weighted = kept === 1 ? identity(1) : directSum(identity(kept - 1), diagonal([last]));
  return scale(
    m / n,
    compose(inverse(to), resize(to.rows, kept), weighted, resize(kept, from.rows), from),
  );
}

/**
 * A periodic signal at another number of samples, by Fourier's method.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { resample } from "@kron/fft/signal";
 *
 * assert.deepEqual([...resample([3, 1], 4)], [3, 2, 1, 2]);
 * ```
 */
export function resample<X extends Signal>(
  x: X,
  count: number,
  options?: PlainOptions<ResultFor<X>>,
): LikeSignal<X> {
  const given = checkOptions(optional(options, arguments, 3), ["out", "backend"]);
  const { data, field, n, precision } = samplesOf("x", x);
  checkLength("the length of x", n);
  const out = checkOut(given.out, precision, checkLength("count", count) * widthOf(field));
  const request = {
    job: `resample ${field}`,
    n,
    precision,
    backend: checkBackend(given.backend),
    detail: count,
  };
  // Its matrix is real, so the two parts of complex data are one more axis.
  const runner = runnerOf(request, () => interleave(resampling(n, count), widthOf(field)));
  return inField(apply(runner, data, out), field) as LikeSignal<X>;
}
