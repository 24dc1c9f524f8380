import type { Floats } from "../core/floats.ts";

/** Something to time: an out-of-place job on buffers of its own, like a workspace. */
export interface Contender {
  readonly input: Floats;
  readonly output: Floats;
  readonly run: () => void;
  /** The milliseconds of some runs, where it keeps its own time. */
  readonly time?: (count: number) => number;
  /** The output as ours would be laid out, where the peer's layout differs. */
  readonly result?: () => ArrayLike<number>;
}
