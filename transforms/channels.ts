/**
 * Several signals of one length, as the functions of one signal take them: an array of rows, flat data
 * with a shape, or a result that has its own. Time runs along one axis, and each point of the other
 * axes is a channel.
 */

import { FftError } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { product } from "../core/integers.ts";
import { spliced, withItem } from "../core/lists.ts";
import { checkNotEmpty } from "../core/numbers.ts";
import { isTagged } from "../layouts/check.ts";
import { checkFits, grid } from "../layouts/grid.ts";
import { agreedShape, checkAxis, shaped } from "../layouts/shaped.ts";
import type { Grid, Interleaved, ResultFor, Shaped, ShapedSamples } from "../layouts/types.ts";
import { widthOf } from "../plan/terms/sides.ts";
import type { Field } from "../plan/terms/term.ts";
import { isRows } from "./rows.ts";
import { inField, type Samples, type Signal } from "./samples.ts";
import { unpacked } from "./unpacked.ts";

export type { Shaped };

/** The options that say how flat data holds its channels. `S` is the type of `shape`, if it is given. */
export interface ChannelOptions<S = unknown> {
  // The second case adds no values. Without it, TypeScript infers no S from a `readonly number[]`.
  /** The row-major shape of flat data. Interleaved stereo is `{ shape: [n, 2], axis: 0 }`. */
  readonly shape?: (S & readonly number[]) | (S & readonly never[]);
  /** The axis along which time runs, negative from the end: the input's own, else -1. */
  readonly axis?: number;
}

/** The names of the {@linkcode ChannelOptions}. */
export const CHANNEL_OPTION_NAMES = ["shape", "axis"] as const;

/**
 * One signal `X`; an array of rows `R`, one for each channel; or an `X` with a shape, whose data is
 * then `R`. So `R` says whether there are channels, also where `X` is a caller's type parameter.
 */
export type OneOrRows<X, R> =
  | X
  | readonly (R & Signal)[]
  | (X & { readonly shape: readonly number[]; readonly data: R });

/** The input, or a row if there are rows. */
export type OneOf<X, R> = [R] extends [Signal] ? ([X] extends [ShapedSamples | Grid] ? X : R) : X;

/** The array type of their results. */
export type ResultForChannels<X, R> = [R] extends [Signal] ? ResultFor<R> : ResultFor<X>;

/** `Many` for a call with rows `R` or with a shape `S`, and else `One`. */
export type IfChannels<R, S, Many, One> = [R] extends [Signal] ? Many
  : [S] extends [readonly number[]] ? Many
  : One;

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
  const [sizes, axis] = [shape ?? [], checkAxis("axis", given, shape)];
  return {
    shape,
    axis,
    outer: product(sizes.slice(0, axis)),
    inner: product(sizes.slice(axis + 1)),
  };
}

/** Checks a signal or its channels. Flat data is not copied if it need not be. */
export function channelsOf(name: string, x: unknown, options: ChannelOptions): Channels {
  const { samples, ...own } = unpacked(name, x);
  const shape = agreedShape(isRows(x) ? "the rows" : name, own.shape, options.shape);
  if (shape) checkFits(name, shape, checkNotEmpty(name, { length: samples.n }).length);
  const arrangement = arrangementOf(shape, options.axis === undefined ? own.axis : options.axis);
  return { ...samples, ...arrangement, n: shape ? shape[arrangement.axis] : samples.n };
}

/** {@linkcode channelsOf} for a function of real samples. */
export function realChannelsOf(name: string, x: unknown, options: ChannelOptions): Channels {
  if (!isTagged(isRows(x) ? x[0] : x)) return channelsOf(name, x, options);
  throw new FftError(
    "invalid-layout",
    `${name} must be real samples, but got complex data: pass one part of it, or its magnitude`,
  );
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
  return field === "real" ? shaped(sizes, axis, data) : grid("interleaved", sizes, [axis], data);
}
