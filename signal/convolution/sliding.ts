/**
 * Direct sums in vector code. A block of any shape is taken as one flat line, in which each tap lies at
 * a fixed distance from its result. So channels that lie side by side cost no more than planes. The
 * results whose taps run over the end of a row are worked out too, and dropped.
 */

import { type Floats, zeros } from "../../core/floats.ts";
import { product, tabulate } from "../../core/integers.ts";
import { lastOf } from "../../core/lists.ts";
import { displacement, forEachPoint, stridesOf } from "../../core/loops.ts";
import type { Backend } from "../../core/options.ts";
import { MOST_SLIDING_TAPS } from "../../core/tuning.ts";
import { backEndsOf } from "../../kernels/back_ends/choice.ts";
import type { Kernel } from "../../kernels/runtime/common/kernel.ts";
import { withScratch } from "../../kernels/runtime/common/scratch.ts";
import { slidingSum } from "../../plan/algorithms/sliding_sum.ts";
import { fastLength } from "../../plan/costs/radices.ts";
import { runnerOf } from "../../transforms/runner.ts";
import { boxByBox, gather } from "./blocks.ts";
import { summedCutsOf } from "./cuts.ts";
import type { Method } from "./job.ts";

/** What `slidingSum` does, for a back end that can make no code for it. It takes four results at a time. */
function slidingLoop(offsets: Int32Array): Kernel {
  return (x, y, w) => {
    for (let j = 0; j < y.length; j += 4) {
      let y0 = 0, y1 = 0, y2 = 0, y3 = 0;
      for (let t = 0; t < offsets.length; t++) {
        const tap = (w as Floats)[t], at = j + offsets[t] | 0;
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

/** The sums of n results over some taps, which it finds in a block at some offsets. */
function sumsOver(n: number, offsets: readonly number[], backend: Backend): Kernel {
  // Groups of taps that differ only by a shift then share their code.
  const [first, end] = [Math.min(...offsets), Math.max(...offsets) + n];
  const own = offsets.map((offset) => offset - first);
  const run = backEndsOf(backend)[0].machine.makesCode
    ? runnerOf(
      { job: "sliding sum", n, precision: "f64", backend, detail: `${own}` },
      () => slidingSum(n, own),
    ).run
    : slidingLoop(Int32Array.from(own));
  return (block, y, taps) => run(block.subarray(first, end), y, taps);
}

/** Cuts some taps into groups that one formula can take: whole rows of them, or parts of one row. */
function groupsOf(taps: number, row: number): (readonly [start: number, end: number])[] {
  const groups: [number, number][] = [];
  const span = row * Math.max(1, Math.floor(MOST_SLIDING_TAPS / row));
  for (let start = 0; start < taps; start = lastOf(groups)[1]) {
    groups.push([start, Math.min(start + MOST_SLIDING_TAPS, start - start % span + span, taps)]);
  }
  return groups;
}

function addTo(totals: Floats, more: Floats): void {
  for (let at = 0; at < more.length; at++) totals[at] += more[at];
}

/** For real inputs and finite taps, in double precision. */
export const sliding: Method = (job, y) => {
  const [{ kernel, axes, backend }, cuts] = [job, summedCutsOf(job)];
  const [sizes, box] = [cuts.map(({ size }) => size), cuts.map(({ skipped }) => skipped + 1)];
  // The first wanted result lies `reach` into the block. Tap 0 reads there, and the last tap at the start.
  const strides = stridesOf(sizes);
  const reach = displacement(strides, cuts.map(({ skipped }) => skipped));
  const offsets: number[] = [];
  forEachPoint(box, (tap) => offsets.push(reach - displacement(strides, tap)));
  // It is rounded up to one of a few lengths, so that short signals share their code.
  const n = 4 * fastLength(Math.ceil((product(sizes) - reach) / 4));
  const groups = groupsOf(offsets.length, box[Math.max(...axes)]);
  const sums = groups.map(([start, end]) => sumsOver(n, offsets.slice(start, end), backend));

  return withScratch("f64", 3 * (reach + n), (all) => {
    const [block, result, part] = tabulate(
      3,
      (at) => all.subarray(at * (reach + n), (at + 1) * (reach + n)),
    );
    const [totals, more] = [result.subarray(reach), part.subarray(reach)];
    function filterAt(corner: readonly number[]): Kernel {
      const taps = gather(job, kernel, corner, box, zeros("f64", offsets.length));
      const values = groups.map(([start, end]) => taps.subarray(start, end));
      return () =>
        sums.forEach((sum, group) => {
          sum(block, group === 0 ? totals : more, values[group]);
          if (group > 0) addTo(totals, more);
        });
    }
    return boxByBox(job, cuts, [block, result], filterAt, y);
  });
};
