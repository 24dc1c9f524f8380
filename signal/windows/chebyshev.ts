/** The Dolph-Chebyshev window, which is defined by its spectrum. */

import { binCount } from "../../core/bins.ts";
import { zeros } from "../../core/floats.ts";
import { root } from "../../core/roots.ts";
import { half } from "../../layouts/constructors.ts";
import { irfft } from "../../transforms/rfft.ts";
import { type Fill, mirror } from "./span.ts";

/**
 * Chebyshev's polynomial at 1 + 2h. The main lobe of a long window lies so near 1 that the sum
 * itself would lose half the digits of h.
 */
function polynomial(degree: number, h: number): number {
  return h > 0
    ? Math.cosh(2 * degree * Math.asinh(Math.sqrt(h)))
    : Math.cos(2 * degree * Math.asin(Math.sqrt(-h)));
}

/** The window whose sidelobes all lie `attenuation` dB down. Its largest weight is 1. */
export function chebyshev(attenuation: number): Fill {
  return (weights, span) => {
    const n = span + 1;
    // Bin k is the polynomial at β cos(πk/n), with β = 1 + 2·excess. At β it is the main lobe's height.
    const excess = Math.sinh(Math.acosh(10 ** (Math.abs(attenuation) / 20)) / (2 * span)) ** 2;
    const spectrum = zeros("f64", 2 * binCount(n));
    for (let k = 0; k < binCount(n); k++) {
      const value = polynomial(span, excess * root(k, 2 * n)[0] - root(k, 4 * n)[1] ** 2);
      // A delay of half the span moves the peak from sample 0 to the middle.
      const [re, im] = root(k * span, 2 * n);
      spectrum[2 * k] = value * re;
      spectrum[2 * k + 1] = value * im;
    }
    // Every host allows closures, so a caller who avoids WebAssembly meets none here.
    const samples = irfft(half(spectrum, n), { backend: "closures" });
    let peak = -Infinity;
    for (let j = 0; 2 * j <= span; j++) peak = Math.max(peak, samples[j]);
    for (let j = 0; 2 * j <= span; j++) weights[j] = samples[j] / peak;
    mirror(weights, span);
  };
}
