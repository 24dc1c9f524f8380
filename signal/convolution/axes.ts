/** How the two inputs of a convolution line up: their shapes, and the axes along which it runs. */

import { FftError, refuse } from "../../core/error.ts";
import { checkAxes } from "../../layouts/grid.ts";
import { type Input, sizeOf } from "./inputs.ts";
import type { Mode } from "./modes.ts";

type Shape = readonly number[];

/** Two inputs that suit one another. */
export interface LinedUp {
  /** The shapes of a and b, which have the same number of dimensions. */
  readonly shapes: readonly [Shape, Shape];
  /** The axes to convolve along. */
  readonly axes: readonly number[];
  /** The axis along which the channels of the result run, if it has channels. */
  readonly axis: number | undefined;
}

/** The axes along which there are sums. Where either size is 1, to convolve is to multiply. */
export function summedAxes(axes: readonly number[], a: Shape, b: Shape): number[] {
  return axes.filter((axis) => a[axis] > 1 && b[axis] > 1);
}

function clash(a: Shape, b: Shape, needed: string, advice = ""): FftError {
  return new FftError(
    "size-mismatch",
    `a and b must ${needed}, but got [${a}] and [${b}]${advice}`,
  );
}

/**
 * The shape of an input. Beside a result with channels, one flat signal serves them all: it lies along
 * their axis, or along the one that is given.
 */
function shapeBeside(input: Input, { shape, axis }: Input, given: unknown): Shape {
  if (input.shape) return input.shape;
  if (!shape || axis === undefined) return [sizeOf(input)];
  const axes = given === undefined ? [axis] : checkAxes("axes", given, shape);
  if (axes.length !== 1) return [sizeOf(input)];
  return shape.map((_, at) => at === axes[0] ? sizeOf(input) : 1);
}

function checkDimensions(a: Shape, b: Shape): void {
  if (a.length === b.length) return;
  const advice = a.length + b.length === 3
    ? ": for the same taps along each row, write [taps], or give them the shape [1, taps.length]"
    : ": give the one that has fewer a size of 1 along each axis that it lacks";
  throw clash(a, b, "have the same number of dimensions", advice);
}

/**
 * Whether the inputs' own axis is the only one by default. A grid beside another input with a shape
 * is convolved along all axes, as the spectrum of a batch is a picture too.
 */
function followsOwnAxis(a: Input, b: Input): boolean {
  const leads = ({ axis, field }: Input, other: Input): boolean =>
    axis !== undefined && (field === "real" || !other.shape);
  return leads(a, b) || leads(b, a);
}

/** Checks that two inputs suit one another, the option `axes` and the mode. */
export function linedUp(first: Input, second: Input, given: unknown, mode: Mode): LinedUp {
  const [a, b] = [shapeBeside(first, second, given), shapeBeside(second, first, given)];
  checkDimensions(a, b);
  const own = [...new Set([first.axis, second.axis])].filter((axis) => axis !== undefined);
  const follows = given === undefined && followsOwnAxis(first, second);
  if (follows && own.length > 1) {
    throw clash(a, b, "run along the same axis", `, along ${own.join(" and ")}: say which in axes`);
  }
  const axes = follows ? own : checkAxes("axes", given, a);
  if (axes.length === 0) refuse("invalid-option", "axes", "a list of at least one axis", given);
  if (a.some((n, axis) => !axes.includes(axis) && n !== b[axis] && Math.min(n, b[axis]) > 1)) {
    const advice = follows
      ? `: the channels run along axis ${own}, so pass flat taps for all of them, or name the axes`
      : "";
    throw clash(a, b, "have equal sizes, or 1, along the axes that are not convolved", advice);
  }
  const signs = new Set(summedAxes(axes, a, b).map((axis) => Math.sign(a[axis] - b[axis])));
  if (mode === "valid" && signs.has(1) && signs.has(-1)) {
    throw clash(a, b, 'fit one inside the other for the mode "valid"');
  }
  const kept = axes.length === 1 ? axes : own.filter((axis) => axes.includes(axis));
  return { shapes: [a, b], axes, axis: kept.length === 1 ? kept[0] : undefined };
}
