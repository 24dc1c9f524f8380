import { optional } from "../core/arguments.ts";
import { checkOptions } from "../core/check.ts";
import type { Floats } from "../core/floats.ts";
import type { Numbers } from "../core/numbers.ts";
import { checkBackend } from "../core/options.ts";
import type { Grid, Interleaved, ResultFor, ShapedSamples } from "../layouts/types.ts";
import { inverse } from "../plan/semantics/inverse.ts";
import { compose } from "../plan/terms/combinators.ts";
import { weights } from "../plan/terms/derived.ts";
import { dft, resize } from "../plan/terms/operators.ts";
import { realDft } from "../plan/terms/real_operators.ts";
import type { Plan } from "../plan/terms/term.ts";
import { runOnChannels } from "../transforms/channel_plans.ts";
import {
  CHANNEL_OPTION_NAMES,
  type ChannelOptions,
  countOf,
  type IfChannels,
  inShape,
  type OneOrRows,
  realChannelsOf,
  type ResultForChannels,
} from "../transforms/channels.ts";
import { lengthFor } from "../transforms/options.ts";
import { outputFor } from "../transforms/runner.ts";
import type { PlainOptions } from "../transforms/samples.ts";

/** The options of {@linkcode hilbert}. */
export interface HilbertOptions<F extends Floats = Floats, S = undefined>
  extends PlainOptions<F>, ChannelOptions<S> {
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
export function hilbert<X extends Numbers | ShapedSamples, R = number, S = undefined>(
  x: OneOrRows<X, R>,
  options?: HilbertOptions<ResultForChannels<X, R>, S>,
): IfChannels<R, S, Grid<ResultForChannels<X, R>, "interleaved">, Interleaved<ResultFor<X>>> {
  const given = checkOptions(optional(options, arguments, 2), [
    "n",
    "out",
    "backend",
    ...CHANNEL_OPTION_NAMES,
  ]);
  const channels = realChannelsOf("x", x, given);
  const [{ precision }, n] = [channels, lengthFor(given, channels.n)];
  const out = outputFor(given.out, precision, 2 * n * countOf(channels));
  const call = { settings: n, backend: checkBackend(given.backend) };
  runOnChannels({ name: "hilbert", planOf: analytic }, call, channels, "complex", out);
  return inShape(channels, n, out, "complex") as ReturnType<typeof hilbert<X, R, S>>;
}
