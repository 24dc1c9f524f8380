/**
 * A sample's cover is Σ window · weights over the frames that hold it. `istft` adds the frames up, and
 * divides by it. A sample whose weight is a share s of the largest has a cover of s², and comes back
 * with 1/s times the rounding of its frame.
 */

import { FftError } from "../../core/error.ts";
import { type Floats, type Precision, zeros } from "../../core/floats.ts";
import type { Framing } from "./framing.ts";

/** Under this cover, hardly two digits of a sample are right. Between two frames, that is a gap. */
const LEAST_COVER = { f32: 1e-10, f64: 1e-27 } as const;

/** Under this one, the rounding is as large as the signal, so that 0 is the better guess. */
const NO_COVER = { f32: 2 ** -46, f64: 2 ** -104 } as const;

/** The covers of the samples from `start` to `end`. */
export interface Cover {
  readonly start: number;
  readonly end: number;
  /** They repeat, if they are fewer than the samples. */
  readonly totals: Floats;
}

/** The covers of the two ends of `count` frames, and between them of the middle, whose period is the hop. */
function coversOf(framing: Framing, count: number, samples: number): Cover[] {
  const { size, hop, lead, window, weights } = framing;
  function coverOf(start: number, end: number, period = Infinity): Cover {
    const totals = zeros("f64", Math.min(end - start, period));
    for (let at = 0, place = start + lead; at < totals.length; at++, place++) {
      const first = Math.max(place % hop, place - (count - 1) * hop);
      for (let j = first; j <= place && j < size; j += hop) totals[at] += window[j] * weights[j];
    }
    return { start, end, totals };
  }
  const reached = Math.min((count - 1) * hop + size - lead, samples);
  const head = Math.min(size - lead, reached);
  const tail = Math.min(Math.max(head, count * hop - lead), reached);
  return [coverOf(0, head), coverOf(head, tail, hop), coverOf(tail, reached)];
}

/**
 * The covers of as many samples as `count` frames reach. From the window's peak in the first frame to its
 * peak in the last, too small a cover is refused. Outside, where the signal fades in and out, it is 0.
 */
export function checkedCovers(
  framing: Framing,
  count: number,
  samples: number,
  precision: Precision,
): Cover[] {
  const { hop, lead, window, weights } = framing;
  const coverAt = (j: number): number => Math.abs(window[j] * weights[j]);
  let peak = 0;
  for (let j = 1; j < window.length; j++) if (coverAt(j) > coverAt(peak)) peak = j;
  const [first, last] = [peak - lead, peak - lead + (count - 1) * hop];
  const [least, none] = [LEAST_COVER, NO_COVER].map((share) => share[precision] * coverAt(peak));

  const covers = coversOf(framing, count, samples);
  for (const { start, totals } of covers) {
    for (let at = 0, sample = start; at < totals.length; at++, sample++) {
      const total = Math.abs(totals[at]);
      if (total > least) continue;
      if (sample >= first && sample <= last) throw gapAt(sample, hop);
      if (total <= none) totals[at] = 0;
    }
  }
  return covers;
}

function gapAt(sample: number, hop: number): FftError {
  return new FftError(
    "singular",
    `frames must leave no gap, but this window at a hop of ${hop} gives sample ${sample} no weight ` +
      "above rounding: use a shorter hop",
  );
}

/** Divides samples of `width` numbers by their cover. One that has none becomes 0. */
export function divideByCover(y: Floats, width: number, { start, end, totals }: Cover): void {
  for (let part = 0; part < width; part++) {
    for (let sample = start, at = 0; sample < end; sample++) {
      const place = sample * width + part, total = totals[at++];
      y[place] = total === 0 ? 0 : y[place] / total;
      if (at === totals.length) at = 0;
    }
  }
}
