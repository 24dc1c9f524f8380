/**
 * Direct sums in vector code. A block of any shape is taken as one flat line, in which each tap lies at
 * a fixed distance from its result. So channels that lie side by side cost no more than planes. The
 * results whose taps run over the end of a row are worked out too, and dropped.
 */

import { forEachBox } from "../../core/boxes.ts";
import { type Floats, zeros } from "../../core/floats.ts";
import { product, tabulate } from "../../core/integers.ts";
import { displacement, forEachPoint, stridesOf } from "../../core/loops.ts";
import { backEndsOf } from "../../kernels/back_ends/choice.ts";
import type { Kernel } from "../../kernels/runtime/common/kernel.ts";
import { withScratch } from "../../kernels/runtime/common/scratch.ts";
import { fastLength } from "../../plan/costs/radices.ts";
import { pipeline } from "../../plan/pipelines/pipeline.ts";
import { frames } from "../../plan/terms/bands.ts";
import { interleave, repeat } from "../../plan/terms/combinators.ts";
import { bandedParameter } from "../../plan/terms/derived.ts";
import { identity } from "../../plan/terms/operators.ts";
import { type PlanFormula, runnerFrom } from "../../transforms/runner.ts";
import { boxByBox, gather } from "./blocks.ts";
import { groupOf, summedCutsOf } from "./cuts.ts";
import type { Method } from "./job.ts";

/** A box of taps that slides along a line: the number of results, the box's sizes, and its steps in the line. */
type Slide = readonly [n: number, box: readonly number[], steps: readonly number[]];

/**
 * (w ⊗ I_n) · frames. Along each axis in turn, the frames cut the line into the stretches that its taps
 * see. The compiler folds them into the sums, so nothing is copied.
 */
const SLIDING_SUMS: PlanFormula<Slide> = {
  name: "sliding sums",
  planOf([n, box, steps]) {
    const spanFrom = (axis: number): number => n + reachOf(box.slice(axis), steps.slice(axis));
    const cuts = box.map((count, axis) =>
      repeat(product(box.slice(0, axis)), frames(count, spanFrom(axis + 1), steps[axis]))
    );
    const w = bandedParameter("w", [0], product(box), product(box));
    return pipeline(identity(spanFrom(0), "real"), ...cuts, interleave(w, n));
  },
};

/** How far the last tap of a box lies from the first. */
function reachOf(box: readonly number[], steps: readonly number[]): number {
  return displacement(steps, box.map((count) => count - 1));
}

/** The same sums for a back end that makes no code. Four at a time are faster than its loop for any band. */
function slidingLoop([, box, steps]: Slide): (x: Floats, y: Floats, w: Floats) => void {
  const offsets = new Int32Array(product(box));
  let taps = 0;
  forEachPoint(box, (tap) => offsets[taps++] = displacement(steps, tap));
  return (x, y, w) => {
    for (let j = 0; j < y.length; j += 4) {
      let y0 = 0, y1 = 0, y2 = 0, y3 = 0;
      for (let t = 0; t < offsets.length; t++) {
        const tap = w[t], at = j + offsets[t] | 0;
        y0 += tap * x[at];
        y1 += tap * x[at + 1 | 0];
        y2 += tap * x[at + 2 | 0];
        y3 += tap * x[at + 3 | 0];
      }
      y[j] = y0;
      y[j + 1] = y1;
      y[j + 2] = y2;
      y[j + 3] = y3;
    }
  };
}

function addTo(totals: Floats, more: Floats): void {
  for (let at = 0; at < more.length; at++) totals[at] += more[at];
}

/** For real inputs and finite taps, in double precision. */
export const sliding: Method = (job, y) => {
  const [{ kernel, backend }, cuts] = [job, summedCutsOf(job)];
  const [sizes, taps] = [cuts.map(({ size }) => size), cuts.map(({ skipped }) => skipped + 1)];
  // The first wanted result lies `reach` into the block. Tap 0 reads there, and the last tap at the start.
  const steps = stridesOf(sizes), reach = reachOf(taps, steps);
  // It is rounded up to whole vectors, and to one of a few lengths, so that short signals share their code.
  const n = 16 * fastLength(Math.ceil((product(sizes) - reach) / 16));

  return withScratch("f64", 3 * (reach + n), (all) => {
    const [block, result, part] = tabulate(
      3,
      (at) => all.subarray(at * (reach + n), (at + 1) * (reach + n)),
    );
    const [totals, more] = [result.subarray(reach), part.subarray(reach)];

    /** What works out the sums of one group of taps, which starts at a corner of the kernel. */
    function sumsOf(corner: readonly number[], first: readonly number[], box: readonly number[]) {
      const slide: Slide = [n, box, steps.map((step, axis) => box[axis] > 1 ? step : 0)];
      const run = backEndsOf(backend)[0].machine.makesCode
        ? runnerFrom(SLIDING_SUMS, slide, "f64", backend).run
        : slidingLoop(slide);
      const inKernel = corner.map((at, axis) => at + first[axis]);
      const w = gather(job, kernel, inKernel, box, zeros("f64", product(box))).reverse();
      const end = reach - displacement(steps, first);
      const x = block.subarray(end - reachOf(box, steps), end + n);
      return (sums: Floats) => run(x, sums, w);
    }

    function filterAt(corner: readonly number[]): Kernel {
      const groups: ((sums: Floats) => void)[] = [];
      forEachBox(taps, groupOf(cuts), (first, box) => groups.push(sumsOf(corner, first, box)));
      return () =>
        groups.forEach((sum, group) => {
          sum(group === 0 ? totals : more);
          if (group > 0) addTo(totals, more);
        });
    }
    return boxByBox(job, cuts, [block, result], filterAt, y);
  });
};
