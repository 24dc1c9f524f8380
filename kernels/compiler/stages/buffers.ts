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
  readonly written: readonly Buffer[];
  /** The numbers in each buffer. */
  readonly sizes: Readonly<Record<Buffer, number>>;
}

/**
 * Works back from the output. A stage that can run in place keeps the buffer; others alternate
 * between the output and one scratch buffer, and take a second where the output is too short. With
 * `writesOutputOnce`, only the last stage touches the output.
 */
export function assignBuffers(
  { stages }: Routine,
  inPlace: (index: number) => boolean,
  writesOutputOnce = false,
): Buffers {
  const sizes = { output: lastOf(stages).to, first: 0, second: 0 };
  const written = stages.map((): Buffer => "output");
  for (let index = stages.length - 1; index > 0; index--) {
    const [{ from }, next] = [stages[index], written[index]];
    const stays = inPlace(index) && !(writesOutputOnce && next === "output");
    const outputServes = !writesOutputOnce && next !== "output" && from <= sizes.output;
    const scratch = next === "first" ? "second" : "first";
    const source = stays ? next : outputServes ? "output" : scratch;
    written[index - 1] = source;
    sizes[source] = Math.max(sizes[source], from);
  }
  return { written, sizes };
}
