/** What two signals have in common at each frequency. */

import { optional } from "../../core/arguments.ts";
import { checkOptions } from "../../core/check.ts";
import { FftError } from "../../core/error.ts";
import { type Floats, zeros } from "../../core/floats.ts";
import { sameNumbers } from "../../core/integers.ts";
import { checkNotEmpty, copyInto } from "../../core/numbers.ts";
import type { Grid, Interleaved, ShapedSamples } from "../../layouts/types.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import type { Field } from "../../plan/terms/term.ts";
import {
  type Channels,
  channelsOf,
  countOf,
  type IfChannels,
  inShape,
  type OneOf,
  type OneOrRows,
  otherAxes,
} from "../../transforms/channels.ts";
import { forEachChannel, writeChannel } from "../../transforms/each_channel.ts";
import { outputFor } from "../../transforms/runner.ts";
import {
  alike,
  apartFrom,
  type ResultForBoth,
  type Samples,
  type Signal,
} from "../../transforms/samples.ts";
import { averaged } from "./averages.ts";
import {
  binOf,
  checkSegments,
  SEGMENT_OPTION_NAMES,
  type SegmentOptions,
  type Segments,
  segmentsOf,
  sidesOf,
} from "./segments.ts";
import {
  type Density,
  type DensityOf,
  densityOf,
  isMedian,
  WELCH_OPTION_NAMES,
  type WelchOptions,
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
  /** Visits the two signals of each channel, at their own lengths, and a row for their result. */
  readonly forEach: (visit: (x: Samples, y: Samples, row: Floats) => void) => void;
}

function paddedTo(signal: Samples, n: number): Samples {
  if (signal.n >= n) return signal;
  return {
    ...signal,
    n,
    data: copyInto(zeros(signal.precision, n * widthOf(signal.field)), signal.data),
  };
}

/** Checks two inputs. They have the same channels, or one of them is a single signal for all. */
function pairOf(
  first: unknown,
  second: unknown,
  given: SegmentOptions,
  result: Field,
): Pair {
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
  const forEach: Pair["forEach"] = (visit) => {
    const [ofX, ofY] = both.map((channels) => {
      const signals: Samples[] = [];
      forEachChannel({ ...channels, data: apartFrom(out, channels.data) }, (signal) => {
        signals.push(channels.inner > 1 ? { ...signal, data: signal.data.slice() } : signal);
      });
      return signals;
    });
    for (let at = 0; at < countOf(like); at++) {
      writeChannel(
        like,
        at,
        out,
        result,
        (row) => visit(...alike(ofX[at] ?? ofX[0], ofY[at] ?? ofY[0]), row),
      );
    }
  };
  return { like, segments, out, forEach };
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
  const { like, segments, out, forEach } = pairOf(x, y, given, "complex");
  const { frequencies } = segments;
  forEach((x, y, row) => {
    const products = averaged(paddedTo(x, like.n), paddedTo(y, like.n), segments, median);
    for (let k = 0; k < frequencies.length; k++) {
      const [bin, sides] = [binOf(segments, k), sidesOf(segments, k)];
      row[2 * k] = sides * products[2 * bin];
      row[2 * k + 1] = (bin === k ? sides : -sides) * products[2 * bin + 1];
    }
  });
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
  const { like, segments, out, forEach } = pairOf(x, y, given, "real");
  forEach((x, y, row) => {
    const [ofX, ofY] = [x, y].map((signal) => paddedTo(signal, segments.size)).map((signal) =>
      averaged(signal, signal, segments, false)
    );
    const cross = averaged(paddedTo(x, like.n), paddedTo(y, like.n), segments, false);
    for (let k = 0; k < row.length; k++) {
      const at = 2 * binOf(segments, k), size = Math.hypot(cross[at], cross[at + 1]);
      row[k] = size / ofX[at] * (size / ofY[at]);
    }
  });
  return densityOf(like, segments, out) as ReturnType<typeof coherence<X, Y, R, Q, S>>;
}
