/** Which buffer each stage of a routine writes. */

import { mayOverlap, type Precision } from "../../../core/floats.ts";
import { createScratch } from "../../runtime/lease.ts";
import { lastOf } from "../../../core/lists.ts";
import { CACHE_LINE } from "../../../core/machine.ts";
import { copyInto } from "../../../core/numbers.ts";
import { PADDING_LINES } from "../../../core/tuning.ts";
import type { Routine } from "./stage.ts";
import type { Kernel } from "../../back_ends/back_end.ts";

/** The routine's output, or one of its two scratch buffers. */
export type Buffer = "output" | "first" | "second";

/** Whether a stage's input and output are always one place, may be, or never are. */
export type Sharing = "same" | "maybe" | "apart";

/** Where the results of a routine's stages go. */
export interface Buffers {
  /** For each stage, the buffer it writes. */
  readonly targets: readonly Buffer[];
  /** The numbers in each buffer. */
  readonly sizes: Readonly<Record<Buffer, number>>;
}

/**
 * Works back from the output. A stage that can run in place keeps the buffer; others alternate
 * between the output and one scratch buffer, and take a second where the output is too short. With
 * `sparesOutput`, only the last stage touches the output.
 */
export function assignBuffers(
  { stages }: Routine,
  inPlace: (index: number) => boolean,
  sparesOutput = false,
): Buffers {
  const sizes = { output: lastOf(stages).to, first: 0, second: 0 };
  const targets = stages.map((): Buffer => "output");
  for (let index = stages.length - 1; index > 0; index--) {
    const [{ from }, target] = [stages[index], targets[index]];
    const stays = inPlace(index) && !(sparesOutput && target === "output");
    const outputServes = !sparesOutput && target !== "output" && from <= sizes.output;
    const scratch = target === "first" ? "second" : "first";
    const source = stays ? target : outputServes ? "output" : scratch;
    targets[index - 1] = source;
    sizes[source] = Math.max(sizes[source], from);
  }
  return { targets, sizes };
}

/** Some bytes, rounded up to whole cache lines. */
export function aligned(bytes: number): number {
  return Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
}

/** The room that a buffer of some bytes takes. */
export function padded(bytes: number): number {
  return bytes === 0 ? 0 : aligned(bytes) + PADDING_LINES * CACHE_LINE;
}

const aside = createScratch();

/**
 * A kernel's `run` that first copies the input aside if it overlaps the output; unless both start at
 * one place, and `run` works in place.
 */
export function guarded(
  run: Kernel["run"],
  precision: Precision,
  worksInPlace: boolean,
): Kernel["run"] {
  return (x, y, values) => {
    const safe = !mayOverlap(x, y) ||
      (worksInPlace && x.buffer === y.buffer && x.byteOffset === y.byteOffset);
    run(safe ? x : copyInto(aside(precision, x.length), x), y, values);
  };
}
