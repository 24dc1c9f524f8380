/**
 * Roots of unity. Hosts differ in the last digit of `Math.sin` and `Math.cos`, so these are summed from
 * Taylor's series, which gives the same bits everywhere. Up to π/4, the terms left out are below a
 * fiftieth of the last digit.
 */

/** By how much π/2 exceeds the nearest double. */
const HALF_PI_REST = 6.123233995736766e-17;

/** sin(π/4). */
const HALF_ROOT = Math.SQRT1_2;

/** sin(r + ε) = r + ε - r³/3! + r⁵/5! - … + r¹⁷/17!, for r up to π/4 and ε below its last digit. */
function sine(r: number, ε: number): number {
  const z = r * r;
  const tail = 1 / 39916800 - z * (1 / 6227020800 - z * (1 / 1307674368000 - z / 355687428096000));
  return r + (ε - r * z * (1 / 6 - z * (1 / 120 - z * (1 / 5040 - z * (1 / 362880 - z * tail)))));
}

/** cos(r + ε) = 1 - r²/2! - rε + r⁴/4! - … + r¹⁶/16!, for the same. */
function cosine(r: number, ε: number): number {
  const z = r * r;
  const tail = 1 / 3628800 - z * (1 / 479001600 - z * (1 / 87178291200 - z / 20922789888000));
  return 1 - (z / 2 + (r * ε - z * z * (1 / 24 - z * (1 / 720 - z * (1 / 40320 - z * tail)))));
}

/**
 * Writes ω_n^k = exp(-2πi k/n) to `target[at]` and `target[at + 1]`, for any integer k.
 *
 * The angle is reduced to the first octant in integers, so the error does not grow with k, and
 * roots that are reflections of one another have exactly the same digits.
 */
export function writeRoot(
  target: { [index: number]: number },
  at: number,
  k: number,
  n: number,
): void {
  // The angle is counted in steps of 1/(4n) of a turn: n of them make a quadrant.
  const angle = 4 * (k - n * Math.floor(k / n));
  const quadrant = Math.floor(angle / n);
  const within = angle - quadrant * n;
  const steep = 2 * within > n;
  const reduced = Math.min(within, n - within);
  // A step in radians is `coarse` and a small rest. `coarse` has only 24 bits, so its multiples are
  // exact, and the angle is known beyond its last digit: as r + ε.
  const coarse = Math.fround(Math.PI / 2 / n);
  const rest = reduced * ((Math.PI / 2 - coarse * n + HALF_PI_REST) / n);
  const r = reduced * coarse + rest;
  const ε = reduced * coarse - r + rest;
  const diagonal = 2 * reduced === n;
  const large = diagonal ? HALF_ROOT : cosine(r, ε);
  const small = diagonal ? HALF_ROOT : 3 * reduced === n ? 0.5 : sine(r, ε);
  const swapped = steep !== (quadrant % 2 === 1);
  const across = swapped ? small : large;
  const up = swapped ? large : small;
  // It multiplies by ±1, as a negation in a branch that is first taken late would deoptimise it.
  // Adding 0 leaves no negative zero.
  target[at] = (quadrant === 1 || quadrant === 2 ? -1 : 1) * across + 0;
  target[at + 1] = (quadrant < 2 ? -1 : 1) * up + 0;
}

/** ω_n^k = exp(-2πi k/n) as `[re, im]`. */
export function root(k: number, n: number): [number, number] {
  const z: [number, number] = [0.5, 0.5];
  writeRoot(z, 0, k, n);
  return z;
}

/** ω_n^exponent(j) for each j < count in turn, interleaved. */
export function roots(count: number, n: number, exponent: (j: number) => number): Float64Array {
  const table = new Float64Array(2 * count);
  for (let j = 0; j < count; j++) writeRoot(table, 2 * j, exponent(j), n);
  return table;
}

/** |re + i·im|, without overflow. Unlike `Math.hypot`, it has the same bits in every host. */
export function modulus(re: number, im: number): number {
  const larger = Math.max(Math.abs(re), Math.abs(im));
  if (larger === 0 || larger === Infinity) return larger;
  const [a, b] = [re / larger, im / larger];
  return larger * Math.sqrt(a * a + b * b);
}
