/** Channels as batches that the compiler sees, for the jobs that are one plan on a whole signal. */

import { copyBox, type Place } from "../core/boxes.ts";
import { type Floats, zeros } from "../core/floats.ts";
import { BATCH_POINTS, STRIP_POINTS } from "../core/tuning.ts";
import { withScratch } from "../kernels/runtime/common/scratch.ts";
import { compose, interleave, repeat } from "../plan/terms/combinators.ts";
import { resize } from "../plan/terms/operators.ts";
import { widthOf } from "../plan/terms/sides.ts";
import type { Field, Plan } from "../plan/terms/term.ts";
import { type Channels, countOf } from "./channels.ts";
import { apply, applyToFit, type Request, runnerOf } from "./runner.ts";
import { apartFrom } from "./samples.ts";

/** The size of equal shares of a count, none above `most` unless that is 0. */
function equalShare(count: number, most: number): number {
  return Math.ceil(count / Math.ceil(count / Math.max(1, most)));
}

/** A plan for one channel, whose result has some field. It may take fewer samples, or more. */
export interface ChannelPlan {
  readonly request: Request;
  readonly planOf: () => Plan;
  readonly field: Field;
  readonly values?: Floats;
}

/** Runs a plan along the axis of all channels, into `out`, as batches of the form I ⊗ plan ⊗ I. */
export function runOnChannels(
  channels: Channels,
  { request, planOf, field, values }: ChannelPlan,
  out: Floats | undefined,
  length: number,
): Floats {
  const { n, outer, inner, precision } = channels;
  if (countOf(channels) === 1) return apply(runnerOf(request, planOf), channels.data, out, values);
  const [from, to] = [n * widthOf(channels.field), length * widthOf(field)];
  const y = out ?? zeros(precision, countOf(channels) * to);
  const x = apartFrom(y, channels.data);

  // A batch is `rows` blocks of `across` channels side by side: as many as stay in the cache.
  const points = Math.max(n, length);
  const across = equalShare(inner, Math.floor(STRIP_POINTS / points));
  const rows = across < inner ? 1 : equalShare(outer, Math.floor(BATCH_POINTS / points / inner));
  const runner = runnerOf(
    { ...request, detail: `${request.detail} of ${rows} ${n} ${across}` },
    () => {
      const plan = planOf();
      return repeat(rows, interleave(compose(plan, resize(plan.columns, n)), across));
    },
  );

  if (across === inner) {
    for (let done = 0; done < outer; done += rows) {
      const [input, output] = [x.subarray(done * inner * from), y.subarray(done * inner * to)];
      applyToFit(runner, input.subarray(0, runner.from), output.subarray(0, runner.to), values);
    }
    return y;
  }
  withScratch(precision, runner.from + runner.to, (both) => {
    const strips = [both.subarray(0, runner.from), both.subarray(runner.from)];
    const [fromWidth, toWidth] = [widthOf(channels.field), widthOf(field)];
    const place = (data: Floats, first: number, row: number, width: number): Place => ({
      data,
      first: first * width,
      steps: [row * width, width],
    });
    for (let block = 0; block < outer; block++) {
      for (let done = 0; done < inner; done += across) {
        // The last strip starts early, and does some channels again.
        const first = Math.min(done, inner - across);
        copyBox(
          [n, across],
          fromWidth,
          place(x, block * n * inner + first, inner, fromWidth),
          place(strips[0], 0, across, fromWidth),
        );
        runner.run(strips[0], strips[1], values);
        copyBox(
          [length, across],
          toWidth,
          place(strips[1], 0, across, toWidth),
          place(y, block * length * inner + first, inner, toWidth),
        );
      }
    }
  });
  return y;
}
