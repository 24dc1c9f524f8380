/**
 * A filter's gains fix its minimum phase, which is found through the _cepstrum_: the inverse transform
 * of the logarithm of the spectrum. The phase is minimal just when the cepstrum is 0 at negative times.
 */

import { optional } from "../../core/arguments.ts";
import { checkOptions } from "../../core/check.ts";
import { FftError, refuse } from "../../core/error.ts";
import { type Floats, peakOf, powerOfTwoNear, precisionOf } from "../../core/floats.ts";
import { limits } from "../../core/limits.ts";
import { type Numbers, toFloats } from "../../core/numbers.ts";
import { type Backend, checkBackend } from "../../core/options.ts";
import type { ResultFor } from "../../layouts/types.ts";
import { irfft, rfft } from "../../transforms/rfft.ts";
import { outputFor } from "../../transforms/runner.ts";
import type { PlainOptions } from "../../transforms/samples.ts";

/** A cepstrum dies away slowly, and wraps around. So SciPy's transforms have this many points for each tap. */
const POINTS_PER_TAP = 200;

/** 0 has no logarithm. So SciPy raises each gain by this share of the least one that is not 0. */
const FLOOR = 1e-7;

/** Replaces each bin by the logarithm of its magnitude. */
function takeLogarithms(bins: Floats): void {
  let least = Infinity;
  for (let at = 0; at < bins.length; at += 2) {
    bins[at] = Math.hypot(bins[at], bins[at + 1]);
    if (bins[at] > 0) least = Math.min(least, bins[at]);
  }
  for (let at = 0; at < bins.length; at += 2) {
    bins[at] = Math.log(bins[at] + FLOOR * least);
    bins[at + 1] = 0;
  }
}

/** Moves the negative times of a symmetric cepstrum, which are its second half, onto the positive. */
function fold(cepstrum: Floats): void {
  const middle = cepstrum.length / 2;
  for (let j = 1; j < middle; j++) cepstrum[j] *= 2;
  cepstrum.fill(0, middle + 1);
}

/** Replaces each bin by its complex exponential. */
function takeExponentials(bins: Floats): void {
  for (let at = 0; at < bins.length; at += 2) {
    const gain = Math.exp(bins[at]), angle = bins[at + 1];
    bins[at] = gain * Math.cos(angle);
    bins[at + 1] = gain * Math.sin(angle);
  }
}

/** F⁻¹ exp F fold F⁻¹ log |F taps|, all in one array. The filter is at its start. */
function throughCepstrum(taps: Float64Array, backend: Backend): Floats {
  const n = 2 ** Math.ceil(Math.log2(POINTS_PER_TAP * (taps.length - 1)));
  const spectrum = rfft(taps, { n, backend });
  const [bins, samples] = [spectrum.data, spectrum.data.subarray(0, n)];
  takeLogarithms(bins);
  fold(irfft(spectrum, { out: samples, backend }));
  takeExponentials(rfft(samples, { out: bins, backend }).data);
  return irfft(spectrum, { out: samples, backend });
}

function checkTaps(given: unknown): Floats {
  const taps = toFloats("taps", given);
  const most = 1 + Math.floor(limits.length / POINTS_PER_TAP);
  if (taps.length < 3) refuse("invalid-length", "the length of taps", "at least 3", taps.length);
  if (taps.length > most) {
    const needed = `at most ${most}, as each takes ${POINTS_PER_TAP} points of limits.length`;
    refuse("limit-exceeded", "the length of taps", needed, taps.length);
  }
  if (taps.every(Number.isFinite) && peakOf(taps) > 0) return taps;
  throw new FftError("invalid-data", "taps must be finite, and not all of them 0");
}

/**
 * The filter with as many taps and nearly the same gains that has the least delay, as
 * `scipy.signal.minimum_phase(taps, half=False)` gives it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { minimumPhase } from "@kron/fft/signal";
 *
 * assert.deepEqual([...minimumPhase([1, 5, 6])].map(Math.round), [6, 5, 1]);
 * ```
 */
export function minimumPhase<X extends Numbers>(
  taps: X,
  options?: PlainOptions<ResultFor<X>>,
): ResultFor<X> {
  const given = checkOptions(optional(options, arguments, 2), ["out", "backend"]);
  const [own, backend] = [checkTaps(taps), checkBackend(given.backend)];
  const out = outputFor(given.out, precisionOf(own)!, own.length);
  // The work is in double precision, as the logarithm makes the smallest gains count as much as any.
  const unit = powerOfTwoNear(peakOf(own));
  const result = throughCepstrum(Float64Array.from(own, (tap) => tap / unit), backend);
  for (let j = 0; j < out.length; j++) out[j] = unit * result[j];
  return out as ResultFor<X>;
}
