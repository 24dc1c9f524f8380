/** From a job to the kernels of its blocks. */

import { once } from "../core/cache.ts";
import { bytesOf, type Precision } from "../core/floats.ts";
import type { Backend } from "../core/options.ts";
import { BLOCK_NUMBERS, BYTES_FOR_A_THREAD, MOST_THREADS_IN_BLOCK } from "../core/tuning.ts";
import { blockCounts, fittedCount, numbersInFrame } from "../plan/pipelines/blocks.ts";
import { blockOf } from "./compiler/lowering/block.ts";
import { framingOf } from "../plan/pipelines/framed.ts";
import type { Part, Whole } from "../plan/pipelines/values.ts";
import { backEndsOf } from "./back_ends/choice.ts";
import { buildKernel } from "./kernel.ts";
import { loadParts, type PartKernels } from "./runtime/jobs/checked_job.ts";
import { throughParts, type Trip } from "./runtime/jobs/trips.ts";
import { clamp, resize, standardize } from "./runtime/jobs/whole_steps.ts";
import type { BlockKernel } from "./runtime/jobs/walk.ts";

/** The frames in a block that has enough data for a back end's threads, if it has threads. */
function countForThreads(part: Part, precision: Precision, backend: Backend): number | undefined {
  const threads = Math.min(backEndsOf(backend)[0].threads ?? 1, MOST_THREADS_IN_BLOCK);
  if (threads === 1 || part.kind !== "framed") return undefined;
  const [{ hop, rows, width, resultWidth }, [usual]] = [framingOf(part), blockCounts(part)];
  const bytes = usual * Math.max(hop * width, rows * resultWidth) * bytesOf(precision);
  const blocks = Math.ceil(threads * BYTES_FOR_A_THREAD / bytes);
  return blocks > 1 ? blocks * usual : undefined;
}

/** The usual blocks of a part. One that outgrows the cache is only for filling lanes, which scalar code has none of. */
function usualCounts(part: Part, backend: Backend): number[] {
  if (part.kind !== "framed" || backEndsOf(backend)[0].machine.kind !== "scalar") {
    return blockCounts(part);
  }
  const each = numbersInFrame(part.step, framingOf(part));
  return blockCounts(part).filter((count) => count === 1 || count * each <= BLOCK_NUMBERS);
}

/** The frames in each block of a part, from the largest down: for any signal, or for one of so many `frames`. */
export function countsOf(
  part: Part,
  precision: Precision,
  backend: Backend,
  frames?: number,
): Omit<BlockKernel, "kernel">[] {
  const large = countForThreads(part, precision, backend);
  const counts = frames ? [fittedCount(part, frames, precision)] : usualCounts(part, backend);
  const usual = counts.map((count) => ({ count }));
  return large ? [{ count: large, isLarge: true }, ...usual] : usual;
}

/** The kernels of one part of a job. Each is compiled when it is first needed. */
export function kernelsOf(part: Part, precision: Precision, backend: Backend): PartKernels {
  const kernels = countsOf(part, precision, backend).map((block) => ({
    ...block,
    kernel: once(() => buildKernel(blockOf(part, block.count), precision, backend).run),
  }));
  return { framing: framingOf(part), kernels };
}

const WHOLE_STEPS: Record<Whole["name"], (...values: number[]) => Trip> = {
  resize,
  clamp,
  standardize,
};

/** One of a job's trips, ready to run. `kernelsFor` gives the kernels of each of its parts. */
export function loadTrip(
  trip: Whole | Part[],
  precision: Precision,
  kernelsFor: (part: Part) => PartKernels,
): Trip {
  return Array.isArray(trip)
    ? throughParts(loadParts(trip.map(kernelsFor), precision))
    : WHOLE_STEPS[trip.name](...trip.values);
}
