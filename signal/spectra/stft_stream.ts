import { checkUnary } from "../../core/arguments.ts";
import { checkOptions } from "../../core/check.ts";
import { FftError, refuse } from "../../core/error.ts";
import { type Floats, PRECISIONS, zeros } from "../../core/floats.ts";
import { copyInto } from "../../core/numbers.ts";
import type { Grid } from "../../layouts/types.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import { arrangementOf } from "../../transforms/channels.ts";
import type { FrameBoundary, Frames, UsualBoundary } from "../../transforms/frames.ts";
import { type Samples, samplesOf, type Signal } from "../../transforms/samples.ts";
import {
  binsFor,
  checkFrameSizes,
  frameCount,
  type SizedByWindow,
  SPECTROGRAM_OPTION_NAMES,
  type SpectrogramOptions,
  withWindow,
} from "./framing.ts";
import { framesOf, type Stretch, writeSpectra } from "./spectra.ts";

/** A stretch with more samples after it. */
function followedBy(stretch: Stretch, more: Samples): Stretch {
  if (more.field !== stretch.field || more.precision !== stretch.precision) {
    const [code, needed] = more.field === stretch.field
      ? ["precision-mismatch", stretch.precision] as const
      : ["field-mismatch", stretch.field] as const;
    throw new FftError(code, `each chunk must be ${needed}, as the first was`);
  }
  const data = copyInto(
    zeros(stretch.precision, stretch.data.length + more.data.length),
    stretch.data,
  );
  data.set(more.data, stretch.data.length);
  return { ...stretch, data, n: stretch.n + more.n };
}

/** What is left of a stretch from some place of the signal on. */
function from(stretch: Stretch, place: number): Stretch {
  const dropped = Math.min(stretch.n, Math.max(0, place - stretch.start));
  const data = stretch.data.subarray(dropped * widthOf(stretch.field));
  return { ...stretch, data, n: stretch.n - dropped, start: stretch.start + dropped };
}

/**
 * `stft` as a stream, from chunks of samples of any lengths to chunks of frames. Their `data`, joined,
 * is that of `stft` on the whole signal. It holds on to no more than a frame and the last chunk.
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
  const { size, hop, lead, boundary } = sizes;
  if (boundary === "wrap") {
    refuse(
      "invalid-option",
      "boundary",
      "one that does not need the end of a stream at its start",
      boundary,
    );
  }
  const framing = withWindow(sizes, given.window);
  // The first chunk must not wait for the compiler, and either precision may come.
  for (const precision of PRECISIONS) {
    const silence = {
      data: zeros(precision, size),
      field: "real",
      n: size,
      precision,
      start: 0,
    } as const;
    writeSpectra(framing, silence, 0, zeros(precision, 2 * binsFor(framing, "real")));
  }
  let held: Stretch | undefined;
  let sent = 0;

  function sendUpTo(
    count: number,
    stretch: Stretch,
    controller: TransformStreamDefaultController,
  ): void {
    if (count <= sent) return;
    const data = zeros(stretch.precision, 2 * (count - sent) * binsFor(framing, stretch.field));
    writeSpectra(framing, stretch, sent, data);
    const signal = {
      ...arrangementOf(undefined),
      field: stretch.field,
      n: stretch.start + stretch.n,
    };
    controller.enqueue(framesOf(framing, signal, data, sent));
    sent = count;
  }

  return new TransformStream({
    transform(chunk, controller): void {
      const more = samplesOf("chunk", chunk);
      if (more.n === 0) return;
      const stretch = followedBy(
        held ?? { ...more, data: more.data.subarray(0, 0), n: 0, start: 0 },
        more,
      );
      const end = stretch.start + stretch.n;
      // A mirror image at the start reaches sample `lead`, and one at the end as far back from the last.
      if (end > lead) sendUpTo(Math.floor((end + lead - size) / hop) + 1, stretch, controller);
      held = from(stretch, Math.min(sent * hop - lead, end - lead - 1));
    },
    flush(controller): void {
      if (held) sendUpTo(frameCount(framing, held.start + held.n), held, controller);
    },
  });
}
