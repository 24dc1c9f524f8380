import { checkArity, optional } from "../../core/arguments.ts";
import { checkAttached, checkChoice, checkFloats, checkOptions } from "../../core/check.ts";
import { FftError } from "../../core/error.ts";
import {
  type Floats,
  type FloatsOf,
  mayOverlap,
  type Owned,
  peakOf,
  powerOfTwoNear,
  type Precision,
  precisionOf,
  PRECISIONS,
  zeros,
} from "../../core/floats.ts";
import { checkNumbers, copyInto, type Numbers } from "../../core/numbers.ts";
import { REHEARSED_SAMPLES } from "../../core/tuning.ts";
import { buildWorkspace } from "../../kernels/kernel.ts";
import type { Workspace } from "../../kernels/runtime/common/kernel.ts";
import type { RealSpectrum } from "../../layouts/types.ts";
import { pipeline } from "../../plan/pipelines/pipeline.ts";
import { inverse } from "../../plan/semantics/inverse.ts";
import { parameter } from "../../plan/terms/derived.ts";
import { realDft } from "../../plan/terms/real_operators.ts";
import { synthesisWindow, termsOf } from "../spectra/covers.ts";
import {
  checkFrameSizes,
  type FrameOptions,
  type SizedByWindow,
  type Windowing,
  withWindow,
} from "../spectra/windowing.ts";
import {
  checkOnFrame,
  isPromise,
  isReplacement,
  lateChange,
  markZeros,
  replacementIn,
} from "./on_frame.ts";

/** The options of {@linkcode spectralProcessor}. */
export interface ProcessorOptions<P extends Precision = Precision>
  extends Pick<FrameOptions, "size" | "hop" | "window" | "backend"> {
  /** That of the spectra, and of new results: `"f32"` by default. */
  readonly precision?: P;
}

/** An effect on a stream of samples, made in their spectra. */
export interface SpectralProcessor<F extends Floats = Floats> {
  /** Takes a block of any length, and gives as many samples. With `output` it allocates nothing. */
  readonly process: <O extends Floats = F>(input: Numbers, output?: O) => Owned<O>;
  /** Forgets all input so far. */
  readonly reset: () => void;
  /** The samples by which the output is late. */
  readonly latency: number;
}

/**
 * A sample's cover is the sum of its squared weights in the frames that hold it, where the window's
 * peak is 1. The way back divides by it, so a smaller cover would magnify rounding too much.
 */
const LEAST_COVER = { f32: 1e-6, f64: 1e-18 } as const;

function uncovered(hop: number): FftError {
  return new FftError(
    "singular",
    `frames must cover every sample, but this window at a hop of ${hop} does not: use a shorter hop`,
  );
}

/**
 * A frame's way to its spectrum, and back to its part of the output, each with its window. They are no
 * job for the driver: that takes frames in blocks, and `onFrame` must get each one, and may throw.
 */
interface Ways {
  readonly forward: Workspace<Floats>;
  readonly backward: Workspace<Floats>;
  /** The window's scale, which might not fit the precision. Samples go in times this, and come out over it. */
  readonly unit: number;
}

function waysOf(given: Windowing, precision: Precision): Ways {
  const { size, hop, backend } = given;
  const peak = peakOf(given.window), unit = powerOfTwoNear(peak);
  const window = given.window.map((weight) => weight / unit);
  const windowing = { ...given, window, weights: window }, terms = termsOf(windowing);
  const least = LEAST_COVER[precision] * (peak / unit) ** 2;
  if (!terms.steady.every((cover) => cover > least)) throw uncovered(hop);

  const [w, F] = [parameter("w", size, "real"), realDft(size)];
  const synthesis = synthesisWindow(windowing, terms);
  return {
    forward: buildWorkspace(pipeline(w, F), precision, backend, window),
    backward: buildWorkspace(pipeline(inverse(F), w), precision, backend, synthesis),
    unit,
  };
}

/**
 * Changes a stream of real samples through the spectra of its frames, synchronously, as an AudioWorklet
 * needs it. `onFrame` gets each frame's spectrum, unscaled, and may change its `data`, or return
 * a spectrum to take its place. It gets the same value each time, so copy what you keep. A change after
 * an `await` is refused. Unchanged, the output is the input, `latency` samples late.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { spectralProcessor } from "@kron/fft/signal";
 *
 * const lowPass = spectralProcessor({ size: 512, hop: 128 }, ({ data }) => data.fill(0, 2 * 64));
 * assert.equal(lowPass.process(new Float32Array(1024).fill(1))[1023].toFixed(3), "1.000");
 * ```
 */
export function spectralProcessor<P extends Precision = "f32">(
  options: ProcessorOptions<P> | SizedByWindow<ProcessorOptions<P>>,
  onFrame: (spectrum: RealSpectrum<FloatsOf<P>, "half">) => unknown,
): SpectralProcessor<FloatsOf<P>> {
  checkArity(arguments, 2);
  const given = checkOptions(options, ["size", "hop", "window", "precision", "backend"]);
  const precision = checkChoice("precision", given.precision, PRECISIONS, "f32");
  checkOnFrame(onFrame);
  const sizes = checkFrameSizes({ ...given, scaling: "none" });
  if (sizes.hop > sizes.size) throw uncovered(sizes.hop);
  const { size, hop } = sizes;
  const { forward, backward, unit } = waysOf(withWindow(sizes, given.window), precision);
  // An array of its own, since a workspace's is a view of a large buffer.
  const createSpectrum = (): RealSpectrum<FloatsOf<P>, "half"> =>
    Object.freeze({
      layout: "half",
      n: size,
      data: zeros(precision, forward.output.length) as FloatsOf<P>,
    });
  let spectrum = createSpectrum();

  // `recent` ends with the hop that is being gathered. `sums` starts with the hop that is being given out,
  // and ends with a hop of zeros, which each shift draws in.
  const [recent, sums] = [forward.input, zeros("f64", size + hop)];
  let [gathered, isBusy] = [0, false];

  // Once `onFrame` has returned a promise, the spectrum is watched between frames: it must stay equal
  // to its copy in `backward.input`.
  let [isWatched, wasLate] = [false, false];
  const hasChanged = (): boolean =>
    isWatched && spectrum.data.some((part, at) => !Object.is(part, backward.input[at]));

  /** There may be no further call of `process` to refuse, so the first late change is thrown here too. */
  function checkSettled(value: unknown): void {
    if (wasLate) return;
    wasLate = hasChanged() || isReplacement(value, spectrum);
    if (wasLate) throw lateChange();
  }

  function finishFrame(visit: typeof onFrame): void {
    forward.run();
    recent.copyWithin(0, hop);
    sums.copyWithin(0, hop);
    gathered = 0;
    // An earlier frame's buffer may have been transferred.
    if (spectrum.data.length === 0) spectrum = createSpectrum();
    const wasWatched = isWatched;
    isWatched = false;
    spectrum.data.set(forward.output);
    const returned = visit(spectrum);
    checkAttached("the data of onFrame's spectrum", spectrum.data);
    if (isPromise(returned)) returned.then(checkSettled);
    else if (isReplacement(returned, spectrum)) spectrum.data.set(replacementIn(returned, size));
    backward.input.set(spectrum.data);
    backward.run();
    const frame = backward.output;
    for (let j = 0; j < size; j++) sums[j] += frame[j];
    isWatched = wasWatched || isPromise(returned);
    if (!isWatched) return;
    markZeros(spectrum.data);
    backward.input.set(spectrum.data);
  }

  function run(input: Numbers, output: Floats, visit: typeof onFrame): void {
    for (let at = 0; at < output.length;) {
      // As far as the end of the hop, or of the block.
      let place = gathered;
      const end = Math.min(output.length, at + hop - place);
      for (; at < end; at++, place++) {
        recent[size - hop + place] = unit * input[at];
        output[at] = sums[place] / unit;
      }
      gathered = place;
      if (gathered === hop) finishFrame(visit);
    }
  }

  function process(input: Numbers, output?: Floats, extra?: unknown): Floats {
    // An `arguments` object would be an allocation.
    const wanted = extra === undefined ? output : optional(output, [input, output, extra], 2);
    checkNumbers("input", input);
    const result = wanted === undefined
      ? zeros(precision, input.length)
      : checkFloats("output", wanted, precisionOf(wanted) ?? precision, input.length);
    if (isBusy) {
      throw new FftError("invalid-argument", "process must not be called from its own onFrame");
    }
    wasLate ||= hasChanged();
    if (wasLate) throw lateChange();
    const isShifted = input !== result && ArrayBuffer.isView(input) &&
      mayOverlap(input as Floats, result);
    isBusy = true;
    try {
      run(isShifted ? copyInto(zeros("f64", input.length), input) : input, result, onFrame);
    } finally {
      isBusy = false;
    }
    return result;
  }

  function reset(): void {
    recent.fill(0);
    sums.fill(0);
    [gathered, isWatched, wasLate] = [0, false, false];
  }

  const silence = zeros(precision, hop);
  for (let done = 0; done < REHEARSED_SAMPLES; done += size) run(silence, silence, () => {});
  reset();
  return Object.freeze({ process, reset, latency: size }) as SpectralProcessor<FloatsOf<P>>;
}
