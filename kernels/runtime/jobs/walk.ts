/** The heart of the driver: it takes the frames of a signal through the kernels of some blocks. */

import { extendedAt } from "../../../core/boundaries.ts";
import { once } from "../../../core/cache.ts";
import { type Floats, type Precision, zeros } from "../../../core/floats.ts";
import { type Framing, rowsOf, spanOf, trailOf } from "../../../core/framing.ts";
import { PADDED_ONE_IN } from "../../../core/tuning.ts";
import type { Kernel } from "../common/kernel.ts";
import type { Sink } from "./sinks.ts";

/** The kernel for some number of frames. */
export interface BlockKernel {
  readonly count: number;
  /** Gives the kernel, which may be compiled only now. */
  readonly kernel: () => Kernel;
  /** Set if it is for threads. It is so large that it is never padded, and no stream waits for it. */
  readonly isLarge?: boolean;
}

/** The same, with the numbers that it takes and gives, and arrays for those that must be copied. */
export interface LoadedBlock extends BlockKernel {
  readonly from: number;
  readonly to: number;
  readonly input: () => Floats;
  readonly output: () => Floats;
}

/** One part of a job, ready to run. Its blocks go from the largest down, as a rule to that of one frame. */
export interface LoadedPart {
  readonly framing: Framing;
  readonly precision: Precision;
  readonly blocks: readonly LoadedBlock[];
  /** Set if the frames past the last are known to give zeros, as those of spectra do. */
  readonly padsWithZeros?: boolean;
}

/** Gives the input of a block whose first frame starts at some place of the signal. */
export type Read = (place: number, block: LoadedBlock) => Floats;

/** As much of a signal as is at hand: its elements from `start` up to `end`. */
export interface Stretch {
  readonly data: Floats;
  readonly start: number;
  readonly end: number;
}

/** Whether a block may be filled up with frames that are not wanted. Their results must not be added to others. */
function mayPad({ framing, padsWithZeros }: LoadedPart, { isLarge }: LoadedBlock): boolean {
  return !isLarge && (padsWithZeros || framing.resultHop >= framing.rows);
}

/** The largest block that some frames fill, or are worth padding to; or else the smallest. */
function blockFor(part: LoadedPart, frames: number): LoadedBlock {
  const { blocks } = part;
  for (let at = 0;; at++) {
    const isWorth = blocks[at].count <= frames * (mayPad(part, blocks[at]) ? PADDED_ONE_IN : 1);
    if (isWorth || at === blocks.length - 1) return blocks[at];
  }
}

/** Gives a sink the results of the frames from the one numbered `first` up to `end`. */
export function walk(part: LoadedPart, read: Read, first: number, end: number, sink: Sink): void {
  const { framing } = part;
  let block: LoadedBlock | undefined;
  for (let frame = first; frame < end; frame += block.count) {
    const left = end - frame;
    // The tail keeps its block if it can, since a smaller one may still have to be compiled.
    if (!block || (left < block.count && !mayPad(part, block))) block = blockFor(part, left);
    const input = read(frame * framing.hop - framing.lead, block);
    const place = left >= block.count && sink.claim && sink.claim(block.to);
    if (place) block.kernel()(input, place);
    else {
      block.kernel()(input, block.output());
      sink.take(
        block.output(),
        0,
        rowsOf(framing, Math.min(left, block.count)) * framing.resultWidth,
      );
    }
  }
}

/** Writes the elements from `from` up to `to`, which lie outside the signal, into a target that starts at `place`. */
function writeOutside(
  { boundary, width }: Framing,
  { data, start, end }: Stretch,
  target: Floats,
  place: number,
  from: number,
  to: number,
): void {
  if (boundary === "none") return;
  if (boundary === "zeros") {
    return void target.fill(0, (from - place) * width, (to - place) * width);
  }
  for (let part = 0; part < width; part++) {
    const sampleAt = (inside: number): number => data[(inside - start) * width + part];
    for (let at = from; at < to; at++) {
      target[(at - place) * width + part] = extendedAt(boundary, at, end, sampleAt);
    }
  }
}

/**
 * Completes the input of a block that starts at some place, and already holds what lies inside the signal.
 * The boundary gives what lies before its start and, once it has `ended`, after its end. Zeros follow.
 */
export function extend(
  framing: Framing,
  signal: Stretch,
  ended: boolean,
  place: number,
  input: Floats,
): Floats {
  const last = place + input.length / framing.width;
  if (place < 0) writeOutside(framing, signal, input, place, place, Math.min(0, last));
  if (last <= signal.end) return input;
  const after = Math.max(place, signal.end);
  input.fill(0, (after - place) * framing.width);
  if (ended) {
    writeOutside(
      framing,
      signal,
      input,
      place,
      after,
      Math.min(last, signal.end + trailOf(framing)),
    );
  }
  return input;
}

/** A part with the kernels of its blocks. Calls never overlap, so all its runs share the blocks' arrays. */
export function loadPart(
  framing: Framing,
  precision: Precision,
  kernels: readonly BlockKernel[],
): LoadedPart {
  const blocks = kernels.map(({ count, kernel, isLarge }): LoadedBlock => {
    const from = spanOf(framing, count) * framing.width;
    const to = rowsOf(framing, count) * framing.resultWidth;
    const [input, output] = [from, to].map((length) => once(() => zeros(precision, length)));
    return { count, kernel, isLarge, from, to, input, output };
  });
  return { framing, precision, blocks };
}
