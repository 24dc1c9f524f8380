/** A convolution as F⁻¹ Λ F, where Λ is the kernel's spectrum. It is a parameter, so it compiles once. */

import { checkLength } from "../../core/check.ts";
import { type Floats, type Precision, precisionOf } from "../../core/floats.ts";
import { product } from "../../core/integers.ts";
import { copyInto } from "../../core/numbers.ts";
import type { Kernel } from "../../kernels/runtime/common/kernel.ts";
import { withScratch } from "../../kernels/runtime/common/scratch.ts";
import { filter, fourierOf } from "../../plan/algorithms/circulant.ts";
import { kron } from "../../plan/terms/combinators.ts";
import { parameter } from "../../plan/terms/derived.ts";
import { dft, identity } from "../../plan/terms/operators.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import type { Plan } from "../../plan/terms/term.ts";
import { apply, runnerFrom } from "../../transforms/runner.ts";
import { boxByBox, type Buffers, gather } from "./blocks.ts";
import { cutsOf } from "./cuts.ts";
import { directly } from "./directly.ts";
import type { Convolving, Method } from "./job.ts";

/** How the blocks are worked on. */
interface Arithmetic {
  readonly precision: Precision;
  /** Changes a block's result in place, before it is stored. */
  readonly finish?: (result: Floats) => void;
}

/** The cyclic convolution with a kernel, which is already of its shape. */
function cyclicWith(
  kernel: Floats,
  shape: readonly number[],
  { field, axes, backend }: Convolving,
): Kernel {
  const last = Math.max(...axes);
  const F = (): Plan =>
    kron(
      ...shape.map((n, axis) =>
        axis === last ? fourierOf(n, field) : axes.includes(axis) ? dft(n) : identity(n)
      ),
    );
  const [settings, precision] = [{ field, shape, axes }, precisionOf(kernel)!];
  const forward = runnerFrom({ name: "gains", planOf: F }, settings, precision, backend);
  // A new array, not scratch: the values of a parameter must never change.
  const gains = apply(forward, kernel, undefined);
  const planOf = (): Plan => filter(F(), parameter("Λ", gains.length / 2, "complex"));
  const { run } = runnerFrom({ name: "filter", planOf }, settings, precision, backend);
  return (x, y) => run(x, y, gains);
}

/** Overlap-save: each block's cyclic convolution is right but for its first few results. */
function alongOneRow(
  job: Convolving,
  m: number,
  [block, result]: Buffers,
  { precision, finish }: Arithmetic,
  y: Floats,
): Floats {
  const [{ data }, width] = [job.signal, widthOf(job.field)];
  const run = cyclicWith(copyInto(block, job.kernel.data), [m], job);
  const [overlap, inPrecision] = [job.kernel.data.length - width, precisionOf(data) === precision];
  for (let done = 0; done < y.length; done += block.length - overlap) {
    const first = job.start[0] * width + done - overlap;
    const before = Math.max(0, -first);
    const inside = data.subarray(first + before, first + block.length);
    const fits = inPrecision && inside.length === block.length;
    if (!fits) copyInto(block.fill(0, 0, before).subarray(before), inside);
    run(fits ? inside : block, result);
    finish?.(result);
    y.set(result.subarray(overlap, overlap + y.length - done), done);
  }
  return y;
}

/** By transforms of one block after another, in some arithmetic. */
export function blockByBlock(job: Convolving, arithmetic: Arithmetic, y: Floats): Floats {
  if (job.axes.length === 0) return directly(job, y);
  const cuts = cutsOf(job);
  const sizes = cuts.map(({ size }) => size);
  const length = checkLength("the size of a block of the convolution", product(sizes)) *
    widthOf(job.field);
  return withScratch(arithmetic.precision, 2 * length, (both) => {
    const buffers = [both.subarray(0, length), both.subarray(length)] as const;
    function filterAt(corner: readonly number[]): Kernel {
      const run = cyclicWith(gather(job, job.kernel, corner, sizes, buffers[0]), sizes, job);
      return (block, result) => {
        run(block, result);
        arithmetic.finish?.(result);
      };
    }
    return cuts.length === 1 && cuts[0].kept < job.shape[0]
      ? alongOneRow(job, cuts[0].size, buffers, arithmetic, y)
      : boxByBox(job, cuts, buffers, filterAt, y);
  });
}

/** By transforms in the precision of the result. */
export const byTransforms: Method = (job, y) =>
  blockByBlock(job, { precision: precisionOf(y)! }, y);
