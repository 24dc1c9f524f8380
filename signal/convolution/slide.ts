/** The formula of the direct sums: a box of taps slides along a flat line. */

import type { Floats } from "../../core/floats.ts";
import { product } from "../../core/integers.ts";
import { displacement, forEachPoint } from "../../core/loops.ts";
import type { Backend } from "../../core/options.ts";
import { backEndsOf } from "../../kernels/back_ends/choice.ts";
import type { Kernel } from "../../kernels/runtime/common/kernel.ts";
import { pipeline } from "../../plan/pipelines/pipeline.ts";
import { frames } from "../../plan/terms/bands.ts";
import { interleave, repeat } from "../../plan/terms/combinators.ts";
import { bandedParameter } from "../../plan/terms/derived.ts";
import { identity } from "../../plan/terms/operators.ts";
import { type PlanFormula, runnerFrom } from "../../transforms/runner.ts";

/** A box of taps that slides along a line: the number of results, the box's sizes, and its steps in the line. */
export type Slide = readonly [n: number, box: readonly number[], steps: readonly number[]];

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
export function reachOf(box: readonly number[], steps: readonly number[]): number {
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

/** What fills y with the sums over x for some taps. The last tap meets the first element. */
export function sumsOf([n, box, steps]: Slide, taps: Floats, backend: Backend): Kernel {
  // Boxes that differ only in steps which they never take share their code.
  const slide: Slide = [n, box, steps.map((step, axis) => box[axis] > 1 ? step : 0)];
  const run = backEndsOf(backend)[0].machine.makesCode
    ? runnerFrom(SLIDING_SUMS, slide, "f64", backend).run
    : slidingLoop(slide);
  const w = taps.slice().reverse();
  return (x, y) => run(x, y, w);
}
