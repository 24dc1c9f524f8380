/** Which buffer each stage of a routine writes. */

import { lastOf } from "../../../core/lists.ts";
import type { Routine } from "./stage.ts";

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
