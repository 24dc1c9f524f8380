/**
 * Resampling by a ratio: put up - 1 zeros after each sample, filter, and keep every `down`-th result. Only
 * the products that are kept and not zero are worked out, so each result uses every `up`-th tap: one phase.
 */

import { checkCount, checkLength } from "../../core/check.ts";
import { FftError } from "../../core/error.ts";
import { type Floats, sumsOf, zeros } from "../../core/floats.ts";
import { gcd } from "../../core/integers.ts";
import { type Numbers, toFloats } from "../../core/numbers.ts";
import { cached, type Weighed } from "../../kernels/runtime/common/cache.ts";
import { getWindow, sizeOfWindow, type WindowKind } from "../windows/get_window.ts";

/** What a rate is multiplied by, as a fraction in its lowest terms. */
export interface Ratio {
  readonly up: number;
  readonly down: number;
}

/** A filter, cut into its phases. */
export interface Polyphase extends Ratio, Weighed {
  /** The middle tap, which falls on the result's own time. */
  readonly middle: number;
  /** The taps in each phase, and the phases one after another. Each starts with its tap for the oldest sample. */
  readonly length: number;
  readonly phases: Floats;
}

/** SciPy's filter reaches this many zeros of its sinc on each side. */
const REACH = 10;

/** A windowed sinc that cuts off at the lower of the two Nyquist frequencies, with a gain of 1 at 0. */
function lowPass(ratio: number, window: WindowKind): Floats {
  const middle = REACH * ratio;
  const length = checkLength("the filter length, 20·max(up, down) + 1,", 2 * middle + 1);
  const taps = getWindow(window, length, { symmetric: true });
  for (let j = 0; j < length; j++) {
    const angle = Math.PI * (j - middle) / ratio;
    if (j !== middle) taps[j] *= Math.sin(angle) / angle;
  }
  const total = sumsOf(taps).plain;
  return taps.map((tap) => tap / total);
}

function inPhases(taps: Numbers, up: number, down: number): Polyphase {
  const length = Math.ceil(taps.length / up);
  const phases = zeros("f64", up * length);
  for (let j = 0; j < taps.length; j++) {
    phases[j % up * length + length - 1 - Math.floor(j / up)] = up * taps[j];
  }
  return { up, down, middle: (taps.length - 1) >> 1, length, phases, bytes: phases.byteLength };
}

/** The ratio of two whole numbers. They may be rates of any size: only its lowest terms have a limit. */
export function checkRatio(upName: string, up: unknown, downName: string, down: unknown): Ratio {
  const [above, below] = [checkCount(upName, up), checkCount(downName, down)];
  const [common, inLowestTerms] = [gcd(above, below), `, once ${upName}/${downName} is reduced,`];
  return {
    up: checkLength(upName + inLowestTerms, above / common),
    down: checkLength(downName + inLowestTerms, below / common),
  };
}

/** The filter for a ratio: the caller's own taps, or SciPy's design under a window. */
export function polyphaseOf(
  { up, down }: Ratio,
  window: WindowKind | Numbers = ["kaiser", 5],
): Polyphase {
  if (sizeOfWindow(window) !== undefined) {
    const taps = toFloats("window", window);
    if (!taps.every(Number.isFinite)) {
      throw new FftError("invalid-option", "window must have finite taps");
    }
    return inPhases(up === down ? [1] : taps, up, down);
  }
  getWindow(window as WindowKind, 1);
  if (up === down) return inPhases([1], 1, 1);
  return cached(
    { job: "polyphase", n: up, detail: `${down} ${JSON.stringify(window)}` },
    () => inPhases(lowPass(Math.max(up, down), window as WindowKind), up, down),
  );
}

/** The last sample that a result needs. It needs `length` of them. */
export function newestFor({ up, down, middle }: Polyphase, result: number): number {
  return Math.floor((result * down + middle) / up);
}

/** Four results of one phase share the loads of its taps, and do not wait for one another. */
function writeFour(
  phases: Floats,
  tap: number,
  length: number,
  x: Floats,
  at: number,
  down: number,
  y: Floats,
  to: number,
  up: number,
): void {
  let y0 = 0, y1 = 0, y2 = 0, y3 = 0;
  const second = down | 0, third = 2 * down | 0, fourth = 3 * down | 0;
  for (const end = tap + length | 0; tap < end; tap = tap + 1 | 0, at = at + 1 | 0) {
    const weight = phases[tap];
    y0 += weight * x[at];
    y1 += weight * x[at + second | 0];
    y2 += weight * x[at + third | 0];
    y3 += weight * x[at + fourth | 0];
  }
  y[to] = y0;
  y[to + up] = y1;
  y[to + 2 * up] = y2;
  y[to + 3 * up] = y3;
}

/**
 * Fills y with the results from the one numbered `first` on. x holds all the samples that they need, and
 * starts with the one numbered `start`. Each sum is added in one order, so its bits do not depend on `first`.
 */
export function writeResults(
  filter: Polyphase,
  x: Floats,
  start: number,
  y: Floats,
  first: number,
): void {
  const { up, down, middle, length, phases } = filter;
  for (let own = 0; own < up && own < y.length; own++) {
    // The results `up` apart have one phase, and samples `down` apart.
    const tap = ((first + own) * down + middle) % up * length;
    let at = newestFor(filter, first + own) - length + 1 - start, to = own;
    for (; to + 3 * up < y.length; to += 4 * up, at += 4 * down) {
      writeFour(phases, tap, length, x, at, down, y, to, up);
    }
    for (; to < y.length; to += up, at += down) {
      let total = 0;
      for (let j = 0; j < length; j++) total += phases[tap + j] * x[at + j];
      y[to] = total;
    }
  }
}
