import { optional } from "../../core/arguments.ts";
import { checkLength, checkOptions } from "../../core/check.ts";
import { type Floats, type Owned, zeros } from "../../core/floats.ts";
import { checkLimit } from "../../core/limits.ts";
import { checkNotEmpty } from "../../core/numbers.ts";
import { checkBackend } from "../../core/options.ts";
import type { Grid, Interleaved, ResultFor, ShapedSamples } from "../../layouts/types.ts";
import { compose, kron } from "../../plan/terms/combinators.ts";
import { dft, identity, resize } from "../../plan/terms/operators.ts";
import { realDft } from "../../plan/terms/real_operators.ts";
import type { Field, Plan } from "../../plan/terms/term.ts";
import { runOnChannels } from "../../transforms/channel_plans.ts";
import {
  CHANNEL_OPTION_NAMES,
  type ChannelOptions,
  channelsOf,
  countOf,
  type IfChannels,
  inShape,
  type OneOrRows,
  type ResultForChannels,
} from "../../transforms/channels.ts";
import { outputFor } from "../../transforms/runner.ts";
import type { PlainOptions, Signal } from "../../transforms/samples.ts";
import { checkSampleRate } from "../spectra/windowing.ts";

/** The options of {@linkcode freqz}. */
export interface FreqzOptions<F extends Floats = Floats, S = undefined>
  extends PlainOptions<F>, ChannelOptions<S> {
  /** How many frequencies: 512 by default. */
  readonly n?: number;
  /** The samples in a unit of time. It is 2π by default, which gives radians for each sample. */
  readonly sampleRate?: number;
}

/** The n frequencies are every `step`-th bin in the lower half of a transform of 2 · n · step points. */
interface Sampling {
  readonly n: number;
  readonly step: number;
  readonly field: Field;
}

/** (Iₙ ⊗ first of `step`) · lower half · F */
function response({ n, step, field }: Sampling): Plan {
  const F = field === "real" ? realDft(2 * n * step) : dft(2 * n * step);
  return compose(kron(identity(n), resize(1, step)), resize(n * step, F.rows), F);
}

/**
 * A filter's complex gain at n frequencies, from 0 to one step short of half the rate, as
 * `scipy.signal.freqz` gives it. A bank of filters is given as channels.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { power } from "@kron/fft";
 * import { freqz } from "@kron/fft/signal";
 *
 * const response = freqz([1, 1], { n: 2, sampleRate: 8000 });
 * assert.deepEqual([[...response.frequencies], [...power(response)]], [[0, 2000], [4, 2]]);
 * ```
 */
export function freqz<X extends Signal | ShapedSamples | Grid, R = number, S = undefined>(
  taps: OneOrRows<X, R>,
  options?: FreqzOptions<ResultForChannels<X, R>, S>,
):
  & IfChannels<R, S, Grid<ResultForChannels<X, R>, "interleaved">, Interleaved<ResultFor<X>>>
  & { readonly frequencies: Owned<Float64Array> } {
  const given = checkOptions(optional(options, arguments, 2), [
    "n",
    "sampleRate",
    "out",
    "backend",
    ...CHANNEL_OPTION_NAMES,
  ]);
  const channels = channelsOf("taps", taps, given);
  checkNotEmpty("taps", channels.data);
  const n = given.n === undefined ? 512 : checkLength("n", given.n);
  const sampleRate = checkSampleRate(given.sampleRate, 2 * Math.PI);
  const step = Math.ceil(channels.n / (2 * n));
  checkLimit("the least multiple of 2n that holds the taps", 2 * n * step, "length");
  const call = {
    settings: { n, step, field: channels.field },
    backend: checkBackend(given.backend),
  };
  const out = outputFor(given.out, channels.precision, 2 * n * countOf(channels));
  const frequencies = zeros("f64", n).map((_, k) => k * (sampleRate / (2 * n)));
  runOnChannels({ name: "freqz", planOf: response }, call, channels, "complex", out);
  const result = Object.freeze({ ...inShape(channels, n, out, "complex"), frequencies });
  return result as unknown as ReturnType<typeof freqz<X, R, S>>;
}
