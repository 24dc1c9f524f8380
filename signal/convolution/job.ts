/** A convolution to work out, in any number of dimensions. */

import { type Floats, precisionOf, zeros } from "../../core/floats.ts";
import { product } from "../../core/integers.ts";
import type { Backend } from "../../core/options.ts";
import type { Field } from "../../plan/terms/term.ts";

/** Row-major data and its shape. */
export interface Operand<Data = Floats> {
  readonly data: Data;
  readonly shape: readonly number[];
}

/**
 * Two inputs of one field and precision, and the box of their full convolution that is wanted. Along
 * an axis that is not among `axes`, they are multiplied element by element, and a size of 1 repeats.
 */
export interface Convolving {
  /** The larger input. */
  readonly signal: Operand;
  readonly kernel: Operand;
  readonly field: Field;
  /** It leaves out an axis along which either input has the size 1, and so may be empty. */
  readonly axes: readonly number[];
  readonly start: readonly number[];
  readonly shape: readonly number[];
  readonly backend: Backend;
}

/** A way to work one out. It fills y, which overlaps neither input, and gives it back. */
export type Method = (job: Convolving, y: Floats) => Floats;

/** The shape of the full convolution. */
export function fullShapeOf(
  { signal, kernel, axes }: Pick<Convolving, "signal" | "kernel" | "axes">,
): number[] {
  return signal.shape.map((n, axis) =>
    axes.includes(axis) ? n + kernel.shape[axis] - 1 : Math.max(n, kernel.shape[axis])
  );
}

/** Whether the kernel has several parts along an axis that is not convolved: one for each channel. */
export function hasParts({ kernel, axes }: Convolving, axis: number): boolean {
  return !axes.includes(axis) && kernel.shape[axis] > 1;
}

/** The most terms in one sum. */
export function termsOf({ signal, kernel, axes }: Convolving): number {
  return product(axes.map((axis) => Math.min(signal.shape[axis], kernel.shape[axis])));
}

/** A job's inputs, put through a function each, as a job on real numbers. */
export function mapped(
  job: Convolving,
  ofSignal: (data: Floats) => Floats,
  ofKernel: (data: Floats) => Floats,
): Convolving {
  const { signal, kernel } = job;
  return {
    ...job,
    field: "real",
    signal: { ...signal, data: ofSignal(signal.data) },
    kernel: { ...kernel, data: ofKernel(kernel.data) },
  };
}

/** A method for real numbers as one for either field: (a + ib)(c + id) = ac - bd + i (ad + bc). */
export function byParts(method: Method): Method {
  return (job, y) => {
    if (job.field === "real") return method(job, y);
    const part = (which: number) => (data: Floats): Floats =>
      zeros("f64", data.length / 2).map((_, j) => data[2 * j + which]);
    const [ac, bd, ad, bc] = [[0, 0], [1, 1], [0, 1], [1, 0]].map(([first, second]) =>
      method(mapped(job, part(first), part(second)), zeros(precisionOf(y)!, y.length / 2))
    );
    for (let j = 0; j < ac.length; j++) [y[2 * j], y[2 * j + 1]] = [ac[j] - bd[j], ad[j] + bc[j]];
    return y;
  };
}
