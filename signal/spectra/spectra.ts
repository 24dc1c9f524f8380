/** The spectra of a signal's frames: (I ⊗ F · pad · window) · gather. */

import { extendedAt } from "../../core/boundaries.ts";
import { type Floats, type Owned, zeros } from "../../core/floats.ts";
import { POINTS_IN_GROUP } from "../../core/tuning.ts";
import { withScratch } from "../../kernels/runtime/common/scratch.ts";
import { grid } from "../../layouts/grid.ts";
import type { Grid } from "../../layouts/types.ts";
import { fourierOf } from "../../plan/algorithms/circulant.ts";
import { framed, placed } from "../../plan/pipelines/framed.ts";
import { pipeline } from "../../plan/pipelines/pipeline.ts";
import { compose, repeat } from "../../plan/terms/combinators.ts";
import { parameter } from "../../plan/terms/derived.ts";
import { resize } from "../../plan/terms/operators.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import type { Field, Plan } from "../../plan/terms/term.ts";
import { type Arrangement, countOf, otherAxes } from "../../transforms/channels.ts";
import type { FrameBoundary, Frames } from "../../transforms/frames.ts";
import type { Formula } from "../../transforms/jobs.ts";
import { applyToFit, type Runner } from "../../transforms/runner.ts";
import type { Samples } from "../../transforms/samples.ts";
import {
  binsFor,
  cutting,
  type FrameSizes,
  type Framing,
  frequenciesOf,
  groupOf,
  groupRunner,
} from "./framing.ts";

/** As much of a signal as is at hand. */
export interface Stretch extends Samples {
  /** The place of its first sample in the signal. */
  readonly start: number;
}

/** Copies the signal from some place on, as its boundary extends it. The stretch ends it. */
function copyExtended(
  { boundary, lead }: Framing,
  { data, field, n, start }: Stretch,
  first: number,
  target: Floats,
): Floats {
  const [width, end] = [widthOf(field), start + n];
  const [from, to] = [Math.max(first, start), Math.min(first + target.length / width, end)];
  target.fill(0);
  if (from < to) {
    target.set(data.subarray((from - start) * width, (to - start) * width), (from - first) * width);
  }
  if (boundary === "zeros" || boundary === "none") return target;
  const last = Math.min(first + target.length / width, end + lead);
  for (let part = 0; part < width; part++) {
    const sampleAt = (place: number): number => data[(place - start) * width + part];
    for (let place = first; place < last; place++) {
      if (place >= from && place < to) continue;
      target[(place - first) * width + part] = extendedAt(boundary, place, end, sampleAt);
    }
  }
  return target;
}

/** What the formula of some spectra depends on. */
export interface SpectraSettings
  extends Pick<FrameSizes, "size" | "hop" | "n" | "boundary" | "padded"> {
  readonly field: Field;
}

/** The settings for a signal. All hops that leap past the end of its samples give the same frames. */
export function settingsFor(
  { size, hop, n, boundary, padded }: FrameSizes,
  signal: Pick<Samples, "field" | "n">,
): SpectraSettings {
  return { size, hop: Math.min(hop, signal.n + size), n, boundary, padded, field: signal.field };
}

/** The spectrum of one frame: window, pad, transform. The window is its parameter. */
export function spectrumOf(
  { size, n, field }: Pick<SpectraSettings, "size" | "n" | "field">,
): Plan {
  return pipeline(parameter("w", size, "real"), resize(n, size), fourierOf(n, field));
}

/** The frames in a block whose points stay in the cache: a power of two, which fills lanes evenly. */
export function framesInBlock({ n, hop }: Pick<SpectraSettings, "n" | "hop">): number {
  return 2 ** Math.max(0, Math.ceil(Math.log2(POINTS_IN_GROUP / Math.max(n, hop))));
}

/** The spectrum of each frame. It has one block, so that a stream gives the very numbers of a whole signal. */
export const SPECTRA: Formula<SpectraSettings> = {
  name: "spectra",
  onlyBlock: framesInBlock,
  jobOf(settings) {
    const { hop, boundary, padded } = settings;
    // A stream may have a longer hop than `framed` allows.
    const job = { ...framed(spectrumOf(settings), { hop: 1, boundary }), hop };
    return placed(job, { ending: padded ? "padded" : "whole" });
  },
};

/** The runner that gives the spectra of a group of frames. */
export function spectraRunner(
  framing: Framing,
  kind: Pick<Samples, "field" | "precision">,
): Runner {
  const [{ size, n }, { count }] = [framing, groupOf(framing)];
  return groupRunner("stft", framing, kind, () =>
    compose(
      repeat(
        count,
        compose(fourierOf(n, kind.field), resize(n, size), parameter("w", size, "real")),
      ),
      cutting(framing),
    ));
}

/** Fills `out` with the spectra of as many frames as it holds, from the one numbered `first` on. */
export function writeSpectra(
  framing: Framing,
  stretch: Stretch,
  first: number,
  out: Floats,
): Floats {
  const [{ hop, lead, weights }, { count, span }] = [framing, groupOf(framing)];
  const { data, field, precision } = stretch;
  const [runner, width] = [spectraRunner(framing, stretch), widthOf(field)];
  for (let done = 0, frame = first; done < out.length; done += runner.to, frame += count) {
    const place = frame * hop - lead;
    const [at, output] = [place - stretch.start, out.subarray(done, done + runner.to)];
    if (at >= 0 && at + span <= stretch.n) {
      applyToFit(runner, data.subarray(at * width, (at + span) * width), output, weights);
    } else {
      withScratch(
        precision,
        runner.from,
        (input) =>
          applyToFit(runner, copyExtended(framing, stretch, place, input), output, weights),
      );
    }
  }
  return out;
}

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
  framing: Framing,
  signal: Pick<Samples, "field" | "n"> & Arrangement,
  data: Floats,
  first = 0,
): Frames<Floats, Grid["layout"], FrameBoundary> {
  const [{ hop, n, sampleRate, boundary, padded, scaling, window }, { field, axis }] = [
    framing,
    signal,
  ];
  const count = data.length / 2 / binsFor(framing, field) / countOf(signal);
  const shape = [...otherAxes(signal), count, n];
  return Object.freeze({
    ...grid(field === "real" ? "half" : "interleaved", shape, [shape.length - 1], data),
    times: timesOf(framing, first, count),
    frequencies: frequenciesOf(framing, field),
    ...{ window, hop, samples: signal.n, field, sampleRate, boundary, scaling },
    ...!padded && { padded },
    ...signal.shape && { axis },
  });
}
