/** Code has fixed sizes, so a job is compiled for a few fixed numbers of frames: its blocks. */

import { bytesOf, type Precision } from "../../core/floats.ts";
import type { Framing } from "../../core/framing.ts";
import { evenShare } from "../../core/integers.ts";
import { reversed } from "../../core/lists.ts";
import {
  BLOCK_NUMBERS,
  BLOCK_RATIO,
  GROUP_BYTES,
  LARGEST_BLOCK,
  LONG_TRANSFORM,
  MOST_TERMS,
} from "../../core/tuning.ts";
import { widthOf } from "../terms/sides.ts";
import type { Plan } from "../terms/term.ts";
import { framingOf, stepOf } from "./framed.ts";
import { type Mapping, type Part, type Pipeline, stepsIn } from "./values.ts";

/** Whether the first thing that a step does to a frame is to take sums along bands. */
function startsWithBands(step: Plan | Pipeline | Mapping): boolean {
  if (step.kind === "banded") return !step.transposed;
  const parts = step.kind === "pipeline"
    ? step.steps
    : step.kind === "compose"
    ? reversed(step.terms)
    : [];
  const first = parts.find(({ kind }) => kind !== "identity");
  return first !== undefined && startsWithBands(first);
}

/** The most numbers that one frame takes, in the signal or after any step. */
export function numbersInFrame(step: Plan | Pipeline, { hop, size, width }: Framing): number {
  const afterSteps = stepsIn(step).map((each) =>
    each.kind === "map" ? 0 : each.rows * (each.output === "either" ? width : widthOf(each.output))
  );
  // A FIR filter reads the signal where it lies, and stores at most the parts of its sums.
  const stored = hop === 1 && startsWithBands(step) ? Math.ceil(size / MOST_TERMS) : size;
  return Math.max(hop * width, stored * width, ...afterSteps);
}

/**
 * The frames in each block of a part, the usual block first: 16 and 1 for frames of 400 samples, and
 * 256, 16 and 1 for frames of 32. The smaller ones serve short signals, and streams.
 */
export function blockCounts(part: Part): number[] {
  const counts = [1];
  if (part.kind !== "framed") return counts;
  const framing = framingOf(part), each = numbersInFrame(part.step, framing);
  // A change of rate by long transforms is as fast frame by frame, and then has half the code.
  if (framing.ending === "timed" && each >= LONG_TRANSFORM && !startsWithBands(part.step)) {
    return counts;
  }
  // The second block fills the lanes with frames, so it is worth more room than the later ones.
  for (let most = LARGEST_BLOCK; BLOCK_RATIO * counts[0] * each <= most; most = BLOCK_NUMBERS) {
    counts.unshift(BLOCK_RATIO * counts[0]);
  }
  return counts;
}

/** The frames in the one block for a known number of them. All are as full, so the last is not mostly padding. */
export function fittedCount(part: Part, frames: number, precision: Precision): number {
  const bytes = numbersInFrame(stepOf(part), framingOf(part)) * bytesOf(precision);
  return evenShare(frames, Math.max(1, Math.floor(GROUP_BYTES / bytes)));
}
