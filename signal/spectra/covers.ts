/**
 * A sample's cover is Σ window · weights over the frames that hold it. The way back from spectra weights
 * each frame by the window again, adds the frames up, and divides by the cover. A sample whose weight is
 * a share s of the largest has a cover of s², and comes back with 1/s times the rounding of its frame.
 *
 * Away from the ends the covers are steady: they repeat with the hop. So the division goes into the
 * second weighting, the synthesis window, and only the ends, which lie in fewer frames, need another.
 */

import { FftError } from "../../core/error.ts";
import {
  type Floats,
  isModerateGain,
  peakOf,
  powerOfTwoNear,
  type Precision,
  zeros,
} from "../../core/floats.ts";
import type { Windowing } from "./windowing.ts";

/** Under this cover, hardly two digits of a sample are right. Between two frames, that is a gap. */
const LEAST_COVER = { f32: 1e-10, f64: 1e-27 } as const;

/** Under this one, the rounding is as large as the signal, so that 0 is the better guess. */
const NO_COVER = { f32: 2 ** -46, f64: 2 ** -104 } as const;

/** What the samples from `start` to `end` are to be divided by. */
export interface Cover {
  readonly start: number;
  readonly end: number;
  /** They repeat, if they are fewer than the samples. */
  readonly totals: Floats;
}

/** The window for the way back, and the division that is left to do once its frames are added up. */
export interface Synthesis {
  readonly window: Floats;
  readonly rest: readonly Cover[];
}

/** The parts of the covers, in a frame whose window is divided by a `unit`. */
export interface Terms {
  /** The window's scale cancels on the way back. With it near 1, no product overflows or vanishes. */
  readonly unit: number;
  /** window / unit · weights, and the place of the largest. */
  readonly terms: Floats;
  readonly peak: number;
  /** The steady cover of each place in a hop. For the terms a b c d at a hop of 2: a + c, and b + d. */
  readonly steady: Floats;
}

/** The {@linkcode Terms} of some frames. */
export function termsOf({ size, hop, window, weights }: Windowing): Terms {
  const unit = powerOfTwoNear(peakOf(window));
  const [terms, steady] = [zeros("f64", size), zeros("f64", Math.min(hop, size))];
  let peak = 0;
  for (let j = 0, phase = 0; j < size; j++, phase = phase + 1 < hop ? phase + 1 : 0) {
    steady[phase] += terms[j] = window[j] / unit * weights[j];
    if (Math.abs(terms[j]) > Math.abs(terms[peak])) peak = j;
  }
  return { unit, terms, peak, steady };
}

/** The synthesis window, times a scale. It is 0 where the steady cover is no more than `none`. */
export function synthesisWindow(
  { size, hop, window }: Windowing,
  { unit, steady }: Terms,
  scale = 1,
  none = 0,
): Floats {
  const synthesis = zeros("f64", size);
  for (let phase = 0; phase < steady.length; phase++) {
    const gain = Math.abs(steady[phase]) <= none ? 0 : scale / steady[phase];
    for (let j = phase; j < size; j += hop) synthesis[j] = window[j] / unit * gain;
  }
  return synthesis;
}

/**
 * The way back from `count` frames. From the window's peak in the first frame to its peak in the last, too
 * small a cover is refused. Outside, where the signal fades in and out, it counts as 0.
 */
export function synthesisOf(
  windowing: Windowing,
  count: number,
  samples: number,
  precision: Precision,
): Synthesis {
  const [{ size, hop, lead }, parts] = [windowing, termsOf(windowing)];
  const { terms, peak, steady } = parts;
  const [largest, lastStart] = [Math.abs(terms[peak]), (count - 1) * hop];
  const [least, none] = [LEAST_COVER[precision] * largest, NO_COVER[precision] * largest];
  // An extreme scale might not fit the precision of the window, so it is left for the rest.
  const scale = isModerateGain(largest) ? 1 : powerOfTwoNear(largest);

  function restOf(start: number, end: number, period = Infinity): Cover {
    const totals = zeros("f64", Math.min(end - start, period));
    // A place counts from the start of the first frame, and its phase from the start of a hop.
    for (let at = 0, place = start + lead, phase = place % hop; at < totals.length; at++, place++) {
      let cover = 0;
      const first = Math.max(phase, place - lastStart);
      for (let j = first; j <= place && j < size; j += hop) cover += terms[j];
      const isBetweenPeaks = place >= peak && place <= peak + lastStart;
      if (isBetweenPeaks && !(Math.abs(cover) > least)) throw gapAt(place - lead, hop);
      totals[at] = Math.abs(cover) <= none ? 0 : cover / steady[phase] * scale;
      if (++phase === hop) phase = 0;
    }
    return { start, end, totals };
  }

  const reached = Math.min(lastStart + size - lead, samples);
  const head = Math.min(size - lead, reached);
  const tail = Math.min(Math.max(head, count * hop - lead), reached);
  const all = [restOf(0, head), restOf(head, tail, hop), restOf(tail, reached)];
  const rest = all.filter(({ totals }) => totals.some((total) => total !== 1));
  return { window: synthesisWindow(windowing, parts, scale, none), rest };
}

function gapAt(sample: number, hop: number): FftError {
  return new FftError(
    "singular",
    `frames must leave no gap, but this window at a hop of ${hop} gives sample ${sample} no weight ` +
      "above rounding: use a shorter hop",
  );
}

/** Divides by a cover in each row of n samples, which have `width` numbers. A sample that has none becomes 0. */
export function divideByCover(rows: Floats, n: number, width: number, cover: Cover): void {
  const { start, end, totals } = cover;
  for (let row = 0; row < rows.length; row += n * width) {
    for (let part = 0; part < width; part++) {
      for (let sample = start, at = 0; sample < end; sample++) {
        const place = row + sample * width + part, total = totals[at++];
        rows[place] = total === 0 ? 0 : rows[place] / total;
        if (at === totals.length) at = 0;
      }
    }
  }
}
