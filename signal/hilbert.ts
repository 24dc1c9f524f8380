import { optional } from "../core/arguments.ts";
import { checkOptions } from "../core/check.ts";
import { FftError } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { checkNumbers, type Numbers } from "../core/numbers.ts";
import { checkBackend } from "../core/options.ts";
import { isTagged } from "../layouts/check.ts";
import { interleaved } from "../layouts/constructors.ts";
import type { Interleaved, ResultFor } from "../layouts/types.ts";
import { inverse } from "../plan/semantics/inverse.ts";
import { compose } from "../plan/terms/combinators.ts";
import { weights } from "../plan/terms/derived.ts";
import { dft, resize } from "../plan/terms/operators.ts";
import { realDft } from "../plan/terms/real_operators.ts";
import type { Plan } from "../plan/terms/term.ts";
import { lengthFor } from "../transforms/options.ts";
import { apply, checkOut, runnerOf } from "../transforms/runner.ts";
import type { PlainOptions } from "../transforms/samples.ts";

/** The options of {@linkcode hilbert}. */
export interface HilbertOptions<F extends Floats = Floats> extends PlainOptions<F> {
  /** The length of the transform. The input is cropped or padded with zeros to fit it. */
  readonly n?: number;
}

/** W⁻¹ · pad · H · F, where H doubles each bin that stands for its mirror image too. */
function analytic(n: number): Plan {
  const F = realDft(n);
  const H = weights("H", F.rows, { kind: "analytic", n });
  return compose(inverse(dft(n)), resize(n, F.rows), H, F);
}

/**
 * The analytic signal of some real samples: they are its real parts, and their Hilbert transform is
 * its imaginary parts.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { magnitude } from "@kron/fft";
 * import { hilbert } from "@kron/fft/signal";
 *
 * assert.deepEqual([...magnitude(hilbert([3, 0, -3, 0]))], [3, 3, 3, 3]); // the envelope
 * ```
 */
export function hilbert<X extends Numbers>(
  x: X,
  options?: HilbertOptions<ResultFor<X>>,
): Interleaved<ResultFor<X>> {
  const given = checkOptions(optional(options, arguments, 2), ["n", "out", "backend"]);
  if (isTagged(x)) {
    throw new FftError("invalid-layout", "x must be real samples, but got complex data");
  }
  const [precision, n] = [checkNumbers("x", x), lengthFor(given, x.length)];
  const out = checkOut(given.out, precision, 2 * n);
  const runner = runnerOf(
    { job: "hilbert", n, precision, backend: checkBackend(given.backend) },
    () => analytic(n),
  );
  return interleaved(apply(runner, x, out)) as Interleaved<ResultFor<X>>;
}
