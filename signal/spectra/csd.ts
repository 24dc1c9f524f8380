/** What two signals have in common at each frequency. */

import { optional } from "../../core/arguments.ts";
import { checkOptions } from "../../core/check.ts";
import { FftError } from "../../core/error.ts";
import { type Floats, zeros } from "../../core/floats.ts";
import { sameNumbers } from "../../core/integers.ts";
import { checkNotEmpty } from "../../core/numbers.ts";
import { modulus } from "../../core/roots.ts";
import type { Grid, Interleaved, ShapedSamples } from "../../layouts/types.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import type { Field } from "../../plan/terms/term.ts";
import {
  arrangementOf,
  type Channels,
  channelsOf,
  countOf,
  type IfChannels,
  inShape,
  type OneOf,
  type OneOrRows,
  otherAxes,
} from "../../transforms/channels.ts";
import { inRows, intoAxis } from "../../transforms/each_channel.ts";
import { outputFor } from "../../transforms/runner.ts";
import { alike, type ResultForBoth, type Signal } from "../../transforms/samples.ts";
import { averaged } from "./averages.ts";
import { binsFor, frameCount } from "./windowing.ts";
import {
  binOf,
  checkSegments,
  SEGMENT_OPTION_NAMES,
  type SegmentOptions,
  type Segments,
  segmentsOf,
} from "./segments.ts";
import {
  type Density,
  type DensityOf,
  densityOf,
  isMedian,
  WELCH_OPTION_NAMES,
  type WelchOptions,
  writeDensities,
} from "./welch.ts";

/** The options of {@linkcode coherence}. */
export type CoherenceOptions<F extends Floats = Floats, S = undefined> = Omit<
  SegmentOptions<F, S>,
  "scaling"
>;

/** The array type of the result for two signals, either of which may be rows. */
export type ResultForPair<X, R, Y, Q> = ResultForBoth<OneOf<X, R>, OneOf<Y, Q>>;

/** Two inputs, and what their result is like. */
interface Pair {
  /** The channels of the result, at the length, field and precision that hold both inputs. */
  readonly like: Channels;
  readonly segments: Segments;
  readonly out: Floats;
  /** Both inputs, in that field and precision, and at their own lengths. */
  readonly signals: readonly Channels[];
}

/** Channels as rows of at least n samples, which are padded with zeros. */
function rowsOf(channels: Channels, n: number): Channels {
  if (channels.inner === 1 && channels.n >= n) return channels;
  const [count, length] = [countOf(channels), Math.max(n, channels.n)];
  const [own, each] = [channels.n, length].map((size) => size * widthOf(channels.field));
  const data = zeros(channels.precision, count * each);
  let done = 0;
  inRows(channels, (rows) => {
    for (let at = 0; at < rows.length; at += own) {
      data.set(rows.subarray(at, at + own), each * done++);
    }
  });
  return { ...channels, ...arrangementOf([count, length]), n: length, data };
}

/** Checks two inputs. They have the same channels, or one of them is a single signal for all. */
function pairOf(first: unknown, second: unknown, given: SegmentOptions, result: Field): Pair {
  const both = [channelsOf("x", first, given), channelsOf("y", second, given)];
  both.forEach(({ data }, at) => checkNotEmpty("xy"[at], data));
  const [x, y] = both;
  if (countOf(x) > 1 && countOf(y) > 1 && !sameNumbers(otherAxes(x), otherAxes(y))) {
    throw new FftError(
      "size-mismatch",
      `x and y must have the same channels, but got [${x.shape}] and [${y.shape}]`,
    );
  }
  const like: Channels = {
    ...countOf(y) > countOf(x) || !x.shape ? y : x,
    n: Math.max(x.n, y.n),
    field: x.field === y.field ? x.field : "complex",
    precision: x.precision === y.precision ? x.precision : "f64",
  };
  const sizes = checkSegments(like, given);
  const out = outputFor(given.out, like.precision, sizes.bins * widthOf(result) * countOf(like));
  const segments = segmentsOf(sizes, given.window);
  // `alike` widens one signal, so all the channels of each input go as one.
  const wholes = both.map((each) => ({ ...each, n: each.n * countOf(each) }));
  const signals = alike(wholes[0], wholes[1]).map((whole, at) => ({
    ...both[at],
    ...whole,
    n: both[at].n,
  }));
  return { like, segments, out, signals };
}

/** The average of |X|² in one input, over the frames that it has by itself. */
function ownPowers(signal: Channels, segments: Segments): Floats {
  const rows = rowsOf(signal, segments.size);
  return averaged(["xx"], [rows], { ...segments, count: frameCount(segments, rows.n) })[0];
}

/** The cross spectral density, as `scipy.signal.csd` gives it. The shorter signal is padded with zeros. */
export function csd<
  X extends Signal | ShapedSamples | Grid,
  Y extends Signal | ShapedSamples | Grid,
  R = number,
  Q = number,
  S = undefined,
>(
  x: OneOrRows<X, R>,
  y: OneOrRows<Y, Q>,
  options?: WelchOptions<ResultForPair<X, R, Y, Q>, S>,
):
  & Density<ResultForPair<X, R, Y, Q>>
  & IfChannels<
    OneOf<R, Q>,
    S,
    Grid<ResultForPair<X, R, Y, Q>, "interleaved">,
    Interleaved<ResultForPair<X, R, Y, Q>>
  > {
  const given = checkOptions(optional(options, arguments, 3), WELCH_OPTION_NAMES);
  const median = isMedian(given.average);
  const { like, segments, out, signals } = pairOf(x, y, given, "complex");
  const { frequencies } = segments;
  const padded = signals.map((signal) => rowsOf(signal, like.n));
  const [cross] = averaged(["xy"], padded, segments, median);
  intoAxis(like, "complex", out, (rows) => writeDensities(cross, segments, "complex", rows));
  const result = Object.freeze({
    ...inShape(like, frequencies.length, out, "complex"),
    frequencies,
  });
  return result as unknown as ReturnType<typeof csd<X, Y, R, Q, S>>;
}

/**
 * |Pxy|² / (Pxx Pyy), as `scipy.signal.coherence` gives it: from 0 to 1, the share of y's power at each
 * frequency that a filter of x could explain. It is NaN where either has no power. Of two lengths,
 * only the cross spectrum is padded to the longer, as in SciPy, and the result can then exceed 1.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { coherence } from "@kron/fft/signal";
 *
 * const x = Array.from({ length: 999 }, (_, j) => Math.sin(j * j));
 * assert.equal(coherence(x, x.map((sample) => -3 * sample)).data[9].toFixed(9), "1.000000000");
 * ```
 */
export function coherence<
  X extends Signal | ShapedSamples | Grid,
  Y extends Signal | ShapedSamples | Grid,
  R = number,
  Q = number,
  S = undefined,
>(
  x: OneOrRows<X, R>,
  y: OneOrRows<Y, Q>,
  options?: CoherenceOptions<ResultForPair<X, R, Y, Q>, S>,
): DensityOf<ResultForPair<X, R, Y, Q>, OneOf<R, Q>, S> {
  const given = checkOptions(optional(options, arguments, 3), [
    "size",
    "hop",
    ...SEGMENT_OPTION_NAMES,
  ]);
  const { like, segments, out, signals } = pairOf(x, y, given, "real");
  const padded = signals.map((signal) => rowsOf(signal, like.n));
  const [cross, ofX, ofY] = signals[0].n === signals[1].n
    ? averaged(["xy", "xx", "yy"], padded, segments)
    : [
      ...averaged(["xy"], padded, segments),
      ...signals.map((signal) => ownPowers(signal, segments)),
    ];
  const stored = binsFor(segments, segments.field);
  intoAxis(like, "real", out, (rows) => {
    for (let first = 0, to = 0; to < rows.length; first += stored) {
      for (let k = 0; k < segments.bins; k++) {
        const at = first + binOf(segments, k), size = modulus(cross[2 * at], cross[2 * at + 1]);
        // The powers of a single channel serve all.
        rows[to++] = size / ofX[at % ofX.length] * (size / ofY[at % ofY.length]);
      }
    }
  });
  return densityOf(like, segments, out) as ReturnType<typeof coherence<X, Y, R, Q, S>>;
}
