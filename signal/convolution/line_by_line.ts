/** The direct sums for any shape and field. Each tap adds its terms to a whole line of the result. */

import { type Floats, zeros } from "../../core/floats.ts";
import { displacement, forEachPoint } from "../../core/loops.ts";
import { LONGEST_LINE } from "../../core/tuning.ts";
import { widthOf } from "../../plan/terms/sides.ts";
import { copyBox, forEachBox, lineAxisOf, placeOf, stepsOf } from "../../core/boxes.ts";
import type { Convolving, Method } from "./job.ts";

/** The totals of a line, the two inputs, and the step in each from one total to the next. */
interface Line {
  readonly totals: Floats;
  readonly signal: Floats;
  readonly kernel: Floats;
  readonly signalStep: number;
  readonly kernelStep: number;
}

/** Adds a term to each total from `from` up to `to`. The first term is signal[i] · kernel[j]. */
type AddTerms = (line: Line, from: number, to: number, i: number, j: number) => void;

const addReal: AddTerms = ({ totals, signal, kernel, signalStep, kernelStep }, from, to, i, j) => {
  for (let k = from; k < to; k++, i += signalStep, j += kernelStep) {
    totals[k] += signal[i] * kernel[j];
  }
};

const addComplex: AddTerms = (
  { totals, signal, kernel, signalStep, kernelStep },
  from,
  to,
  i,
  j,
) => {
  for (let k = from; k < to; k++, i += signalStep, j += kernelStep) {
    const a = signal[i], b = signal[i + 1], c = kernel[j], d = kernel[j + 1];
    totals[2 * k] += a * c - b * d;
    totals[2 * k + 1] += a * d + b * c;
  }
};

/** The box of the taps that reach a box of the full convolution: its corner, and its sizes. */
function tapsFor(
  { signal, kernel, axes }: Convolving,
  corner: readonly number[],
  box: readonly number[],
): [first: number[], counts: number[]] {
  const [first, counts] = [corner.map(() => 0), corner.map(() => 1)];
  for (const axis of axes) {
    first[axis] = Math.max(0, corner[axis] - signal.shape[axis] + 1);
    counts[axis] = Math.min(kernel.shape[axis], corner[axis] + box[axis]) - first[axis];
  }
  return [first, counts];
}

/** A function that works out the totals of the line that starts at a corner of the full convolution. */
function summing(
  job: Convolving,
  along: number,
  totals: Floats,
): (corner: readonly number[], box: readonly number[]) => void {
  const [{ signal, kernel, axes, field }, width] = [job, widthOf(job.field)];
  const [signalSteps, kernelSteps] = [stepsOf(signal.shape, width), stepsOf(kernel.shape, width)];
  // Along the axes that are not convolved, the kernel is read at the result's own position.
  const batchSteps = kernelSteps.map((step, axis) => axes.includes(axis) ? 0 : step);
  const [signalStep, kernelStep] = [signalSteps[along], batchSteps[along]];
  const line = { totals, signal: signal.data, kernel: kernel.data, signalStep, kernelStep };
  const add = field === "real" ? addReal : addComplex;
  const length = axes.includes(along) ? signal.shape[along] : Infinity;
  return (corner, box) => {
    const [first, counts] = tapsFor(job, corner, box);
    const inSignal = displacement(signalSteps, corner) - displacement(signalSteps, first);
    const inKernel = displacement(batchSteps, corner) + displacement(kernelSteps, first);
    totals.fill(0, 0, box[along] * width);
    forEachPoint(counts, (tap) => {
      // The total to which this tap adds the first element of the signal's line.
      const delay = first[along] + tap[along] - corner[along];
      const from = Math.max(0, delay), to = Math.min(box[along], delay + length);
      const i = inSignal - displacement(signalSteps, tap) + from * signalStep;
      add(line, from, to, i, inKernel + displacement(kernelSteps, tap));
    });
  };
}

/** The sums of one line after another, in double precision. */
export const lineByLine: Method = (job, y) => {
  const [{ start, shape }, width, along] = [job, widthOf(job.field), lineAxisOf(job.shape)];
  const sizes = shape.map((n, axis) => axis === along ? Math.min(n, LONGEST_LINE) : 1);
  const totals = zeros("f64", sizes[along] * width);
  const [sum, ySteps] = [summing(job, along, totals), stepsOf(shape, width)];
  const ofTotals = { data: totals, first: 0, steps: stepsOf(sizes, width) };
  forEachBox(shape, sizes, (done, box) => {
    sum(done.map((at, axis) => start[axis] + at), box);
    copyBox(box, width, ofTotals, placeOf(y, ySteps, done));
  });
  return y;
};
