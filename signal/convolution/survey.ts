/** One look at a job's inputs: how large they are, and where their outliers lie. */

import type { Floats } from "../../core/floats.ts";
import { product } from "../../core/integers.ts";
import { FEW_OUTLIERS, OUTLIER_TERMS, SURVEYED_RUN } from "../../core/tuning.ts";
import { type Convolving, type Input, spreadOf } from "./job.ts";

/** Transforms could overflow on a number beyond this. */
export const HUGE = 2 ** 48;

/** The rounding errors of a sample this many times the others would drown them, in single precision. */
const DWARFING = 2 ** 16;

/** How large the samples are is judged from this many, which are spread over the signal. */
const PROBES = 13;

/**
 * The index in each input's data of every number that is NaN or too large: beyond the `limit` in the
 * signal, and {@linkcode HUGE} in the kernel.
 */
export interface Outliers extends Readonly<Record<Input, readonly number[]>> {
  readonly limit: number;
}

/** What was seen of a job. */
export interface Survey {
  /** Σ |x[j]| for the signal, and for the kernel. */
  readonly magnitudes: readonly number[];
  /** Undefined if there are none, or too many to sum apart. */
  readonly outliers: Outliers | undefined;
}

/** What was seen of one input. */
interface Scanned {
  readonly magnitudes: number;
  readonly found: readonly number[];
  readonly areTooMany: boolean;
}

function magnitudesOf(x: Floats, first: number, end: number): number {
  // Four totals, so that each addition need not wait for the last.
  let a = 0, b = 0, c = 0, d = 0, at = first;
  for (; at + 3 < end; at += 4) {
    a += Math.abs(x[at]);
    b += Math.abs(x[at + 1]);
    c += Math.abs(x[at + 2]);
    d += Math.abs(x[at + 3]);
  }
  for (; at < end; at++) a += Math.abs(x[at]);
  return a + b + c + d;
}

/** Once it has found more than the `most` outliers, it looks for no others. */
function scan(x: Floats, limit: number, most: number): Scanned {
  const found: number[] = [];
  let magnitudes = 0;
  for (let first = 0; first < x.length; first += SURVEYED_RUN) {
    const end = Math.min(first + SURVEYED_RUN, x.length);
    const total = magnitudesOf(x, first, end);
    magnitudes += total;
    if (total <= limit || found.length > most) continue;
    for (let at = first; at < end; at++) if (!(Math.abs(x[at]) <= limit)) found.push(at);
  }
  return { magnitudes, found, areTooMany: found.length > most };
}

/** The magnitude beyond which a sample of a job's signal is an outlier. */
export function limitFor({ signal: { data } }: Convolving): number {
  // The largest probe may be an outlier itself, so the next one counts.
  let largest = 0, usual = 0;
  for (let probe = 0.5; probe < PROBES; probe++) {
    const size = Math.abs(data[Math.floor(probe / PROBES * data.length)]) || 0;
    usual = Math.max(usual, Math.min(size, largest));
    largest = Math.max(largest, size);
  }
  return usual > 0 ? Math.min(usual * DWARFING, HUGE) : HUGE;
}

/** An input's outliers are too many if they have more than some `terms` for each element of the job. */
export function surveyOf(job: Convolving, limit: number, terms: number): Survey {
  const allowed = terms * Math.max(product(job.shape), product(job.signal.shape));
  const [signal, kernel] = (["signal", "kernel"] as const).map((input) => {
    const reached = product(spreadOf(job, input).map((n, axis) => Math.min(n, job.shape[axis])));
    const most = Math.ceil(allowed / (reached + OUTLIER_TERMS));
    return input === "signal"
      ? scan(job.signal.data, limit, Math.max(most, FEW_OUTLIERS))
      : scan(job.kernel.data, HUGE, most);
  });
  const areFew = signal.found.length + kernel.found.length > 0 && !signal.areTooMany &&
    !kernel.areTooMany;
  return {
    magnitudes: [signal.magnitudes, kernel.magnitudes],
    outliers: areFew ? { signal: signal.found, kernel: kernel.found, limit } : undefined,
  };
}
