import { optional } from "../../core/arguments.ts";
import { checkOptions, type OptionsOrIndex } from "../../core/check.ts";
import { refuse } from "../../core/error.ts";
import { roots } from "../../core/roots.ts";
import { paddedLength } from "../costs/radices.ts";
import { compose } from "../terms/combinators.ts";
import { weights } from "../terms/derived.ts";
import { makeTerm } from "../terms/make.ts";
import { checkSize, dft, resize } from "../terms/operators.ts";
import type { Plan, SpectrumOf } from "../terms/term.ts";
import { signed, type SignOptions } from "./options.ts";

/** The options of {@linkcode bluestein}. */
export interface BluesteinOptions extends SignOptions {
  /** The length of the convolution, at least 2n - 1: by default, one that is fast. */
  readonly size?: number;
}

/**
 * Bluestein's algorithm for any n. As 2jk = j² + k² - (k - j)², the transform is a convolution
 * with a chirp, done cyclically at a length m ≥ 2n - 1 that is fast:
 *
 * W_n = Z I_{n×m} W̄_m Λ W_m I_{m×n} Z,
 *
 * where Z is the diagonal ω_2n^{j²} and Λ the spectrum of its conjugate, wrapped around m.
 */
export function bluestein(n: number, options?: OptionsOrIndex<BluesteinOptions>): Plan {
  const least = 2 * checkSize("n", n) - 1;
  const given = checkOptions(optional(options, arguments, 2), ["sign", "size"]);
  const m = given.size === undefined ? paddedLength(least) : checkSize("size", given.size);
  if (m < least) refuse("invalid-length", "size", `at least 2n - 1 = ${least}`, m);

  const Z = weights("Z", n, () => chirp(n));
  const Λ = weights("Λ", m, (transform) => chirpSpectrum(n, m, transform));
  const formula = compose(Z, resize(n, m), dft(m, 1), Λ, dft(m), resize(m, n), Z);
  const forward = makeTerm({ kind: "bluestein", sign: -1, size: m, formula }, [n, "complex"]);
  return signed(forward, { sign: given.sign });
}

/** ω_2n^{j²} for j < n. */
function chirp(n: number): Float64Array {
  // j² itself may pass 2^53, so it is kept modulo 2n, by j² = (j - 1)² + 2j - 1.
  let square = 1;
  return roots(n, 2 * n, (j) => square = (square + 2 * j - 1) % (2 * n));
}

/** The spectrum of the conjugate chirp, wrapped around m, over m. */
function chirpSpectrum(n: number, m: number, transform: SpectrumOf): Float64Array {
  const [c, wrapped] = [chirp(n), new Float64Array(2 * m)];
  const mirrorOf = (k: number): number => k === 0 ? 0 : m - k;
  for (let j = 0; j < n; j++) {
    wrapped[2 * j] = wrapped[2 * mirrorOf(j)] = c[2 * j];
    wrapped[2 * j + 1] = wrapped[2 * mirrorOf(j) + 1] = -c[2 * j + 1];
  }
  const spectrum = transform(wrapped);
  // An even sequence has an even spectrum: the mean of two mirrored bins has less error.
  for (let k = 0; 2 * k <= m; k++) {
    for (let part = 0; part < 2; part++) {
      const at = 2 * k + part, mirror = 2 * mirrorOf(k) + part;
      spectrum[at] = spectrum[mirror] = (spectrum[at] + spectrum[mirror]) / (2 * m);
    }
  }
  return spectrum;
}
