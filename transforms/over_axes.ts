/** What the transforms over axes share: their extent, and a run that any size of batch fits. */

import { checkLength, checkList, isEmptyList } from "../core/check.ts";
import { FftError, refuse } from "../core/error.ts";
import { type Floats, precisionOf } from "../core/floats.ts";
import { product, sameNumbers, tabulate } from "../core/integers.ts";
import { checkLimit, limits } from "../core/limits.ts";
import { type Numbers, toFloats } from "../core/numbers.ts";
import type { Backend } from "../core/options.ts";
import { checkAxes } from "../layouts/grid.ts";
import { agreedShape } from "../layouts/shaped.ts";
import { kron } from "../plan/terms/combinators.ts";
import { resize } from "../plan/terms/operators.ts";
import type { Plan } from "../plan/terms/term.ts";
import { runOnRows } from "./channel_plans.ts";
import { apply, type PlanFormula, runnerFrom } from "./runner.ts";
import { apartFrom } from "./samples.ts";

/** Where a transform acts. */
export interface Extent {
  /** The row-major shape of the signal as it is given. */
  readonly shape: readonly number[];
  readonly axes: readonly number[];
  /** Its shape once it is cropped or padded along the axes. */
  readonly sizes: readonly number[];
}

/** The options that say so. */
export interface ExtentOptions {
  /** The row-major shape of the signal. It is needed unless the input carries its own. */
  readonly shape?: readonly number[];
  /** The axes to transform, negative from the end: the input's own, else all. `[-1]` is a batch. */
  readonly axes?: readonly number[];
  /**
   * A length for each of `axes`, to crop or zero-pad to; -1 keeps it. Without `axes`, they are those
   * of the last axes.
   */
  readonly s?: readonly number[];
}

/** The extent that some options give. They may repeat the input's own shape, but not contradict it. */
export function extentOf(
  options: ExtentOptions,
  own?: Pick<ExtentOptions, "shape" | "axes">,
): Extent {
  const shape = agreedShape("x", own?.shape, options.shape) ??
    refuse("invalid-option", "shape", "given, such as { shape: [rows, columns] }", undefined);
  const s = options.s === undefined || isEmptyList(options.s)
    ? options.s
    : checkList("s", options.s, (name, n) => n === -1 ? n : checkLength(name, n), "steps");
  const usual = own?.axes ??
    (s && s.length <= shape.length ? tabulate(s.length, (at) => at - s.length) : undefined);
  const axes = checkAxes("axes", options.axes === undefined ? usual : options.axes, shape);
  if (s && s.length !== axes.length) {
    throw new FftError(
      "size-mismatch",
      `s must hold a length for each of ${axes.length} axes, but got ${s.length}`,
    );
  }
  const sizes = [...shape];
  axes.forEach((axis, at) =>
    sizes[axis] = s && s[at] > 0 ? s[at] : checkLength("the length along an axis", shape[axis])
  );
  const extent = { shape, axes, sizes };
  checkLimit(
    "the product of shape from the first of axes on",
    pointsFrom(firstAxisOf(extent), extent),
    "length",
  );
  return extent;
}

const firstAxisOf = ({ shape, axes }: Extent): number => Math.min(shape.length, ...axes);

/** The most points that an extent has at any step, from an axis on. */
function pointsFrom(axis: number, { shape, sizes }: Extent): number {
  return Math.max(product(shape.slice(axis)), product(sizes.slice(axis)));
}

/** Crops or pads an array along each axis. It is nothing where the shapes are the same. */
export function resizing(to: readonly number[], from: readonly number[]): Plan[] {
  return sameNumbers(to, from) ? [] : [kron(...to.map((n, axis) => resize(n, from[axis])))];
}

/** The settings of a transform over axes: what it is, and where it acts. */
export type OverAxes<Kind> = readonly [kind: Kind, extent: Extent];

/** Runs a transform on some data, into `out`. A batch too large for one plan goes row by row. */
export function runOverAxes<Kind>(
  formula: PlanFormula<OverAxes<Kind>>,
  [kind, { shape, axes, sizes }]: OverAxes<Kind>,
  backend: Backend,
  data: Numbers,
  out: Floats,
): Floats {
  const extent = { shape, axes, sizes };
  if (data.length === 0) return out.fill(0);
  if (pointsFrom(0, extent) <= limits.length) {
    return apply(runnerFrom(formula, [kind, extent], precisionOf(out)!, backend), data, out);
  }
  const first = firstAxisOf(extent);
  const ofRow = {
    shape: [1, ...shape.slice(first)],
    axes: axes.map((axis) => axis - first + 1),
    sizes: [1, ...sizes.slice(first)],
  };
  const [count, rows] = [product(shape.slice(0, first)), apartFrom(out, toFloats("x", data))];
  runOnRows(formula, { settings: [kind, ofRow], backend }, count, rows, out);
  return out;
}
