// The densities take their frames a group at a time. These signals are long enough for several groups.

import { csd, periodogram, spectrogram, welch } from "@kron/fft/signal";
import { POINTS_IN_SPECTRA } from "../../core/tuning.ts";
import { assertClose } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

const size = 8;
/** Three groups of frames that do not overlap, and a short fourth. */
const count = 3 * POINTS_IN_SPECTRA / size + 5;

for (const detrend of ["none", "constant", "linear"]) {
  const options = { size, hop: size, window: "boxcar", detrend };
  const ofFrames = (x) =>
    Array.from(
      { length: count },
      (_, frame) => periodogram(x.subarray(frame * size, (frame + 1) * size), { detrend }).data,
    );

  Deno.test(`welch and csd see an impulse in the last frame (detrend: ${detrend})`, () => {
    const x = new Float64Array(count * size);
    x[x.length - 3] = 1;
    const expected = ofFrames(x).at(-1).map((power) => power / count);
    assertClose(welch(x, options).data, expected);
    assertClose(csd(x, x.slice(), options).data, [...expected].flatMap((power) => [power, 0]));
    // An impulse has the same power in each bin, which counts twice but at the two ends.
    if (detrend === "none") assertClose(expected, [1, 2, 2, 2, 1].map((sides) => sides / x.length));
  });

  Deno.test(`each frame has its own row, and its own say in the median (detrend: ${detrend})`, () => {
    const x = noise(count * size).map((sample, j) => sample * j);
    const frames = ofFrames(x);
    assertClose(spectrogram(x, options).data, frames.flatMap((powers) => [...powers]));

    // SciPy divides the median of an odd number of frames by 1 - 1/2 + 1/3 - … + 1/count.
    const bias = frames.reduce((sum, _, k) => sum + (-1) ** k / (k + 1), 0);
    const medians = frames[0].map((_, bin) =>
      Float64Array.from(frames, (powers) => powers[bin]).sort()[(count - 1) / 2] / bias
    );
    assertClose(welch(x, { ...options, average: "median" }).data, medians, 1e-13);
  });
}
