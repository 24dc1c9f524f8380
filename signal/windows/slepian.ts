/**
 * Slepian's first sequence, or DPSS: of all windows of n samples, it has the most energy within W
 * cycles a sample of frequency 0.
 *
 * It is the top eigenvector of a tridiagonal matrix T, with x² cos(2πW) on the diagonal at x samples
 * from the middle, and c(j) = j(n - j)/2 between rows j - 1 and j. T's entries grow as n² while the
 * gaps between its eigenvalues do not, so rounding them would blur a long window.
 *
 * A = (n² - 1)/4 - T has the same eigenvectors, with this one lowest. Beside its diagonal is -c, and
 * its rows sum to 2x² sin²(πW). From those two it can be factored and solved with no subtraction.
 */

import { zeros } from "../../core/floats.ts";
import { type Fill, mirror } from "./span.ts";

/** Each round of inverse iteration divides the error by about 4 or more: these leave only rounding. */
const ROUNDS = 30;

/** Added to A's diagonal, which changes no eigenvector, so that it has an inverse as W nears 0. */
const SHIFT = 1e-3;

/** A = L D Lᵀ, where D holds the `pivots`, and L has 1 on its diagonal and -`ratios` under it. */
interface Factors {
  readonly pivots: Float64Array;
  readonly ratios: Float64Array;
}

const vector = (n: number): Float64Array => zeros("f64", n) as Float64Array;

function factorsOf(n: number, bandwidth: number): Factors {
  const [pivots, ratios] = [vector(n), vector(n)];
  const steepness = 2 * Math.sin(Math.PI * bandwidth) ** 2;
  // What eliminating the rows above has added to the sum of this one.
  let carried = 0;
  for (let j = 0; j < n; j++) {
    const rowSum = steepness * ((n - 1) / 2 - j) ** 2 + SHIFT + carried;
    const coupling = (j + 1) * (n - j - 1) / 2;
    pivots[j] = rowSum + coupling;
    ratios[j] = coupling / pivots[j];
    carried = rowSum * ratios[j];
  }
  return { pivots, ratios };
}

/** Replaces v by A⁻¹v, scaled so that its middle is 1. */
function iterate({ pivots, ratios }: Factors, v: Float64Array): void {
  const n = v.length;
  for (let j = 1; j < n; j++) v[j] += ratios[j - 1] * v[j - 1];
  v[n - 1] /= pivots[n - 1];
  for (let j = n - 2; j >= 0; j--) v[j] = v[j] / pivots[j] + ratios[j] * v[j + 1];
  const middle = v[Math.floor((n - 1) / 2)];
  for (let j = 0; j < n; j++) v[j] /= middle;
}

/** The window for NW, the product of its length and W. */
export function slepian(nw: number): Fill {
  return (weights, span) => {
    const n = span + 1;
    const [factors, v] = [factorsOf(n, nw / n), vector(n).fill(1)];
    for (let round = 0; round < ROUNDS; round++) iterate(factors, v);
    // At an even length the peak lies between two samples, which SciPy puts this far below 1.
    const height = n % 2 ? 1 : n * n / (n * n + nw);
    for (let j = 0; 2 * j <= span; j++) weights[j] = height * v[j];
    mirror(weights, span);
  };
}
