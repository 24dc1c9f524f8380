import { checkUnary } from "../../core/arguments.ts";
import { checkOptions } from "../../core/check.ts";
import { FftError, refuse } from "../../core/error.ts";
import { type Floats, PRECISIONS } from "../../core/floats.ts";
import { type Stream, streamOf } from "../../kernels/runtime/jobs/stream.ts";
import type { Grid } from "../../layouts/types.ts";
import { arrangementOf } from "../../transforms/channels.ts";
import type { FrameBoundary, Frames, UsualBoundary } from "../../transforms/frames.ts";
import { partFor } from "../../transforms/jobs.ts";
import { type Samples, samplesOf, type Signal } from "../../transforms/samples.ts";
import {
  checkFrameSizes,
  type SizedByWindow,
  SPECTROGRAM_OPTION_NAMES,
  type SpectrogramOptions,
  type Windowing,
  withWindow,
} from "./windowing.ts";
import { framesOf, settingsFor, SPECTRA } from "./spectra.ts";

/** The spectra of a signal of some field and precision, as it arrives. */
interface Spectra extends Stream<Floats>, Pick<Samples, "field" | "precision"> {}

function spectraOf(
  windowing: Windowing,
  { field, precision }: Pick<Samples, "field" | "precision">,
): Spectra {
  const { backend, weights: values } = windowing;
  const settings = settingsFor(windowing, { field, n: Infinity });
  const part = partFor(SPECTRA, { settings, backend, values }, precision);
  return { ...streamOf([part]), field, precision };
}

function checkLikeFirst(first: Spectra, { field, precision }: Samples): void {
  if (field === first.field && precision === first.precision) return;
  const [code, needed] = field === first.field
    ? ["precision-mismatch", first.precision] as const
    : ["field-mismatch", first.field] as const;
  throw new FftError(code, `each chunk must be ${needed}, as the first was`);
}

/**
 * `stft` as a stream, from chunks of samples of any lengths to chunks of frames. Their `data`, joined,
 * is that of `stft` on the whole signal. Its memory does not grow with the signal.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { stftStream } from "@kron/fft/signal";
 *
 * const chunks = new Blob(["four", "more"]).stream();
 * const frames = await Array.fromAsync(chunks.pipeThrough(stftStream({ size: 4 })));
 * assert.deepEqual(frames.flatMap(({ times }) => [...times]), [0, 2, 4, 6, 8]);
 * ```
 */
export function stftStream<B extends FrameBoundary = UsualBoundary>(
  /** @ts-ignore: in a .d.ts this covers the result, whose type a worklet's `lib` may not have. */
  options: SpectrogramOptions<B> | SizedByWindow<SpectrogramOptions<B>>,
): TransformStream<Signal, Frames<Floats, Grid["layout"], B | UsualBoundary>> {
  checkUnary(arguments);
  const given = checkOptions(options, SPECTROGRAM_OPTION_NAMES);
  const sizes = checkFrameSizes(given);
  const { boundary } = sizes;
  if (boundary === "wrap") {
    refuse(
      "invalid-option",
      "boundary",
      "one that does not need the end of a stream at its start",
      boundary,
    );
  }
  const windowing = withWindow(sizes, given.window);
  // The first chunk must not wait for the compiler, and either precision may come.
  for (const precision of PRECISIONS) spectraOf(windowing, { field: "real", precision });
  let spectra: Spectra | undefined;
  let samples = 0, sent = 0;

  function send(
    data: Floats,
    { field }: Spectra,
    controller: TransformStreamDefaultController,
  ): void {
    if (data.length === 0) return;
    const signal = { ...arrangementOf(undefined), field, n: samples };
    const frames = framesOf(windowing, signal, data, sent);
    sent += frames.times.length;
    controller.enqueue(frames);
  }

  return new TransformStream({
    transform(chunk, controller): void {
      const more = samplesOf("chunk", chunk);
      if (more.n === 0) return;
      checkLikeFirst(spectra ??= spectraOf(windowing, more), more);
      samples += more.n;
      send(spectra.process(more.data), spectra, controller);
    },
    flush(controller): void {
      if (spectra) send(spectra.flush(), spectra, controller);
    },
  });
}
