// What a user does with a recording, in whatever host loads this.

import { convolve, explain, stft } from "../../dist/mod.js";
import { realDft } from "../../dist/plan/mod.js";

/** The frames and the filtered sound, in each precision, as plain arrays for JSON. */
export function analyse({ samples, taps, size, hop }) {
  const [f64, f32] = [Float64Array, Float32Array].map((Floats) => ({
    frames: [...stft(Floats.from(samples), { size, hop }).data],
    filtered: [...convolve(Floats.from(samples), Floats.from(taps))],
  }));
  return { f64, f32, backend: explain(realDft(size)).backend };
}
