/** Takes mains hum out of a signal by clearing its bins: `deno run examples/filter.ts`. */

import { irfft, rfft, rfftfreq } from "@kron/fft";

const RATE = 1000;
const tone = (hertz: number, j: number): number => Math.sin(2 * Math.PI * hertz * j / RATE);
const wanted = Float64Array.from({ length: 2 * RATE }, (_, j) => tone(7, j) + tone(120, j) / 2);
const recorded = wanted.map((value, j) => value + 3 * tone(50, j));

const spectrum = rfft(recorded);
rfftfreq(spectrum.n, 1 / RATE).forEach((hertz, bin) => {
  if (Math.abs(hertz - 50) < 2) spectrum.data.fill(0, 2 * bin, 2 * bin + 2);
});
const cleaned = irfft(spectrum);

const worst = (signal: Float64Array): number =>
  Math.max(...signal.map((value, j) => Math.abs(value - wanted[j])));
console.log(`hum before: ${worst(recorded).toFixed(6)}, after: ${worst(cleaned).toFixed(6)}`);
