/**
 * Direct sums in vector code. A block of any shape is taken as one flat line, in which each tap lies at
 * a fixed distance from its result. So channels that lie side by side cost no more than planes. The
 * results whose taps run over the end of a row are worked out too, and dropped.
 */

import { forEachBox } from "../../core/boxes.ts";
import { type Floats, zeros } from "../../core/floats.ts";
import { product, tabulate } from "../../core/integers.ts";
import { displacement, stridesOf } from "../../core/loops.ts";
import type { Kernel } from "../../kernels/runtime/common/kernel.ts";
import { withScratch } from "../../kernels/runtime/common/scratch.ts";
import { fastLength } from "../../plan/costs/radices.ts";
import { boxByBox, gather } from "./blocks.ts";
import { groupOf, summedCutsOf } from "./cuts.ts";
import type { Method } from "./job.ts";
import { reachOf, sumsOf } from "./slide.ts";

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

    function filterAt(corner: readonly number[]): Kernel {
      const groups: { readonly x: Floats; readonly run: Kernel }[] = [];
      forEachBox(taps, groupOf(cuts), (first, box) => {
        const inKernel = corner.map((at, axis) => at + first[axis]);
        const own = gather(job, kernel, inKernel, box, zeros("f64", product(box)));
        const last = reach - displacement(steps, first);
        const x = block.subarray(last - reachOf(box, steps), last + n);
        groups.push({ x, run: sumsOf([n, box, steps], own, backend) });
      });
      return () =>
        groups.forEach(({ x, run }, group) => {
          run(x, group === 0 ? totals : more);
          if (group > 0) addTo(totals, more);
        });
    }
    return boxByBox(job, cuts, [block, result], filterAt, y);
  });
};
