/** A convolution to work out, in any number of dimensions. In this folder a job means that, and not frames. */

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

/** One of a job's two inputs. */
export type Input = "signal" | "kernel";

/** A way to work one out. It fills y, which overlaps neither input, and gives it back. */
export type Method = (job: Convolving, y: Floats) => Floats;

/** Whether both inputs are one row of real numbers, with sums along it. */
export function isOneRow({ field, shape, axes }: Convolving): boolean {
  return field === "real" && shape.length === 1 && axes.length === 1;
}

/** Whether the kernel has several parts along an axis that is not convolved: one for each channel. */
export function hasParts({ kernel, axes }: Convolving, axis: number): boolean {
  return !axes.includes(axis) && kernel.shape[axis] > 1;
}

/** The most terms in one sum. */
export function termsOf({ signal, kernel, axes }: Convolving): number {
  return product(axes.map((axis) => Math.min(signal.shape[axis], kernel.shape[axis])));
}

/** The sizes of the box of the full convolution in which one element of an input has terms. */
export function spreadOf(job: Convolving, input: Input): number[] {
  const [own, other] = input === "signal" ? [job.signal, job.kernel] : [job.kernel, job.signal];
  return own.shape.map((n, axis) => job.axes.includes(axis) || n === 1 ? other.shape[axis] : 1);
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
    const part = (which: number) => (data: Floats): Floats => {
      const numbers = zeros("f64", data.length / 2);
      for (let j = 0; j < numbers.length; j++) numbers[j] = data[2 * j + which];
      return numbers;
    };
    const [ac, bd, ad, bc] = [[0, 0], [1, 1], [0, 1], [1, 0]].map(([first, second]) =>
      method(mapped(job, part(first), part(second)), zeros(precisionOf(y)!, y.length / 2))
    );
    for (let j = 0; j < ac.length; j++) {
      y[2 * j] = ac[j] - bd[j];
      y[2 * j + 1] = ad[j] + bc[j];
    }
    return y;
  };
}
