// The error of the transforms beside pocketfft's. Shared by the test and the benchmark's report.

import { fft, interleaved } from "@kron/fft";
import { asComplex, errorOn, exactDft, noise, someBins } from "./oracle.ts";

/** The relative L2 error of SciPy's pocketfft on uniform noise, against its long-double result. */
export const POCKETFFT = [
  { n: 64, f64: 1.6e-16, f32: 0.9e-7 },
  { n: 1024, f64: 2.2e-16, f32: 1.2e-7 },
  { n: 65536, f64: 3.0e-16, f32: 1.5e-7 },
  { n: 2 ** 20, f64: 3.5e-16, f32: 1.7e-7 },
  { n: 1000, f64: 2.5e-16, f32: 1.3e-7 },
  { n: 44100, f64: 3.4e-16, f32: 1.6e-7 },
  { n: 1009, f64: 5.2e-16, f32: 2.5e-7 },
  { n: 65537, f64: 9.7e-16, f32: 3.2e-7 },
  { n: 100003, f64: 7.5e-16, f32: 3.1e-7 },
];

/** The error of `fft` on each back end: over all bins of a short length, else over a sample. */
export function errorsAt(n, precision, field, backends) {
  const seeds = n < 1000 ? [1, 2, 3, 4, 5, 6, 7, 8] : [1];
  const squares = backends.map(() => 0);
  for (const seed of seeds) {
    const x = (precision === "f32" ? Float32Array : Float64Array).from(
      noise(field === "real" ? n : 2 * n, seed),
    );
    const bins = n > 2000 ? someBins(n, n > 2e5 ? 100 : 300) : undefined;
    const exact = exactDft(field === "real" ? asComplex(x) : Float64Array.from(x), bins);
    backends.forEach((backend, at) => {
      squares[at] += errorOn(exact, fft(field === "real" ? x : interleaved(x), { backend }).data) **
        2;
    });
  }
  return squares.map((total) => Math.sqrt(total / seeds.length));
}
