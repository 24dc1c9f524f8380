/** The spectra of a signal's frames, as a job and as a result. */

import { type Floats, type Owned, zeros } from "../../core/floats.ts";
import { POINTS_IN_SPECTRA } from "../../core/tuning.ts";
import { grid } from "../../layouts/grid.ts";
import type { Grid } from "../../layouts/types.ts";
import { fourierOf } from "../../plan/algorithms/circulant.ts";
import { framed, placed } from "../../plan/pipelines/framed.ts";
import { pipeline } from "../../plan/pipelines/pipeline.ts";
import { parameter } from "../../plan/terms/derived.ts";
import { resize } from "../../plan/terms/operators.ts";
import type { Field, Plan } from "../../plan/terms/term.ts";
import { type Arrangement, countOf, otherAxes } from "../../transforms/channels.ts";
import type { FrameBoundary, Frames } from "../../transforms/frames.ts";
import type { JobFormula } from "../../transforms/jobs.ts";
import type { Samples } from "../../transforms/samples.ts";
import { binsFor, endingOf, type FrameSizes, frequenciesOf, type Windowing } from "./windowing.ts";

/** What the formula of some spectra depends on. */
export interface SpectraSettings
  extends Pick<FrameSizes, "size" | "hop" | "n" | "boundary" | "padded"> {
  readonly field: Field;
}

/**
 * The settings for a signal. All hops that leap past its end give the same frames, so a huge one is cut
 * short, and they share a kernel.
 */
export function settingsFor(
  { size, hop, n, boundary, padded }: FrameSizes,
  signal: Pick<Samples, "field" | "n">,
): SpectraSettings {
  const longest = Math.max(signal.n + size, POINTS_IN_SPECTRA);
  return { size, hop: Math.min(hop, longest), n, boundary, padded, field: signal.field };
}

/** The spectrum of one frame: window, pad, transform. The window is its parameter. */
export function spectrumOf(
  { size, n, field }: Pick<SpectraSettings, "size" | "n" | "field">,
): Plan {
  return pipeline(parameter("w", size, "real"), resize(n, size), fourierOf(n, field));
}

/** The frames in a block that stays in the cache, if each takes some points. */
export function framesInBlock(points: number): number {
  return Math.ceil(POINTS_IN_SPECTRA / points);
}

/** The spectrum of each frame. It has one block, so that a stream gives the very numbers of a whole signal. */
export const SPECTRA: JobFormula<SpectraSettings> = {
  name: "spectra",
  onlyBlock: ({ n, hop }) => framesInBlock(Math.max(n, hop)),
  jobOf(settings) {
    const { hop, boundary } = settings;
    // A stream may have a longer hop than `framed` allows.
    const job = { ...framed(spectrumOf(settings), { hop: 1, boundary }), hop };
    return placed(job, { ending: endingOf(settings) });
  },
};

/** The time at the middle of each of some frames, from the one numbered `first` on. */
export function timesOf(
  { size, hop, sampleRate, boundary }: FrameSizes,
  first: number,
  count: number,
): Owned<Float64Array> {
  const centre = boundary === "none" ? size / 2 : 0;
  return zeros("f64", count).map((_, at) => (centre + (first + at) * hop) / sampleRate) as Owned<
    Float64Array
  >;
}

/** Some spectra as frames, from the one numbered `first` on, of a signal of n samples so far. */
export function framesOf(
  windowing: Windowing,
  signal: Pick<Samples, "field" | "n"> & Arrangement,
  data: Floats,
  first = 0,
): Frames<Floats, Grid["layout"], FrameBoundary> {
  const { hop, n, sampleRate, boundary, padded, scaling, window } = windowing;
  const { field, axis } = signal;
  const count = data.length / 2 / binsFor(windowing, field) / countOf(signal);
  const shape = [...otherAxes(signal), count, n];
  return Object.freeze({
    ...grid(field === "real" ? "half" : "interleaved", shape, [shape.length - 1], data),
    times: timesOf(windowing, first, count),
    frequencies: frequenciesOf(windowing, field),
    ...{ window, hop, samples: signal.n, field, sampleRate, boundary, scaling },
    ...!padded && { padded },
    ...signal.shape && { axis },
  });
}
