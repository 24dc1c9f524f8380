/** Removes steady noise: each bin keeps only the power by which it stands above its quiet level. */

import { BINS } from "./sizes.ts";

/** The time over which a bin's power is smoothed. */
const SMOOTHING_SECONDS = 0.04;
/**
 * A bin's quiet level is its least smoothed power in the last few spans of time. Speech leaves each
 * bin sooner than that, and noise that sets in is known by then.
 */
const SPANS = 8, SPAN_SECONDS = 0.1;
/** The quiet level follows the troughs of the noise, so its peaks are this many times as strong. */
const MARGIN = 4;
/** No bin is turned down further than this: silent gaps would make the rest twitter. */
const LEAST_GAIN = 0.1;

/** A function from each frame's power in each bin to the gains for it, in an array that it reuses. */
export function denoiser(framesPerSecond: number): (powers: Float32Array) => Float32Array {
  const renewed = 1 - Math.exp(-1 / (SMOOTHING_SECONDS * framesPerSecond));
  const framesInSpan = Math.round(SPAN_SECONDS * framesPerSecond);
  const [smoothed, gains] = [new Float32Array(BINS), new Float32Array(BINS)];
  const least = Array.from({ length: SPANS }, () => new Float32Array(BINS));
  let frames = 0;

  return (powers) => {
    const latest = least[Math.floor(frames / framesInSpan) % SPANS];
    if (frames++ % framesInSpan === 0) latest.fill(Infinity);
    for (let k = 0; k < BINS; k++) {
      // A NaN would stay in the smoothed power for good.
      if (Number.isFinite(powers[k])) smoothed[k] += renewed * (powers[k] - smoothed[k]);
      latest[k] = Math.min(latest[k], smoothed[k]);
      let quiet = Infinity;
      for (let span = 0; span < SPANS; span++) quiet = Math.min(quiet, least[span][k]);
      // The smoothed power lags, so at the start of a word the frame's own counts, by half.
      const power = Math.max(powers[k] / 2, smoothed[k]);
      const above = 1 - MARGIN * quiet / (power || 1);
      gains[k] = Math.max(LEAST_GAIN, above);
    }
    return gains;
  };
}
