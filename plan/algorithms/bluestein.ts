import { refuse } from "../../core/error.ts";
import { roots } from "../../core/roots.ts";
import { compose, dft, resize, term } from "../build.ts";
import { weights } from "../derived.ts";
import { checkSign, checkSize } from "../operators.ts";
import { paddedLength } from "../planner/radices.ts";
import { seal } from "../seal.ts";
import type { Plan, Sign } from "../term.ts";

/**
 * Bluestein's algorithm for any n. As 2jk = j² + k² - (k - j)², the transform is a convolution
 * with a chirp, done cyclically at a length m ≥ 2n - 1 that is fast:
 *
 * W_n = C I_{n×m} W̄_m Λ W_m I_{m×n} C,
 *
 * where C is the diagonal ω_2n^{j²} and Λ the spectrum of its conjugate, wrapped around m.
 */
export function bluestein(n: number): Plan {
  return signedBluestein(n, -1, paddedLength(2 * checkSize("n", n) - 1));
}

/** {@linkcode bluestein} with the sign of the exponent and the length of the convolution. */
export function signedBluestein(n: number, sign: Sign, size: number): Plan {
  const least = 2 * checkSize("n", n) - 1;
  checkSign(sign);
  if (checkSize("size", size) < least) {
    refuse("invalid-length", "size", `at least 2n - 1 = ${least}`, size);
  }
  return seal(bareBluestein(n, sign, size));
}

/** The bare term of {@linkcode signedBluestein}. */
export function bareBluestein(n: number, sign: Sign, size: number): Plan {
  const squares = (sign: number): Float64Array => {
    // j² itself may pass 2^53, so it is kept modulo 2n, by j² = (j - 1)² + 2j - 1.
    let square = 1;
    return roots(n, 2 * n, (j) => -sign * (square = (square + 2 * j - 1) % (2 * n)));
  };
  const chirp = weights("C", n, () => squares(sign));
  const spectrum = weights("Λ", size, (transform) => {
    const wrapped = new Float64Array(2 * size);
    wrapped.set(squares(-sign));
    for (let at = 2; at < 2 * n; at++) wrapped[2 * size - at + 2 * (at % 2)] = wrapped[at];
    const entries = transform(wrapped);
    // An even sequence has an even spectrum: the mean of two mirrored bins has less error.
    for (let at = 0; at < size + 2 - size % 2; at++) {
      const mirror = (2 * size - at + 2 * (at % 2)) % (2 * size);
      entries[at] = entries[mirror] = (entries[at] + entries[mirror]) / (2 * size);
    }
    return entries;
  });
  const formula = compose(
    chirp,
    resize(n, size),
    dft(size, 1),
    spectrum,
    dft(size),
    resize(size, n),
    chirp,
  );
  return term({ kind: "bluestein", sign, size, formula }, n, "complex");
}
