/**
 * How the everyday functions run a job on channels. Such a function is its checks, a formula, and a call
 * of {@linkcode runJob}.
 */

import { once } from "../core/cache.ts";
import { bytesOf, type Floats, type Precision, zeros } from "../core/floats.ts";
import { framesIn, resultsIn } from "../core/framing.ts";
import type { Backend } from "../core/options.ts";
import { BLOCK_RATIO, FEWEST_FRAMES, LONG_ROW } from "../core/tuning.ts";
import { countsOf } from "../kernels/job.ts";
import { cached, keyOf, type Weighed } from "../kernels/runtime/common/cache.ts";
import type { Kernel, Values } from "../kernels/runtime/common/kernel.ts";
import { fillingArray, type Sink } from "../kernels/runtime/jobs/sinks.ts";
import { type LoadedPart, loadPart } from "../kernels/runtime/jobs/walk.ts";
import { runPart } from "../kernels/runtime/jobs/whole.ts";
import { numbersInFrame } from "../plan/pipelines/blocks.ts";
import { blockOf } from "../kernels/compiler/lowering/block.ts";
import { framed, framingOf } from "../plan/pipelines/framed.ts";
import { unrolled } from "../plan/pipelines/unrolled.ts";
import type { Framed, Part } from "../plan/pipelines/values.ts";
import { type Channels, countOf } from "./channels.ts";
import { inRows } from "./each_channel.ts";
import { type Request, runnerOf } from "./runner.ts";
import { apartFrom } from "./samples.ts";

/** How to make a job from some settings, and what it is called in the cache. A plan has a `PlanFormula`. */
export interface JobFormula<Settings> {
  readonly name: string;
  /** It must depend on its settings alone, which are plain data: they are the rest of its key. */
  readonly jobOf: (settings: Settings) => Framed;
  /**
   * The frames in its block, if it is to have only one. All frames then go through the same code, so
   * their rounding does not depend on the signal's length, or on how a stream is cut.
   */
  readonly onlyBlock?: (settings: Settings) => number;
}

/** One use of a formula. */
export interface Call<Settings> {
  readonly settings: Settings;
  readonly backend: Backend;
  /** The entries of its parameters. */
  readonly values?: Values;
  /** The elements of each channel's result, if it is to be cropped, or padded with zeros. */
  readonly length?: number;
}

/** A job in the cache, with the arrays of its blocks. Their kernels are there under keys of their own. */
interface Kept extends Weighed {
  readonly job: Framed;
  readonly part: LoadedPart;
}

/** The kernel of a part's block of some frames. It is in the cache under the part's request, with that count. */
export function kernelFor(request: Request, part: Part, count: number): Kernel {
  return runnerOf({ ...request, n: count }, () => blockOf(part, count)).run;
}

function keptJob<S>(
  { name, jobOf, onlyBlock }: JobFormula<S>,
  { settings, backend }: Call<S>,
  precision: Precision,
  frames?: number,
): Kept {
  return cached({ ...keyOf(name, [settings, frames]), precision, backend }, () => {
    const job = jobOf(settings);
    const counts = onlyBlock
      ? [{ count: onlyBlock(settings) }]
      : countsOf(job, precision, backend, frames);
    // The key leaves out `frames`, so signals of many lengths share a kernel.
    const request = { ...keyOf(`block of ${name}`, settings), precision, backend };
    const kernels = counts.map((block) => ({
      ...block,
      kernel: () => kernelFor(request, job, block.count),
    }));
    const part = loadPart(framingOf(job), precision, kernels);
    const [{ from, to }] = part.blocks;
    return { job, part, bytes: 2 * (from + to) * bytesOf(precision) };
  });
}

/** A part whose kernels bring some values, and are looked up only once. */
function withValues(part: LoadedPart, values: Values | undefined): LoadedPart {
  const blocks = part.blocks.map((block) => ({
    ...block,
    kernel: once(() => {
      const run = block.kernel();
      return (x: Floats, y: Floats): void => run(x, y, values);
    }),
  }));
  return { ...part, blocks };
}

/**
 * A call as a part for the driver, which holds on to its kernels. If it is only for a signal of so many
 * `frames`, it has a block that is fitted to them in place of the usual ones.
 */
export function partFor<S>(
  formula: JobFormula<S>,
  call: Call<S>,
  precision: Precision,
  frames?: number,
): LoadedPart {
  return withValues(keptJob(formula, call, precision, frames).part, call.values);
}

/** Whether channels have so few frames that they are better run as the frames of a job themselves. */
function areShort({ job, part: { framing } }: Kept, channels: Channels): boolean {
  const frames = framesIn(framing, channels.n);
  return countOf(channels) >= BLOCK_RATIO && frames > 0 && framing.boundary !== "odd" &&
    (frames < FEWEST_FRAMES || frames * numbersInFrame(job.step, framing) <= 2 * LONG_ROW);
}

/** Whether the frames after those of n elements give zeros: they hold none of the elements, and the step is linear. */
function endsInZeros({ job, part: { framing } }: Kept, n: number): boolean {
  const { size, hop, lead } = framing;
  return hop >= size && lead === 0 && n % hop === 0 && job.step.kind !== "pipeline";
}

/** What gives a sink the results of some channels that are rows. */
type OnRows = (rows: Floats, sink: Sink) => void;

function onRowsOf<S>(formula: JobFormula<S>, call: Call<S>, channels: Channels): OnRows {
  const { n, precision } = channels;
  const kept = keptJob(formula, call, precision);
  const { framing } = kept.part;
  const own = resultsIn(framing, n), { length = own } = call;
  if (areShort(kept, channels) && length > 0) {
    const onChannels = {
      name: `${formula.name} of short channels`,
      jobOf: () => framed(unrolled(kept.job, n, length), { hop: n }),
    };
    const part = partFor(onChannels, { ...call, settings: [call.settings, n, length] }, precision);
    return (rows, sink) => runPart(part, rows, sink);
  }
  const part = { ...withValues(kept.part, call.values), padsWithZeros: endsInZeros(kept, n) };
  const padding = zeros(precision, Math.max(0, length - own) * framing.resultWidth);
  return (rows, sink) => {
    for (let at = 0; at < rows.length; at += n * framing.width) {
      runPart(part, rows.subarray(at, at + n * framing.width), sink, length);
      if (padding.length > 0) sink.take(padding, 0, padding.length);
    }
  };
}

/** Gives a sink the results of each channel in turn. */
export function feedJob<S>(
  formula: JobFormula<S>,
  call: Call<S>,
  channels: Channels,
  sink: Sink,
): void {
  const onRows = onRowsOf(formula, call, channels);
  inRows(channels, (rows) => onRows(rows, sink));
}

/** Fills `out` with the results of each channel in turn. It may overlap their data. */
export function runJob<S>(
  formula: JobFormula<S>,
  call: Call<S>,
  channels: Channels,
  out: Floats,
): Floats {
  feedJob(formula, call, { ...channels, data: apartFrom(out, channels.data) }, fillingArray(out));
  return out;
}
