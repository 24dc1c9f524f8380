import { optional } from "../core/arguments.ts";
import { checkCount, checkOptions } from "../core/check.ts";
import { FftError, refuse } from "../core/error.ts";
import {
  type Floats,
  type Owned,
  peakOf,
  powerOfTwoNear,
  type Precision,
  precisionOf,
  zeros,
} from "../core/floats.ts";
import { product, tabulate } from "../core/integers.ts";
import { lastOf, spliced } from "../core/lists.ts";
import { toFloats } from "../core/numbers.ts";
import type { Backend } from "../core/options.ts";
import { backEndsOf } from "../kernels/back_ends/choice.ts";
import { interleaved } from "../layouts/constructors.ts";
import { convert } from "../layouts/convert.ts";
import { checkGrid, checkShape, fullGrid, isGrid } from "../layouts/grid.ts";
import type { Grid, Interleaved } from "../layouts/types.ts";
import { transpose } from "../plan/algebra/flip.ts";
import { fourierOf } from "../plan/algorithms/circulant.ts";
import { inverse } from "../plan/semantics/inverse.ts";
import { compose, repeat } from "../plan/terms/combinators.ts";
import { parameter } from "../plan/terms/derived.ts";
import { resize } from "../plan/terms/operators.ts";
import { widthOf } from "../plan/terms/sides.ts";
import {
  type Arrangement,
  arrangementOf,
  countOf,
  inShape,
  type Shaped,
} from "../transforms/channels.ts";
import { writeChannel } from "../transforms/each_channel.ts";
import type { FrameBoundary, Frames, OfChannels } from "../transforms/frames.ts";
import { flattened } from "../transforms/rows.ts";
import { apply, outputFor } from "../transforms/runner.ts";
import { apartFrom, type PlainOptions, type Samples } from "../transforms/samples.ts";
import {
  checkFraming,
  cutting,
  frameCount,
  type Framing,
  groupOf,
  groupRunner,
} from "./framing.ts";
import { sizeOfWindow } from "./windows.ts";

/**
 * A sample whose weight is a share s of the largest has a cover of s², and comes back with 1/s times
 * the rounding of its frame. Under this cover, hardly two of its digits would be right.
 */
const LEAST_COVER = { f32: 1e-10, f64: 1e-27 } as const;

type AnyFrames = Frames<Floats, Grid["layout"], FrameBoundary> & Partial<OfChannels>;

/** The framing that some frames were made with, and their spectra in the layout of their field. */
function checkFrames(
  frames: AnyFrames,
  backend: Backend | undefined,
): [Framing, Floats] {
  if (!isGrid(frames) || !frames.window) {
    refuse("invalid-layout", "frames", "a result of stft", frames);
  }
  const { layout, shape, axes, data } = checkGrid("frames", frames);
  const { window, sampleRate, boundary, padded, scaling, field } = frames;
  const [hop, samples] = [
    checkCount("frames.hop", frames.hop),
    checkCount("frames.samples", frames.samples),
  ];
  const size = Math.min(sizeOfWindow(window) ?? 0, lastOf(shape));
  const framing = checkFraming({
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
  const fits = `${axes}` === `${shape.length - 1}` && count === frameCount(framing, samples);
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
  if (field === "complex") return [framing, fullGrid(frames).data];
  if (layout === "half") return [framing, data];
  const rows = tabulate(
    product(shape) / framing.n,
    (row) =>
      convert(interleaved(data.subarray(2 * row * framing.n, 2 * (row + 1) * framing.n)), "half"),
  );
  return [framing, (flattened("frames", rows, "half")[0] as Grid).data];
}

/** Where the channels lay in the signal of some frames. */
function arrangementFor(frames: AnyFrames): Arrangement {
  if (frames.axis === undefined) return arrangementOf(undefined);
  const others = checkShape("frames.shape", frames.shape).slice(0, -2);
  const { axis } = arrangementOf([...others, frames.samples], frames.axis);
  return arrangementOf(spliced(others, axis, 0, frames.samples), axis);
}

/** The window's scale cancels on the way back. Near 1, no product with it overflows or vanishes. */
function withWindowNearOne(framing: Framing): Framing {
  const unit = powerOfTwoNear(peakOf(framing.window));
  return { ...framing, window: framing.window.map((weight) => weight / unit) };
}

/** For the samples from `start` to `end`, Σ window · weights over the frames that hold each. */
interface Cover {
  readonly start: number;
  readonly end: number;
  /** They repeat, if they are fewer than the samples. */
  readonly totals: Floats;
}

/** The cover of the two ends, and between them that of the middle, whose period is the hop. */
function coversOf(framing: Framing, samples: number): Cover[] {
  const { size, hop, lead, window, weights } = framing;
  const count = frameCount(framing, samples);
  function coverOf(start: number, end: number, period = Infinity): Cover {
    const totals = zeros("f64", Math.min(end - start, period));
    for (let at = 0, place = start + lead; at < totals.length; at++, place++) {
      const first = Math.max(place % hop, place - (count - 1) * hop);
      for (let j = first; j <= place && j < size; j += hop) totals[at] += window[j] * weights[j];
    }
    return { start, end, totals };
  }
  const head = Math.min(size - lead, samples);
  const tail = Math.min(Math.max(head, count * hop - lead), samples);
  return [coverOf(0, head), coverOf(head, tail, hop), coverOf(tail, samples)];
}

function checkCovers(
  { hop, window, weights, padded }: Framing,
  covers: readonly Cover[],
  precision: Precision,
): void {
  let best = 0;
  for (let j = 0; j < window.length; j++) best = Math.max(best, Math.abs(window[j] * weights[j]));
  for (const { start, totals } of covers) {
    for (let at = 0; at < totals.length; at++) {
      if (Math.abs(totals[at]) > LEAST_COVER[precision] * best) continue;
      const fault = `this window at a hop of ${hop} gives sample ${
        start + at
      } no weight above rounding`;
      throw new FftError(
        "singular",
        `frames must cover every sample, but ${fault}: use a shorter hop, ${
          padded ? "or a boundary" : "a boundary, or padded frames"
        }`,
      );
    }
  }
}

/** Divides samples of `width` numbers by their cover. */
function divide(y: Floats, width: number, { start, end, totals }: Cover): void {
  for (let part = 0; part < width; part++) {
    for (let sample = start, at = 0; sample < end; sample++) {
      y[sample * width + part] /= totals[at++];
      if (at === totals.length) at = 0;
    }
  }
}

/** Adds the windowed frames to y, a group at a time: gatherᵀ · (I ⊗ window · crop · F⁻¹). */
function overlapAdd(
  framing: Framing,
  spectra: Floats,
  kind: Pick<Samples, "field" | "precision">,
  y: Floats,
): void {
  const { size, hop, n, lead } = framing;
  const [{ count }, width] = [groupOf(framing), widthOf(kind.field)];
  const runner = groupRunner("istft", framing, kind, () =>
    compose(
      transpose(cutting(framing)),
      repeat(
        count,
        compose(parameter("w", size, "real"), resize(size, n), inverse(fourierOf(n, kind.field))),
      ),
    ));
  const [sums, window] = [zeros(kind.precision, runner.to), framing.window];
  for (
    let done = 0, start = -lead * width;
    done < spectra.length;
    done += runner.from, start += count * hop * width
  ) {
    apply(runner, spectra.subarray(done, done + runner.from), sums, window);
    const end = Math.min(sums.length, y.length - start);
    for (let at = Math.max(0, -start); at < end; at++) y[start + at] += sums[at];
  }
}

/**
 * The signal of some frames, at its own length: exact to rounding if they are as `stft` gave them,
 * and the best fit by least squares if their data was changed. It refuses a window and hop that leave
 * a sample with no weight, or with so little that rounding hides it.
 */
export function istft<F extends Floats, L extends Grid["layout"] = "half", A = undefined>(
  frames: Frames<F, L, FrameBoundary> & { readonly axis?: A },
  options?: PlainOptions<F>,
): [A] extends [number]
  ? (L extends "half" ? Shaped<Owned<F>> : Shaped<Owned<F>> | Grid<Owned<F>, "interleaved">)
  : L extends "half" ? Owned<F>
  : Owned<F> | Interleaved<Owned<F>> {
  const given = checkOptions(optional(options, arguments, 2), ["out", "backend"]);
  const [checked, spectra] = checkFrames(frames as AnyFrames, given.backend);
  const framing = withWindowNearOne(checked);
  const { samples } = frames;
  const [field, precision] = [
    frames.field === "complex" ? "complex" : "real",
    precisionOf(spectra)!,
  ] as const;
  const signal = arrangementFor(frames as AnyFrames);
  const [width, covers] = [widthOf(field), coversOf(framing, samples)];
  checkCovers(framing, covers, precision);
  backEndsOf(framing.backend);
  const [channels, length] = [countOf(signal), samples * width * countOf(signal)];
  const out = outputFor(given.out, precision, length);
  const [all, each] = [apartFrom(out, spectra), spectra.length / channels];
  for (let channel = 0; channel < channels; channel++) {
    writeChannel(signal, channel, out, field, (y) => {
      overlapAdd(
        framing,
        all.subarray(channel * each, (channel + 1) * each),
        { field, precision },
        y.fill(0),
      );
      for (const cover of covers) divide(y, width, cover);
    });
  }
  return inShape(signal, samples, out, field) as ReturnType<typeof istft<F, L, A>>;
}
