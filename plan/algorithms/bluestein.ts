import { unlessIndex } from "../../core/arguments.ts";
import { checkOptions, type OptionsOrIndex } from "../../core/check.ts";
import { refuse } from "../../core/error.ts";
import { writeRoot } from "../../core/roots.ts";
import { paddedLength } from "../costs/radices.ts";
import { compose, interleave } from "../terms/combinators.ts";
import { parameter, weights } from "../terms/derived.ts";
import { makeTerm } from "../terms/make.ts";
import { matrix } from "../terms/matrices.ts";
import { checkSize, dft, resize } from "../terms/operators.ts";
import type { Plan, SpectrumOf, Term } from "../terms/term.ts";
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
export function bluestein<I extends number = number>(
  n: number,
  options?: OptionsOrIndex<BluesteinOptions, I>,
): Plan {
  const least = 2 * checkSize("n", n) - 1;
  const given = checkOptions(unlessIndex(options, arguments), ["sign", "size"]);
  const m = given.size === undefined ? paddedLength(least) : checkSize("size", given.size);
  if (m < least) refuse("invalid-length", "size", `at least 2n - 1 = ${least}`, m);

  const chirp = (): Float64Array => writeChirp(new Float64Array(2 * n));
  const Z = weights("Z", n, chirp);
  const Λ = weights(
    "Λ",
    m,
    (transform) => writeSpectrum(chirp(), new Float64Array(2 * m), transform),
  );
  const formula = compose(Z, resize(n, m), dft(m, 1), Λ, dft(m), resize(m, n), Z);
  const forward = makeTerm({ kind: "bluestein", sign: -1, size: m, formula }, [n, "complex"]);
  return signed(forward, { sign: given.sign });
}

/**
 * The same formula at an even m, for every n up to h = m/2 at once: Z and Λ are parameters, and Z
 * is 0 from n on. As it pads and crops by whole halves, both fuse with the passes beside them.
 */
export function bluesteinTemplate(m: number): Plan {
  const h = m / 2;
  const [Z, Λ] = [parameter("Z", h, "complex"), parameter("Λ", m, "complex", 2 * h)];
  const crop = interleave(matrix([[1, 0]]), h);
  return compose(Z, crop, dft(m, 1), Λ, dft(m), resize(m, h), Z);
}

/** The values that make that template a multiple of W_n. */
export function bluesteinValues(
  { rows: n, size: m, sign }: Term<"bluestein">,
  factor: number,
  transform: SpectrumOf,
): Float64Array {
  const values = new Float64Array(3 * m);
  writeSpectrum(writeChirp(values.subarray(0, 2 * n)), values.subarray(m), transform);
  for (let at = m; at < values.length; at++) values[at] *= factor;
  for (let at = 1; sign > 0 && at < values.length; at += 2) values[at] = -values[at];
  return values;
}

/** Fills Z with ω_2n^{j²} for j < n. */
function writeChirp(Z: Float64Array): Float64Array {
  const n = Z.length / 2;
  // (n - j)² = j² + n² modulo 2n, so the second half mirrors the first, up to a sign.
  const sign = n % 2 ? -1 : 1;
  // j² itself may pass 2^53, so it is kept modulo 2n, by (j + 1)² = j² + 2j + 1.
  for (let j = 0, square = 0; 2 * j <= n; square = (square + 2 * j++ + 1) % (2 * n)) {
    writeRoot(Z, 2 * j, square, 2 * n);
    for (let part = 0; j > 0 && part < 2; part++) Z[2 * (n - j) + part] = sign * Z[2 * j + part];
  }
  return Z;
}

/** Turns m complex zeros into the spectrum of the conjugate chirp, wrapped around m, over m. */
function writeSpectrum(Z: Float64Array, Λ: Float64Array, transform: SpectrumOf): Float64Array {
  const [n, m] = [Z.length / 2, Λ.length / 2];
  const mirrorOf = (k: number): number => k === 0 ? 0 : m - k;
  for (let j = 0; j < n; j++) {
    Λ[2 * j] = Λ[2 * mirrorOf(j)] = Z[2 * j];
    Λ[2 * j + 1] = Λ[2 * mirrorOf(j) + 1] = -Z[2 * j + 1];
  }
  const spectrum = transform(Λ);
  // An even sequence has an even spectrum: the mean of two mirrored bins has less error.
  for (let k = 0; 2 * k <= m; k++) {
    for (let part = 0; part < 2; part++) {
      const at = 2 * k + part, mirror = 2 * mirrorOf(k) + part;
      Λ[at] = Λ[mirror] = (spectrum[at] + spectrum[mirror]) / (2 * m);
    }
  }
  return Λ;
}
