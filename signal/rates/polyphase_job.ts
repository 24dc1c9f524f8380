/**
 * A polyphase filter as a job: a banded matrix with a row for each result of a frame. A row adds its terms
 * in one order in any frame and any block, so a stream and a whole signal give the same bits.
 */

import type { Boundary } from "../../core/boundaries.ts";
import { tabulate } from "../../core/integers.ts";
import { lastOf } from "../../core/lists.ts";
import type { Backend } from "../../core/options.ts";
import {
  BLOCK_RATIO,
  FEWEST_FRAMES,
  FEWEST_POLYPHASE_ROWS,
  MOST_POLYPHASE_WEIGHTS,
  SHORTEST_POLYPHASE_HOP,
} from "../../core/tuning.ts";
import { backEndsOf } from "../../kernels/back_ends/choice.ts";
import { framed, placed } from "../../plan/pipelines/framed.ts";
import { pipeline } from "../../plan/pipelines/pipeline.ts";
import { bandedParameter } from "../../plan/terms/derived.ts";
import { identity } from "../../plan/terms/operators.ts";
import { type Channels, countOf } from "../../transforms/channels.ts";
import type { Call, JobFormula } from "../../transforms/jobs.ts";
import { newestFor, periodsFor, type Phases, type Polyphase } from "./polyphase.ts";

/** A filter whose frames lie `hop` samples apart, and give `rows` results each. */
interface Settings extends Phases {
  readonly hop: number;
  readonly rows: number;
  readonly boundary: Boundary;
}

/** The formula. Its weights are a parameter, so a caller's new taps need no new code. */
export const POLYPHASE: JobFormula<Settings> = {
  name: "polyphase",
  jobOf(settings) {
    const { length, hop, rows, boundary } = settings, first = newestFor(settings, 0);
    const starts = tabulate(rows, (row) => newestFor(settings, row) - first);
    const size = lastOf(starts) + length;
    const step = pipeline(identity(size, "real"), bandedParameter("taps", starts, length, size));
    return placed(framed(step, { hop, boundary }), { lead: length - 1 - first, ending: "timed" });
  },
};

/**
 * Whether the job is better than the plain loop. It is not in scalar code, where the loop shares more
 * loads; at 44,101/48,000, whose one frame has a million weights; at 1/1000, whose frames are nearly
 * all overlap; or for taps that single precision cannot hold. The signal has no say, as the bits would differ.
 */
export function suitsJob(
  { up, weights, periods, isModerate }: Polyphase,
  backend: Backend,
): boolean {
  return isModerate && weights.length <= MOST_POLYPHASE_WEIGHTS &&
    periods * up >= FEWEST_POLYPHASE_ROWS && backEndsOf(backend)[0].machine.kind === "vector";
}

/** The call for a signal of some length. A short one, or a stream, gets frames that waste less. */
export function callOf(
  filter: Polyphase,
  boundary: Boundary,
  backend: Backend,
  n = 0,
): Call<Settings> {
  const { up, down, middle, length, weights } = filter;
  const isLong = n >= FEWEST_FRAMES * filter.periods * down;
  const periods = isLong ? filter.periods : periodsFor(filter, SHORTEST_POLYPHASE_HOP);
  const settings = { up, down, middle, length, hop: periods * down, rows: periods * up, boundary };
  return { settings, backend, values: weights };
}

/** A call for whole channels, of `count` results each. If many fill no frame, it is cut to their size. */
export function fitted(call: Call<Settings>, channels: Channels, count: number): Call<Settings> {
  if (countOf(channels) < BLOCK_RATIO || channels.n >= call.settings.hop) return call;
  return { ...call, settings: { ...call.settings, hop: channels.n, rows: count } };
}
