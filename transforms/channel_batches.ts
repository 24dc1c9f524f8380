/** Channels as batches that the compiler sees, for the jobs that are one plan on a whole signal. */

import { type Floats, zeros } from "../core/floats.ts";
import { evenShare } from "../core/integers.ts";
import { BATCH_POINTS, SIDE_BY_SIDE_POINTS } from "../core/tuning.ts";
import type { Values } from "../kernels/runtime/common/kernel.ts";
import { withScratch } from "../kernels/runtime/common/scratch.ts";
import { compose, interleave, repeat } from "../plan/terms/combinators.ts";
import { resize } from "../plan/terms/operators.ts";
import { widthOf } from "../plan/terms/sides.ts";
import type { Field, Plan } from "../plan/terms/term.ts";
import { arrangementOf, type Channels, countOf } from "./channels.ts";
import { copyStrip, forEachStrip } from "./each_channel.ts";
import { apply, applyToFit, type Request, runnerOf } from "./runner.ts";
import { apartFrom } from "./samples.ts";

/** A plan for one channel, whose result has some field. It may take fewer samples, or more. */
export interface ChannelPlan {
  readonly request: Request;
  readonly planOf: () => Plan;
  readonly field: Field;
  readonly values?: Values;
}

/** Runs a plan along the axis of all channels, as batches of the form I ⊗ plan ⊗ I. Each gives `length` elements. */
export function runOnChannels(
  channels: Channels,
  job: ChannelPlan,
  out: Floats | undefined,
  length: number,
): Floats {
  const [{ n, outer, inner, precision }, { request, planOf, field, values }] = [channels, job];
  if (countOf(channels) === 1) return apply(runnerOf(request, planOf), channels.data, out, values);
  const [from, to] = [n * widthOf(channels.field), length * widthOf(field)];
  const y = out ?? zeros(precision, countOf(channels) * to);
  const [x, points] = [apartFrom(y, channels.data), Math.max(n, length)];

  if (inner > 1 && inner * points > SIDE_BY_SIDE_POINTS) {
    forEachStrip(
      channels,
      points,
      (strip) =>
        withScratch(precision, strip.count * (from + to), (both) => {
          const [data, results] = [
            both.subarray(0, strip.count * from),
            both.subarray(strip.count * from),
          ];
          copyStrip("to rows", channels, strip, channels.field, x, data);
          runOnChannels(
            { ...channels, ...arrangementOf([strip.count, n]), data },
            job,
            results,
            length,
          );
          copyStrip("from rows", channels, strip, field, y, results);
        }),
    );
    return y;
  }

  // Batches of equal size, so that the last is not mostly padding.
  const rows = evenShare(outer, Math.ceil(BATCH_POINTS / points / inner));
  const runner = runnerOf(
    { ...request, detail: `${request.detail} of ${rows} ${n} ${inner}` },
    () => {
      const plan = planOf();
      return repeat(rows, interleave(compose(plan, resize(plan.columns, n)), inner));
    },
  );
  for (let done = 0; done < outer; done += rows) {
    const [input, output] = [x.subarray(done * inner * from), y.subarray(done * inner * to)];
    applyToFit(runner, input.subarray(0, runner.from), output.subarray(0, runner.to), values);
  }
  return y;
}
