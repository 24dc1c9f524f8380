import { optional } from "../../core/arguments.ts";
import { checkCount, checkOptions } from "../../core/check.ts";
import { FftError, refuse } from "../../core/error.ts";
import { type Floats, type Owned, precisionOf, zeros } from "../../core/floats.ts";
import { product, tabulate } from "../../core/integers.ts";
import { lastOf, spliced } from "../../core/lists.ts";
import { toFloats } from "../../core/numbers.ts";
import type { Backend } from "../../core/options.ts";
import { backEndsOf } from "../../kernels/back_ends/choice.ts";
import { interleaved } from "../../layouts/constructors.ts";
import { convert } from "../../layouts/convert.ts";
import { checkGrid, checkShape, fullGrid, isGrid } from "../../layouts/grid.ts";
import type { Grid, Interleaved } from "../../layouts/types.ts";
import { fourierOf } from "../../plan/algorithms/circulant.ts";
import { framed, placed } from "../../plan/pipelines/framed.ts";
import { pipeline } from "../../plan/pipelines/pipeline.ts";
import { inverse } from "../../plan/semantics/inverse.ts";
import { parameter } from "../../plan/terms/derived.ts";
import { resize } from "../../plan/terms/operators.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import type { Field } from "../../plan/terms/term.ts";
import {
  type Arrangement,
  arrangementOf,
  type Channels,
  countOf,
  inShape,
  type Shaped,
} from "../../transforms/channels.ts";
import { intoAxis } from "../../transforms/each_channel.ts";
import type { FrameBoundary, Frames, OfChannels } from "../../transforms/frames.ts";
import { type JobFormula, runJob } from "../../transforms/jobs.ts";
import { flattened } from "../../transforms/rows.ts";
import { checkOut } from "../../transforms/runner.ts";
import type { PlainOptions } from "../../transforms/samples.ts";
import { sizeOfWindow } from "../windows/get_window.ts";
import { divideByCover, synthesisOf } from "./covers.ts";
import { checkFrameSizes, frameCount, type FrameSizes, withWindow } from "./windowing.ts";

type AnyFrames = Frames<Floats, Grid["layout"], FrameBoundary> & Partial<OfChannels>;

/** Checks all of some frames but their window, and gives the sizes that they were made with. */
function checkFrames(frames: AnyFrames, backend: Backend | undefined): FrameSizes {
  if (!isGrid(frames) || !frames.window) {
    refuse("invalid-layout", "frames", "a result of stft", frames);
  }
  const { shape, axes } = checkGrid("frames", frames);
  const { window, sampleRate, boundary, padded, scaling } = frames;
  const [hop, samples] = [
    checkCount("frames.hop", frames.hop),
    checkCount("frames.samples", frames.samples, 0),
  ];
  const size = Math.min(sizeOfWindow(window) ?? 0, lastOf(shape));
  const sizes = checkFrameSizes({
    size,
    hop,
    n: lastOf(shape),
    window,
    sampleRate,
    boundary,
    padded,
    scaling,
    backend,
  });
  const [count, hasChannels] = [shape[shape.length - 2], frames.axis !== undefined];
  const fits = `${axes}` === `${shape.length - 1}` &&
    (frames.resized ? count > 0 : count === frameCount(sizes, samples));
  if (!fits || (shape.length !== 2 && !hasChannels)) {
    throw new FftError(
      "size-mismatch",
      `frames.shape must fit ${samples} samples at a hop of ${hop}, but got [${shape}]`,
    );
  }
  const times = toFloats("frames.times", frames.times ?? []);
  if (frames.frequencies?.[0] || times[0] > times[count - 1]) {
    throw new FftError(
      "invalid-layout",
      "frames must be in the order of stft: undo fftshift with ifftshift",
    );
  }
  return sizes;
}

/** The spectra of checked frames of n points, in the layout of their field. */
function spectraOf(frames: AnyFrames, n: number): Floats {
  const { layout, shape, data, field } = frames;
  if (field === "complex") return fullGrid(frames).data;
  if (layout === "half") return data;
  const rows = tabulate(
    product(shape) / n,
    (row) => convert(interleaved(data.subarray(2 * row * n, 2 * (row + 1) * n)), "half"),
  );
  return (flattened("frames", rows, "half")[0] as Grid).data;
}

/** The spectra as the signal of a job: each channel is the bins of one frame after another. */
function asChannels(data: Floats, count: number): Channels {
  const n = data.length / 2 / count;
  return { ...arrangementOf([count, n]), data, n, field: "complex", precision: precisionOf(data)! };
}

/** Where the channels lay in the signal of some frames. */
function arrangementFor(frames: AnyFrames): Arrangement {
  if (frames.axis === undefined) return arrangementOf(undefined);
  const others = checkShape("frames.shape", frames.shape).slice(0, -2);
  const { axis } = arrangementOf([...others, frames.samples], frames.axis);
  return arrangementOf(spliced(others, axis, 0, frames.samples), axis);
}

/** Each spectrum back to its frame, and the frames added up: transform back, crop, window. The window is its parameter. */
const OVERLAP_ADD: JobFormula<Pick<FrameSizes, "size" | "hop" | "n" | "lead"> & { field: Field }> =
  {
    name: "overlap-add",
    jobOf({ size, hop, n, lead, field }) {
      const back = inverse(fourierOf(n, field));
      const step = pipeline(back, resize(size, n), parameter("w", size, "real"));
      // A longer hop leaves a gap, which is refused unless the signal ends within the first frame.
      const resultHop = Math.min(hop, size);
      return placed(framed(step, { hop: back.columns }), { resultHop, resultLead: lead });
    },
  };

/**
 * The signal of some frames, at its own length: exact to rounding if they are as `stft` gave them,
 * and the best fit by least squares if their data was changed. A sample at either end that has no
 * weight in any frame is 0. A window and hop that leave such a gap between two frames are refused.
 */
export function istft<F extends Floats, L extends Grid["layout"] = "half", A = undefined>(
  frames: Frames<F, L, FrameBoundary> & { readonly axis?: A },
  options?: PlainOptions<F>,
): [A] extends [number]
  ? (L extends "half" ? Shaped<Owned<F>> : Shaped<Owned<F>> | Grid<Owned<F>, "interleaved">)
  : L extends "half" ? Owned<F>
  : Owned<F> | Interleaved<Owned<F>> {
  const given = checkOptions(optional(options, arguments, 2), ["out", "backend"]);
  const sizes = checkFrames(frames as AnyFrames, given.backend);
  const { samples } = frames;
  const field: Field = frames.field === "complex" ? "complex" : "real";
  const precision = precisionOf(frames.data)!;
  const signal = arrangementFor(frames as AnyFrames);
  const [width, channels] = [widthOf(field), countOf(signal)];
  const length = samples * width * channels;
  const wanted = checkOut(given.out, precision, length);
  backEndsOf(sizes.backend); // One that the host lacks is refused before the window is worked out.

  const [{ size, hop, n, lead, backend }, count] = [sizes, frames.shape[frames.shape.length - 2]];
  const windowing = withWindow(sizes, frames.window);
  const spectra = asChannels(spectraOf(frames as AnyFrames, n), channels);
  const { window, rest } = synthesisOf(windowing, count, samples, precision);
  const call = {
    settings: { size, hop, n, lead, field },
    backend,
    values: window,
    length: samples,
  };
  const out = intoAxis(signal, field, wanted ?? zeros(precision, length), (rows) => {
    runJob(OVERLAP_ADD, call, spectra, rows);
    for (const cover of rest) divideByCover(rows, samples, width, cover);
  });
  return inShape(signal, samples, out, field) as ReturnType<typeof istft<F, L, A>>;
}
