/**
 * A change of rate by Fourier's method, frame by frame: transform, filter, crop or pad, transform back, and
 * keep what the frame's ends have not spoilt. From 44.1 to 16 kHz, frames of 3,528 samples become 1,280.
 */

import { checkUnary } from "../../core/arguments.ts";
import type { Boundary } from "../../core/boundaries.ts";
import { checkChoice, checkOptions } from "../../core/check.ts";
import { refuse } from "../../core/error.ts";
import { isModerateGain, powerOfTwoNear, type Precision } from "../../core/floats.ts";
import { gcd, primeFactors, tabulate } from "../../core/integers.ts";
import { KERNEL_TAPS } from "../../core/interpolation.ts";
import { checkLimit } from "../../core/limits.ts";
import type { Backend } from "../../core/options.ts";
import {
  LARGEST_RATE_PRIME,
  LARGEST_RATE_STEP,
  LATER_RATE_STEP,
  LONGEST_RATE_PERIOD,
  RATE_FRAME_RATIO,
} from "../../core/tuning.ts";
import type { LoadedPart } from "../../kernels/runtime/jobs/walk.ts";
import { framed, placed } from "../../plan/pipelines/framed.ts";
import { pipeline } from "../../plan/pipelines/pipeline.ts";
import type { Framed, Job } from "../../plan/pipelines/values.ts";
import { inverse } from "../../plan/semantics/inverse.ts";
import { scale } from "../../plan/terms/combinators.ts";
import { lowPass } from "../../plan/terms/low_pass.ts";
import { identity, resize } from "../../plan/terms/operators.ts";
import { realDft } from "../../plan/terms/real_operators.ts";
import type { Plan } from "../../plan/terms/term.ts";
import { type JobFormula, partFor } from "../../transforms/jobs.ts";
import type { Ratio } from "./polyphase.ts";

/**
 * How clean a change of rate is. Frequencies are shares of the lower rate's Nyquist frequency.
 *
 * - `"high"`: flat within 0.02 dB up to 0.91, and 125 dB down from 1 on.
 * - `"quick"`: flat within 0.1 dB up to 0.8, and 80 dB down from 1.1 on. A stream waits a sixth as long.
 */
export type Quality = "high" | "quick";

/** The options of {@linkcode rateConversion}. */
export interface RateOptions {
  /** The rate of the input: any positive number. */
  readonly from: number;
  /** The rate of the result. */
  readonly to: number;
  /** `"high"` by default. */
  readonly quality?: Quality;
}

/** A checked change of rate. */
export interface Conversion extends Required<RateOptions> {
  readonly boundary: Boundary;
}

/**
 * The gain starts to fall at `pass`, along the integral of Kaiser's window with `beta`, and is 0 at the lower
 * rate's Nyquist frequency. `reach` and `hop` count samples of that rate: the filter's response dies away
 * within `reach` on each side, and a frame should move on by at most `hop`, as a stream waits for that.
 */
const DESIGNS = {
  high: { pass: 0.895, beta: 15, reach: 92, hop: 1500 },
  quick: { pass: 0.77, beta: 9.25, reach: 26, hop: 210 },
} as const;

/** The ratio of two rates, if it is one of small numbers that are fast to transform. */
function smallRatioOf(from: number, to: number): Ratio | undefined {
  const common = gcd(from, to), [up, down] = [to / common, from / common];
  const isSmall = Math.min(up, down) <= LONGEST_RATE_PERIOD && up <= LARGEST_RATE_STEP * down &&
    primeFactors(up * down).every((prime) => prime <= LARGEST_RATE_PRIME);
  return isSmall ? { up, down } : undefined;
}

/**
 * The ratio for frames that are to be interpolated, which needs the upper half of their spectrum empty. It is
 * the least of 2, 3/2, 1, 3/4, … that is twice `band`, the share of the input's spectrum that is kept.
 */
function oversamplingOf(band: number): Ratio {
  let down = 1;
  while (2 * band * down <= 1) down *= 2;
  return 4 * band * down <= 3 ? { up: 3, down: 2 * down } : { up: 2, down };
}

/** The next of 2, 4, 6, 8, 12, 16, 24, …, which transform fast. */
function after(periods: number): number {
  if (periods === 2) return 4;
  return periods % 3 === 0 ? periods * 4 / 3 : periods * 3 / 2;
}

/**
 * The periods in a frame. At most half are `shared` with the next frame. Far fewer are, as long as no more than
 * `most` are then new.
 */
function periodsOf(shared: number, most: number): number {
  let periods = 2;
  while (periods < 2 * shared) periods = after(periods);
  while (periods < RATE_FRAME_RATIO * shared && after(periods) - shared <= most) {
    periods = after(periods);
  }
  return periods;
}

/** (m/n) F_m⁻¹ · pad · filter · crop · F_n. */
function resampling(n: number, m: number, filter: Plan): Plan {
  const [F, G] = [realDft(n), realDft(m)];
  const bins = filter.rows;
  return scale(m / n, pipeline(F, resize(bins, F.rows), filter, resize(G.rows, bins), inverse(G)));
}

/** One step of a conversion. Where the rates have no small ratio, the frames oversample, and the driver interpolates. */
function jobOf({ from, to, quality, boundary }: Conversion): Framed {
  if (from === to) {
    return placed(framed(identity(1, "real"), { hop: 1 }), { ending: "timed" });
  }
  const { pass, beta, reach, hop } = DESIGNS[quality];
  const band = Math.min(1, to / from), exact = smallRatioOf(from, to);
  const { up, down } = exact ?? oversamplingOf(band);
  // A frame is whole periods, of `down` samples and `up` results. Each result needs the samples up to `ahead`
  // on either side, so a frame shares twice as many with the next, and gives only the rest: its fresh periods.
  const ahead = Math.ceil(reach / band), shared = Math.ceil(2 * ahead / down);
  const periods = periodsOf(shared, hop / band / down);
  const [n, m, fresh] = [periods * down, periods * up, periods - shared];
  // The first good result is that of the sample at `lead`. The filter also shifts it to the frame's start.
  const lead = shared * down - ahead;
  // The bin of the lower rate's Nyquist frequency.
  const stop = (exact ? Math.min(n, m) : band * n) / 2;
  const filter = lowPass({ n, pass: pass * stop, stop, beta, lead, interpolated: exact ? 0 : m });
  const step = pipeline(resampling(n, m, filter), resize(fresh * up, m));
  const job = framed(step, { hop: fresh * down, boundary });
  if (exact) return placed(job, { lead, ending: "timed" });
  // The first value is read from some results before its time, so the frames start a few periods early.
  const early = Math.ceil(KERNEL_TAPS / 2 / up);
  return placed(job, {
    lead: lead + early * down,
    resultLead: early * up,
    ending: "timed",
    rates: [from, to],
  });
}

/**
 * The steps of a conversion. There is one, unless the rate falls so far that a frame would be huge. The
 * later ones divide it by a whole number, which keeps the length at ⌈n · to / from⌉. Each step applies the
 * boundary to its own input.
 */
function stepsOf(conversion: Conversion): Conversion[] {
  let { from, to } = conversion, more = 0;
  for (; from / to > LARGEST_RATE_STEP; more++) to *= LATER_RATE_STEP;
  checkLimit("the number of steps between from and to", more + 1, "steps");
  // Only their ratio counts, and a length times either must not overflow.
  const unit = isModerateGain(from) ? 1 : powerOfTwoNear(from);
  const later = tabulate(more, () => ({ ...conversion, from: LATER_RATE_STEP, to: 1 }));
  return [{ ...conversion, from: from / unit, to: to / unit }, ...later];
}

const CONVERSION: JobFormula<Conversion> = { name: "rate conversion", jobOf };

/** Those steps as parts for the driver. */
export function partsFor(
  conversion: Conversion,
  backend: Backend,
  precision: Precision,
): LoadedPart[] {
  return stepsOf(conversion).map((settings) =>
    partFor(CONVERSION, { settings, backend }, precision)
  );
}

function checkRate(name: string, rate: unknown): number {
  if (typeof rate === "number" && rate > 0 && rate < Infinity) return rate;
  return refuse("invalid-option", name, "a positive finite number", rate);
}

/** Checks the rates and the quality. */
export function checkConversion(
  given: Partial<RateOptions>,
  boundary: Boundary = "zeros",
): Conversion {
  const [from, to] = [checkRate("from", given.from), checkRate("to", given.to)];
  checkLimit("to / from", to / from, "length");
  const quality = checkChoice("quality", given.quality, ["high", "quick"], "high");
  return { from, to, quality, boundary };
}

/**
 * `convertRate` as a job, on real samples that are zero past their ends. It chains with other jobs, streams,
 * and can be emitted.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { compile } from "@kron/fft";
 * import { framed, map, pipeline, realDft } from "@kron/fft/plan";
 * import { rateConversion } from "@kron/fft/signal";
 *
 * const powers = framed(pipeline(realDft(400), map("power")), { hop: 400 });
 * const run = compile(pipeline(rateConversion({ from: 48_000, to: 16_000 }), powers));
 * assert.equal(run(new Float64Array(48_000)).length, 40 * 201);
 * ```
 */
export function rateConversion(options: RateOptions): Job {
  checkUnary(arguments);
  const conversion = checkConversion(checkOptions(options, ["from", "to", "quality"]));
  return pipeline(...stepsOf(conversion).map(jobOf));
}
