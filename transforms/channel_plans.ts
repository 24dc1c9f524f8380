/** The functions that are one plan on a whole channel. Their channels are the frames of a job. */

import { type Floats, precisionOf } from "../core/floats.ts";
import { SIDE_BY_SIDE_POINTS } from "../core/tuning.ts";
import { fillingArray } from "../kernels/runtime/jobs/sinks.ts";
import { runPart } from "../kernels/runtime/jobs/whole.ts";
import { framed } from "../plan/pipelines/framed.ts";
import type { Framed } from "../plan/pipelines/values.ts";
import { compose, interleave } from "../plan/terms/combinators.ts";
import { resize } from "../plan/terms/operators.ts";
import { widthOf } from "../plan/terms/sides.ts";
import type { Field, Plan } from "../plan/terms/term.ts";
import { type Channels, countOf } from "./channels.ts";
import { asRows } from "./each_channel.ts";
import { type Call, partFor } from "./jobs.ts";
import { apply, type PlanFormula, runnerFrom } from "./runner.ts";
import { apartFrom } from "./samples.ts";

/** Fills `out` with a plan's result for each of `count` rows, which it must not overlap. */
export function runOnRows<S>(
  { name, planOf }: PlanFormula<S>,
  call: Call<S>,
  count: number,
  rows: Floats,
  out: Floats,
): void {
  function jobOf(settings: S): Framed {
    const plan = planOf(settings);
    return framed(plan, { hop: plan.columns });
  }
  const formula = { name: `${name} of rows`, jobOf };
  runPart(partFor(formula, call, precisionOf(out)!, count), rows, fillingArray(out));
}

/**
 * Fills `out` with a plan's result for each channel, of some field, where the signal's axis stood. The
 * channels are cropped or padded to fit the plan, and may overlap `out`.
 */
export function runOnChannels<S>(
  formula: PlanFormula<S>,
  call: Call<S>,
  channels: Channels,
  field: Field,
  out: Floats,
): Floats {
  const [{ n, outer, inner, precision }, count] = [channels, countOf(channels)];
  if (count === 1) {
    const runner = runnerFrom(formula, call.settings, precision, call.backend);
    return apply(runner, channels.data, out, call.values);
  }
  /** Runs on rows that each have some channels side by side. */
  function run(abreast: number, rows: Floats, results: Floats): void {
    function planOf(): Plan {
      const plan = formula.planOf(call.settings);
      return interleave(compose(plan, resize(plan.columns, n)), abreast);
    }
    const onRows = { ...call, settings: [call.settings, n, abreast] };
    const frames = rows.length / (n * abreast * widthOf(channels.field));
    runOnRows({ name: formula.name, planOf }, onRows, frames, rows, results);
  }
  const data = apartFrom(out, channels.data);
  const points = Math.max(n * inner, out.length / widthOf(field) / outer);
  if (points <= SIDE_BY_SIDE_POINTS) run(inner, data, out);
  else asRows({ ...channels, data }, field, out, (rows, results) => run(1, rows, results));
  return out;
}
