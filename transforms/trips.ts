/** How an everyday function finds the kernels of a job that has several parts, or steps from `whole`. */

import { once } from "../core/cache.ts";
import type { Precision } from "../core/floats.ts";
import { sum } from "../core/integers.ts";
import type { Backend } from "../core/options.ts";
import { countsOf, loadTrip } from "../kernels/job.ts";
import { cached, keyOf } from "../kernels/runtime/common/cache.ts";
import { withScratch } from "../kernels/runtime/common/scratch.ts";
import type { PartKernels } from "../kernels/runtime/jobs/checked_job.ts";
import { inTurn, type Trip } from "../kernels/runtime/jobs/trips.ts";
import { framingOf } from "../plan/pipelines/framed.ts";
import { type Job, type Part, partsOfJob, tripsOf } from "../plan/pipelines/values.ts";
import { kernelFor } from "./jobs.ts";

/** About what a job's windows and filters take, for each element of a frame. */
const BYTES_FOR_AN_ELEMENT = 256;

function bytesOfJob(job: Job): number {
  const sizes = partsOfJob(job).map((part) =>
    part.kind === "framed" ? part.step.columns + part.step.rows : 0
  );
  return BYTES_FOR_AN_ELEMENT * sum(sizes);
}

/** The trips of a formula's job, as one. The job is in the cache, and so is each kernel, under a key of its own. */
export function tripFor<S>(
  { name, jobOf }: { readonly name: string; readonly jobOf: (settings: S) => Job },
  settings: S,
  precision: Precision,
  backend: Backend,
): Trip {
  const { job } = cached(keyOf(name, settings), () => {
    const job = jobOf(settings);
    return { job, bytes: bytesOfJob(job) };
  });
  function kernelsFor(part: Part): PartKernels {
    const key = keyOf(`a part of ${name}`, [settings, partsOfJob(job).indexOf(part)]);
    const kernels = countsOf(part, precision, backend).map((block) => ({
      ...block,
      kernel: once(() => kernelFor({ ...key, precision, backend }, part, block.count)),
    }));
    return { framing: framingOf(part), kernels };
  }
  const trips = tripsOf(job).map((trip) => loadTrip(trip, precision, kernelsFor));
  return inTurn(trips, (length, work) => withScratch(precision, length, work));
}
