/** Which buffer each stage of a routine writes. */

import type { Routine, Stage } from "./lowering/stage.ts";

/** The routine's output, and the first of its two scratch buffers. */
export const OUTPUT = 0, SCRATCH = 1;

/** Where the results of a routine's stages go. */
export interface Buffers {
  /** For each stage, the buffer it writes: `OUTPUT`, `SCRATCH` or `SCRATCH + 1`. */
  readonly targets: readonly number[];
  /** The numbers in each of those. */
  readonly sizes: readonly number[];
}

/**
 * Works back from the output. A stage that can run in place keeps the buffer; others alternate
 * between the output and one scratch buffer, and take a second where the output is too short.
 */
export function assignBuffers({ stages }: Routine, inPlace: (index: number) => boolean): Buffers {
  const sizes = [stages.at(-1)!.to, 0, 0];
  const targets: number[] = stages.map(() => OUTPUT);
  for (let index = stages.length - 1; index > 0; index--) {
    const { from } = stages[index];
    const target = targets[index];
    const other = target !== OUTPUT && from <= sizes[OUTPUT]
      ? OUTPUT
      : target === SCRATCH
      ? SCRATCH + 1
      : SCRATCH;
    const source = targets[index - 1] = inPlace(index) ? target : other;
    sizes[source] = Math.max(sizes[source], from);
  }
  return { targets, sizes };
}

/** Whether each point of a stage writes just the places that it has read. */
export function writesWhatItReads({ from, to, parts }: Stage): boolean {
  return from === to && parts.every((part) => {
    const [reads, writes] = [part.reads, part.writes].map(({ at, table }) =>
      !table && at.map(({ offset, steps }) => `${offset} ${steps}`).sort().join(";")
    );
    return reads && reads === writes && (part.kind === "nest" || "run" in part.callee);
  });
}
