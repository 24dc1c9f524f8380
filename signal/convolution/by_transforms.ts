/** A convolution as F⁻¹ Λ F, where Λ is the kernel's spectrum. It is a parameter, so it compiles once. */

import { checkLength } from "../../core/check.ts";
import { type Floats, precisionOf } from "../../core/floats.ts";
import { product } from "../../core/integers.ts";
import { createScratch } from "../../core/lease.ts";
import { limits } from "../../core/limits.ts";
import { lastOf } from "../../core/lists.ts";
import { displacement, forEachPoint, stridesOf } from "../../core/loops.ts";
import { copyInto } from "../../core/numbers.ts";
import type { Kernel } from "../../kernels/backend/engine.ts";
import { filter, fourierOf } from "../../plan/algorithms/circulant.ts";
import { fastLength } from "../../plan/costs/radices.ts";
import { kron } from "../../plan/terms/combinators.ts";
import { parameter } from "../../plan/terms/derived.ts";
import { dft, identity } from "../../plan/terms/operators.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import type { Plan } from "../../plan/terms/term.ts";
import { apply, runnerOf } from "../../transforms/runner.ts";
import { directly } from "./directly.ts";
import { type Convolving, fullShapeOf, type Method, type Operand } from "./job.ts";

/** A block is this many kernels long, so that little of it is overlap… */
const KERNELS_IN_BLOCK = 6;
/** …and no shorter than this, so that the calls cost little. */
const SHORTEST_BLOCK = 1024;

const [blocks, spectra, results] = [createScratch(), createScratch(), createScratch()];

/** The cyclic convolution with a kernel, which is already of its shape. */
function cyclicWith(
  kernel: Floats,
  shape: readonly number[],
  { field, axes, backend }: Convolving,
): Kernel["run"] {
  const last = Math.max(...axes);
  const F = (): Plan =>
    kron(
      ...shape.map((n, axis) =>
        axis === last ? fourierOf(n, field) : axes.includes(axis) ? dft(n) : identity(n)
      ),
    );
  const request = {
    n: product(shape),
    precision: precisionOf(kernel)!,
    backend,
    detail: `${field} ${shape} along ${axes}`,
  };
  const forward = runnerOf({ ...request, job: "gains" }, F);
  const gains = apply(forward, kernel, spectra(request.precision, forward.to));
  const { run } = runnerOf(
    { ...request, job: "filter" },
    () => filter(F(), parameter("Λ", gains.length / 2, "complex")),
  );
  return (x, y) => run(x, y, gains);
}

/** Overlap-save: each block's cyclic convolution is right but for its first few results. */
function blockByBlock(job: Convolving, m: number, y: Floats): Floats {
  const [{ data }, width, precision] = [job.signal, widthOf(job.field), precisionOf(y)!];
  const [block, result] = [blocks(precision, m * width), results(precision, m * width)];
  const run = cyclicWith(copyInto(block, job.kernel.data), [m], job);
  const overlap = job.kernel.data.length - width;
  for (let done = 0; done < y.length; done += block.length - overlap) {
    const first = job.start[0] * width + done - overlap;
    const before = Math.max(0, -first);
    const inside = data.subarray(first + before, first + block.length);
    if (inside.length < block.length) copyInto(block.fill(0, 0, before).subarray(before), inside);
    run(inside.length < block.length ? block : inside, result);
    y.set(result.subarray(overlap, overlap + y.length - done), done);
  }
  return y;
}

/** Copies a box of elements of `width` numbers. Along an axis whose stride is 0, one element repeats. */
function copyBox(
  box: readonly number[],
  width: number,
  from: Floats,
  fromStrides: number[],
  to: Floats,
  toStrides: number[],
): void {
  const outer = lastOf(fromStrides) === 0 ? box.length : box.length - 1;
  const length = width * (box[outer] ?? 1);
  forEachPoint(box.slice(0, outer), (point) => {
    const first = width * displacement(point, fromStrides);
    to.set(from.subarray(first, first + length), width * displacement(point, toStrides));
  });
}

/** One cyclic convolution, of a shape so large that nothing wraps around. */
function inOneBlock(job: Convolving, padded: readonly number[], y: Floats): Floats {
  const [{ axes, start, shape }, width, strides] = [job, widthOf(job.field), stridesOf(padded)];
  const block = blocks(
    precisionOf(y)!,
    checkLength("the size of the padded convolution", product(padded)) * width,
  );
  function pad({ data, shape }: Operand): Floats {
    const box = shape.map((n, axis) => axes.includes(axis) ? n : padded[axis]);
    copyBox(
      box,
      width,
      data,
      stridesOf(shape).map((stride, axis) => box[axis] > shape[axis] ? 0 : stride),
      block.fill(0),
      strides,
    );
    return block;
  }
  const run = cyclicWith(pad(job.kernel), padded, job);
  const result = results(precisionOf(y)!, block.length);
  run(pad(job.signal), result);
  copyBox(
    shape,
    width,
    result.subarray(width * displacement(start, strides)),
    strides,
    y,
    stridesOf(shape),
  );
  return y;
}

/** By transforms: block by block for a long signal in one dimension, and else at once. */
export const byTransforms: Method = (job, y) => {
  if (job.axes.length === 0) return directly(job, y);
  const padded = fullShapeOf(job).map((n, axis) => job.axes.includes(axis) ? fastLength(n) : n);
  const [taps] = job.kernel.shape;
  const m = fastLength(Math.min(Math.max(SHORTEST_BLOCK, KERNELS_IN_BLOCK * taps), limits.length));
  return padded.length === 1 && m < padded[0] && m >= 2 * taps
    ? blockByBlock(job, m, y)
    : inOneBlock(job, padded, y);
};
