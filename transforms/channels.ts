/**
 * Several signals of one length, as the functions of one signal take them: an array of rows, or flat
 * data with a shape. Time runs along one axis, and each point of the other axes is a channel.
 */

import { FftError, refuse } from "../core/error.ts";
import { type Floats, peakOf } from "../core/floats.ts";
import { product, sameNumbers } from "../core/integers.ts";
import { spliced, withItem } from "../core/lists.ts";
import { checkNotEmpty } from "../core/numbers.ts";
import { interleaved } from "../layouts/constructors.ts";
import { checkFits, checkShape, grid, isGrid } from "../layouts/grid.ts";
import type { Grid, Interleaved, ResultFor } from "../layouts/types.ts";
import { widthOf } from "../plan/terms/sides.ts";
import type { Field } from "../plan/terms/term.ts";
import { flattened, isRows } from "./rows.ts";
import { inField, type Samples, samplesOf, type Signal } from "./samples.ts";

/** The options that say how flat data holds its channels. `S` is the type of `shape`, if it is given. */
export interface ChannelOptions<S = unknown> {
  /** The row-major shape of flat data. Interleaved stereo is `{ shape: [n, 2], axis: 0 }`. */
  readonly shape?: S & readonly number[];
  /** The axis along which time runs, negative from the end: -1 by default. */
  readonly axis?: number;
}

/** The names of the {@linkcode ChannelOptions}. */
export const CHANNEL_OPTION_NAMES = ["shape", "axis"] as const;

/** One signal `X`, or an array of rows `R`, one for each channel. */
export type OneOrRows<X, R> = X | readonly (R & Signal)[];

/** The signal, or a row if there are rows. */
export type OneOf<X, R> = [R] extends [Signal] ? R : X;

/** The array type of their results. */
export type ResultForChannels<X, R> = [R] extends [Signal] ? ResultFor<R> : ResultFor<X>;

/** `Many` for a call with rows `R` or with a shape `S`, and else `One`. */
export type IfChannels<R, S, Many, One> = [R] extends [Signal] ? Many
  : [S] extends [readonly number[]] ? Many
  : One;

/** Flat row-major numbers, and their shape. */
export interface Shaped<F extends Floats = Floats> {
  /** The sizes along the axes. */
  readonly shape: readonly number[];
  /** The numbers. */
  readonly data: F;
}

/** What a function gives for channels like X if it keeps their field. */
export type LikeChannels<X> = X extends { readonly layout: string }
  ? Grid<ResultFor<X>, "interleaved">
  : Shaped<ResultFor<X>>;

/** Where the channels lie in some data. */
export interface Arrangement {
  /** The shape of the data, unless it is one signal that was given none. */
  readonly shape: readonly number[] | undefined;
  readonly axis: number;
  /** The products of the sizes before the axis, and after it. There are `outer * inner` channels. */
  readonly outer: number;
  readonly inner: number;
}

/** Checked channels. `data` holds them all, and each has `n` samples. */
export interface Channels extends Samples, Arrangement {}

/** The arrangement of a shape, given the option `axis`. */
export function arrangementOf(
  shape: readonly number[] | undefined,
  given: unknown = -1,
): Arrangement {
  const [sizes, rank] = [shape ?? [], shape?.length ?? 1];
  if (typeof given !== "number" || !Number.isInteger(given) || given < -rank || given >= rank) {
    const data = shape ? `the shape [${shape}]` : "one flat signal without a shape";
    refuse("invalid-option", "axis", `an integer from ${-rank} to ${rank - 1}, for ${data}`, given);
  }
  const axis = (given + rank) % rank;
  return {
    shape,
    axis,
    outer: product(sizes.slice(0, axis)),
    inner: product(sizes.slice(axis + 1)),
  };
}

/** Checks a signal or its channels. Flat data is not copied if it need not be. */
export function channelsOf(name: string, x: unknown, options: ChannelOptions): Channels {
  const [flat, ofRows] = isRows(x) ? flattened(name, x, "interleaved") : [x];
  const samples = samplesOf(name, ofRows && isGrid(flat) ? interleaved(flat.data) : flat);
  const shape = options.shape === undefined ? ofRows : checkShape("shape", options.shape);
  if (shape && ofRows && !sameNumbers(shape, ofRows)) {
    throw new FftError(
      "size-mismatch",
      `shape must be that of the rows, [${ofRows}], but got [${shape}]`,
    );
  }
  if (shape) checkFits(name, shape, checkNotEmpty(name, { length: samples.n }).length);
  const arrangement = arrangementOf(shape, options.axis);
  return { ...samples, ...arrangement, n: shape ? shape[arrangement.axis] : samples.n };
}

/** How many channels there are. */
export function countOf({ outer, inner }: Arrangement): number {
  return outer * inner;
}

/** Channels as real ones, for a real operator: the two parts of complex data are two channels. */
export function asRealChannels(channels: Channels): Channels {
  return { ...channels, field: "real", inner: channels.inner * widthOf(channels.field) };
}

/** The sizes along the axes other than that of time. */
export function otherAxes({ shape = [], axis }: Arrangement): number[] {
  return spliced(shape, axis, 1);
}

/** A result with `length` elements where each channel had its samples, as the value of its field. */
export function inShape(
  { shape, axis }: Arrangement,
  length: number,
  data: Floats,
  field: Field,
): Floats | Interleaved | Shaped | Grid {
  if (!shape) return inField(data, field);
  const sizes = withItem(shape, axis, length);
  if (field === "complex") return grid("interleaved", sizes, [axis], data);
  return Object.freeze({ shape: Object.freeze(sizes), data });
}

/** The largest finite magnitude in each channel. */
export function peaksOf({ data, field, n, outer, inner }: Channels): Float64Array {
  const [peaks, width] = [new Float64Array(outer * inner), widthOf(field)];
  const [step, block] = [inner * width, n * inner * width];
  for (let at = 0; at < outer; at++) {
    const rows = data.subarray(at * block, (at + 1) * block);
    if (inner === 1) peaks[at] = peakOf(rows);
    for (let first = 0; inner > 1 && first < block; first += step) {
      for (let j = 0; j < step; j++) {
        const size = Math.abs(rows[first + j]), channel = at * inner + Math.floor(j / width);
        if (size > peaks[channel] && size < Infinity) peaks[channel] = size;
      }
    }
  }
  return peaks;
}
