/** Windows that are sums of cosines. These come from roots of unity, so every host has the same bits. */

import { tabulate } from "../../core/integers.ts";
import type { Numbers } from "../../core/numbers.ts";
import { root, writeRoot } from "../../core/roots.ts";
import { withScratch } from "../../kernels/runtime/common/scratch.ts";
import { type Fill, mirror, mirrored } from "./span.ts";

/**
 * Writes cos(2πk/span) for k up to span/2. A root takes longer than a copy, so each one also fills
 * the places of its reflections about a quarter and an eighth of a turn, if those are samples.
 */
function writeCosines(cosines: { [k: number]: number }, span: number): void {
  const [hasHalf, hasQuarter] = [span % 2 === 0, span % 4 === 0];
  const last = span / (hasQuarter ? 8 : hasHalf ? 4 : 2);
  const z = [0.5, 0.5];
  for (let k = 0; k <= last; k++) {
    writeRoot(z, 0, k, span);
    cosines[k] = z[0];
    if (hasHalf) cosines[span / 2 - k] = -z[0];
    if (hasQuarter) {
      cosines[span / 4 - k] = -z[1];
      cosines[span / 4 + k] = z[1];
    }
  }
}

/** Σ (-1)^m a[m] cos(2πmj/span). */
export function cosineSum(a: Numbers): Fill {
  return (weights, span) => {
    const middle = Math.floor(span / 2);
    withScratch("f64", middle + 1, (cosines) => {
      writeCosines(cosines, span);
      weights.fill(a[0], 0, middle + 1);
      for (let m = 1; m < a.length; m++) {
        const [coefficient, step] = [m % 2 ? -a[m] : a[m], m % span];
        // k is mj, less its whole turns.
        for (let j = 0, k = 0; j <= middle; j++) {
          weights[j] += coefficient * cosines[k <= middle ? k : span - k];
          k += step;
          if (k >= span) k -= span;
        }
      }
    });
    mirror(weights, span);
  };
}

/** Taylor's window: `nbar` - 1 sidelobes lie `sll` dB down. With `norm`, its middle is 1. */
export function taylor(nbar: number, sll: number, norm: boolean): Fill {
  const a = Math.acosh(10 ** (sll / 20)) / Math.PI;
  // The first zeros of the spectrum move from the integers i to places with these squares.
  const squareOfZero = (i: number): number =>
    nbar ** 2 * (a ** 2 + (i - 0.5) ** 2) / (a ** 2 + (nbar - 0.5) ** 2);
  const coefficients = tabulate(nbar, (m) => {
    if (m === 0) return 1;
    // One product of ratios, as the numerators alone would overflow.
    let coefficient = m % 2 ? 1 : -1;
    for (let i = 1; i < nbar; i++) {
      coefficient *= (1 - m ** 2 / squareOfZero(i)) / (i === m ? 1 : 1 - m ** 2 / i ** 2);
    }
    return coefficient;
  });
  const peak = norm ? coefficients.reduce((total, term) => total + term) : 1;
  return mirrored((j, span) => {
    let total = 0;
    for (let m = 0; m < nbar; m++) {
      total += coefficients[m] * root(m * (span - 2 * j), 2 * (span + 1))[0];
    }
    return total / peak;
  });
}
