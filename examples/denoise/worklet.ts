/** Runs the denoiser on the audio thread, and tells the page what it did. */

import { spectralProcessor } from "@kron/fft/signal";
import {
  AudioWorkletProcessor,
  type Blocks,
  registerProcessor,
  sampleRate,
} from "../shared/worklet_scope.ts";
import { denoiser } from "./denoiser.ts";
import { BINS, FRAMES_IN_COLUMN, HOP, SIZE } from "./sizes.ts";

class Denoise extends AudioWorkletProcessor {
  static parameterDescriptors = [{ name: "on", defaultValue: 1, automationRate: "k-rate" }];

  /** The power in each bin as it comes, and then as it goes. */
  #column = new Float32Array(2 * BINS);
  #gainsFor = denoiser(sampleRate / HOP);
  #frames = 0;
  #isOn = true;
  // It compiles here, before any sound.
  #processor = spectralProcessor({ size: SIZE, hop: HOP }, ({ data }) => this.#clean(data));

  #clean(bins: Float32Array): void {
    const column = this.#column;
    for (let k = 0; k < BINS; k++) column[k] = bins[2 * k] ** 2 + bins[2 * k + 1] ** 2;
    const gains = this.#gainsFor(column);
    for (let k = 0; k < BINS; k++) {
      // A frame with a NaN in it is silenced.
      if (!Number.isFinite(column[k])) column[k] = bins[2 * k] = bins[2 * k + 1] = 0;
      const gain = this.#isOn ? gains[k] : 1;
      bins[2 * k] *= gain;
      bins[2 * k + 1] *= gain;
      column[BINS + k] = column[k] * gain * gain;
    }
    if (++this.#frames % FRAMES_IN_COLUMN === 0) this.port.postMessage(column);
  }

  process([[input]]: Blocks, [[output]]: Blocks, { on }: Record<string, Float32Array>): boolean {
    this.#isOn = on[0] > 0;
    if (input) this.#processor.process(input, output);
    return true;
  }
}

registerProcessor("denoise", Denoise);
