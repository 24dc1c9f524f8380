/** The entries of each kind of diagonal, interleaved. Each function gives a new array. */

import { droopAt, kaiserAt } from "../../core/interpolation.ts";
import { modulus, roots, writeRoot } from "../../core/roots.ts";
import type { Lists, Recipe } from "./recipe.ts";

/** Entries that the user gave. */
export function givenEntries({ entries }: Recipe<"givenEntries">): Float64Array {
  return new Float64Array(2 * entries.length).map((_, at) => entries[at >> 1][at & 1]);
}

/** ω_order^(step·k) for k < n. */
export function ramp({ n, order, step }: Recipe<"ramp">): Float64Array {
  return roots(n, order, (k) => step * k);
}

/** ω_order^sr at sb + r, for s < a and r < b. The sign 1 conjugates it. */
export function twiddle({ a, b, order, sign }: Recipe<"twiddle">): Float64Array {
  return roots(a * b, order, (j) => -sign * Math.floor(j / b) * (j % b));
}

/** Bluestein's ω_2n^{j²} for j < n. */
export function chirp({ n }: Recipe<"chirp">): Float64Array {
  const Z = new Float64Array(2 * n);
  // (n - j)² = j² + n² modulo 2n, so the second half mirrors the first, up to a sign.
  const sign = n % 2 ? -1 : 1;
  // j² itself may pass 2^53, so it is kept modulo 2n, by (j + 1)² = j² + 2j + 1.
  for (let j = 0, square = 0; 2 * j <= n; square = (square + 2 * j++ + 1) % (2 * n)) {
    writeRoot(Z, 2 * j, square, 2 * n);
    for (let part = 0; j > 0 && part < 2; part++) Z[2 * (n - j) + part] = sign * Z[2 * j + part];
  }
  return Z;
}

/** For the bins of n real samples: 2 where a bin stands for its mirror image too, and else 1. */
export function analytic({ n }: Recipe<"analytic">): Float64Array {
  const entries = new Float64Array(2 * Math.floor(n / 2) + 2);
  for (let k = 0; 2 * k <= n; k++) entries[2 * k] = k === 0 || 2 * k === n ? 1 : 2;
  return entries;
}

/**
 * A parameter's entries come with each run, so these only say where each lies in the array of its name.
 * They count from 1, and 0 stands for the imaginary part of a real entry.
 */
export function places({ n, real }: Recipe<"places">): Float64Array {
  const placeOf = (at: number): number => !real ? at + 1 : at % 2 ? 0 : at / 2 + 1;
  return new Float64Array(2 * n).map((_, at) => placeOf(at));
}

/** The conjugates of other entries. */
export function conjugate({ of }: Recipe<"conjugate">, lists: Lists): Float64Array {
  const entries = lists.newEntries(of);
  for (let at = 1; at < entries.length; at += 2) entries[at] = -entries[at];
  return entries;
}

/** Bluestein's Λ: the spectrum of the conjugate chirp, wrapped around m, over m. */
export function chirpSpectrum({ chirp, m }: Recipe<"chirpSpectrum">, lists: Lists): Float64Array {
  const [Z, Λ] = [lists.entries(chirp), new Float64Array(2 * m)];
  const mirrorOf = (k: number): number => k === 0 ? 0 : m - k;
  for (let j = 0; 2 * j < Z.length; j++) {
    Λ[2 * j] = Λ[2 * mirrorOf(j)] = Z[2 * j];
    Λ[2 * j + 1] = Λ[2 * mirrorOf(j) + 1] = -Z[2 * j + 1];
  }
  const spectrum = lists.transform(Λ);
  // An even sequence has an even spectrum: the mean of two mirrored bins has less error.
  for (let k = 0; 2 * k <= m; k++) {
    for (let part = 0; part < 2; part++) {
      const at = 2 * k + part, mirror = 2 * mirrorOf(k) + part;
      Λ[at] = Λ[mirror] = (spectrum[at] + spectrum[mirror]) / (2 * m);
    }
  }
  return Λ;
}

/** The kernel of Rader's convolution: ω_p^e for each exponent e but the first, which is 0. */
function raderRoots(exponents: Int32Array): Float64Array {
  const p = exponents.length;
  return roots(p - 1, p, (q) => exponents[q + 1]);
}

/** Rader's Λ: the spectrum of that kernel, over p - 1 and without its bin 0. */
export function gaussSums({ exponents }: Recipe<"gaussSums">, lists: Lists): Float64Array {
  const p = lists.indices(exponents).length;
  const sums = lists.transform(raderRoots(lists.indices(exponents))).subarray(2);
  // A Gauss sum has the magnitude √p exactly: restoring that removes half the error.
  for (let at = 0; at < sums.length; at += 2) {
    const correction = Math.sqrt(p / (sums[at] * sums[at] + sums[at + 1] * sums[at + 1])) / (p - 1);
    sums[at] *= correction;
    sums[at + 1] *= correction;
  }
  return sums;
}

/** The Λ of `realRader`: bins 1 to m/2 of Re + Im of that kernel, wrapped around m, times weight/m. */
export function hartleySpectrum(
  { exponents, m, weight }: Recipe<"hartleySpectrum">,
  lists: Lists,
): Float64Array {
  const roots = raderRoots(lists.indices(exponents));
  const [period, kernel] = [roots.length / 2, new Float64Array(2 * m)];
  for (let q = 0; q < period; q++) {
    const wrapped = q === 0 ? 0 : m - period + q;
    kernel[2 * q] = kernel[2 * wrapped] = roots[2 * q] + roots[2 * q + 1];
  }
  // The adjoint inverts a real transform once each bin but the edges counts for its mirror too.
  const bins = lists.transform(kernel).subarray(2, m + 2);
  return bins.map((part, at) => part * weight * (at < m - 2 ? 2 : 1) / m);
}

/**
 * The first bins of a circulant's spectrum, or their reciprocals. Its first column starts as `column`
 * does, its first row as `row` does, and zeros lie between.
 */
export function circulantSpectrum(
  { n, column, row, bins, inverted }: Recipe<"circulantSpectrum">,
  lists: Lists,
): Float64Array {
  const first = new Float64Array(2 * n);
  for (let j = 0; j < n; j++) first.set(column[j] || row[n - j] || [], 2 * j);
  const Λ = lists.transform(first).subarray(0, 2 * bins);
  for (let at = 0; inverted && at < Λ.length; at += 2) {
    const size = modulus(Λ[at], Λ[at + 1]);
    Λ[at] = Λ[at] / size / size;
    Λ[at + 1] = -Λ[at + 1] / size / size;
  }
  return Λ;
}

/**
 * A low-pass filter on the bins of n samples. From bin `pass` to bin `stop` its gain falls from 1 to 0, as
 * the integral of Kaiser's window does. It also moves sample `lead` to the start. If the result is
 * `interpolated`, that is its length, and the filter makes up for the droop.
 */
export function lowPass(
  { n, pass, stop, beta, lead, interpolated }: Recipe<"lowPass">,
): Float64Array {
  const gains = new Float64Array(Math.floor(stop) + 1);
  for (let k = gains.length - 1, total = 0; k >= 0; k--) {
    gains[k] = total += kaiserAt(beta, (2 * k + 1 - pass - stop) / (stop - pass));
  }
  const entries = roots(gains.length, n, (k) => -k * lead);
  gains.forEach((gain, k) => {
    const factor = gain / gains[0] / (interpolated ? droopAt(k / interpolated) : 1);
    entries[2 * k] *= factor;
    entries[2 * k + 1] *= factor;
  });
  return entries;
}
