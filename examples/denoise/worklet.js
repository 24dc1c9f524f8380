// Removes steady noise: each bin keeps only the power by which it stands above its own quiet level.

import { spectralProcessor } from "../../dist/signal/mod.js";

const [SIZE, HOP] = [1024, 256];
const BINS = SIZE / 2 + 1;

/** The share of the smoothed power that a frame renews, and how fast the quiet level may climb. */
const SMOOTHING = 0.1, CLIMB_DB_PER_SECOND = 6;
/** The quiet level follows the troughs of the noise, so its peaks are this many times as strong. */
const MARGIN = 4;
/** No bin is turned down further than this: silent gaps would make the rest twitter. */
const LEAST_GAIN = 0.1;
/** The page draws one frame in this many. */
const FRAMES_IN_COLUMN = 4;

registerProcessor(
  "denoise",
  class extends AudioWorkletProcessor {
    static parameterDescriptors = [{ name: "on", defaultValue: 1, automationRate: "k-rate" }];

    smoothed = new Float32Array(BINS);
    quiet = new Float32Array(BINS);
    /** The power in each bin as it comes, and then as it goes. */
    column = new Float32Array(2 * BINS);
    climb = 10 ** (CLIMB_DB_PER_SECOND / 10 * HOP / sampleRate);
    frames = 0;
    heard = 0;
    isOn = true;
    // It compiles here, before any sound.
    processor = spectralProcessor({ size: SIZE, hop: HOP }, ({ data }) => this.clean(data));

    clean(bins) {
      const { smoothed, quiet, column } = this;
      // The first frames of any sound only set the levels. Pure silence says nothing about the noise.
      this.heard = bins[0] === 0 && bins[2] === 0 ? 0 : this.heard + 1;
      const isSettling = this.heard < 3 / SMOOTHING;
      for (let k = 0; k < BINS; k++) {
        const power = bins[2 * k] ** 2 + bins[2 * k + 1] ** 2;
        smoothed[k] += SMOOTHING * (power - smoothed[k]);
        quiet[k] = isSettling ? smoothed[k] : Math.min(smoothed[k], quiet[k] * this.climb);
        const above = 1 - MARGIN * quiet[k] / (Math.max(power / 2, smoothed[k]) || 1);
        const gain = this.isOn ? Math.max(LEAST_GAIN, above) : 1;
        bins[2 * k] *= gain;
        bins[2 * k + 1] *= gain;
        column[k] = power;
        column[BINS + k] = power * gain * gain;
      }
      if (++this.frames % FRAMES_IN_COLUMN === 0) this.port.postMessage(column);
    }

    process([[input]], [[output]], { on }) {
      this.isOn = on[0] > 0;
      if (input) this.processor.process(input, output);
      return true;
    }
  },
);
