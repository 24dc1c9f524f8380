/**
 * Resampling by a ratio: put up - 1 zeros after each sample, filter, and keep every `down`-th result. Only
 * the products that are kept and not zero are worked out, so each result uses every `up`-th tap: one phase.
 */

import { checkCount, checkLength } from "../../core/check.ts";
import { FftError } from "../../core/error.ts";
import { type Floats, isModerateGain, peakOf, zeros } from "../../core/floats.ts";
import { gcd } from "../../core/integers.ts";
import { type Numbers, toFloats } from "../../core/numbers.ts";
import {
  MOST_POLYPHASE_WEIGHTS,
  NEW_PER_SHARED,
  SHORTEST_POLYPHASE_HOP,
} from "../../core/tuning.ts";
import { cached, keyOf, type Weighed } from "../../kernels/runtime/common/cache.ts";
import { firwin } from "../filters/firwin.ts";
import { getWindow, sizeOfWindow, type WindowKind } from "../windows/get_window.ts";

/** What a rate is multiplied by, as a fraction in its lowest terms. */
export interface Ratio {
  readonly up: number;
  readonly down: number;
}

/** Where the taps of a filter fall. After a _period_ of `up` results and `down` samples, that repeats. */
export interface Phases extends Ratio {
  /** The middle tap, which falls on the result's own time. */
  readonly middle: number;
  /** The taps in each phase. */
  readonly length: number;
}

/** A filter, cut into its phases. */
export interface Polyphase extends Phases, Weighed {
  /** The taps of each result in turn, for some whole periods. Each starts with its tap for the oldest sample. */
  readonly weights: Floats;
  /** How many periods that is: those of a long signal's frame. */
  readonly periods: number;
  /** Whether single precision has room for the taps, and for their products. */
  readonly isModerate: boolean;
}

/** SciPy's filter reaches this many zeros of its sinc on each side. */
const REACH = 10;

/** A windowed sinc that cuts off at the lower of the two Nyquist frequencies, with a gain of 1 at 0. */
function lowPass(ratio: number, window: WindowKind): Floats {
  const length = checkLength("the filter length, 20·max(up, down) + 1,", 2 * REACH * ratio + 1);
  return firwin(length, 1 / ratio, { window });
}

/** The periods in a frame that moves on by about `hop` samples, unless its weights would be too many. */
export function periodsFor({ up, down, length }: Phases, hop: number): number {
  const most = Math.floor(MOST_POLYPHASE_WEIGHTS / (up * length));
  return Math.max(1, Math.min(Math.ceil(hop / down), most));
}

function inPhases(taps: Floats, up: number, down: number): Polyphase {
  const [middle, length] = [(taps.length - 1) >> 1, Math.ceil(taps.length / up)];
  const phases = { up, down, middle, length };
  const periods = periodsFor(phases, Math.max(SHORTEST_POLYPHASE_HOP, NEW_PER_SHARED * length));
  const weights = zeros("f64", periods * up * length);
  for (let result = 0; result < up; result++) {
    let at = (result + 1) * length;
    for (let j = (result * down + middle) % up; j < taps.length; j += up) {
      weights[--at] = up * taps[j];
    }
  }
  for (let done = up * length; done < weights.length; done *= 2) weights.copyWithin(done, 0, done);
  const isModerate = isModerateGain(peakOf(taps));
  return { ...phases, weights, periods, isModerate, bytes: weights.byteLength };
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

/** A caller's taps as a filter. The last of each length is kept, as laying it out takes longer than a short signal. */
function ofOwnTaps(taps: Floats, up: number, down: number): Polyphase {
  const make = () => ({ taps: Float64Array.from(taps), filter: inPhases(taps, up, down) });
  const slot = cached({ job: "own taps", n: taps.length, detail: `${up}/${down}` }, () => {
    const last = make();
    return { last, bytes: last.taps.byteLength + last.filter.bytes };
  });
  if (!slot.last.taps.every((tap, j) => Object.is(tap, taps[j]))) slot.last = make();
  return slot.last.filter;
}

/** The filter for a ratio: the caller's own taps, or SciPy's design under a window. */
export function polyphaseOf(
  { up, down }: Ratio,
  window: WindowKind | Numbers = ["kaiser", 5],
): Polyphase {
  const unchanged = (): Polyphase => inPhases(Float64Array.of(1), 1, 1);
  if (sizeOfWindow(window) !== undefined) {
    const taps = toFloats("window", window);
    if (!taps.every(Number.isFinite)) {
      throw new FftError("invalid-option", "window must have finite taps");
    }
    return up === down ? unchanged() : ofOwnTaps(taps, up, down);
  }
  getWindow(window as WindowKind, 1);
  if (up === down) return unchanged();
  return cached(
    keyOf("polyphase", [up, down, window]),
    () => inPhases(lowPass(Math.max(up, down), window as WindowKind), up, down),
  );
}

/** The last sample that a result needs. It needs `length` of them. */
export function newestFor({ up, down, middle }: Phases, result: number): number {
  return Math.floor((result * down + middle) / up);
}
